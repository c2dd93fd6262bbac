"""One client, many threads or tasks."""

import asyncio
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

import gridwire
from gridwire.core.http.login.tokens import TokenCache
from gridwire.sandbox import Failure

CALLERS = 8


def in_threads(desk, auth, call):
    with desk.api.Client(desk.url, auth=auth) as client, ThreadPoolExecutor(CALLERS) as pool:
        futures = [pool.submit(call, client, number) for number in range(1, CALLERS + 1)]
        return [future.exception() or future.result() for future in futures]


def in_tasks(desk, auth, call):
    async def run():
        async with desk.api.AsyncClient(desk.url, auth=auth) as client:
            calls = [call(client, number) for number in range(1, CALLERS + 1)]
            return await asyncio.gather(*calls, return_exceptions=True)

    return asyncio.run(run())


@pytest.fixture
def all_wait_for_the_login(monkeypatch):
    """No thread logs in before all have found that they need to. Tasks do so anyway."""
    barrier, renew = threading.Barrier(CALLERS, timeout=30), TokenCache._renew

    def together(*args):
        if threading.current_thread() is not threading.main_thread():
            barrier.wait()
        return renew(*args)

    monkeypatch.setattr(TokenCache, "_renew", together)


@pytest.mark.parametrize("together", [in_threads, in_tasks])
def test_all_share_one_login(desk, sandbox, together, all_wait_for_the_login):
    results = together(desk, desk.login(), desk.submit)
    assert not [result for result in results if isinstance(result, Exception)]
    assert sum(map(desk.is_login, sandbox.requests)) == 1
    assert sum(map(desk.is_submit, sandbox.requests)) == CALLERS


@pytest.mark.parametrize("together", [in_threads, in_tasks])
def test_a_wrong_password_is_tried_once_for_all(desk, sandbox, together, all_wait_for_the_login):
    errors = together(desk, desk.login("wrong"), desk.submit)
    assert all(isinstance(error, gridwire.AuthenticationError) for error in errors)
    assert len(set(map(id, errors))) == CALLERS
    assert len(sandbox.requests) == 1


def test_a_lapsed_token_is_renewed_once_for_all(desk, sandbox):
    with desk.api.Client(desk.url, auth=desk.login()) as client:
        desk.read(client)
        sandbox.clock.advance(hours=2)
        with ThreadPoolExecutor(CALLERS) as pool:
            list(pool.map(lambda number: desk.submit(client, number), range(1, CALLERS + 1)))
        assert sorted(desk.stored(client)) == list(range(1, CALLERS + 1))
    assert sum(map(desk.is_login, sandbox.requests)) == 2


def test_a_later_call_tries_a_failed_login_anew(desk, client_of, sandbox):
    client = client_of(desk)
    sandbox.fail_next(Failure.status(401))
    with pytest.raises(gridwire.AuthenticationError):
        desk.read(client)
    assert desk.read(client)


def test_cancelling_the_task_that_logs_in_does_not_strand_the_others(desk, sandbox):
    arrived = threading.Event()
    sandbox.fail_next(Failure.stall(), when=lambda _: not arrived.set())

    async def run():
        async with desk.api.AsyncClient(desk.url, auth=desk.login()) as client:
            first, second = (asyncio.create_task(desk.read(client)) for _ in range(2))
            await asyncio.to_thread(arrived.wait, 30)
            first.cancel()
            return await second

    assert asyncio.run(run())


@pytest.mark.parametrize("together", [in_threads, in_tasks])
def test_each_records_only_its_own_exchanges(pjm, together):
    def in_thread(client, number):
        with client.record() as exchanges:
            pjm.submit(client, 7000 + number)
        return exchanges

    async def in_task(client, number):
        with client.record() as exchanges:
            await pjm.submit(client, 7000 + number)
        return exchanges

    call = in_thread if together is in_threads else in_task
    for number, (exchange,) in enumerate(
        together(pjm, gridwire.BasicAuth("demo", "demo"), call), 1
    ):
        assert f">{7000 + number}".encode() in exchange.request.body


def test_closing_tries_the_logout_once_and_never_raises(pjm, sandbox):
    with pjm.api.Client(pjm.url, auth=pjm.login()) as client:
        pjm.read(client)
        sandbox.fail_next(Failure.drop(), times=9)
    client.close()
    assert [request.path for request in sandbox.requests[2:]] == ["/ftr/access/logout"]
    with pytest.raises(gridwire.UsageError, match="closed"):
        pjm.read(client)
