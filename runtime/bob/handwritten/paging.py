"""One window's pages as RTE has them: a `range`, a total in a header, and 206, 413 and 416."""

from __future__ import annotations

import re
from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass, field
from functools import partial
from typing import Generic, TypeVar, cast

from ... import Error, Refused, Response, UnreadableReply
from ...extend import (
    Call,
    Flow,
    MendingPager,
    Operation,
    Page,
    Session,
    Stream,
    WantedPage,
    faulty_items,
    response_of,
)
from . import rules
from .days import Interval

T = TypeVar("T")

_RECORD_PATH = re.compile(r"\[[0-9]+\]")


@dataclass
class Pager(Generic[T]):
    session: Session
    operation: Operation[list[T] | T | None]
    identify: Callable[[T], Hashable]
    filters: Mapping[str, object]
    page_size: int | None = rules.LARGEST_PAGE
    """None for an operation that takes no `range`."""
    errors: list[Error] = field(default_factory=list)
    """Faults that are raised only after the good records."""

    def read(self, window: Interval, is_wanted: Callable[[T], bool]) -> Stream[T]:
        try:
            yield from MendingPager(
                self.operation.name,
                partial(self._page, window),
                self.errors,
                scope=f", for {window.start} to {window.end}",
                identify=self.identify,
                is_wanted=is_wanted,
            ).read()
        except UnreadableReply as error:
            self.errors.append(error)

    def _page(self, window: Interval, wanted: WantedPage) -> Flow[Page[T]]:
        """Status 416 may only mean that the range runs past the end, so shorter ones follow."""
        first, size = wanted.offset + 1, self.page_size
        while True:
            try:
                page = yield from self._fetch(window, first, size)
            except Refused as error:
                if error.status == 413 and size and size > 1:
                    size = self.page_size = size // 2
                elif rules.RANGE_BACKWARDS in error.codes and size == first == 1:
                    size = None  # The code's text rules out "1-1", though its rule does not.
                else:
                    raise
                continue
            if page.response.status != 416 or not size or size == 1:
                return page
            left = (page.total or wanted.lead or 0) - wanted.offset
            size = left if 0 < left < size else 1

    def _fetch(self, window: Interval, first: int, size: int | None) -> Flow[Page[T]]:
        arguments = {**self.filters, "start_date": window.start, "end_date": window.end}
        arguments |= {"range": f"{first}-{first + size - 1}"} if size else {}
        try:
            result, response = yield from self.session.exchange(Call(self.operation, arguments))
            records, unread = cast(list[T], result), 0
        except Refused as error:
            if error.status != 416:
                raise
            records, response, unread = [], response_of(error, self.operation), 0
        except UnreadableReply as error:
            if error.partial is None:
                raise
            self.errors.append(error)
            records, response = error.partial, response_of(error, self.operation)
            unread = sum(bool(_RECORD_PATH.fullmatch(path)) for path in faulty_items(error))
        total = _total(response)
        is_full = size is not None and len(records) + unread >= size
        has_more = True if response.status == 206 else None if is_full else False
        # A day's records are revised in place, but a revision leaves a span of updates.
        keeps_place = not rules.is_by_update(self.filters)
        return Page(records, response, unread, total, has_more, lead=total, keeps_place=keeps_place)


def _total(response: Response) -> int | None:
    found = re.search(r"/ *([0-9]{1,18})$", response.headers.get("Content_Range", ""))
    return int(found[1]) if found else None
