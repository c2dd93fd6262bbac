"""A program's own methods and functions, given to `dry_run`, `stream` and `watch`."""

import asyncio
from types import SimpleNamespace

import pytest

import gridwire
from gridwire import trolie
from support import SPECS

SNAPSHOT = "application/vnd.trolie.realtime-limits-snapshot.v1+json"


class Client(trolie.Client):
    def get_real_time_limits(self, **arguments):
        return super().get_real_time_limits(monitoring_set="north", **arguments)

    def limits_or_nothing(self):
        try:
            return self.get_real_time_limits()
        except Exception:
            return self.get_real_time_limits()


class AsyncClient(trolie.AsyncClient):
    async def get_real_time_limits(self, **arguments):
        return await super().get_real_time_limits(monitoring_set="north", **arguments)

    async def limits_or_nothing(self):
        return await self.get_real_time_limits()


@pytest.fixture
def client(connect, server):
    server.reply((SPECS / "trolie/examples/realtime-limits-snapshot.json").read_bytes(), SNAPSHOT)
    return connect(SimpleNamespace(Client=Client, AsyncClient=AsyncClient), server.url)


def test_a_dry_run_stops_any_function_before_it_sends(client, server):
    method = getattr(client.get_real_time_limits, "unwrapped", client.get_real_time_limits)
    for arguments in (
        [method],
        [client.limits_or_nothing],
        [lambda: method()],
        [client.stream, method],
        [client.watch, method, 1],
    ):
        assert client.dry_run(*arguments).url.endswith("?monitoring-set=north")
    assert server.seen == []
    assert client.get_real_time_limits().limits


def test_stream_and_watch_take_an_override(client, server):
    items = list(client.stream(client.get_real_time_limits))
    assert items == next(client.watch(client.get_real_time_limits, 1)).limits != []
    assert [seen.target.partition("?")[2] for seen in server.seen] == ["monitoring-set=north"] * 2


def test_watch_warns_that_it_skips_an_override_that_waits_first(client, server, caplog):
    class Patient(trolie.AsyncClient):
        async def get_real_time_limits(self, **arguments):
            await asyncio.sleep(0)
            return await super().get_real_time_limits(**arguments)

    async def first():
        async with Patient(server.url) as patient:
            return await anext(patient.watch(patient.get_real_time_limits, 1, monitoring_set="a"))

    assert asyncio.run(first()).limits
    assert [seen.target.partition("?")[2] for seen in server.seen] == ["monitoring-set=a"]
    assert "watch skips your get_real_time_limits" in caplog.text


def test_stream_takes_no_method_that_may_do_more_than_one_call(client, server):
    with pytest.raises(gridwire.UsageError, match="an operation's method"):
        client.stream(client.limits_or_nothing)
    assert server.seen == []
