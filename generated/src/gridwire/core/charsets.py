"""From a message's bytes to UTF-8, by what the bytes or their HTTP header say of themselves."""

from __future__ import annotations

import codecs
import json

from .errors import UsageError, invalid
from .limits import LIMITS, too_large

_MARKS = (codecs.BOM_UTF8, codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE, codecs.BOM_UTF32_BE)


def as_utf8(data: bytes | str, charset: str | None) -> bytes:
    """A byte-order mark, or the zero bytes of UTF-16 and UTF-32, outrank `charset`."""
    if not isinstance(data, bytes | bytearray | memoryview | str):
        raise UsageError(f"a message is bytes, not {type(data).__name__}")
    if len(data) > LIMITS.message_bytes:
        raise too_large()
    encoding = "utf-8"
    try:
        if isinstance(data, str):
            return data.removeprefix("\ufeff").encode()
        data = bytes(data)
        encoding = json.detect_encoding(data)
        if encoding == "utf-8" and charset and not data.startswith(_MARKS):
            encoding = _codec_name(charset)
        return data if encoding == "utf-8" else data.decode(encoding).encode()
    except UnicodeError as error:
        raise invalid(f"the message is not valid {encoding}: {error}") from None
    except (LookupError, ValueError):
        raise invalid(f"the message names an unknown encoding, {charset!r}") from None


def _codec_name(charset: str) -> str:
    name = codecs.lookup(charset).name
    # Had the bytes been UTF-16 or UTF-32 they would have shown it: the label is stale.
    return "utf-8" if name.startswith(("utf-16", "utf-32")) else name
