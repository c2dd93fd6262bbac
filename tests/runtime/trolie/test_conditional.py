import time

import anyio
import pytest

import gridwire
from gridwire import trolie
from gridwire.sandbox import Failure

from .common import LINE_A, LINE_B, SLIM_SNAPSHOT, example, media

REALTIME = media("realtime-limits-snapshot")


@pytest.fixture
def pauses(monkeypatch):
    """Notes each pause of a client in `taken`, and does the next of `events` in its place."""

    class Pauses:
        def __init__(self):
            self.taken, self.events = [], []

        def __call__(self, seconds):
            self.taken.append(seconds)
            self.events.pop(0)()

    async def sleep(seconds):
        pauses(seconds)

    pauses = Pauses()
    monkeypatch.setattr(time, "sleep", pauses)
    monkeypatch.setattr(anyio, "sleep", sleep)
    return pauses


def mva(snapshot):
    return snapshot.limits[0].continuous_operating_limit.mva


def test_a_repeated_get_is_conditional_and_gives_a_fresh_copy(spp, client):
    with client.record() as exchanges:
        client.get_real_time_limits().limits.clear()
        assert mva(client.get_real_time_limits()) == 160
        spp.impose_limit(LINE_A, mva=90)
        assert [mva(client.get_real_time_limits()) for _ in range(2)] == [90, 90]
    assert [exchange.response.status for exchange in exchanges] == [200, 304, 200, 304]
    assert exchanges[0].response.headers["Content-Encoding"] == "br"


def test_the_key_is_address_query_and_media_type(server, connect):
    server.reply(example("spp-realtime-snapshot"), REALTIME, headers={"ETag": '"same"'})
    client = connect(trolie, server.url)
    client.get_real_time_limits()
    client.get_regional_real_time_limits()
    client.get_real_time_limits(resource_id=LINE_B)
    client.get_real_time_limits(accept=f"{REALTIME}; include-psr-header=false")
    client.get_real_time_limits()
    assert [seen.headers["If-None-Match"] for seen in server.seen] == [None] * 4 + ['"same"']


def test_the_cache_is_bounded(server, connect):
    server.reply(example("spp-realtime-snapshot"), REALTIME, headers={"ETag": '"same"'})
    client = connect(trolie, server.url)
    for number in [*range(65), 1, 0]:
        client.get_real_time_limits(resource_id=str(number))
    assert [seen.headers["If-None-Match"] for seen in server.seen[-2:]] == ['"same"', None]


def test_a_304_that_was_not_asked_for_is_an_error(server, connect):
    server.reply(status=304)
    with pytest.raises(gridwire.Refused, match="304"):
        connect(trolie, server.url).get_real_time_limits()


def test_slim_numbers_in_another_unit_are_not_passed_on(server, connect):
    in_amps = SLIM_SNAPSHOT.replace("apparent-power", "current")
    server.reply(example("forecast-limits-snapshot-slim"), in_amps)
    with pytest.raises(gridwire.UnreadableReply, match="limit-type is current"):
        connect(trolie, server.url).get_limits_forecast_snapshot(accept=SLIM_SNAPSHOT)


def test_the_watcher_yields_each_change_once(sandbox, spp, client, pauses):
    watcher = client.watch(client.get_real_time_limits, 30, resource_id=LINE_A)
    assert mva(next(watcher)) == 160
    pauses.events = [lambda: None, lambda: None, lambda: spp.impose_limit(LINE_A, mva=90)]
    with client.record() as exchanges:
        assert mva(next(watcher)) == 90
    assert [exchange.response.status for exchange in exchanges] == [304, 304, 200]
    assert pauses.taken == [30] * 3
    # Another call fetches the change first.
    spp.impose_limit(LINE_A, mva=80)
    client.get_real_time_limits(resource_id=LINE_A)
    pauses.events = [lambda: None]
    assert mva(next(watcher)) == 80


def test_the_watcher_needs_no_etag(server, connect, pauses):
    for limit in (b"160", b"160", b"120"):
        server.reply(example("spp-realtime-snapshot").replace(b"160", limit), REALTIME)
    client = connect(trolie, server.url)
    watcher, pauses.events = client.watch(client.get_real_time_limits, 1), [lambda: None] * 2
    assert [mva(next(watcher)), mva(next(watcher))] == [160, 120]


def test_the_watcher_waits_for_its_quota_but_raises_an_outage(sandbox, spp, connect, pauses):
    auth, retry = trolie.BearerAuth("demo"), gridwire.Retry(attempts=1)
    client = connect(trolie, spp.url, auth=auth, retry=retry)
    spp.set_quota(1, seconds=50)
    watcher = client.watch(client.get_real_time_limits, 2)
    next(watcher)
    pauses.events = [
        lambda: sandbox.clock.advance(seconds=10),
        lambda: sandbox.fail_next(Failure.status(503)),
    ]
    with pytest.raises(gridwire.Refused, match="503"):
        next(watcher)
    assert pauses.taken == [50, 40]


def test_watch_refuses_what_it_cannot_poll(client):
    with pytest.raises(gridwire.UsageError, match="get_ methods"):
        client.watch(client.delete_monitoring_set, 1, id="x")
    with pytest.raises(gridwire.UsageError, match="interval"):
        client.watch(client.get_real_time_limits, 0)
    with pytest.raises(TypeError, match="monitoring"):
        client.watch(client.get_real_time_limits, 1, monitoring="x")
