"""Cuts a `multipart/related` body into its parts, as its bytes arrive."""

from __future__ import annotations

import re
from collections.abc import Iterator

from ...codec.media_types import parameter_of
from ...errors import invalid
from ..wire import Headers

_LONGEST_HEAD = 2**16
"""The most bytes in a part's headers, or before the first part."""
_FIELD = re.compile(r"^([\w-]+):(.*(?:\n[ \t].*)*)", re.MULTILINE)
_END_OF_HEAD = re.compile(rb"\n\r?\n")


def is_multipart_related(media_type: str) -> bool:
    return media_type.lower().startswith("multipart/related")


def content_id(text: str) -> str:
    return text.strip().removeprefix("<").removesuffix(">")


class PartReader:
    """Reads MIME parts chunk by chunk. The `email` package would hold the body several times."""

    def __init__(self, media_type: str) -> None:
        boundary = parameter_of(media_type, "boundary")
        self._dashes = b"--" + boundary.encode(errors="replace") if boundary else b""
        self._delimiter = b""
        """The boundary after the line end that it first had, as an attachment may end in a CR."""
        self._held = b"\n"
        self._is_in_content = self._has_ended = False

    def feed(self, chunk: bytes) -> Iterator[Headers | bytes]:
        """Each part's headers, and then its content in pieces. An empty chunk ends the body."""
        if not self._dashes:
            raise invalid("its Content-Type is multipart, but names no boundary")
        if self._has_ended:
            return
        data, at = self._held + chunk, 0
        while not self._has_ended:
            if self._is_in_content:
                end = self._next_delimiter(data, at)
                # What may be the start of a delimiter waits for the next chunk.
                until = end if end >= 0 else max(at, len(data) - len(self._delimiter))
                yield data[at:until]
                at = until
                if end < 0:
                    break
                at, self._is_in_content = end + len(self._delimiter), False
            elif not self._delimiter:
                first = re.search(b"\n" + re.escape(self._dashes) + rb"[ \t]*(\r?\n)", data)
                if first is None:
                    break
                at, self._delimiter = first.start(1), first[1] + self._dashes
            elif data.startswith(b"--", at):
                self._has_ended = True
            elif blank := _END_OF_HEAD.search(data, at, at + _LONGEST_HEAD):
                fields = _FIELD.findall(data[at : blank.start()].decode("latin-1"))
                yield Headers((name, " ".join(value.split())) for name, value in fields)
                at, self._is_in_content = blank.end(), True
            else:
                break
        self._held = b"" if self._has_ended else data[at:]
        if len(self._held) > _LONGEST_HEAD or not (chunk or self._delimiter):
            raise invalid("it is not the MIME parts that its Content-Type announces")
        if not chunk and not self._has_ended:
            raise invalid("it is cut short: its last MIME part has no end")

    def _next_delimiter(self, data: bytes, at: int) -> int:
        """Where the next delimiter starts, or -1. A line that only begins like one is content."""
        found = re.compile(re.escape(self._delimiter) + rb"[-\s]").search(data, at)
        return found.start() if found else -1
