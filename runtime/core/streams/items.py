"""The iterators that a stream's caller holds, and the stream that reads a file."""

from __future__ import annotations

import os
from collections import deque
from collections.abc import AsyncGenerator, Callable, Generator
from contextlib import AbstractContextManager, nullcontext
from pathlib import Path
from typing import IO, Any, Generic, Protocol, Self, TypeAlias, TypeVar, cast

from ..errors import InvalidMessage, UsageError

H = TypeVar("H")
T = TypeVar("T")

Source: TypeAlias = str | os.PathLike[str] | IO[bytes]

_CHUNK = 2**16


class SecondList(InvalidMessage):
    """The message may be sound, but has two lists, and a stream reads one."""


class Splitter(Protocol):
    """Takes the items out of a message as its bytes arrive."""

    def feed(self, chunk: bytes) -> list[object]:
        """The items that are now complete. An empty chunk ends the message."""

    def rest(self) -> bytes:
        """The message without its items, in UTF-8, once it has ended."""

    def header(self) -> object:
        """The header, from as much as has arrived."""


class Header:
    """Holds the function that gets a stream's header, once the message has begun."""

    def __init__(self) -> None:
        self.get: Callable[[], object] | None = None


class _Items(Generic[H, T]):
    def __init__(self, header: Header) -> None:
        self._header = header
        self._ahead: deque[T] = deque()
        self._failure: BaseException | None = None

    @property
    def header(self) -> H:
        """The message with an empty list. Members that follow the list are in it at the end."""
        try:
            if self._header.get is not None:
                return cast(H, self._header.get())
        except InvalidMessage as error:
            raise UsageError(f"the header is not complete before the last item: {error}") from None
        raise UsageError("nothing has been read yet: use `with`, or take an item first")

    def _check_open(self) -> None:
        # A generator that has failed looks finished, and so like a shorter list.
        if self._failure is not None:
            raise self._failure

    def _closed(self) -> None:
        self._ahead.clear()
        self._failure = self._failure or UsageError("the stream is closed")


class Items(_Items[H, T]):
    """The items of one message, as they arrive. Use it in a `with` to close it early."""

    def __init__(self, source: Generator[T, None, None], header: Header) -> None:
        super().__init__(header)
        self._source = source

    def __iter__(self) -> Self:
        return self

    def __next__(self) -> T:
        self._check_open()
        try:
            return self._ahead.popleft() if self._ahead else next(self._source)
        except StopIteration:
            raise
        except BaseException as error:
            self._failure = error
            raise

    def __enter__(self) -> Self:
        for item in self:
            self._ahead.appendleft(item)
            break
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self._closed()
        self._source.close()


class AsyncItems(_Items[H, T]):
    """The items of one reply, as they arrive. Use it in an `async with` to close it early."""

    def __init__(self, source: AsyncGenerator[T, None], header: Header) -> None:
        super().__init__(header)
        self._source = source

    def __aiter__(self) -> Self:
        return self

    async def __anext__(self) -> T:
        self._check_open()
        try:
            return self._ahead.popleft() if self._ahead else await anext(self._source)
        except StopAsyncIteration:
            raise
        except BaseException as error:
            self._failure = error
            raise

    async def __aenter__(self) -> Self:
        async for item in self:
            self._ahead.appendleft(item)
            break
        return self

    async def __aexit__(self, *_: object) -> None:
        await self.aclose()

    async def aclose(self) -> None:
        self._closed()
        await self._source.aclose()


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
