import gzip
import json
import pickle
import re
import subprocess
import sys

import brotli
import pytest

import gridwire
from gridwire import trolie
from gridwire.sandbox import Failure
from gridwire.trolie import _operations
from support import ROOT

from .common import LINE_A, LINE_B, OWED, SLIM_FORECAST, example, forecast, media

STATUS = media("rating-forecast-proposal-status")


def test_a_forecast_becomes_the_snapshot(client):
    assert client.submit_forecast(forecast()).incomplete_obligation_count == 0
    rows = trolie.rows(client.get_limits_forecast_snapshot(resource_id=LINE_A))
    assert [row["mva"] for row in rows] == [150, 155] * 240


def test_the_guides_incomplete_202_is_an_error(server, connect):
    server.reply(example("spp-forecast-status-incomplete"), STATUS, 202)
    with pytest.raises(trolie.IncompleteProposal, match="1 unmet obligation.*1 invalid") as raised:
        connect(trolie, server.url).patch_rating_forecast_proposal(body=forecast(hours=1))
    error = pickle.loads(pickle.dumps(raised.value))
    assert isinstance(error, gridwire.Refused)
    assert (error.status, error.unmet, error.detail.source.provider) == (202, [LINE_A], "UTILITY-A")
    assert "is incomplete" in error.texts[0]


def test_every_kind_of_proposal_is_judged_but_reading_a_status_is_not(client):
    realtime = trolie.decode(example("realtime-proposal"), trolie.RealtimeProposal)
    seasonal = trolie.decode(example("seasonal-ratings-proposal"), trolie.SeasonalRatingsProposal)
    realtime.ratings[0].resource_id = seasonal.ratings[0].resource_id = LINE_A
    for send, body in [
        (client.post_real_time_proposal, realtime),
        (client.patch_seasonal_ratings_proposal, seasonal),
    ]:
        with pytest.raises(trolie.IncompleteProposal) as raised:
            send(body=body)
        assert raised.value.unmet == OWED[1:]
    assert client.get_real_time_proposal_status().incomplete_obligation_count == 3


@pytest.mark.parametrize(("coding", "unpack"), [("gzip", gzip), ("br", brotli)])
def test_a_slim_forecast_in_compressed_parts(sandbox, client, coding, unpack):
    slim = trolie.to_slim(forecast(), "apparent-power")
    client.submit_forecast(slim, limit_type="apparent-power", max_resources=3, compress=coding)
    assert [len(json.loads(unpack.decompress(r.body))["ratings"]) for r in sandbox.requests] == [
        3,
        1,
    ]
    assert sandbox.requests[0].headers["Content-Type"] == SLIM_FORECAST


def test_a_header_compresses_every_body_of_a_client(sandbox, spp, connect):
    auth, headers = trolie.BearerAuth("demo"), {"Content-Encoding": "gzip"}
    client = connect(trolie, spp.url, auth=auth, headers=headers)
    client.create_lep_monitoring_set(
        body=trolie.LepMonitoringSet(id="mine", transmission_facilities=[LINE_A])
    )
    client.get_monitoring_set(id="mine")
    post, get = sandbox.requests
    assert json.loads(gzip.decompress(post.body))["id"] == "mine"
    assert "Content-Encoding" not in get.headers


def test_without_the_brotli_package_gzip_is_used(spp):
    script = f"""
import sys; sys.modules["brotli"] = None
import gridwire; from gridwire import trolie
url, auth = {spp.url!r}, trolie.BearerAuth("demo")
with trolie.Client(url, auth=auth) as client, client.record() as seen:
    client.get_real_time_limits()
    print(seen[0].response.headers["Content-Encoding"])
trolie.Client(url, headers={{"Content-Encoding": "br"}}).delete_lep_monitoring_set(
    body=trolie.LepMonitoringSetKey(id="x"))
"""
    run = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert run.stdout == "gzip\n"
    assert "UsageError: cannot compress with 'br'" in run.stderr


def test_no_part_is_sent_if_one_is_invalid(sandbox, client):
    proposal = forecast(hours=2)
    proposal.ratings[3].periods[1].continuous_operating_limit.mva = 0
    with pytest.raises(gridwire.InvalidMessage, match="(?s)below the minimum.*part 4 of 4"):
        client.submit_forecast(proposal, max_resources=1)
    assert not sandbox.requests


def test_a_lost_part_is_not_sent_again(sandbox, spp, client):
    spp.lenient = True
    sandbox.fail_next(Failure.drop(after_work=True), when=lambda r: LINE_B.encode() in r.body)
    with pytest.raises(gridwire.OutcomeUnknown, match="(?s)proposal_status.*part 2 of 4"):
        client.submit_forecast(forecast(hours=2), max_resources=1)
    assert len(sandbox.requests) == 2


def test_an_invalid_resource_in_an_early_part_is_not_forgotten(server, connect):
    server.reply(example("spp-forecast-status-incomplete"), STATUS, 202)
    server.reply(example("spp-forecast-status-complete"), STATUS, 202)
    with pytest.raises(trolie.IncompleteProposal):
        connect(trolie, server.url).submit_forecast(forecast(hours=1), max_resources=2)
    assert len(server.seen) == 2


@pytest.mark.parametrize("ids", [["OLD.1", "OLD.2", *OWED], [*OWED, "OLD.1", "OLD.2"]])
@pytest.mark.parametrize("size", [1, 2, None])
def test_splitting_does_not_change_which_lines_are_rated(client, ids, size):
    slim = trolie.to_slim(forecast(ids), "apparent-power")
    with pytest.raises(trolie.IncompleteProposal, match="0 unmet.*2 invalid") as raised:
        client.submit_forecast(slim, max_resources=size)
    assert sorted(text[:5] for text in raised.value.texts) == ["OLD.1", "OLD.2"]
    assert client.get_rating_forecast_proposal_status().incomplete_obligation_count == 0


def test_parts_that_are_all_refused_raise_as_the_whole_would(server, connect):
    server.reply(example("problem-limit-kind"), "application/problem+json", 422)
    with pytest.raises(trolie.ProblemError):
        connect(trolie, server.url).submit_forecast(forecast(hours=1), max_resources=2)
    assert len(server.seen) == 2


def test_a_closed_window_stops_the_parts_and_the_note_says_which_were_taken(server, connect):
    server.reply(example("spp-forecast-status-complete"), STATUS, 202)
    server.reply(example("problem-limit-kind"), "application/problem+json", 422)
    server.reply(example("problem-too-late"), "application/problem+json", 409)
    with pytest.raises(trolie.ProblemError, match="409") as raised:
        connect(trolie, server.url).submit_forecast(forecast(hours=1), max_resources=1)
    assert raised.value.__notes__ == [
        "Went through: part 1 of 4.",
        "Refused: part 2 of 4 and part 3 of 4.",
        "Not sent: part 4 of 4.",
    ]
    assert len(server.seen) == 3


def test_a_line_that_the_header_does_not_list_is_sent_in_its_part():
    proposal = forecast("ab", hours=1)
    del proposal.proposal_header.power_system_resources[0]
    parts = map(json.loads, map(trolie.encode, trolie.split_proposal(proposal, 1)))
    assert [
        (part["proposal-header"]["power-system-resources"], part["ratings"][0]["resource-id"])
        for part in parts
    ] == [([{"resource-id": name}], name) for name in "ab"]


def test_the_rules_are_checked_before_sending(sandbox, client):
    proposal = forecast(hours=3)
    slim = trolie.to_slim(proposal, "apparent-power")
    proposal.ratings[0].periods.reverse()
    proposal.ratings[2].resource_id = LINE_B
    with pytest.raises(gridwire.InvalidMessage) as raised:
        client.submit_forecast(proposal)
    paths = ["ratings[0].periods[1]", "ratings[0].periods[2]", "ratings[2]"]
    assert [fault.path for fault in raised.value.faults] == paths
    slim = trolie.decode(trolie.encode(slim), trolie.ForecastProposalSlim)
    with pytest.raises(gridwire.InvalidMessage, match="needs 4 numbers"):
        client.submit_forecast(slim, limit_type="active-power-with-power-factor")
    with pytest.raises(gridwire.UsageError, match="limit_type"):
        client.submit_forecast(slim)
    assert not sandbox.requests


def test_the_guides_paths(sandbox, spp, connect):
    client = connect(trolie, spp.url, auth=trolie.BearerAuth("demo"), paths=trolie.SPP_GUIDE_PATHS)
    client.submit_forecast(forecast())
    assert client.get_limits_forecast_snapshot(transmission_facility=LINE_A).limits
    assert client.get_real_time_limits().limits
    assert client.get_real_time_proposal_status().incomplete_obligation_count == 4
    paths = [request.path.removeprefix("/trolie/rating-proposals/") for request in sandbox.requests]
    assert paths == ["forecasts", "forecasts", "realtime", "realtime"]


def test_each_unsafe_operation_says_how_to_learn_its_outcome():
    assert not [o.name for o in _operations.ALL if not o.safe and "Check with" in o.if_unknown]


@pytest.mark.parametrize("lenient", [False, True])
def test_the_manuals_recipe_can_be_run_again_within_the_hour(spp, lenient):
    connect, submit, *_ = re.findall(
        r"(?s)```python\n(.*?)```", (ROOT / "docs/trolie.md").read_text()
    )
    spp.lenient, names = lenient, {"base_url": spp.url}
    exec(connect + submit + submit, names)
    names["spp"].close()
    assert names["status"].incomplete_obligation_count == 0


@pytest.mark.parametrize("name", ["submit_and_watch", "realtime", "seasonal"])
def test_the_example_scripts(sandbox, name):
    script = ROOT / f"examples/trolie_{name}.py"
    run = subprocess.run(
        [sys.executable, script, sandbox.trolie.url], capture_output=True, text=True
    )
    assert run.returncode == 0, run.stderr
    assert "4 resources accepted" in run.stdout
    assert f"{LINE_A}: " in run.stdout
