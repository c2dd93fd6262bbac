"""All records of one window, read page by page and counted against RTE's total."""

from __future__ import annotations

import itertools
import re
from collections.abc import Callable, Generator, Hashable, Mapping
from dataclasses import dataclass, field
from typing import Any, Generic, TypeAlias, TypeVar, cast

from ...core.errors import Error, Refused, UnreadableReply
from ...core.http.calls.session import Session
from ...core.http.flow import Emit, Flow, Step, Stream
from ...core.http.operations.operation import Call, Operation, check_page_count, unreadable
from ...core.http.operations.pages import faulty_items, response_of
from ...core.http.wire import Response
from . import rules
from .days import Interval

T = TypeVar("T")
R = TypeVar("R")
Reading: TypeAlias = Generator[Step | Emit[T], Any, R]
"""A stream of `T` that also has a result."""

_MOST_READINGS = 3
_RECORD_PATH = re.compile(r"\[[0-9]+\]")


@dataclass(frozen=True)
class _Page(Generic[T]):
    records: list[T]
    size: int
    """With the records that could not be read."""
    is_full: bool
    response: Response
    total: int | None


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
        """Emit what `is_wanted`, which may meet a record twice."""
        try:
            for reading in range(1, _MOST_READINGS + 1):
                shortfall = yield from self._read_once(window, is_wanted)
                if shortfall is None:
                    return
                if reading == _MOST_READINGS:
                    raise shortfall
        except UnreadableReply as error:
            self.errors.append(error)

    def _read_once(
        self, window: Interval, is_wanted: Callable[[T], bool]
    ) -> Reading[T, UnreadableReply | None]:
        """Returns an error if records may be missing, as when they moved between two pages."""
        name = self.operation.name
        totals: list[int] = []
        met: set[Hashable] = set()
        previous: object = None
        read = counted = promised = 0
        for number in itertools.count(1):
            page = yield from self._page(window, read + 1, totals[-1] if totals else 0)
            check_page_count(name, page.response, number)
            totals += [] if page.total is None else [page.total]
            is_partial, content = page.response.status == 206, page.records or page.response.body
            if not page.size or content == previous:
                if is_partial:
                    why = "it says that more follows, but the pages do not advance"
                    raise unreadable(name, page.response, why)
                break
            for record in page.records:
                if is_wanted(record):
                    yield Emit(record)
            counted += page.size - self._repeats_in(page.records, met)
            read, previous = read + page.size, content
            promised = read + is_partial
            if not is_partial and not (read < totals[-1] if totals else page.is_full):
                break
        if totals:
            # A record that arrived on a page already read came too late to count as missing.
            promised = totals[0] if read >= totals[-1] else totals[-1]
        if totals != sorted(totals):
            # Results left the window, so unread ones may have slid onto pages already read.
            why = f"its total fell from {max(totals)} to {min(totals)} between two pages"
        elif counted < promised:
            why = f"only {counted} of {promised}{'' if totals else ' or more'} records came"
        else:
            return None
        return unreadable(name, page.response, f"{why}, for {window.start} to {window.end}")

    def _repeats_in(self, records: list[T], met: set[Hashable]) -> int:
        """How many take the place of another record. A plain copy within one page takes none."""
        firsts: dict[Hashable, T] = {}
        repeats = 0
        for record in records:
            identity = self.identify(record)
            first = firsts.setdefault(identity, record)
            repeats += identity in met or (first is not record and first != record)
        met.update(firsts)
        return repeats

    def _page(self, window: Interval, first: int, total: int) -> Flow[_Page[T]]:
        """Status 416 may only mean that the range runs past the end, so shorter ones follow."""
        size = self.page_size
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
            left = (page.total or total) - first + 1
            size = left if 0 < left < size else 1

    def _fetch(self, window: Interval, first: int, size: int | None) -> Flow[_Page[T]]:
        arguments = {**self.filters, "start_date": window.start, "end_date": window.end}
        arguments |= {"range": f"{first}-{first + size - 1}"} if size else {}
        try:
            result, response = yield from self.session.exchange(Call(self.operation, arguments))
            records, unread = cast(list[T], result), 0
        except UnreadableReply as error:
            if error.partial is None:
                raise
            self.errors.append(error)
            records, response = error.partial, response_of(error, self.operation)
            unread = sum(bool(_RECORD_PATH.fullmatch(path)) for path in faulty_items(error))
        count = len(records) + unread
        return _Page(records, count, size is not None and count >= size, response, _total(response))


def _total(response: Response) -> int | None:
    """How many results the window has, if the reply tells."""
    found = re.search(r"/ *([0-9]{1,18})$", response.headers.get("Content_Range", ""))
    return int(found[1]) if found else None
