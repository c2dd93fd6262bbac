"""Building, converting, splitting and flattening, without a server."""

import json
from datetime import UTC, datetime, timedelta
from decimal import Decimal
from zoneinfo import ZoneInfo

import pandas
import polars
import pytest

import gridwire
from gridwire import trolie

from .common import BEGINS, example, forecast

CENTRAL = ZoneInfo("America/Chicago")
MVA, MW_AND_PF = "apparent-power", "active-power-with-power-factor"


def wire(message):
    return json.loads(trolie.encode(message))


def build(rows, durations=None, **options):
    options = {"begins": BEGINS, "hours": len(rows), **options}
    durations = durations or {"emergency": 30}
    return trolie.build_forecast(provider="A", durations=durations, ratings={"L": rows}, **options)


@pytest.mark.parametrize(
    ("day", "starts", "last_end"),
    [
        (
            (2025, 11, 2),
            ["00:00:00-05:00", "01:00:00-05:00", "01:00:00-06:00", "02:00:00-06:00"],
            "2025-11-11T23:00:00-06:00",
        ),
        (
            (2026, 3, 8),
            ["00:00:00-06:00", "01:00:00-06:00", "03:00:00-05:00", "04:00:00-05:00"],
            "2026-03-18T01:00:00-05:00",
        ),
    ],
)
def test_240_hours_across_a_clock_change(day, starts, last_end):
    proposal = forecast(["L"], begins=datetime(*day, tzinfo=CENTRAL))
    periods = wire(proposal)["ratings"][0]["periods"]
    assert [period["period-start"][11:] for period in periods[:4]] == starts
    assert periods[-1]["period-end"] == last_end
    models = proposal.ratings[0].periods
    assert len({period.period_start for period in models}) == 240
    assert {period.period_end - period.period_start for period in models} == {timedelta(hours=1)}
    slim = trolie.to_slim(proposal, MVA)
    assert wire(slim)["proposal-header"]["ends"] == last_end
    assert trolie.to_full(slim, MVA) == proposal


def test_a_forecast_can_begin_in_the_second_of_two_equal_hours():
    hours = trolie.forecast_hours(datetime(2025, 11, 2, 1, tzinfo=CENTRAL, fold=1), 2)
    assert [hour.astimezone(UTC).hour for hour in hours] == [7, 8]


@pytest.mark.parametrize(
    ("rows", "options", "message"),
    [
        ([(1, 2)], {"begins": datetime(2026, 1, 1)}, "tzinfo"),
        ([(1, 2)], {"begins": BEGINS + timedelta(minutes=5)}, "on the hour"),
        ([(1, 2)], {"begins": datetime(2026, 3, 8, 2, tzinfo=CENTRAL)}, "skip"),
        ([(1, 2)] * 239, {"hours": 240}, "ratings.L: has 239 hours instead of 240"),
        ([(1, 2), (1,)], {}, r"ratings.L\[1\]: needs 2 numbers"),
        ([(1, "2")], {}, r"ratings.L\[0\]\[1\]: expected a number"),
        ([160], {}, "a list of rows"),
        ([{160, 165}], {}, "a list of rows"),
        ([(1, 2)], {"limit_type": "mva"}, "limit_type"),
    ],
)
def test_bad_plain_values_are_refused(rows, options, message):
    with pytest.raises(gridwire.Error, match=message):
        build(rows, **options)


def test_rows_may_come_from_an_array():
    (period,) = build(pandas.DataFrame([[160, 165]]).to_numpy()).ratings[0].periods
    assert period.emergency_operating_limits[0].limit == trolie.ApparentPower(mva=165)


def test_a_slim_row_has_the_longest_duration_first_and_interleaves_pairs():
    kind = MW_AND_PF
    full = build([(100, 0.9, 130, 0.7, 110.5, 0.8)], {"short": 15, "long": 240}, limit_type=kind)
    slim = trolie.to_slim(full, kind)
    assert b'"ratings":[[[100,0.9,110.5,0.8,130,0.7]]]' in trolie.encode(slim)
    slim.proposal_header.default_emergency_durations.reverse()
    limits = wire(trolie.to_full(slim, kind))["ratings"][0]["periods"][0]
    assert limits["emergency-operating-limits"] == [
        {"duration-name": "long", "limit": {"mw": 110.5, "pf": 0.8}},
        {"duration-name": "short", "limit": {"mw": 130, "pf": 0.7}},
    ]


@pytest.mark.parametrize(
    ("name", "model", "kind"),
    [
        ("forecast-proposal-slim", trolie.ForecastProposalSlim, MVA),
        ("realtime-proposal-slim", trolie.RealtimeProposalSlim, "current"),
        ("realtime-proposal-slim", trolie.RealtimeProposalSlim, "overvoltage-threshold"),
        ("seasonal-ratings-proposal-slim", trolie.SeasonalRatingsProposalSlim, MVA),
        ("forecast-limits-snapshot-slim", trolie.ForecastLimitsSnapshotSlim, MVA),
        ("realtime-limits-snapshot-slim", trolie.RealtimeLimitsSnapshotSlim, MW_AND_PF),
    ],
)
def test_slim_to_full_and_back_loses_nothing(name, model, kind):
    slim = trolie.decode(example(name), model)
    assert trolie.to_slim(trolie.to_full(slim, kind), kind) == slim


def test_inputs_and_the_repeated_hour_reach_the_full_form():
    slim = trolie.decode(example("forecast-proposal-slim"), trolie.ForecastProposalSlim)
    line, transformer = wire(trolie.to_full(slim, MVA))["ratings"]
    second = line["periods"][1]
    assert datetime.fromisoformat(second["period-start"]) == datetime(2026, 11, 1, 7, tzinfo=UTC)
    assert second["inputs-used"] == [{"name": "air temperature", "value": 7.75, "unit": "degC"}]
    assert transformer["periods"][1]["continuous-operating-limit"] == {"mva": 450}
    assert "inputs-used" not in transformer["periods"][1]


def test_what_has_no_place_is_dropped_only_when_asked():
    full = trolie.decode(example("realtime-proposal"), trolie.RealtimeProposal)
    with pytest.raises(gridwire.InvalidMessage, match="(?s)inputs_used has no place.*kv has no"):
        trolie.to_slim(full, MVA)
    assert trolie.to_slim(full, MVA, lossy=True).ratings == [[Decimal("912.5"), 1004, 1100]]
    full = trolie.decode(example("forecast-proposal"), trolie.ForecastProposal)
    with pytest.raises(gridwire.InvalidMessage, match="the input 'daylight' has no place"):
        trolie.to_slim(full, MVA)
    model = trolie.RealtimeLimitsSnapshotSlimInputsUsed
    slim = trolie.decode(example("realtime-limits-snapshot-slim-inputs-used"), model)
    with pytest.raises(gridwire.InvalidMessage, match="inputs_used"):
        trolie.to_full(slim, MVA)
    assert len(trolie.to_full(slim, MVA, lossy=True).limits) == len(slim.limits)


def test_limits_and_times_are_never_dropped():
    with pytest.raises(gridwire.InvalidMessage, match="not current"):
        trolie.to_slim(forecast(hours=1), "current", lossy=True)
    text = forecast(hours=1)
    text.ratings[0].periods[0].continuous_operating_limit.mva = "150"
    with pytest.raises(gridwire.InvalidMessage, match="expected a number"):
        trolie.to_slim(text, MVA, lossy=True)
    gap, unlisted = forecast(hours=3), forecast(hours=1)
    del gap.ratings[1].periods[1], unlisted.proposal_header.power_system_resources[0]
    with pytest.raises(gridwire.InvalidMessage, match=r"ratings\[1\]: needs the same hours"):
        trolie.to_slim(gap, MVA, lossy=True)
    with pytest.raises(gridwire.InvalidMessage, match="each resource of the header once"):
        trolie.to_slim(unlisted, MVA, lossy=True)
    slim = trolie.to_slim(forecast(hours=3), MVA)
    del slim.ratings[2][0]
    with pytest.raises(gridwire.InvalidMessage, match=r"ratings\[2\]: has 2 hours.* has 3"):
        trolie.to_full(slim, MVA, lossy=True)


def test_a_split_keeps_each_resource_with_its_header_entry_and_inputs():
    full = forecast("abcde", hours=2)
    full.proposal_header.power_system_resources.reverse()
    parts = trolie.split_proposal(full, 2)
    listed = [part.proposal_header.power_system_resources for part in parts]
    assert ["".join(r.resource_id for r in resources) for resources in listed] == ["ba", "dc", "e"]
    assert [rating for part in parts for rating in part.ratings] == full.ratings
    slim = trolie.decode(example("forecast-proposal-slim"), trolie.ForecastProposalSlim)
    first, second = map(wire, trolie.split_proposal(slim, 1))
    assert second["ratings"] == [[[448, 492, 540], [450, 495, 543]]]
    assert [part["inputs-used"][0]["values"] for part in (first, second)] == [[[8.5, 7.75]], [[]]]
    del slim.ratings[0]
    with pytest.raises(gridwire.InvalidMessage, match="has 1 resource, but the header has 2"):
        trolie.split_proposal(slim, 1)


def test_rows_of_the_guides_snapshot():
    snapshot = trolie.decode(
        example("spp-forecast-snapshot"), trolie.ForecastLimitsSnapshotElidePsr
    )
    shared = {
        "resource_id": "TOPOLOGY.TOP1.TOP2.LINE_NAME.A",
        "period_start": datetime(2023, 7, 12, 23, tzinfo=UTC),
        "period_end": datetime(2023, 7, 13, tzinfo=UTC),
        "pf": 1.0,
        "kv": None,
        "limiting_analysis": None,
    }
    assert trolie.rows(snapshot) == [
        {**shared, "duration_name": "continuous", "duration_minutes": None, "mw": 160},
        {**shared, "duration_name": "emergency", "duration_minutes": 30, "mw": 170},
    ]


@pytest.mark.parametrize("frame", [pandas.DataFrame, polars.DataFrame])
def test_data_frames_take_the_rows_exactly(frame):
    values = [(100 + hour, 400.125 if hour > 200 else 400) for hour in range(240)]
    full = build(values, begins=datetime(2025, 11, 2, tzinfo=CENTRAL))
    for rows in trolie.rows(full), trolie.rows(trolie.to_slim(full, MVA), MVA):
        table = frame(rows)
        assert list(table["mva"]) == [mva for row in values for mva in row]
        assert len(set(table["period_start"])) == 240


def test_rows_of_records_and_of_what_has_none():
    row, *_ = trolie.rows([trolie.decode(example("seasonal-override"), trolie.SeasonalOverride)])
    assert (row["id"], row["resource_id"], row["mva"]) == ("ovr-5521", "ASHLAND.XFMR.2", 380)
    with pytest.raises(gridwire.UsageError, match="limit_type"):
        trolie.rows(trolie.decode(example("forecast-proposal-slim"), trolie.ForecastProposalSlim))
    with pytest.raises(gridwire.UsageError, match="holds no limits"):
        trolie.rows(trolie.Problem(type="x"))
