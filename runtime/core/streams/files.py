"""Streams from a file."""

from __future__ import annotations

import os
from collections.abc import Callable, Generator
from contextlib import AbstractContextManager, nullcontext
from pathlib import Path
from typing import IO, Any, TypeAlias

from ..errors import UsageError
from .items import Header, Items, Splitter

Source: TypeAlias = str | os.PathLike[str] | IO[bytes]

_CHUNK = 2**16


def stream_file(
    source: Source, splitter: Splitter, verify: Callable[[bytes], object]
) -> Items[Any, Any]:
    """`verify` reads what is left of the message, so that a fault there is not passed over."""
    header = Header()

    def items() -> Generator[object, None, None]:
        with _opened(source) as file:
            header.get = splitter.header
            while chunk := file.read(_CHUNK):
                if not isinstance(chunk, bytes):
                    raise UsageError('the file must be opened with "rb"')
                yield from splitter.feed(chunk)
        yield from splitter.feed(b"")
        verify(splitter.rest())
        splitter.header()

    if not isinstance(source, str | os.PathLike) and not hasattr(source, "read"):
        raise UsageError("a stream reads a path or a binary file; wrap bytes in io.BytesIO")
    return Items(items(), header)


def _opened(source: Source) -> AbstractContextManager[IO[bytes]]:
    """A file that the caller opened is left open."""
    if not isinstance(source, str | os.PathLike):
        return nullcontext(source)
    try:
        return Path(source).open("rb")
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", error)
        raise UsageError(f"cannot read {os.fspath(source)[:200]!r}: {cause}") from error
