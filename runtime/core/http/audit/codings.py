"""Undoes the Content-Encoding of a request."""

from __future__ import annotations

import zlib
from collections.abc import Iterator
from importlib import import_module

_PIECE = 2**16


def uncompressed(body: bytes, coding: str | None) -> Iterator[bytes]:
    """Yields the plain body in pieces, since an upload may be too large to hold."""
    if coding in (None, "identity"):
        yield body
        return
    try:
        if coding == "br":
            decompress = import_module("brotli").Decompressor().process
        else:
            decompress = zlib.decompressobj(wbits=32 + zlib.MAX_WBITS).decompress
        for start in range(0, len(body), _PIECE):
            yield decompress(body[start : start + _PIECE])
    except Exception:  # brotli's errors cannot be named where it is not installed.
        raise ValueError(f"its Content-Encoding, {coding}, could not be undone") from None
