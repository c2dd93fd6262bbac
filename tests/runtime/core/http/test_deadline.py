"""`deadline=` ends a call, whatever it is waiting for."""

import asyncio
import socket
import threading

import pytest

import gridwire
from gridwire import ftr
from support import large

from .stub import XML, receipt

SOON = 0.25


def trickling(stub, start):
    """Never silent for as long as the timeout, and never done."""

    def answer(request):
        request.write(start)
        while not stub.has_ended.wait(0.02):
            request.write(b" ")

    return answer


@pytest.mark.parametrize(
    "start", [b"HTTP/1.1 200 OK\r\nX: x", b"HTTP/1.1 200 OK\r\nContent-Length: 99999\r\n\r\n"]
)
def test_a_reply_that_trickles_in_is_cut_off(stub, connect, start):
    stub.answer = trickling(stub, start)
    client = connect(ftr, stub.url, deadline=SOON)
    with pytest.raises(gridwire.TransportError, match=f"deadline of {SOON} s"):
        client.query_messages()
    with pytest.raises(gridwire.OutcomeUnknown, match="deadline"):
        client.submit_portfolio(name="A")
    assert len(stub.calls) <= 2


def test_no_pause_outlasts_it_and_each_call_has_its_own(stub, connect, pauses):
    stub.always(503, {"Retry-After": "31"}, "")
    client = connect(ftr, stub.url, deadline=30)
    with pytest.raises(gridwire.Refused, match="503"):
        client.query_messages()
    assert (pauses, len(stub.calls)) == ([], 1)
    stub.always(200, XML, receipt("7"))
    assert client.submit_portfolio(name="A").transaction_id == "7"


def test_it_covers_the_login_which_leaves_no_doubt(stub, connect):
    stub.answer = trickling(stub, b"HTTP/1.1 200 OK\r\nX: x")
    auth = ftr.SingleSignOn(f"{stub.url}/slow", "desk", "password")
    with pytest.raises(gridwire.TransportError, match="deadline"):
        connect(ftr, stub.url, auth=auth, deadline=SOON).submit_portfolio(name="A")
    assert "/submit" not in [request.path for request in stub.calls]


def test_a_submit_whose_connection_comes_too_late_is_never_sent(stub, monkeypatch):
    connect, may_connect, senders = socket.create_connection, threading.Event(), []

    def slowly(*args, **kwargs):
        senders.append(threading.current_thread())
        may_connect.wait(30)
        return connect(*args, **kwargs)

    monkeypatch.setattr(socket, "create_connection", slowly)
    with ftr.Client(stub.url, deadline=SOON) as client:
        with pytest.raises(gridwire.TransportError, match="no connection: the deadline"):
            client.submit_portfolio(name="A")
        may_connect.set()
        senders[0].join(30)
        client.query_messages()
    assert [request.path for request in stub.calls] == ["/query"]


def test_a_stream_hands_over_what_came_in_time(stub, connect):
    start = large.cleared_ftrs(map(large.cleared_row, range(3))).partition("</ClearedFTRs>")[0]
    head = "HTTP/1.1 200 OK\r\nContent-Type: text/xml\r\nContent-Length: 99999\r\n\r\n"
    stub.answer, rows = trickling(stub, (head + start).encode()), []
    client = connect(ftr, stub.url, deadline=1)
    with pytest.raises(gridwire.TransportError, match="deadline"):
        for row in client.stream(client.query_cleared_ftrs, market="M"):
            rows.append(row.id)
    assert (rows, len(stub.calls)) == ([0, 1, 2], 1)


def test_a_timeout_from_outside_leaves_a_note_and_a_warning(stub, caplog):
    stub.answer = trickling(stub, b"HTTP/1.1 200 OK\r\nX: x")

    async def submit():
        async with ftr.AsyncClient(stub.url) as client:
            await asyncio.wait_for(client.submit_portfolio(name="A"), SOON)

    with pytest.raises(TimeoutError) as raised:
        asyncio.run(submit())
    (note,) = raised.value.__cause__.__notes__
    assert "may or may not have taken effect" in note and note in caplog.messages
