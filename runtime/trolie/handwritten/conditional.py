"""Conditional GET, and the watcher on top of it."""

from __future__ import annotations

import threading
from dataclasses import replace
from typing import TypeVar

from ...core.errors import RateLimited, Refused
from ...core.http.calls.outages import Outages
from ...core.http.calls.session import Session
from ...core.http.flow import Emit, Flow, Sleep, Stream
from ...core.http.operations.operation import Call
from ...core.http.wire import Response, until_quota_renews

T = TypeVar("T")
_Key = tuple[str, str | None, bytes]

_MOST_REPLIES = 64
_MOST_BYTES = 512 * 2**20
_LONGEST_QUOTA_PERIOD = 3600.0


class ReplyCache:
    """The latest replies with an ETag. It keeps bytes, since callers may change their models."""

    def __init__(self) -> None:
        self._replies: dict[_Key, Response] = {}
        self._lock = threading.Lock()

    def call(self, session: Session, call: Call[T]) -> Flow[T]:
        if getattr(call.operation, "method", None) != "GET":
            return (yield from session.exchange(call))[0]
        request = session.build(call)
        # A server may give all forms of a snapshot one ETag. LEP's GET has its id in the body.
        key = (request.url, request.headers.get("Accept"), request.body)
        with self._lock:
            known = self._replies.get(key)
        fresh = yield from _fetch(session, call, known)
        if isinstance(fresh, Refused):
            assert known is not None
            fresh = session.conventions.read(call, known), known
        self._keep(key, fresh[1])
        return fresh[0]

    def _keep(self, key: _Key, response: Response) -> None:
        with self._lock:
            replies = self._replies
            replies.pop(key, None)
            if "ETag" in response.headers and len(response.body) <= _MOST_BYTES:
                replies[key] = response
            while (
                len(replies) > _MOST_REPLIES
                or sum(len(reply.body) for reply in replies.values()) > _MOST_BYTES
            ):
                del replies[next(iter(replies))]


def _fetch(
    session: Session, call: Call[T], known: Response | None
) -> Flow[tuple[T, Response] | Refused]:
    """The result and its response, or the 304 that says that `known` still holds."""
    etag = known and known.headers.get("ETag")
    if not etag:
        return (yield from session.exchange(call))
    try:
        return (yield from session.exchange(replace(call, headers={"If-None-Match": etag})))
    except Refused as error:
        if error.status != 304:
            raise
        return error


def watch(session: Session, call: Call[T], interval: float) -> Stream[T]:
    """It remembers its own last reply: in the client's cache, another call could hide a change."""
    known: Response | None = None
    outages = Outages(session.conventions)
    while True:
        wait = 0.0
        with outages.poll():
            try:
                fresh = yield from _fetch(session, call, known)
            except RateLimited as error:
                wait = error.retry_after or 0
            else:
                reply = fresh if isinstance(fresh, Refused) else fresh[1]
                wait = until_quota_renews(reply.headers) or 0  # A refused request would count too.
                if not isinstance(fresh, Refused):
                    is_news = known is None or reply.body != known.body
                    known = fresh[1]
                    if is_news:
                        yield Emit(fresh[0])
        yield Sleep(max(interval, min(wait, _LONGEST_QUOTA_PERIOD)))
