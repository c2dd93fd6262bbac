"""Zips of messages, and files that arrive under another label."""

import io
import zipfile

import pytest

import gridwire
from gridwire import ftr
from gridwire.__main__ import main
from support.tiny import generate, openapi

FILES = """
/zip: {get: {operationId: zipped, responses: {200: {description: ok, content: {application/zip: {}}}}}}
/csv: {get: {operationId: table, responses: {200: {description: ok, content: {text/csv: {}}}}}}
/text: {get: {operationId: note, responses: {200: {description: ok, content: {text/plain: {}}}}}}
"""
LEVEL = "Level: {type: object, properties: {metres: {type: integer, maximum: 9}}}"
QUERY = ftr.encode(ftr.QueryRequest(items=[ftr.QueryMessages()]), strict=False)


def zipped(files, method=zipfile.ZIP_DEFLATED):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", method) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return buffer.getvalue()


@pytest.fixture(scope="module")
def tiny(tmp_path_factory):
    return generate(tmp_path_factory.mktemp("files"), openapi(LEVEL, FILES))


def test_each_file_is_read_in_order_without_folders_and_the_notes_of_macos():
    clutter = {"day/": "", "__MACOSX/day/._b.xml": "\0", "day/.DS_Store": "\0"}
    found = ftr.decode_archive(zipped({"day/b.xml": QUERY, **clutter, "../ä.xml": QUERY}))
    assert found == [("day/b.xml", ftr.decode(QUERY)), ("../ä.xml", ftr.decode(QUERY))]


def test_a_fault_names_its_file_and_the_other_files_are_kept(tiny):
    data = zipped({"a.json": '{"metres": 10}', "b.json": '{"metres": 2}', "c.txt": "Hello"})
    with pytest.raises(tiny.package.InvalidMessage) as caught:
        tiny.api.decode_archive(data, tiny.api.Level, strict=True)
    assert [fault.path for fault in caught.value.faults] == ["a.json: metres", "c.txt"]
    assert caught.value.partial == [("b.json", tiny.api.Level(metres=2))]


@pytest.mark.parametrize("limit", ["message_bytes", "memory_bytes"])
def test_the_limits_hold_for_all_files_together(monkeypatch, limit):
    monkeypatch.setattr(gridwire.LIMITS, limit, 100_000)
    assert ftr.decode_archive(zipped({"a.xml": QUERY}))
    with pytest.raises(gridwire.InvalidMessage, match=f"LIMITS.{limit}, which is 100000"):
        ftr.decode_archive(zipped({f"{n}.xml": QUERY for n in range(90_000 // len(QUERY) * 2)}))


def test_a_file_cannot_outgrow_the_size_that_it_states():
    size = (10**6).to_bytes(4, "little")
    data = zipped({"a.xml": b" " * 10**6}).replace(size, (10).to_bytes(4, "little"))
    with pytest.raises(gridwire.InvalidMessage, match="damaged"):
        ftr.decode_archive(data)
    with pytest.raises(gridwire.InvalidMessage, match="not packed with deflate"):
        ftr.decode_archive(zipped({"a.xml": QUERY}, zipfile.ZIP_BZIP2))


def test_damage_at_any_byte_gives_the_message_or_our_own_error():
    data, refused = zipped({"a.xml": QUERY}), 0
    for at in range(len(data)):
        for damaged in (data[:at], data[:at] + bytes([data[at] ^ 0xFF]) + data[at + 1 :]):
            try:
                assert [each for _, each in ftr.decode_archive(damaged)] == [ftr.decode(QUERY)]
            except gridwire.InvalidMessage:
                refused += 1
    assert refused > len(data)


def test_a_path_in_place_of_the_bytes():
    with pytest.raises(gridwire.UsageError, match="the bytes of a zip, got str"):
        ftr.decode_archive("reports.zip")


@pytest.mark.parametrize(
    ("files", "code", "out", "err"),
    [
        ({"a.xml": QUERY}, 0, "a.xml: valid QueryRequest\n", ""),
        ({"a.xml": "<No/>", "b.xml": QUERY}, 1, "b.xml: valid QueryRequest\n", "a.xml: <No>"),
        ({}, 1, "", "holds no file"),
    ],
)
def test_validate_takes_a_zip(tmp_path, capsys, files, code, out, err):
    (tmp_path / "all.zip").write_bytes(zipped(files))
    assert main(["validate", "ftr", str(tmp_path / "all.zip")]) == code
    printed = capsys.readouterr()
    assert printed.out == out and err in printed.err


@pytest.mark.parametrize(
    ("method", "label", "body"),
    [
        ("zipped", "application/x-zip-compressed", zipped({"a": "1"})),
        ("zipped", "application/octet-stream", zipped({"a": "1"})),
        ("zipped", None, zipped({})),
        ("table", "application/vnd.ms-excel", "hour,price\n"),
        ("table", "text/plain; charset=utf-8", "hour,price\n"),
        ("note", "application/octet-stream", "Closed today"),
    ],
    ids=lambda value: str(value)[:24],
)
def test_a_file_under_another_usual_label(tiny, server, method, label, body):
    server.reply(body, label)
    with tiny.api.Client(server.url) as client:
        assert getattr(client, method)() == body


@pytest.mark.parametrize(
    ("method", "label", "body"),
    [
        ("zipped", "application/octet-stream", "No data"),
        ("table", "application/json", '{"error": "No data"}'),
        ("table", "text/plain", "<html>Sign in</html>"),
        ("table", "application/octet-stream", zipped({})),
    ],
)
def test_something_else_does_not_pass_for_the_file(tiny, server, method, label, body):
    server.reply(body, label)
    with tiny.api.Client(server.url) as client, pytest.raises(tiny.package.UnreadableReply):
        getattr(client, method)()
