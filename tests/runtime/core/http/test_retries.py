"""Calls that are safe to repeat."""

from datetime import UTC, datetime, timedelta
from email.utils import format_datetime

import pytest

import gridwire
from gridwire import Retry
from gridwire.sandbox import Failure


def test_a_read_outlasts_passing_failures(any_desk, client_of, sandbox, pauses):
    client = client_of(any_desk, retry=Retry(attempts=9, max_wait=999))
    expected = any_desk.read(client)
    for status in (408, 429, 500, 502, 503, 504, 509):
        sandbox.fail_next(Failure.status(status))
    sandbox.fail_next(Failure.drop(after_work=True))
    assert any_desk.read(client) == expected
    assert len(pauses) == 8


def test_a_login_is_retried_too(desk, client_of, sandbox):
    sandbox.fail_next(Failure.status(503), times=2)
    desk.submit(client_of(desk))
    assert sum(map(desk.is_login, sandbox.requests)) == 3
    assert sum(map(desk.is_submit, sandbox.requests)) == 1


def test_pauses_double_with_jitter_and_attempts_are_bounded(rte, client_of, sandbox, pauses):
    sandbox.fail_next(Failure.status(503), times=99)
    client = client_of(rte)
    for _ in range(2):
        with pytest.raises(gridwire.Refused, match="503"):
            rte.read(client)
    assert len(sandbox.requests) == 8
    for pause, most in zip(pauses, [0.5, 1, 2] * 2, strict=True):
        assert most / 2 <= pause <= most
    assert pauses[:3] != pauses[3:]


def test_it_gives_up_when_the_waiting_is_spent(rte, client_of, sandbox, pauses):
    sandbox.fail_next(Failure.drop(), times=99)
    with pytest.raises(gridwire.TransportError):
        rte.read(client_of(rte, retry=Retry(attempts=50, backoff=4, max_wait=5)))
    assert len(pauses) == 2 and sum(pauses) == pytest.approx(5)


@pytest.mark.parametrize("status", [429, 503])
def test_retry_after_is_honoured(rte, client_of, sandbox, pauses, status):
    sandbox.fail_next(Failure.status(status, retry_after=17))
    assert rte.read(client_of(rte))
    assert pauses == [17]


def test_retry_after_beyond_the_bound_raises_at_once(rte, client_of, sandbox, pauses):
    sandbox.fail_next(Failure.status(429, retry_after=40), times=2)
    with pytest.raises(gridwire.RateLimited) as raised:
        rte.read(client_of(rte))
    assert (pauses, raised.value.retry_after) == ([40], 40)


def test_retry_after_may_be_a_date(rte, client_of, server, pauses):
    later = format_datetime(datetime.now(UTC) + timedelta(hours=10), usegmt=True)
    server.reply(status=503, headers={"Retry-After": later})
    server.reply("[]", "application/json")
    assert rte.read(client_of(rte, server.url, retry=Retry(max_wait=1e6))) == []
    assert [round(pause / 3600) for pause in pauses] == [10]


@pytest.mark.parametrize("text", ["soon", "-5", "", "Wed, 21 Oct 2015 07:28:00 GMT"])
def test_a_useless_retry_after_leaves_the_backoff(rte, client_of, server, pauses, text):
    server.reply(status=429, headers={"Retry-After": text})
    server.reply("[]", "application/json")
    rte.read(client_of(rte, server.url))
    assert len(pauses) == 1 and 0.25 <= pauses[0] <= 0.5


@pytest.mark.parametrize("status", [400, 401, 403, 404, 501])
def test_a_lasting_refusal_is_not_retried(rte, client_of, sandbox, status):
    sandbox.fail_next(Failure.status(status))
    with pytest.raises(gridwire.ReplyError):
        rte.read(client_of(rte))
    assert len(sandbox.requests) == 1


def test_a_stall_ends_in_a_timeout(rte, client_of, sandbox):
    sandbox.fail_next(Failure.stall())
    with pytest.raises(gridwire.TransportError, match="ReadTimeout"):
        rte.read(client_of(rte, timeout=0.2, retry=Retry(attempts=1)))


def test_a_reply_that_is_cut_short_is_no_result(rte, client_of, server):
    server.reply("[]", "application/json", headers={"Content-Length": "99"})
    with pytest.raises(gridwire.TransportError):
        rte.read(client_of(rte, server.url))
    assert len(server.seen) == 4


@pytest.mark.parametrize("bad", [{"attempts": 0}, {"backoff": float("nan")}, {"max_wait": -1}])
def test_retry_refuses_nonsense(bad):
    with pytest.raises(gridwire.UsageError):
        Retry(**bad)
