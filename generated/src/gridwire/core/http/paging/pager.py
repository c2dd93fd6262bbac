"""Follows the pages of one query, and checks that they hold each item once.

A failure that leaves the rest readable is deferred, so that it costs no good record.
"""

from __future__ import annotations

import itertools
from abc import ABC, abstractmethod
from collections.abc import Callable, Generator, Hashable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any, Generic, NamedTuple, TypeAlias, TypeVar

import msgspec

from ...errors import Error, Refused, ReplyError, UnreadableReply
from ...limits import LIMITS
from ..calls.retry import is_transient
from ..flow import Emit, Flow, Step, Stepper, Stream
from ..operations.operation import Operation, unreadable
from ..wire import Response, response_in

T = TypeVar("T")
R = TypeVar("R")
Reading: TypeAlias = Generator[Step | Emit[T], Any, R]
"""A stream of `T` that also has a result."""

_MOST_READINGS = 3
_MOST_STALLS = 3
_STUCK = "the pages do not advance"
_MOVED = "items moved or changed between two pages"
_as_bytes = msgspec.json.Encoder(enc_hook=hash).encode


class WantedPage(NamedTuple):
    """Which page a pager asks for next."""

    offset: int = 0
    overlap: int = 0
    """1 if the page is to start with the last item of the page before."""
    lead: Any = None
    """The `lead` of the page before, such as its cursor."""


@dataclass(frozen=True)
class Page(Generic[T]):
    items: list[T]
    response: Response
    unread: int = 0
    """How many further items could not be read."""
    total: int | None = None
    has_more: bool | None = None
    """Whether another page follows, or None if the reply does not say."""
    lead: object = None
    """What it takes to ask for the next page, such as a cursor."""
    total_pages: int | None = None
    keeps_place: bool = False
    """Whether the next page starts where this one ends, even if items come and go meanwhile."""
    asked_size: object = None

    @property
    def size(self) -> int:
        return len(self.items) + self.unread

    def ends(self, position: int, total: int | None) -> bool:
        """Whether the counts say that nothing follows this page, which reaches to `position`."""
        if self.has_more is None:
            return position == total
        return not self.has_more and position >= (total or 0)


class Gap(Exception):
    """Items may be missing, for the reason in its text."""


@dataclass
class _Pager(ABC, Generic[T]):
    operation: str
    fetch: Callable[[WantedPage], Flow[Page[T]]]
    errors: list[Error]
    """Gets the reason why items may be missing. The caller raises it after the good ones."""
    overlaps: bool = False
    """Whether each page starts with the last item of the one before, to show that they join up."""
    is_linked: bool = False
    """Whether only a page can lead to the next. An empty one then need not be the last."""
    scope: str = ""
    """The words that tell, in an error, which window this is."""

    def _follow(self) -> Reading[T, int]:
        """Read up to the end, and return the position there. A short page alone is no end."""
        position = size = promised = 0
        total = lead = None
        for number in itertools.count(1):
            overlap = int(self.overlaps and position > 0 and size > 1)
            wanted = WantedPage(position - overlap, overlap, lead)
            page = yield from self.fetch(wanted)
            self._response = page.response
            if number > LIMITS.pages:
                why = f"its pages go on beyond LIMITS.pages, which is {LIMITS.pages}"
                raise unreadable(self.operation, page.response, why)
            if not (yield from self._hand_over(page, wanted)):
                position = max(position - size + 1, 0)
                continue
            total = total if page.total is None else page.total
            if not page.size and not (self.is_linked and page.has_more):
                break
            position, size, lead = wanted.offset + page.size, page.size, page.lead
            promised = position + 1 if page.has_more and not self.is_linked else 0
            if page.ends(position, total) or (self.is_linked and page.has_more is False):
                break
        if page.has_more:
            raise Gap(f"it says that more follows {position} records, but {_STUCK}")
        if position < (total or promised):
            raise Gap(f"only {position} of {total or f'{promised} or more'} records came")
        return position

    @abstractmethod
    def _hand_over(self, page: Page[T], wanted: WantedPage) -> Reading[T, bool]:
        """Emit the page's new items. False asks to go back a page instead."""

    def _report(self, gap: Gap) -> None:
        self.errors.append(unreadable(self.operation, self._response, f"{gap}{self.scope}"))


class _Trace(NamedTuple):
    """What is remembered of a page."""

    wanted: WantedPage
    hashes: list[int]
    unread: int
    total: int | None
    """The count of items, or else of pages."""
    keeps_place: bool

    @property
    def size(self) -> int:
        return len(self.hashes) + self.unread


@dataclass
class Pager(_Pager[T]):
    """Pages through items without an id. It remembers one page, so it can only notice a shift."""

    _before: _Trace | None = None
    _page_hashes: set[int] = field(default_factory=set)

    def read(self) -> Stream[T]:
        try:
            yield from self._follow()
        except Gap as gap:
            self._report(gap)

    def _hand_over(self, page: Page[T], wanted: WantedPage) -> Reading[T, bool]:
        before, now = self._before, _trace(page, wanted)
        whole = hash(tuple(now.hashes) or page.response.body)
        if page.size > wanted.overlap and whole in self._page_hashes:
            raise Gap(f"{_STUCK}: the same page came again")
        self._before, known = now, 0
        self._page_hashes.add(whole)
        if before and wanted.overlap:
            known = int(now.hashes[:1] == before.hashes[-1:])
            if not known and not (before.unread and now.unread):
                raise Gap(f"{_MOVED}, or it stopped short, after {wanted.offset + 1} records")
        elif before and not (yield from self._joins(before, now)):
            raise Gap(f"{_MOVED}, after {wanted.offset} records")
        elif before and not page.size and now.total is None and page.has_more is None:
            yield from self._check_end(before, wanted._replace(lead=page.lead))
        for item in page.items[known:]:
            yield Emit(item)
        end = wanted.offset + page.size
        is_full = now.size == (before.size if before else page.asked_size)
        if is_full and not self.is_linked and page.ends(end, page.total):
            # Such a total may be a cap. Past the end, some servers repeat the last page.
            further = yield from self._beyond(WantedPage(end, 0, page.lead))
            if further not in ([], now.hashes):
                raise Gap(f"more follows the {end} records that its total promised")
        return True

    def _check_end(self, before: _Trace, after: WantedPage) -> Flow[None]:
        """Numbered pages that were all full may go on after an empty one."""
        were_full = not self.overlaps and after.offset % before.size == 0
        if were_full and (yield from self._beyond(after)):
            raise Gap(f"an empty page came before the end, after {after.offset} records")

    def _beyond(self, after: WantedPage) -> Flow[list[int]]:
        """The hashes of a page past the end. A refusal means none, but an outage proves nothing."""
        try:
            return _trace((yield from self.fetch(after)), after).hashes
        except Refused as error:
            if is_transient(error):
                raise
            return []

    def _joins(self, before: _Trace, now: _Trace) -> Flow[bool]:
        """Whether two pages join up, which takes a second look at the first.

        Had an earlier item gone in between, another would have slid back past the page's end.
        No total shows that, if a further item came too.
        """
        if set(before.hashes).isdisjoint(now.hashes):
            if before.keeps_place and now.total in (before.total, None):
                return True
        elif now.hashes[0] != before.hashes[-1] and not (_has_twins(before) or _has_twins(now)):
            return False  # Equal items would stand together, or within one page too.
        again = _trace((yield from self.fetch(before.wanted)), before.wanted)
        totals = [trace.total for trace in (before, now, again) if trace.total is not None]
        # If the total fell and rose, the items may have slid and slid back.
        slid_back = len(totals) == 3 and totals[0] > totals[1] < totals[2]
        return again.hashes == before.hashes and not slid_back


def _trace(page: Page[T], wanted: WantedPage) -> _Trace:
    total = page.total_pages if page.total is None else page.total
    hashes = list(map(hash, map(_as_bytes, page.items)))
    return _Trace(wanted, hashes, page.unread, total, page.keeps_place)


def _has_twins(page: _Trace) -> bool:
    return len(set(page.hashes)) < len(page.hashes)


@dataclass(kw_only=True)
class MendingPager(_Pager[T]):
    """Pages through items with an id. It remembers each, and goes back for those that moved."""

    identify: Callable[[T], Hashable]
    is_wanted: Callable[[T], bool] = lambda _: True
    _seen: set[Hashable] = field(default_factory=set)

    def read(self) -> Stream[T]:
        """Overlapping pages show a shift at once. Others are checked, and read again if off."""
        for readings_left in reversed(range(1 if self.overlaps else _MOST_READINGS)):
            self._met: set[Hashable] = set()
            self._totals: list[int] = []
            self._previous: object = None
            self._previous_wanted = WantedPage()
            self._stalls = self._repeats = self._shifts = 0
            try:
                return self._check_count((yield from self._follow()))
            except Gap as gap:
                if not readings_left:
                    self._report(gap)

    def _hand_over(self, page: Page[T], wanted: WantedPage) -> Reading[T, bool]:
        keys = list(map(self.identify, page.items))
        if wanted.overlap and wanted.offset and not page.unread and self._seen.isdisjoint(keys[:1]):
            return False
        content = keys or page.response.body
        if wanted.offset and not (self.overlaps or page.keeps_place):
            again = yield from self.fetch(self._previous_wanted)
            keys_again = list(map(self.identify, again.items))
            self._shifts += (keys_again or again.response.body) != self._previous
        self._previous_wanted = wanted
        is_stalled = page.size > wanted.overlap and content == self._previous
        self._stalls, self._previous = self._stalls + 1 if is_stalled else 0, content
        if self._stalls == _MOST_STALLS:
            raise Gap(f"{_STUCK}: every offset gives the same page")
        self._totals += [] if page.total is None else [page.total]
        firsts: dict[Hashable, T] = {}
        for key, item in zip(keys, page.items, strict=True):
            # A plain copy within one page takes no other item's place.
            first = firsts.setdefault(key, item)
            self._repeats += key in self._met or (first is not item and first != item)
        self._met.update(firsts)
        for key, item in firsts.items():
            if key not in self._seen and self.is_wanted(item):
                self._seen.add(key)
                yield Emit(item)
        return True

    def _check_count(self, position: int) -> None:
        totals = self._totals
        if totals != sorted(totals):
            raise Gap(f"its total fell from {max(totals)} to {min(totals)} between two pages")
        # An item that arrived on a page already read came too late to count as missing.
        promised, counted = totals[0] if totals else position, position - self._repeats
        if counted < promised and not self.overlaps:
            raise Gap(f"only {counted} of {promised} records came")
        if self._shifts:
            raise Gap(_MOVED)


@contextmanager
def deferred_errors() -> Iterator[list[Error]]:
    """A list for errors that can wait. The first is raised at the end, with the rest as notes."""
    errors: list[Error] = []
    try:
        yield errors
    except Error as fatal:
        errors.insert(0, fatal)
    if errors:
        first, *others = errors
        for text in dict.fromkeys(str(other) for other in others if str(other) != str(first)):
            first.add_note(f"Also: {text}")
        raise first


def faulty_items(error: UnreadableReply) -> set[str]:
    """The path of the innermost list item around each fault, such as `quotes[3]`."""
    return {fault.path[: fault.path.rfind("]") + 1] for fault in error.faults} - {""}


def response_of(error: ReplyError, operation: Operation[object]) -> Response:
    return operation.with_main_headers(response_in(error))


def gather(stream: Stream[T], into: list[T]) -> Flow[None]:
    """Run a stream inside another workflow. What it emits stays in `into`, even if it fails."""
    with Stepper[None](stream) as steps:
        for step in steps:
            if isinstance(step, Emit):
                into.append(step.item)
                continue
            try:
                steps.answer = yield step
            except BaseException as error:
                steps.error = error
