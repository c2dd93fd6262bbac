"""A reply's body in decompressed chunks, or an error if it stops short.

httpx2 notices a cut in gzip and zstd. It does not in Brotli and deflate, so those are read here.
"""

from __future__ import annotations

import zlib
from collections.abc import AsyncIterator, Iterator
from importlib import import_module
from importlib.util import find_spec
from typing import Any

import httpx2

_PIECE = 2**19
"""The most that is decompressed at once, since a few bytes can stand for gigabytes."""
_COMPRESSIONS = {"br", "compress", "deflate", "gzip", "x-compress", "x-gzip", "zstd"}


def chunks_of(reply: httpx2.Response) -> Iterator[bytes]:
    decoder = _own_decoder(reply)
    return decoder.read(reply.iter_raw()) if decoder else reply.iter_bytes()


def async_chunks_of(reply: httpx2.Response) -> AsyncIterator[bytes]:
    decoder = _own_decoder(reply)
    return decoder.read_async(reply.aiter_raw()) if decoder else reply.aiter_bytes()


def _own_decoder(reply: httpx2.Response) -> _Decoder | None:
    """Our decoder, or None if httpx2 can be trusted with the body or a hook has already read it."""
    named = reply.headers.get_list("Content-Encoding", split_commas=True)
    codings = [coding for coding in map(str.lower, named) if coding in _COMPRESSIONS]
    # httpx2 offers zstd where it can read it, and elsewhere hands it over still compressed.
    has_zstd = "zstd" in reply.request.headers.get("Accept-Encoding", "")
    if reply.is_stream_consumed or all(c == "gzip" or (c == "zstd" and has_zstd) for c in codings):
        return None
    return _Decoder(", ".join(codings))


class _Decoder:
    def __init__(self, coding: str) -> None:
        self._coding = coding
        self._stream: Any = None
        self._may_end = True
        """Whether the data is complete. It is at first: an empty body may still name a coding."""

    def read(self, raw: Iterator[bytes]) -> Iterator[bytes]:
        for data in raw:
            yield from self._decompress(data)
        self._check_end()

    async def read_async(self, raw: AsyncIterator[bytes]) -> AsyncIterator[bytes]:
        async for data in raw:
            for piece in self._decompress(data):
                yield piece
        self._check_end()

    def _check_end(self) -> None:
        if not self._may_end:
            raise httpx2.DecodingError(f"the {self._coding} data is incomplete")

    def _decompress(self, data: bytes) -> Iterator[bytes]:
        if self._coding == "deflate":
            return self._deflate(data)
        if self._coding == "br" and (library := find_spec("brotli") or find_spec("brotlicffi")):
            return self._brotli(data, import_module(library.name))
        raise httpx2.DecodingError(f"the Content-Encoding {self._coding} cannot be read")

    def _deflate(self, data: bytes) -> Iterator[bytes]:
        if self._stream is None:
            has_header = data[0] & 0x0F == zlib.DEFLATED  # Some servers leave zlib's out.
            self._stream = zlib.decompressobj(zlib.MAX_WBITS if has_header else -zlib.MAX_WBITS)
        try:
            while piece := self._stream.decompress(data, _PIECE):
                yield piece
                data = self._stream.unconsumed_tail
        except zlib.error as error:
            raise httpx2.DecodingError(str(error)) from None
        if self._stream.unused_data:
            raise httpx2.DecodingError("more data follows the end of the deflate data")
        self._may_end = self._stream.eof

    def _brotli(self, data: bytes, brotli: Any) -> Iterator[bytes]:
        self._stream = self._stream or brotli.Decompressor()
        try:
            while piece := self._stream.process(data, output_buffer_limit=_PIECE):
                yield piece
                data = b""
        except brotli.error as error:
            raise httpx2.DecodingError(str(error)) from None
        self._may_end = self._stream.is_finished()
