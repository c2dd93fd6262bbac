"""MTOM replies: an envelope in a MIME part, whose binary values may be parts of their own."""

from __future__ import annotations

import binascii
import re
from dataclasses import dataclass, field
from urllib.parse import unquote

from lxml import etree

from ...codec.charsets import Transcoder, declared_encoding
from ...codec.media_types import charset_of, parameter_of
from ...codec.place import quoted
from ...errors import InvalidMessage, invalid
from ...limits import LIMITS, too_large
from ...streams.items import Splitter
from ...xml.parsing import Node, parse, to_utf8
from ..wire import Headers
from .multipart import PartReader, content_id

UNPACKED = "text/xml; charset=utf-8"

_XOP = "http://www.w3.org/2004/08/xop/include"
_INCLUDE = re.compile(rb"[<:]Include\b")
_AS_IT_IS = ("binary", "8bit", "7bit")
_MEMORY_PER_PART = 1000


@dataclass(slots=True)
class _MimePart:
    headers: Headers
    pieces: list[bytes] = field(default_factory=list)

    @property
    def id(self) -> str:
        return content_id(self.headers.get("Content-ID", ""))

    @property
    def charset(self) -> str | None:
        return charset_of(self.headers.get("Content-Type", ""))

    @property
    def encoding(self) -> str:
        return self.headers.get("Content-Transfer-Encoding", "binary").lower()

    def content(self) -> bytes:
        data = b"".join(self.pieces)
        if self.encoding in _AS_IT_IS:
            return data
        if self.encoding == "quoted-printable":
            return binascii.a2b_qp(data)
        if self.encoding != "base64":
            raise invalid(f"an MTOM part has the unknown encoding {quoted(self.encoding)}")
        try:
            return binascii.a2b_base64(data.translate(None, b" \t\r\n"), strict_mode=True)
        except binascii.Error:
            raise invalid(f"the MTOM part {quoted(self.id)} is not valid base64") from None


def unpack(body: bytes, media_type: str) -> tuple[bytes, list[str]]:
    """The envelope in UTF-8 with its attachments as base64, and the ids of those it never uses."""
    parts, start = _parts(body, media_type), _start(media_type)
    root = next((part for part in parts if start in ("", part.id)), None)
    if root is None:
        raise invalid(f"the MTOM part {quoted(start)}, which is to hold the envelope, is missing")
    attachments = {part.id: part for part in parts if part is not root}
    if len(attachments) < len(parts) - 1:
        raise invalid("two MTOM parts have the same Content-ID")
    xml = to_utf8(root.content(), root.charset)
    if _XOP.encode() not in xml:
        return xml, list(attachments)
    envelope, size, unused = parse(xml, "utf-8"), len(xml), dict(attachments)
    for include in list(envelope.iter(f"{{{_XOP}}}Include")):
        part = _attachment(include.get("href", ""), attachments)
        unused.pop(part.id, None)
        text = binascii.b2a_base64(part.content(), newline=False)
        # One small reply can refer to an attachment any number of times.
        size += len(text)
        if size > LIMITS.message_bytes:
            raise too_large()
        _put_in_place_of(include, text.decode())
    return etree.tostring(envelope, encoding="utf-8"), list(unused)


def describe_unused(ids: list[str]) -> str:
    return f"it has an attachment, {quoted(ids[0])}, that no xop:Include refers to"


def _start(media_type: str) -> str:
    return content_id(parameter_of(media_type, "start") or "")


def _parts(body: bytes, media_type: str) -> list[_MimePart]:
    reader, most = PartReader(media_type), LIMITS.memory_bytes // _MEMORY_PER_PART
    parts: list[_MimePart] = []
    for chunk in (body, b""):
        for found in reader.feed(chunk):
            if isinstance(found, bytes):
                parts[-1].pieces.append(found)
            elif len(parts) < most:
                parts.append(_MimePart(found))
            else:
                raise invalid("it has more MTOM parts than LIMITS.memory_bytes has room for")
    return parts


def _attachment(href: str, attachments: dict[str, _MimePart]) -> _MimePart:
    """The part that a `cid:` names, escaped or not. Nothing is ever fetched from elsewhere."""
    scheme, _, name = href.strip().partition(":")
    part = attachments.get(unquote(name)) or attachments.get(name)
    if part is None or scheme.lower() != "cid":
        raise invalid(f"the MTOM attachment {quoted(href)} is not in the reply")
    return part


def _put_in_place_of(include: Node, text: str) -> None:
    parent = include.getparent()
    if parent is None or len(parent) > 1 or ((parent.text or "") + (include.tail or "")).strip():
        raise invalid("an MTOM attachment must be all that its element holds")
    parent.remove(include)
    parent.text = text


class MtomSplitter:
    """Streams the envelope. A row cannot have its attachments, which only come after the last."""

    def __init__(self, splitter: Splitter, media_type: str) -> None:
        """`splitter` takes UTF-8."""
        self._splitter, self.header = splitter, splitter.header
        self._reader, self._start = PartReader(media_type), _start(media_type)
        self._transcoder: Transcoder | None = None
        self._last_bytes = b""
        self._has_xop = self._has_include = False
        self._failure: InvalidMessage | None = None

    def feed(self, chunk: bytes) -> list[object]:
        """Returns the rows that are now complete. An error after them waits for the next call."""
        self._raise_failure()
        rows: list[object] = []
        try:
            for found in self._reader.feed(chunk):
                if not isinstance(found, bytes):
                    self._begin(_MimePart(found))
                elif found:
                    rows += self._split(found)
            if not chunk:
                rows += self._split(b"")
                rows += self._splitter.feed(b"")
        except InvalidMessage as error:
            self._failure = error
        if not rows:
            self._raise_failure()
        return rows

    def rest(self) -> bytes:
        self._raise_failure()
        return self._splitter.rest()

    def _raise_failure(self) -> None:
        if self._failure:
            raise self._failure

    def _begin(self, part: _MimePart) -> None:
        if self._transcoder or self._start not in ("", part.id):
            raise _not_streamable("has attachments")
        if part.encoding not in _AS_IT_IS:
            raise _not_streamable(f"is encoded as {quoted(part.encoding)}")
        self._transcoder = Transcoder(part.charset, declared_encoding)

    def _split(self, piece: bytes) -> list[object]:
        data = self._transcoder.feed(piece) if self._transcoder else b""
        recent = self._last_bytes + data
        self._last_bytes = recent[-len(_XOP) :]
        self._has_xop |= _XOP.encode() in recent
        self._has_include |= b"Include" in recent and bool(_INCLUDE.search(recent))
        if self._has_xop and self._has_include:
            raise _not_streamable("has attachments")
        return self._splitter.feed(data) if data else []


def _not_streamable(why: str) -> InvalidMessage:
    return invalid(f"an MTOM reply that {why} cannot be streamed; call the method itself")
