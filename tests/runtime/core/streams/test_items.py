"""Long messages an item at a time, from files and through both clients."""

import dataclasses
import gzip
import io
import json
import socket
import threading
import tracemalloc
from datetime import UTC, datetime

import pytest

import gridwire
from gridwire import ftr, trolie
from gridwire.sandbox import Failure
from support import large

NO_WAIT = gridwire.Retry(backoff=0)


class Trickle(io.BytesIO):
    """A file that gives a few bytes at a time, so that a chunk ends at every sort of place."""

    def read(self, _=-1):
        return super().read(7)


def cleared(count):
    return large.cleared_ftrs(map(large.cleared_row, range(count)))


def ids(lines):
    return [line.resource_id for line in lines]


@pytest.mark.parametrize("header_first", [True, False])
@pytest.mark.parametrize(
    ("encoding", "indent"), [("utf-8", None), ("utf-8-sig", 1), ("utf-16", "\t")]
)
def test_a_json_file_in_any_order_and_encoding(header_first, encoding, indent):
    data = large.snapshot(5, header_first=header_first, indent=indent).encode(encoding)
    items = trolie.stream(Trickle(data), trolie.ForecastLimitsSnapshot)
    lines = list(items)
    assert ids(lines) == [large.line(n)["resource-id"] for n in range(5)]
    assert dataclasses.replace(items.header, limits=lines) == trolie.decode(data, large.SNAPSHOT)


@pytest.mark.parametrize("encoding", ["UTF-8", "UTF-16", "ISO-8859-1"])
def test_an_xml_file_in_any_encoding(tmp_path, encoding):
    data = f'\n<?xml version="1.0" encoding="{encoding}"?>{cleared(5)}'.encode(encoding)
    (tmp_path / "a.xml").write_bytes(data)
    for source in (Trickle(data), tmp_path / "a.xml"):
        with ftr.stream(source, ftr.ClearedFtrs) as rows:
            assert (rows.header.market, rows.header.cleared_ftr) == ("M", [])
            assert [(row.id, row.owner) for row in rows] == [(n, f"É{n}") for n in range(5)]


def test_a_header_that_follows_the_list_is_not_made_up():
    source = Trickle(large.snapshot(5, header_first=False).encode())
    with (
        trolie.stream(source, large.SNAPSHOT) as lines,
        pytest.raises(gridwire.UsageError, match="snapshot_header"),
    ):
        _ = lines.header


def test_what_is_unknown_between_the_rows_is_kept():
    text = large.cleared_ftrs(
        [large.cleared_row(0), "<Note>x</Note>", large.cleared_row(1), "stray"]
    )
    rows = ftr.stream(Trickle(text.encode()), ftr.ClearedFtrs)
    assert len(list(rows)) == 2
    assert {type(extra) for extra in rows.header.extra} == {gridwire.XmlElement, gridwire.XmlText}


@pytest.mark.parametrize(
    ("api", "model", "text"),
    [
        (ftr, ftr.ClearedFtrs, cleared(2)),
        (trolie, trolie.ForecastLimitsSnapshot, large.snapshot(2)),
    ],
    ids=["xml", "json"],
)
def test_a_message_that_is_cut_anywhere_never_looks_like_a_shorter_list(api, model, text):
    data = text.encode()
    for end in range(len(data)):
        items = api.stream(io.BytesIO(data[:end]), model)
        for _ in range(2):
            with pytest.raises(gridwire.InvalidMessage):
                list(items)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (large.snapshot(3).replace("3.5", '"x"'), r"limits\[2\].periods\[0\]"),
        (large.snapshot(1)[:-1] + ', "limits": ' + json.dumps([large.line(1)]) + "}", "twice"),
        (large.snapshot(1).replace("]}]}]}", "]}]},]}"), "malformed"),
        (large.snapshot(1) + "{}", "not valid JSON"),
    ],
    ids=["bad item", "two lists", "trailing comma", "trailing text"],
)
def test_a_fault_in_a_stream_is_named(text, cause):
    with pytest.raises(gridwire.InvalidMessage, match=cause):
        list(trolie.stream(io.BytesIO(text.encode()), large.SNAPSHOT))


def test_two_lists_in_one_file_are_not_run_together():
    text = cleared(1).replace("</QueryResponse>", '<ClearedFTRs market="N"/></QueryResponse>')
    with pytest.raises(gridwire.InvalidMessage, match="second <ClearedFTRs>"):
        list(ftr.stream(io.BytesIO(text.encode()), ftr.ClearedFtrs))


def test_a_stream_does_not_hold_on_to_its_items():
    data = large.snapshot(4000).encode()
    list(trolie.stream(io.BytesIO(large.snapshot(1).encode()), large.SNAPSHOT))
    tracemalloc.start()
    count = sum(1 for _ in trolie.stream(io.BytesIO(data), large.SNAPSHOT))
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert count == 4000 and peak < len(data)


@pytest.fixture
def halting_server():
    """Sends half of a long reply, and cuts the connection when told to."""
    listener, go_on = socket.create_server(("127.0.0.1", 0)), threading.Event()
    body = cleared(2000).encode()

    def serve():
        with listener, listener.accept()[0] as connection:
            connection.recv(65536)
            head = (
                f"HTTP/1.1 200 OK\r\nContent-Type: text/xml\r\nContent-Length: {len(body)}\r\n\r\n"
            )
            connection.sendall(head.encode() + body[: len(body) // 2])
            go_on.wait(30)

    threading.Thread(target=serve, daemon=True).start()
    yield f"http://127.0.0.1:{listener.getsockname()[1]}", go_on
    go_on.set()


def test_rows_come_before_the_reply_ends_and_a_break_is_not_retried(connect, halting_server):
    url, go_on = halting_server
    client = connect(ftr, url, retry=NO_WAIT)
    rows = client.stream(client.query_cleared_ftrs, market="M")
    assert next(rows).id == 0
    go_on.set()
    with (
        client.record() as exchanges,
        pytest.raises(gridwire.TransportError, match="no complete reply"),
    ):
        list(rows)
    assert len(exchanges) == 1


def test_a_stream_gives_what_the_plain_call_gives_and_retries_before_its_first_item(
    connect, sandbox
):
    sandbox.clock.set(datetime(2026, 7, 1, 12, 10, tzinfo=UTC))
    client = connect(trolie, sandbox.trolie.url, auth=trolie.BearerAuth("demo"), retry=NO_WAIT)
    whole = client.get_limits_forecast_snapshot()
    sandbox.fail_next(Failure.status(503))
    sandbox.fail_next(Failure.drop())
    assert whole.limits and list(client.stream(client.get_limits_forecast_snapshot)) == whole.limits


def test_an_error_in_place_of_the_rows_is_raised(connect, sandbox):
    client = connect(ftr, sandbox.ftr.url, auth=ftr.BasicAuth("demo", "demo"))
    with pytest.raises(ftr.FtrError):
        list(client.stream(client.query_cleared_ftrs, market="No such market"))


def test_a_reply_of_another_media_type_is_not_streamed(connect, server):
    server.reply(large.snapshot(1), f"{large.SNAPSHOT}; include-psr-header=false")
    client = connect(trolie, server.url)
    with pytest.raises(gridwire.UnreadableReply, match="not of the media type"):
        next(client.stream(client.get_limits_forecast_snapshot))


def test_only_a_long_list_can_be_streamed(server):
    with trolie.Client(server.url) as client:
        for method, arguments in [(client.get_seasonal_override, {"id": "1"}), (print, {})]:
            with pytest.raises(gridwire.UsageError):
                list(client.stream(method, **arguments))
    assert server.seen == []


STATUS = {
    "source": large.HEADER["source"],
    "incomplete-obligation-count": 0,
    "incomplete-obligations": [],
    "invalid-proposal-count": 0,
    "proposal-validation-errors": [],
}


def proposal(count):
    """A proposal without its ratings, those ratings, and the JSON of both together."""
    whole = {"proposal-header": large.HEADER, "ratings": [large.line(n) for n in range(count)]}
    decoded = trolie.decode(json.dumps(whole), trolie.ForecastProposal)
    return dataclasses.replace(decoded, ratings=[]), decoded.ratings, whole


def test_an_upload_is_compressed_and_whole(connect, server):
    server.reply(
        json.dumps(STATUS), "application/vnd.trolie.rating-forecast-proposal-status.v1+json", 202
    )
    client, (header, ratings, whole) = connect(trolie, server.url), proposal(50)
    status = client.upload(client.patch_rating_forecast_proposal, iter(ratings), body=header)
    (seen,) = server.seen
    assert (status.invalid_proposal_count, seen.headers["Content-Encoding"]) == (0, "gzip")
    assert json.loads(gzip.decompress(seen.body)) == whole
    assert json.loads(b"".join(trolie.encode_stream(header, ratings))) == whole


def test_a_body_that_goes_out_in_pieces_arrives_whole(connect, server, monkeypatch):
    monkeypatch.setattr("gridwire.core.http.transport.connection._PIECE", 100)
    server.reply(
        json.dumps(STATUS), "application/vnd.trolie.rating-forecast-proposal-status.v1+json", 202
    )
    header, ratings, whole = proposal(5)
    client = connect(trolie, server.url)
    client.patch_rating_forecast_proposal(body=dataclasses.replace(header, ratings=ratings))
    (seen,) = server.seen
    assert json.loads(seen.body) == whole
    assert len(seen.body) > 100 and "Transfer-Encoding" not in seen.headers


def spoil_limit(ratings):
    ratings[25].periods[0].continuous_operating_limit.mva = -1.0


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (spoil_limit, r"ratings\[25\].periods\[0\].continuous_operating_limit.mva: -1.0 is below"),
        (lambda ratings: ratings.insert(25, "a line"), r"ratings\[25\]: expected"),
        (lambda ratings: ratings.insert(25, ratings[0]), r"ratings\[25\]: rates .* a second time"),
        (list.clear, "ratings: has 0 items"),
    ],
)
def test_an_invalid_item_in_an_upload_sends_nothing(connect, server, spoil, cause):
    client, (header, ratings, _) = connect(trolie, server.url), proposal(50)
    spoil(ratings)
    with pytest.raises(gridwire.InvalidMessage, match=cause):
        client.upload(client.patch_rating_forecast_proposal, iter(ratings), body=header)
    assert server.seen == []
