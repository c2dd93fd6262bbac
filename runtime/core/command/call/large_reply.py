"""A reply that may be too large to hold."""

from __future__ import annotations

from dataclasses import replace
from typing import IO, Any

from ...errors import InvalidMessage, UnreadableReply
from ...http.calls.session import Session
from ...http.calls.streaming import reading, without_items
from ...http.flow import Deadline, Emit, Flow, Open, Read, Stream
from ...http.operations.operation import Call
from ...http.wire import Request, Response, StreamedResponse
from ...limits import LIMITS, too_large
from ...streams.items import SecondList, Splitter

_CHUNK = 2**16


class LargeReply:
    """Is read as it comes and again from disk, since each row needs what follows the list."""

    def __init__(
        self, session: Session, call: Call[Any], file: IO[bytes], whole_below: int
    ) -> None:
        self._session, self._call, self._file = session, call, file
        self._whole_below = whole_below
        self._head: Response | None = None
        self._count = 0
        self._splitter: Splitter | None = None

    def parts(self) -> Stream[tuple[object, list[object]]]:
        """The message without its items, and some of those. A small reply is all message."""
        failure = None
        try:
            header, response = yield from self._session.exchange(self._call, fetch=self._fetch)
            if not (isinstance(response, StreamedResponse) and response.items):
                yield Emit((header, []))
                return
        except UnreadableReply as error:
            if not (self._count and self._splitter):
                raise
            failure, error.partial = error, None
            try:
                header = self._splitter.header()
            except InvalidMessage:
                header = None
        splitter = self._new_splitter()
        assert splitter is not None
        self._file.seek(0)
        while self._count > 0:
            items = splitter.feed(self._file.read(_CHUNK))
            self._count -= len(items)
            if items:
                yield Emit((header, items))
        if failure:
            raise failure

    def _new_splitter(self) -> Splitter | None:
        strict = self._session.strict_replies
        return self._call.operation.splitter(self._call.arguments, self._head, strict=strict)

    def _fetch(self, request: Request, deadline: Deadline) -> Flow[Response]:
        self._count = self._file.truncate(self._file.seek(0))
        head: Response = yield Open(request, deadline)
        self._head = head
        self._splitter = splitter = self._new_splitter()
        if splitter is None or not head.is_success:
            return replace(head, body=(yield Read(everything=True)))
        start = b""
        while len(start) < self._whole_below:
            if not (chunk := (yield Read())):
                return replace(head, body=start)
            start += chunk
        name, chunk = self._call.operation.name, start
        with reading(name, replace(head, body=start)):
            try:
                while True:
                    self._file.write(chunk)
                    items = splitter.feed(chunk)
                    self._session.unknowns.note(name, items, "items[]")
                    self._count += len(items)
                    if not chunk:
                        return without_items(head, splitter.rest(), self._count)
                    chunk = yield Read()
            except SecondList:  # Only a whole reply can have its lists joined.
                self._count = 0
                while chunk and self._file.tell() <= LIMITS.message_bytes:
                    self._file.write(chunk := (yield Read()))
                if chunk:
                    raise too_large() from None
                self._file.seek(0)
                return replace(head, body=self._file.read())
