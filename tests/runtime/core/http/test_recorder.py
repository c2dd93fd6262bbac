"""`Recorder` saves each exchange in the form that `gridwire-gen verify` reads."""

import json
import os
from concurrent.futures import ThreadPoolExecutor
from datetime import datetime

import pytest

import gridwire
from gridwire import ftr, trolie
from support import large

from .desks import Spp
from .stub import XML, fault, from_pjm


def records_in(folder):
    return [json.loads(file.read_text()) for file in sorted(folder.glob("*.exchange.json"))]


def test_a_success_an_error_and_no_reply(stub, connect, tmp_path):
    folder, answer = tmp_path / "new/folder", from_pjm("<Messages/>")
    client = connect(ftr, stub.url, on_exchange=gridwire.Recorder(folder))
    client.query_messages()
    for reply in ((500, XML, fault("Client")), ()):
        stub.always(*reply)
        with pytest.raises(gridwire.Error):
            client.submit_portfolio(name="A")

    read, refused, lost = records_in(folder)
    assert (read["format"], read["operation"]) == (1, "QueryMessages")
    assert datetime.fromisoformat(read["started"]) < datetime.fromisoformat(lost["started"])
    request, reply = read["request"], read["reply"]
    assert (request["method"], request["url"]) == ("POST", f"{stub.url}/query")
    assert (reply["status"], reply["content_type"]) == (200, "text/xml")
    assert reply["file"] == request["file"].replace(".request.xml", ".reply.xml")
    assert (folder / request["file"]).read_bytes() == stub.calls[0].body
    assert (folder / reply["file"]).read_text() == answer
    assert refused["reply"]["file"].endswith(".error.xml") and lost["reply"] is None
    assert len(list(folder.iterdir())) == 8
    if os.name == "posix":
        assert [path for path in (folder, *folder.iterdir()) if path.stat().st_mode & 0o77] == []


def test_no_secret_is_saved(desk, client_of, sandbox, tmp_path):
    desk.submit(client_of(desk, on_exchange=gridwire.Recorder(tmp_path)))
    sent = sandbox.requests[-1].headers
    token = next(sent[n] for n in ("Cookie", "Authorization", "ws-auth-token") if n in sent)
    saved = "".join(file.read_text() for file in tmp_path.iterdir())
    assert len(records_in(tmp_path)) == len(sandbox.requests)
    assert "horse" not in saved and token.split()[-1].removeprefix("pjmauth=") not in saved


@pytest.mark.parametrize("coding", ["gzip", "br"])
def test_a_compressed_request_is_saved_uncompressed(sandbox, client_of, tmp_path, coding):
    spp, options = Spp(sandbox), {"on_exchange": gridwire.Recorder(tmp_path)}
    spp.submit(client_of(spp, headers={"Content-Encoding": coding}, **options), 17)
    name = records_in(tmp_path)[-1]["request"]["file"]
    assert json.loads((tmp_path / name).read_bytes())["reason"] == "17"
    assert name.endswith(".request.json")


def test_a_streamed_reply_is_marked_as_not_recorded(stub, connect, tmp_path):
    stub.always(200, {"Content-Type": large.SNAPSHOT}, large.snapshot(2))
    client = connect(trolie, stub.url, on_exchange=gridwire.Recorder(tmp_path))
    list(client.stream(client.get_limits_forecast_snapshot))
    (record,) = records_in(tmp_path)
    assert record["request"]["file"] is record["reply"]["file"] is None
    assert "2 items were streamed" in record["reply"]["not_recorded"]


def test_exchanges_of_one_instant_never_share_a_file(tmp_path):
    request = gridwire.Request("GET", "http://127.0.0.1")
    exchange = gridwire.Exchange("../a b", request, None, None, datetime.now().astimezone(), 0)
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(lambda _: gridwire.Recorder(tmp_path)(exchange), range(20)))
    assert len(records_in(tmp_path)) == 20


def test_a_folder_that_cannot_be_made_is_refused_at_once():
    with pytest.raises(gridwire.UsageError, match="cannot record in"):
        gridwire.Recorder(__file__)
