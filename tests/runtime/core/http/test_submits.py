"""A submit is never sent twice on its own."""

import asyncio
import threading

import pytest

import gridwire
from gridwire import ftr
from gridwire.sandbox import Failure

LEAVES_IT_OPEN = [
    Failure.drop,
    Failure.html_page,
    *(lambda s=status, **kw: Failure.status(s, **kw) for status in (302, 303, 500, 502, 503, 504)),
]


@pytest.mark.parametrize("after_work", [False, True])
def test_a_submit_that_may_have_arrived_is_not_repeated(desk, client_of, sandbox, after_work):
    client = client_of(desk)
    for number, failure in enumerate(LEAVES_IT_OPEN, 1):
        sandbox.fail_next(failure(after_work=after_work), when=desk.is_submit)
        with pytest.raises(gridwire.OutcomeUnknown) as raised:
            desk.submit(client, number)
        assert sum(map(desk.is_submit, sandbox.requests)) == number
        error = raised.value
        assert error.advice in str(error) and "Check with the operator" not in error.advice
        assert not isinstance(error, gridwire.Refused | gridwire.TransportError)
    assert sorted(desk.stored(client)) == [1, 2, 3, 4, 5, 6, 7, 8] * after_work


@pytest.mark.parametrize("after_work", [False, True])
def test_nor_after_a_timeout(pjm, client_of, sandbox, after_work):
    sandbox.fail_next(Failure.stall(after_work=after_work))
    with pytest.raises(gridwire.OutcomeUnknown, match="ReadTimeout"):
        pjm.submit(client_of(pjm, timeout=0.3, auth=ftr.BasicAuth("demo", "demo")))
    stored = pjm.stored(client_of(pjm, auth=ftr.BasicAuth("demo", "demo")))
    assert stored.count(1) == after_work
    assert sum(map(pjm.is_submit, sandbox.requests)) == 1


def test_a_definite_refusal_is_raised_as_such(desk, client_of, sandbox):
    client = client_of(desk)
    kinds = {400: gridwire.Refused, 403: gridwire.AuthenticationError, 429: gridwire.RateLimited}
    for status, kind in kinds.items():
        sandbox.fail_next(Failure.status(status, retry_after=1), when=desk.is_submit)
        with pytest.raises(kind):
            desk.submit(client)
    assert sum(map(desk.is_submit, sandbox.requests)) == 3
    assert desk.stored(client) == []


def test_after_a_refused_token_it_is_sent_once_more(desk, client_of, sandbox):
    client = client_of(desk)
    sandbox.fail_next(Failure.status(401), when=desk.is_submit)
    desk.submit(client, 1)
    sandbox.fail_next(Failure.status(401), times=9, when=desk.is_submit)
    with pytest.raises(gridwire.AuthenticationError):
        desk.submit(client, 2)
    assert sum(map(desk.is_submit, sandbox.requests)) == 4
    assert desk.stored(client) == [1]


def test_a_failed_login_leaves_no_doubt(desk, client_of, sandbox):
    sandbox.fail_next(Failure.drop(), times=9, when=desk.is_login)
    with pytest.raises(gridwire.TransportError):
        desk.submit(client_of(desk))
    assert not any(map(desk.is_submit, sandbox.requests))


def test_without_a_connection_it_is_tried_again(pjm, client_of, dead_url, pauses):
    with pytest.raises(gridwire.TransportError, match="no connection"):
        pjm.submit(client_of(pjm, dead_url))
    assert len(pauses) == 3


def cancel_at_submit(desk, sandbox, call, audit):
    """Cancel `call` once its next submit has arrived, and return the CancelledError."""
    arrived = threading.Event()

    def is_submit(request):
        if desk.is_submit(request) and b"DeleteByTransaction" not in request.body:
            arrived.set()
        return arrived.is_set()

    async def run():
        options = {"auth": desk.login(), "on_exchange": audit.append}
        async with desk.api.AsyncClient(desk.url, **options) as client:
            task = asyncio.create_task(call(client))
            assert await asyncio.to_thread(arrived.wait, 30)
            task.cancel()
            with pytest.raises(asyncio.CancelledError) as raised:
                await task
            assert await desk.read(client)
            return raised.value

    sandbox.fail_next(Failure.stall(after_work=True), when=is_submit)
    return asyncio.run(run())


def test_a_cancelled_submit_says_so_and_is_audited(desk, sandbox):
    audit = []
    stop = cancel_at_submit(desk, sandbox, desk.submit, audit)
    (lost,) = [exchange for exchange in audit if exchange.response is None]
    assert "CancelledError" in str(lost.error)
    assert stop.__notes__[0].startswith(f"{lost.operation} may or may not have taken effect.")
    assert sum(map(desk.is_submit, sandbox.requests)) == 1


def test_a_cancelled_replacement_names_the_deleted_quotes(pjm, sandbox, caplog):
    with ftr.Client(pjm.url, auth=pjm.login()) as client:
        old = pjm.submit(client, 4711).transaction_id
        (quotes,) = client.query_by_transaction(transaction_id=[old])

    def replace(client):
        return client.replace_transaction(transaction_id=old, ftr_quotes=quotes)

    stop = cancel_at_submit(pjm, sandbox, replace, [])
    assert list(stop.steps.values()) == ["went through", "may or may not have taken effect"]
    assert stop.deleted[0].ftr_quote[0].price == 4711
    assert "price=4711" in stop.__notes__[-1] and "price=4711" in caplog.text
