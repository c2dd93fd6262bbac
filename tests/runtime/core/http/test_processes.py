"""One client in a forked process, or in a second event loop."""

import asyncio
import multiprocessing
import os

import httpx2
import pytest

import gridwire
from gridwire import ftr

from .stub import XML, receipt

pytestmark = pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
needs_fork = pytest.mark.skipif(not hasattr(os, "fork"), reason="no fork here")


@pytest.fixture(autouse=True)
def receipts_name_the_connection(stub):
    stub.answer = lambda request: (200, XML, receipt(request.port))


def in_child(work):
    """What `work` returns or raises in a forked process."""
    context = multiprocessing.get_context("fork")
    ours, theirs = context.Pipe()

    def run():
        try:
            theirs.send(work())
        except Exception as error:
            theirs.send(error)

    child = context.Process(target=run, daemon=True)
    child.start()
    assert ours.poll(30)
    result = ours.recv()
    child.join()
    return result


def port(client):
    return client.submit_portfolio(name="A").transaction_id


async def async_port(client):
    return (await client.submit_portfolio(name="A")).transaction_id


@needs_fork
def test_a_child_has_its_own_connection_and_login(stub, sign_on):
    def work():
        with client:
            return port(client), port(client)

    with ftr.Client(stub.url, auth=sign_on) as client:
        before = port(client)
        first, second = in_child(work)
        assert port(client) == before != first == second
    assert [call.headers["Cookie"][-1] for call in stub.calls] == ["1", "2", "2", "1"]


@needs_fork
def test_a_supplied_client_is_refused_in_a_child_once_it_has_a_connection(stub):
    with httpx2.Client() as http:
        client = ftr.Client(stub.url, http_client=http)
        assert in_child(lambda: port(client)).isdigit()
        port(client)
        assert isinstance(in_child(lambda: port(client)), gridwire.UsageError)
    assert len(stub.calls) == 2


def test_each_event_loop_has_its_own_connection_and_all_share_the_login(stub, sign_on):
    client = ftr.AsyncClient(stub.url, auth=sign_on)
    with asyncio.Runner() as lasting:
        before = lasting.run(async_port(client))
        others = [asyncio.run(async_port(client)) for _ in range(2)]
        assert lasting.run(async_port(client)) == before and before not in others
    asyncio.run(client.aclose())
    assert (len(stub.calls), len(stub.logins)) == (4, 1)
    with pytest.raises(gridwire.UsageError, match="closed"):
        asyncio.run(async_port(client))


def test_a_supplied_client_is_refused_in_a_second_loop_before_anything_is_sent(stub):
    http = httpx2.AsyncClient()
    client = ftr.AsyncClient(stub.url, http_client=http)
    with asyncio.Runner() as first:
        first.run(async_port(client))
        with pytest.raises(gridwire.UsageError, match="another process or event loop"):
            asyncio.run(async_port(client))
        first.run(http.aclose())
    assert len(stub.calls) == 1
