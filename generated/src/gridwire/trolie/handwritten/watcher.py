"""The watcher, which polls with conditional GET."""

from __future__ import annotations

from typing import TypeVar, cast

from ... import RateLimited, Response
from ...extend import (
    Call,
    Emit,
    Outages,
    Session,
    Sleep,
    Stream,
    fetch_if_changed,
    until_quota_renews,
)

T = TypeVar("T")

_LONGEST_QUOTA_PERIOD = 3600.0


def watch(session: Session, call: Call[T], interval: float) -> Stream[T]:
    """Emits each new reply. It keeps its own last one: in a shared cache a change could hide."""
    known: Response | None = None
    outages = Outages(session.conventions)
    while True:
        wait = 0.0
        with outages.poll():
            try:
                result, reply = yield from fetch_if_changed(session, call, known)
            except RateLimited as error:
                wait = error.retry_after or 0
            else:
                wait = until_quota_renews(reply.headers) or 0  # A refused request would count too.
                if reply.status != 304:
                    is_news = known is None or reply.body != known.body
                    known = reply
                    if is_news:
                        yield Emit(cast(T, result))
        yield Sleep(max(interval, min(wait, _LONGEST_QUOTA_PERIOD)))
