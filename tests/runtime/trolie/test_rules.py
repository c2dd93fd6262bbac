"""Units, bounds and the rules beyond the schema: what breaks them is never sent."""

import copy
import json
import pickle
from dataclasses import replace
from datetime import UTC, timedelta
from decimal import Decimal
from io import BytesIO

import pytest

import gridwire
from gridwire import trolie

from .common import (
    BEGINS,
    LINE_A,
    MVA,
    OWED,
    SLIM_FORECAST,
    SLIM_SNAPSHOT,
    example,
    forecast,
    media,
)

MODELS = {
    "forecast-proposal-slim": trolie.ForecastProposalSlim,
    "realtime-proposal-slim": trolie.RealtimeProposalSlim,
    "seasonal-ratings-proposal-slim": trolie.SeasonalRatingsProposalSlim,
}


@pytest.fixture
def unsent(server):
    with trolie.Client(server.url) as client:
        yield client
    assert not server.seen


def decoded(name):
    return trolie.decode(example(name), MODELS[name])


def send(client, body, parameters=MVA):
    if isinstance(body, trolie.ForecastProposalSlim):
        method, name = client.patch_rating_forecast_proposal, "rating-forecast-proposal-slim"
    elif isinstance(body, trolie.RealtimeProposalSlim):
        method, name = client.post_real_time_proposal, "rating-realtime-proposal-slim"
    else:
        method, name = client.patch_seasonal_ratings_proposal, "seasonal-ratings-proposal-slim"
    return client.dry_run(method, body=body, content_type=media(name, parameters))


def in_amps(name):
    return trolie.to_slim(trolie.to_full(decoded(name), "current"), "current")


@pytest.mark.parametrize("name", MODELS)
@pytest.mark.parametrize(
    "copied",
    [
        copy.copy,
        copy.deepcopy,
        lambda slim: pickle.loads(pickle.dumps(slim)),
        lambda slim: replace(slim, ratings=list(slim.ratings)),
        lambda slim: replace(slim, proposal_header=replace(slim.proposal_header)),
        lambda slim: trolie.split_proposal(slim, 9)[0],
    ],
)
def test_amps_are_never_taken_for_mva(unsent, name, copied):
    slim = copied(in_amps(name))
    assert slim == decoded(name) == slim
    assert trolie.decode(send(unsent, slim, "; limit-type=current").body, name) == decoded(name)
    assert "amps" in trolie.rows(slim)[0]
    for use in (lambda: send(unsent, slim), lambda: trolie.to_full(slim, "apparent-power")):
        with pytest.raises(gridwire.UsageError, match="are current, not apparent-power"):
            use()


@pytest.mark.parametrize("strict", [True, False])
def test_no_way_of_sending_forgets_the_unit(server, connect, strict):
    client, slim = connect(trolie, server.url, strict=strict), in_amps("forecast-proposal-slim")
    with pytest.raises(gridwire.UsageError, match="are current"):
        client.submit_forecast(slim, limit_type="apparent-power", max_resources=1)
    with pytest.raises(gridwire.UsageError, match="are current"):
        client.upload(
            client.patch_rating_forecast_proposal,
            slim.ratings,
            body=replace(slim, ratings=[]),
            content_type=SLIM_FORECAST,
        )
    assert not server.seen


def test_the_same_numbers_in_two_units_differ():
    slim = in_amps("realtime-proposal-slim")
    assert slim != trolie.to_slim(
        trolie.to_full(decoded("realtime-proposal-slim"), "active-power"), "active-power"
    )


def test_amps_go_into_force_as_amps_and_a_slim_reply_knows_its_unit(client):
    full = trolie.build_forecast(
        provider="UTILITY-A",
        begins=BEGINS,
        durations={"emergency": 30},
        ratings={line: [(900, 1000)] * 240 for line in OWED},
        limit_type="current",
    )
    client.submit_forecast(trolie.to_slim(full, "current"))
    accept = SLIM_SNAPSHOT.replace("apparent-power", "current")
    snapshot = client.get_limits_forecast_snapshot(resource_id=LINE_A, accept=accept)
    assert [row["amps"] for row in trolie.rows(snapshot)] == [900, 1000] * 240
    with pytest.raises(gridwire.UsageError, match="are current"):
        trolie.rows(snapshot, "apparent-power")


@pytest.mark.parametrize("name", MODELS)
@pytest.mark.parametrize(
    ("index", "number", "message"),
    [
        (0, 0, r"\[0\]: 0.0 is below the minimum of 1"),
        (0, -150, "below the minimum"),
        (-1, 20000, "above the maximum of 10000"),
        (1, 2, r"\[1\]: 2 is below the continuous limit"),
    ],
)
def test_slim_numbers_are_held_to_what_full_ones_are(unsent, name, index, number, message):
    slim = decoded(name)
    row = slim.ratings[-1] if "realtime" in name else slim.ratings[-1][-1]
    row[index] = Decimal(number)
    with pytest.raises(gridwire.InvalidMessage, match=message) as raised:
        send(unsent, slim)
    assert len(raised.value.faults) == 1


@pytest.mark.parametrize(
    ("limit_type", "row", "faulty"),
    [
        ("current", [20000, 20000], []),
        ("active-power-with-power-factor", [100, 1, 110, 0.5], []),
        ("active-power-with-power-factor", [100, 1, 110, 90], ["ratings[0][3]"]),
        ("active-power-with-power-factor", [100, 0.5, 90, 1], ["ratings[0][2]"]),
        ("undervoltage-threshold-pu", [0.95, 0.9], []),
        ("overvoltage-threshold", [145, 140], ["ratings[0][1]"]),
        ("reactive-power", [-100, -120], []),
    ],
)
def test_each_kind_of_limit_has_its_own_bounds_and_direction(unsent, limit_type, row, faulty):
    slim = decoded("realtime-proposal-slim")
    header = slim.proposal_header
    del header.default_emergency_durations[1:], header.power_system_resources[1:]
    slim.ratings, slim.inputs_used = [[Decimal(str(number)) for number in row]], None
    try:
        send(unsent, slim, f"; limit-type={limit_type}")
    except gridwire.InvalidMessage as error:
        assert [fault.path for fault in error.faults] == faulty
    else:
        assert not faulty


def test_slim_seasons_must_be_in_order(unsent):
    slim = decoded("seasonal-ratings-proposal-slim")
    year = slim.proposal_header.default_seasonal_schedule
    year.schedule.reverse()
    year.ends = year.schedule[-1].begins
    with pytest.raises(gridwire.InvalidMessage, match=r"(?s)schedule\[1\]: is not after.*ends: is"):
        send(unsent, slim)


def test_a_full_forecast_must_agree_with_its_header(unsent):
    proposal = forecast("abcd", hours=2)
    late, typo, twice, low = (rating.periods for rating in proposal.ratings)
    del late[0]
    typo[1].emergency_operating_limits[0].duration_name = "typo"
    twice[0].emergency_operating_limits *= 2
    low[1].emergency_operating_limits[0].limit.mva = 149.5
    with pytest.raises(gridwire.InvalidMessage) as raised:
        unsent.submit_forecast(proposal)
    assert list(map(str, raised.value.faults)) == [
        "ratings[0]: starts at 2026-07-14T11:00:00-05:00, but the header begins at "
        "2026-07-14T10:00:00-05:00",
        "ratings[1].periods[1].emergency_operating_limits[0]: is for 'typo', which is not one of "
        "the header's durations",
        "ratings[2].periods[0].emergency_operating_limits[1]: is a second limit for 'emergency'",
        "ratings[3].periods[1].emergency_operating_limits[0]: 149.5 is below the continuous "
        "limit of 150",
    ]


def test_a_fraction_of_a_second_is_refused_though_it_is_short_enough(unsent):
    # As a server might write it, this has the 25 characters that the schema allows, or fewer.
    time = BEGINS.astimezone(UTC) + timedelta(hours=1, milliseconds=250)
    proposal = forecast("a", hours=1)
    proposal.ratings[0].periods[0].period_end = time
    request = trolie.decode(example("seasonal-override-request"), trolie.SeasonalOverrideRequest)
    for use in (
        lambda: unsent.get_limits_forecast_snapshot(period_end=time),
        lambda: unsent.get_historical_limits_forecast_snapshot(period=time),
        lambda: unsent.submit_forecast(proposal),
        lambda: unsent.create_seasonal_override(body=replace(request, start_time=time)),
    ):
        with pytest.raises(gridwire.InvalidMessage, match="has a fraction of a second"):
            use()


def test_an_exception_cannot_lower_the_limit_in_an_emergency(unsent):
    model = trolie.TemporaryAarExceptionRequest
    request = trolie.decode(example("temporary-aar-exception-request"), model)
    request.emergency_operating_limits[0].limit = replace(request.continuous_operating_limit, mva=1)
    with pytest.raises(gridwire.InvalidMessage, match="1 is below the continuous limit"):
        unsent.create_temporary_aar_exception(body=request)


def test_a_slim_reply_that_lacks_a_resource_has_no_partial_result(server, connect):
    """Each later row would pass for that of the resource before it."""
    body = json.loads(example("forecast-limits-snapshot-slim"))
    body["snapshot-header"]["power-system-resources"][0]["resource-id"] = {}
    server.reply(json.dumps(body), SLIM_SNAPSHOT)
    with pytest.raises(gridwire.UnreadableReply, match="resource_id") as raised:
        connect(trolie, server.url).get_limits_forecast_snapshot(accept=SLIM_SNAPSHOT)
    assert raised.value.partial is None


@pytest.mark.parametrize("labels", ["power-system-resources", "default-emergency-durations"])
def test_decode_and_stream_drop_no_label_of_a_slim_message(labels):
    body = json.loads(example("forecast-limits-snapshot-slim"))
    body["snapshot-header"][labels][0] = 5
    data, model = json.dumps(body).encode(), trolie.ForecastLimitsSnapshotSlim
    for read in (
        lambda: trolie.decode(data, model),
        lambda: [*trolie.stream(BytesIO(data), model)],
    ):
        with pytest.raises(gridwire.InvalidMessage, match="expected an object") as raised:
            read()
        assert raised.value.partial is None


def test_a_slim_reply_outlives_a_bad_alias_and_keeps_its_unit(server, connect):
    body = json.loads(example("forecast-limits-snapshot-slim"))
    body["snapshot-header"]["power-system-resources"][0]["alternate-identifiers"] = [5]
    server.reply(json.dumps(body), SLIM_SNAPSHOT)
    with pytest.raises(gridwire.UnreadableReply) as raised:
        connect(trolie, server.url).get_limits_forecast_snapshot(accept=SLIM_SNAPSHOT)
    assert len(trolie.to_full(raised.value.partial, lossy=True).limits) == len(body["limits"])


def test_the_guides_snapshot_gets_its_list_of_resources_from_its_limits(server, connect):
    server.reply(example("spp-forecast-snapshot"), media("forecast-limits-snapshot"))
    snapshot = connect(trolie, server.url).get_limits_forecast_snapshot()
    expected = json.loads(example("spp-forecast-snapshot"))
    expected["snapshot-header"]["power-system-resources"] = [{"resource-id": LINE_A}]
    assert json.loads(trolie.encode(snapshot)) == expected
    assert isinstance(snapshot, trolie.ForecastLimitsSnapshot)
    with pytest.raises(gridwire.UnreadableReply, match="power_system_resources: is required"):
        connect(trolie, server.url, strict_replies=True).get_limits_forecast_snapshot()


def test_the_guides_snapshot_can_be_streamed(server):
    server.reply(example("spp-forecast-snapshot"), media("forecast-limits-snapshot"))
    with trolie.Client(server.url) as client:
        lines = client.stream(client.get_limits_forecast_snapshot)
        assert [line.resource_id for line in lines] == [LINE_A]
        assert lines.header.snapshot_header.power_system_resources == []


def test_encode_refuses_to_label_amps_as_mva():
    slim = trolie.decode(example("forecast-limits-snapshot-slim"), SLIM_SNAPSHOT)
    amps = trolie.to_slim(trolie.to_full(slim, "current", lossy=True), "current", lossy=True)
    label = "application/vnd.trolie.forecast-limits-snapshot-slim.v1+json; limit-type="
    assert trolie.encode(amps, label + "current") == trolie.encode(amps)
    with pytest.raises(gridwire.UsageError, match="are current, not apparent-power"):
        trolie.encode(amps, label + "apparent-power")
