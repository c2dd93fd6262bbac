"""Flows for a reply that is read as it arrives, and a request that is made from an iterator."""

from __future__ import annotations

import io
import zlib
from collections.abc import Generator, Iterable
from dataclasses import replace
from typing import Any, TypeVar, cast

from ...errors import InvalidMessage, TransportError, UsageError
from ...media_types import charset_of
from ...place import Check
from ...streams.items import Header, Splitter
from ..flow import Emit, Flow, Open, Read, Step, Stream
from ..operations.operation import Call, unreadable
from ..operations.rest import RestOperation
from ..wire import Request, Response
from .sender import Broken
from .session import Session

T = TypeVar("T")

_GZIP = 16 + zlib.MAX_WBITS


def download(session: Session, call: Call[Any], header: Header) -> Stream[Any]:
    """Until the first item is handed over, a failure is retried as for any other call."""
    name = call.operation.name
    is_split = False
    if call.operation.splitter(call.arguments, None) is None or not call.operation.safe:
        raise UsageError(f"{call.operation.method_name} does not read a header and one long list")

    def fetch(request: Request) -> Flow[Response]:
        nonlocal is_split
        head: Response = yield Open(request)
        splitter = call.operation.splitter(call.arguments, head) if head.is_success else None
        is_split = splitter is not None
        if splitter is None:
            return replace(head, body=(yield Read(everything=True)))
        header.get = splitter.header
        # The session passes an Emit on like any other step.
        rest = yield from cast(Flow[bytes], _emit_items(name, head, splitter))
        media_type = head.media_type
        if charset_of(media_type):
            media_type += "; charset=utf-8"
        return replace(head, headers=head.headers | {"Content-Type": media_type}, body=rest)

    result, response = yield from session.exchange(call, fetch=fetch)
    if not is_split:
        raise unreadable(name, response, "it is not of the media type that was asked for")
    header.get = lambda: result


def _emit_items(
    name: str, head: Response, splitter: Splitter
) -> Generator[Step | Emit[object], Any, bytes]:
    has_emitted, start = False, b""
    try:
        while True:
            chunk: bytes = yield Read()
            start = start or chunk
            for item in splitter.feed(chunk):
                has_emitted = True
                yield Emit(item)
            if not chunk:
                return splitter.rest()
    except InvalidMessage as error:
        raise unreadable(name, replace(head, body=start), error) from error
    except TransportError as error:
        # A second attempt would hand the caller the first items again.
        raise (Broken(error) if has_emitted else error) from None


def upload(session: Session, call: Call[T], items: Iterable[object]) -> Flow[T]:
    """Every item is checked and compressed before a byte is sent, so a bad one sends nothing."""
    operation, body = call.operation, call.arguments.get("body")
    if not isinstance(operation, RestOperation):
        raise UsageError(f"{operation.method_name} takes no JSON list to upload")
    streamable = operation.request_streamable(call.arguments)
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
    result, _ = yield from session.exchange(call, request=request)
    return result
