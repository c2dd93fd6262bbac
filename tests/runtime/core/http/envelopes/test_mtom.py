"""MTOM replies, whole and streamed."""

import base64
import shutil
from decimal import Decimal

import pytest

from gridwire import InvalidMessage
from gridwire.core.http.envelopes.multipart import PartReader
from support.signed_service import fault, readings
from support.tiny import run_generator

MTOM = 'Multipart/Related; type="application/xop+xml"; boundary="uuid:b+1"; start="<root>"'
PHOTO = bytes(range(256)) + b"\r\n--uuid:b+12\r\n\r"


def part(name, content, headers=""):
    content = content.encode() if isinstance(content, str) else content
    return f"Content-ID:\r\n <{name}>\r\n{headers}\r\n".encode() + content


def mime(*parts):
    return b"".join(b"\r\n--uuid:b+1\r\n" + each for each in parts) + b"\r\n--uuid:b+1--\r\n"


def with_photo(href="cid:a%40b", times=1):
    include = f'<Include xmlns="http://www.w3.org/2004/08/xop/include" href="{href}"/>'
    return part(
        "root", readings(f"<reading><kwh>1</kwh><photo>\n{include}</photo></reading>" * times)
    )


ROOT, ATTACHMENT = with_photo(), part("a@b", PHOTO)


@pytest.fixture
def client(package, server, connect):
    return connect(package.plain, server.url, strict_replies=True)


@pytest.mark.parametrize(
    "body",
    [
        mime(ROOT, ATTACHMENT),
        b"preamble" + mime(ATTACHMENT, ROOT) + b"epilogue",
        mime(ROOT, part("a%40b", PHOTO)),
        mime(ROOT, part("a@b", base64.encodebytes(PHOTO), "Content-Transfer-Encoding: BASE64\r\n")),
        mime(ROOT, part("a@b", b"@@")).replace(b"\r\n", b"\n").replace(b"@@", PHOTO),
    ],
    ids=["usual", "root last", "escaped id", "base64", "bare line feeds"],
)
def test_an_attachment_is_its_fields_bytes(client, server, body):
    server.reply(body, MTOM)
    assert [row.photo for row in client.read(meter="1").reading] == [PHOTO]


def test_a_fault_is_a_fault_in_its_parts_character_set(package, client, server):
    text = fault("Zähler fehlt").encode("latin-1")
    server.reply(
        mime(part("root", text, "Content-Type: application/xop+xml; charset=latin-1\r\n")),
        MTOM,
        500,
    )
    with pytest.raises(package.SoapError, match="Zähler fehlt"):
        client.read(meter="1")
    assert len(server.seen) == 1


@pytest.mark.parametrize(
    ("body", "why"),
    [
        (mime(ROOT), "is not in the reply"),
        (mime(with_photo("file:a@b"), ATTACHMENT), "is not in the reply"),
        (mime(ATTACHMENT), "hold the envelope"),
        (mime(ROOT, ATTACHMENT, ATTACHMENT), "same Content-ID"),
        (mime(ROOT, ATTACHMENT)[:-40], "cut short"),
        (mime(ROOT.replace(b"<photo>", b"<photo>AA=="), ATTACHMENT), "all that its element holds"),
        (
            mime(ROOT, part("a@b", "A!", "Content-Transfer-Encoding: base64\r\n")),
            "not valid base64",
        ),
        (readings().encode(), "not the MIME parts"),
        (mime(with_photo(times=20), part("a@b", bytes(1000))), "LIMITS.message_bytes"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_broken_reply_is_named_and_kept(package, server, monkeypatch, body, why):
    monkeypatch.setattr(package.LIMITS, "message_bytes", 10_000)
    server.reply(body, MTOM)
    with (
        package.plain.Client(server.url) as client,
        pytest.raises(package.UnreadableReply, match=why) as caught,
    ):
        client.read(meter="1")
    assert caught.value.body == body


def test_an_attachment_without_a_place_is_not_dropped(package, client, server):
    server.reply(mime(part("root", readings()), ATTACHMENT), MTOM)
    with pytest.raises(package.UnreadableReply, match="a@b") as caught:
        client.read(meter="1")
    assert PHOTO in caught.value.body
    assert caught.value.partial.reading[0].kwh == Decimal("10.50")


def test_a_reply_without_attachments_is_streamed(package, client, server, monkeypatch):
    monkeypatch.setattr(package.LIMITS, "message_bytes", 100_000)
    rows = "".join(f"<reading><kwh>{n}</kwh></reading>" for n in range(5000))
    server.reply(mime(part("root", readings(rows))), MTOM)
    assert [row.kwh for row in client.stream(client.read, meter="1")] == list(range(5000))


@pytest.mark.parametrize(
    ("body", "rows", "why"),
    [
        (mime(ROOT, ATTACHMENT), 0, "cannot be streamed"),
        (mime(part("root", readings()), ATTACHMENT), 1, "cannot be streamed"),
        (mime(part("root", readings()))[:-20], 1, "cut short"),
    ],
    ids=["included", "left over", "cut"],
)
def test_a_stream_never_passes_for_complete(package, client, server, body, rows, why):
    server.reply(body, MTOM)
    seen = []
    with pytest.raises(package.UnreadableReply, match=why):
        seen.extend(client.stream(client.read, meter="1"))
    assert len(seen) == rows


@pytest.mark.parametrize("charset", ["utf-8-sig", "utf-16"])
def test_the_envelope_may_have_a_byte_order_mark(client, server, charset):
    server.reply(mime(part("root", readings().encode(charset))), MTOM)
    streamed = list(client.stream(client.read, meter="1"))
    assert streamed == client.read(meter="1").reading
    assert [row.kwh for row in streamed] == [Decimal("10.50")]


def contents(body, size):
    reader, parts = PartReader(MTOM), []
    for chunk in [*(body[at : at + size] for at in range(0, len(body), size)), b""]:
        for found in reader.feed(chunk):
            if isinstance(found, bytes):
                parts[-1][1] += found
            else:
                parts.append([found["content-id"], b""])
    return parts


def test_parts_do_not_depend_on_where_chunks_end():
    body = mime(part("empty", ""), ATTACHMENT)
    for size in range(1, 60):
        assert contents(body, size) == [["<empty>", b""], ["<a@b>", PHOTO]]
    for end in range(len(body) - 2):
        with pytest.raises(InvalidMessage):
            contents(body[:end], 1000)


def test_verify_reads_a_recording(tiny, server, tmp_path):
    folder = shutil.copytree(tiny.folder / "specs/plain", tmp_path / "plain")
    server.reply(mime(ROOT, ATTACHMENT), MTOM)
    recorder = tiny.package.Recorder(folder / "examples")
    security = tiny.package.WsSecurity(user="ann", password="secret")
    with tiny.api.Client(server.url, security=security, on_exchange=recorder) as client:
        client.read(meter="1")
    run = run_generator("verify", "--specs", tmp_path, "--no-types")
    assert run.code == 0, run.out
    (reply,) = folder.glob("examples/*.reply.*")
    reply.write_bytes(reply.read_bytes().replace(b"<kwh>1", b"<kwh>one"))
    run = run_generator("verify", "--specs", tmp_path, "--no-types")
    assert (run.code, "kwh" in run.out) == (1, True)
