"""The two content codings that TROLIE names."""

from __future__ import annotations

import gzip
from importlib import import_module
from importlib.util import find_spec

from ... import UsageError


def codings() -> list[str]:
    """The codings that can be used here, the better one first."""
    return ["br", "gzip"] if find_spec("brotli") else ["gzip"]


def compressed(data: bytes, coding: str) -> bytes:
    if coding not in codings():
        raise UsageError(
            f"cannot compress with {coding!r}: use 'gzip', or 'br' with the brotli package"
        )
    if coding == "gzip":
        return gzip.compress(data, compresslevel=6, mtime=0)
    # The default quality, 11, would take minutes over a large forecast.
    return bytes(import_module("brotli").compress(data, quality=4))
