"""Flows for a reply that is read as it arrives, and a request that is made from an iterator."""

from __future__ import annotations

import io
import zlib
from collections.abc import Generator, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any, TypeVar, cast

from ...codec.media_types import charset_of
from ...codec.place import Check
from ...errors import InvalidMessage, UsageError
from ...limits import out_of_memory
from ...streams.items import Header, Splitter
from ..flow import Deadline, Emit, Flow, Open, Read, Step, Stream
from ..operations.operation import Call, unreadable
from ..operations.rest import RestOperation
from ..wire import Request, Response, StreamedResponse
from .session import Session

T = TypeVar("T")

_GZIP = 16 + zlib.MAX_WBITS


def download(session: Session, call: Call[Any], header: Header) -> Stream[Any]:
    """Emits a reply's items as they arrive. A failure before the first is retried as usual."""
    name, count = call.operation.name, 0
    if call.operation.splitter(call.arguments, None) is None or not call.operation.safe:
        raise UsageError(f"{call.operation.method_name} does not read a header and one long list")

    def fetch(request: Request, deadline: Deadline) -> Flow[Response]:
        head: Response = yield Open(request, deadline)
        splitter = call.operation.splitter(call.arguments, head, strict=session.strict_replies)
        if splitter is None or not head.is_success:
            return replace(head, body=(yield Read(everything=True)))
        header.get = splitter.header
        # The session passes an Emit on like any other step.
        rest = yield from cast(Flow[bytes], emit_items(head, splitter))
        return without_items(head, rest, count)

    def emit_items(
        head: Response, splitter: Splitter
    ) -> Generator[Step | Emit[object], Any, bytes]:
        nonlocal count
        chunk = yield Read()
        with reading(name, replace(head, body=chunk)):
            while True:
                items = splitter.feed(chunk)
                session.unknowns.note(name, items, "items[]")
                for item in items:
                    count += 1
                    yield Emit(item)
                if not chunk:
                    return splitter.rest()
                chunk = yield Read()

    # A second attempt would hand the caller the first items again.
    result, response = yield from session.exchange(
        call, fetch=fetch, can_start_over=lambda: not count
    )
    if not isinstance(response, StreamedResponse):
        raise unreadable(name, response, "it is not of the media type that was asked for")
    header.get = lambda: result


@contextmanager
def reading(name: str, start: Response) -> Iterator[None]:
    """Turns a splitter's error into an `UnreadableReply`. `start` is the reply's beginning."""
    try:
        yield
    except InvalidMessage as error:
        raise unreadable(name, start, error) from error
    except MemoryError:
        raise unreadable(name, start, out_of_memory()) from None


def without_items(head: Response, rest: bytes, count: int) -> StreamedResponse:
    media_type = head.media_type
    if charset_of(media_type):
        media_type += "; charset=utf-8"
    return StreamedResponse(head.status, head.headers | {"Content-Type": media_type}, rest, count)


def upload(session: Session, call: Call[T], items: Iterable[object]) -> Flow[T]:
    """Sends a body's items. All are checked and compressed first, so a bad one sends nothing."""
    operation, body = call.operation, call.arguments.get("body")
    streamable = None
    if isinstance(operation, RestOperation):
        streamable = operation.request_streamable(call.arguments)
    if streamable is None:
        raise UsageError(f"{operation.method_name} takes no JSON list to upload")
    if session.strict:
        items = session.conventions.checked_items(call, items)
    compressor = zlib.compressobj(wbits=_GZIP)
    pieces = streamable.encode(body, items, Check(session.strict, "request"))
    packed = io.BytesIO()  # Joining the pieces would hold them twice.
    packed.writelines(map(compressor.compress, pieces))
    packed.write(compressor.flush())
    # Unchecked, because its own list is empty. The header was checked with the items.
    request = replace(session.build(call, checked=False), body=packed.getvalue())
    request = request.with_headers({"Content-Encoding": "gzip"})
    return (yield from session.call(call, request=request))
