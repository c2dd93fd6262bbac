"""Makes a message UTF-8, by what its bytes or its HTTP header say of its encoding."""

from __future__ import annotations

import codecs
import json
import re
from collections.abc import Callable
from functools import lru_cache

from ..errors import UsageError, invalid
from ..limits import LIMITS, check_memory, is_surely_within, too_large

_CHARACTER_SET = re.compile("ascii|iso8859|cp[0-9]|mac|koi8|euc|gb|big5|shift_jis")
_DECLARED_ENCODING = re.compile(rb"\s*<\?xml[^>]*?encoding\s*=\s*[\"']([\w.-]+)")
_ENOUGH_TO_TELL = 120
"""Bytes that hold an XML declaration."""


def as_utf8(data: bytes | str, charset: str | None) -> bytes:
    """The door for every whole message: checks its size and memory, and makes it UTF-8.

    A byte-order mark, or the zero bytes of UTF-16 and UTF-32, outrank `charset`.
    """
    if not isinstance(data, (bytes, str, bytearray, memoryview)):
        raise UsageError(f"a message is bytes, not {type(data).__name__}")
    is_small = is_surely_within(len(data))
    if not is_small and len(data) > LIMITS.message_bytes:
        raise too_large()
    encoding = "utf-8" if isinstance(data, str) else _encoding_of(bytes(data[:4]), charset)
    try:
        if isinstance(data, str):
            data = data.removeprefix("\ufeff").encode()
        data = bytes(data) if encoding == "utf-8" else str(data, encoding).encode()
    except UnicodeError as error:
        raise invalid(f"the message is not valid {encoding}: {error}") from None
    if not is_small:
        check_memory(data)
    return data


def declared_encoding(data: bytes | str) -> str | None:
    """The encoding that an XML declaration names."""
    found = _DECLARED_ENCODING.match(data) if isinstance(data, bytes | bytearray) else None
    return found[1].decode() if found else None


@lru_cache(maxsize=256)
def _encoding_of(start: bytes, charset: str | None) -> str:
    shown = json.detect_encoding(start)
    if shown != "utf-8" or not charset:
        return shown
    try:
        name = codecs.lookup(charset).name
    except (LookupError, ValueError):
        name = ""
    # Had the bytes been UTF-16 or UTF-32 they would have shown it: the label is stale.
    if name.startswith(("utf-8", "utf-16", "utf-32")):
        return "utf-8"
    # Python also has codecs that are no character sets, such as zlib and unicode_escape.
    if not _CHARACTER_SET.match(name):
        raise invalid(f"the message names an unknown encoding, {charset!r}")
    return name


class Transcoder:
    """`as_utf8` for a message that comes in chunks. An empty chunk ends it."""

    def __init__(
        self, charset: str | None, declared: Callable[[bytes], str | None] = lambda _: None
    ) -> None:
        self._charset = charset
        self._declared = declared
        self._head = b""
        self._encoding = ""
        self._decoder: codecs.IncrementalDecoder | None = None

    def feed(self, chunk: bytes) -> bytes:
        data = chunk
        if not self._encoding:
            data = self._head = self._head + chunk
            if chunk and len(data) < _ENOUGH_TO_TELL:
                return b""
            self._encoding = _encoding_of(data[:4], self._charset or self._declared(data))
            if self._encoding != "utf-8":
                self._decoder = codecs.getincrementaldecoder(self._encoding)()
        try:
            return self._decoder.decode(data, not chunk).encode() if self._decoder else data
        except UnicodeError as error:
            raise invalid(f"the message is not valid {self._encoding}: {error}") from None
