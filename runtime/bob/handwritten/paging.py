"""A span of any length, read window by window and page by page."""

from __future__ import annotations

import itertools
import math
import re
from collections.abc import Callable, Hashable, Iterator, Mapping
from dataclasses import dataclass, field
from datetime import date, datetime, timedelta
from typing import Generic, TypeVar, cast

from ...core.errors import Fault, InvalidMessage, Refused, UsageError
from ...core.http.calls.session import Session
from ...core.http.flow import Emit, Flow, Stream
from ...core.http.operations.operation import Call, Operation, check_page_count, unreadable
from ...core.http.wire import Response
from . import rules
from .days import DAY, Interval, days_touched, french_day, in_utc

T = TypeVar("T")

_SECOND = timedelta(seconds=1)


@dataclass
class Pager(Generic[T]):
    """The state of one iteration."""

    session: Session
    operation: Operation[list[T] | T | None]
    identify: Callable[[T], Hashable]
    filters: Mapping[str, object]
    page_size: int | None = rules.LARGEST_PAGE
    """None for an operation that takes no `range`."""
    _seen: set[Hashable] = field(default_factory=set)

    def read(self, start: date, end: date) -> Stream[T]:
        """Not a generator itself, so that a bad span is refused before the caller's loop."""
        span = Interval(_moment("start", start), _moment("end", end))
        if span.end <= span.start:
            raise InvalidMessage([Fault("end", "must be later than start; it is not included")])
        by_update = rules.is_by_update(self.filters)
        return self._windows(_weeks(span) if by_update else map(french_day, days_touched(span)))

    def _windows(self, windows: Iterator[Interval]) -> Stream[T]:
        for window in windows:
            try:
                yield from self._pages(window)
            except Refused as error:
                if rules.DAY_TOO_LONG not in error.codes or window.length <= DAY:
                    raise
                # The 25-hour day. Two full days overlap, but suit "must be 24 hours" too.
                yield from self._pages(Interval(window.start, window.start + DAY))
                yield from self._pages(Interval(window.end - DAY, window.end))

    def _pages(self, window: Interval) -> Stream[T]:
        first, promised, restarted_at = 1, 0, math.inf
        previous: list[T] = []
        for number in itertools.count(1):
            page, response = yield from self._page(window, first)
            check_page_count(self.operation.name, response, number)
            has_more = response.status == 206
            if has_more and (not page or page == previous):
                why = "it says that more follows, but the pages do not advance"
                raise unreadable(self.operation.name, response, why)
            for record in page:
                if (identity := self.identify(record)) not in self._seen:
                    self._seen.add(identity)
                    yield Emit(record)
            total = _total(response, read=first - 1 + len(page))
            if total is not None and total < min(promised, restarted_at):
                # Results left the window, so unread ones may have slid onto pages already read.
                # Only a new low counts, or a total that is simply wrong would never let it end.
                first, promised, previous, restarted_at = 1, 0, [], total
            elif has_more:
                first, promised, previous = first + len(page), total or 0, page
            else:
                return

    def _page(self, window: Interval, first: int) -> Flow[tuple[list[T], Response]]:
        arguments = {**self.filters, "start_date": window.start, "end_date": window.end}
        while True:
            if self.page_size:
                arguments["range"] = f"{first}-{first + self.page_size - 1}"
            try:
                page, response = yield from self.session.exchange(Call(self.operation, arguments))
            except Refused as error:
                if error.status != 413 or not self.page_size or self.page_size == 1:
                    raise
                self.page_size //= 2
            else:
                return cast(list[T], page), response


def _total(response: Response, *, read: int) -> int | None:
    """How many results the window has, if the reply tells."""
    if found := re.search(r"/([0-9]{1,18})$", response.headers.get("Content_Range", "")):
        return int(found[1])
    return None if response.status == 206 else read


def _moment(argument: str, when: date) -> datetime:
    try:
        return in_utc(when)
    except UsageError as error:
        raise InvalidMessage([Fault(argument, str(error))]) from None


def _weeks(span: Interval) -> Iterator[Interval]:
    """Widened to whole seconds, since the API takes no fractions."""
    start, end = span.start.replace(microsecond=0), span.end.replace(microsecond=0)
    if end < span.end:
        end += _SECOND
    while start < end:
        week = Interval(start, min(start + rules.LONGEST_UPDATE_WINDOW, end))
        yield week
        start = week.end
