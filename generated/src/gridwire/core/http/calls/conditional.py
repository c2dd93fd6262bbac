"""Conditional GET: a repeated call asks only whether its last reply still holds."""

from __future__ import annotations

import threading
from dataclasses import replace
from typing import Any, TypeVar, cast

from ...errors import Refused
from ..flow import Flow
from ..operations.operation import Call
from ..operations.rest import RestOperation
from ..wire import Response, response_in
from .session import Session

T = TypeVar("T")

_MOST_REPLIES = 64
_MOST_BYTES = 512 * 2**20


def is_conditional(call: Call[Any]) -> bool:
    operation = call.operation
    if not isinstance(operation, RestOperation):
        return False
    return operation.method == "GET" and "304" in operation.replies


class ReplyCache:
    """The latest replies with an ETag or a date, kept as bytes, since callers change models."""

    def __init__(self) -> None:
        self._replies: dict[object, Response] = {}
        self._lock = threading.Lock()

    def call(self, session: Session, call: Call[T]) -> Flow[T]:
        request = session.build(call)
        if "If-None-Match" in request.headers or "If-Modified-Since" in request.headers:
            return (yield from session.call(call, request=request))
        # A server may give all forms of a resource one ETag, and a GET may have a body.
        key = (request.url, tuple(request.headers.items()), request.body)
        with self._lock:
            known = self._replies.get(key)
        result, response = yield from fetch_if_changed(session, call, known)
        if response.status == 304 and known and _condition(known):
            result, response = session.conventions.read(call, known), known
        self._keep(key, response)
        return cast(T, result)

    def _keep(self, key: object, response: Response) -> None:
        with self._lock:
            replies = self._replies
            replies.pop(key, None)
            if response.is_success and _condition(response) and len(response.body) <= _MOST_BYTES:
                replies[key] = response
            while (
                len(replies) > _MOST_REPLIES
                or sum(len(reply.body) for reply in replies.values()) > _MOST_BYTES
            ):
                del replies[next(iter(replies))]


def fetch_if_changed(
    session: Session, call: Call[T], known: Response | None
) -> Flow[tuple[T | None, Response]]:
    """The result and its response, or None and the 304 that says that `known` still holds."""
    condition = _condition(known) if known else {}
    try:
        return (yield from session.exchange(replace(call, headers={**call.headers, **condition})))
    except Refused as error:
        if error.status != 304 or not condition:
            raise
        return None, response_in(error)


def _condition(known: Response) -> dict[str, str]:
    if etag := known.headers.get("ETag"):
        return {"If-None-Match": etag}
    # A date has only seconds, so it would hide a further change in the second of the reply.
    modified = known.headers.get("Last-Modified")
    is_past = modified != known.headers.get("Date")
    return {"If-Modified-Since": modified} if modified and is_past else {}
