"""A program's own methods and functions, given to `dry_run`, `stream` and `watch`."""

from dataclasses import replace
from types import SimpleNamespace

import pytest

import gridwire
from gridwire import trolie
from support import SPECS


class Override:
    def get_real_time_limits(self, **arguments):
        raise AssertionError("the override was run")


class Client(Override, trolie.Client):
    pass


class AsyncClient(Override, trolie.AsyncClient):
    pass


@pytest.fixture
def client(connect, server):
    return connect(SimpleNamespace(Client=Client, AsyncClient=AsyncClient), server.url)


def test_an_override_is_neither_run_nor_skipped(client, server):
    method = client.get_real_time_limits
    for use in (client.dry_run, client.stream, lambda method: next(client.watch(method, 1))):
        with pytest.raises(gridwire.UsageError, match=r"Override.get_real_time_limits .* not run"):
            use(method)
    assert server.seen == []


def test_a_dry_run_refuses_a_function_before_it_runs(client):
    ran = []
    with pytest.raises(gridwire.UsageError, match="was not run"):
        client.dry_run(lambda: ran.append(1))
    assert ran == []


def test_a_dry_run_takes_stream_watch_and_upload(client, server):
    method = client.get_limits_forecast_snapshot
    for arguments in ([client.stream, method], [client.watch, method, 1]):
        assert client.dry_run(*arguments, monitoring_set="a").url.endswith("?monitoring-set=a")
    file = SPECS / "trolie/examples/forecast-proposal.json"
    whole = trolie.decode(file.read_bytes(), trolie.ForecastProposal)
    method, body = client.patch_rating_forecast_proposal, replace(whole, ratings=[])
    request = client.dry_run(client.upload, method, whole.ratings, body=body)
    assert (request.headers["Content-Encoding"], server.seen) == ("gzip", [])
