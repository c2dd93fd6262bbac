"""A span of any length, read window by window. Each of its records comes once, and no other.

The guide does not say whether a window includes its `end_date`, so the records are sorted out here.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable
from datetime import date, datetime, timedelta
from typing import Generic, TypeVar

from ... import Fault, InvalidMessage, Refused, UsageError
from ...extend import Emit, Reading, Stream, deferred_errors, walk, windows
from .. import models
from . import rules
from .dating import Dated, day_of
from .days import DAY, Interval, date_in_france, days_touched, french_day, in_utc
from .paging import Pager

T = TypeVar("T", bound=Dated)

_SECOND = timedelta(seconds=1)
_HOUR = timedelta(hours=1)


def read_span(pager: Pager[T], start: date, end: date) -> Stream[T]:
    """Streams a span's records. It is no generator, so a bad span is refused before the loop."""
    span = Interval(_moment("start", start), _moment("end", end))
    if span.end <= span.start:
        raise InvalidMessage([Fault("end", "must be later than start; it is not included")])
    return _Reader(pager).read(span)


class _Reader(Generic[T]):
    def __init__(self, pager: Pager[T]) -> None:
        self._pager = pager
        self._seen: set[Hashable] = set()

    def read(self, span: Interval) -> Stream[T]:
        read = self._by_update if rules.is_by_update(self._pager.filters) else self._by_day
        with deferred_errors() as self._pager.errors:
            yield from read(span)

    def _by_update(self, span: Interval) -> Stream[T]:
        # Widened to whole seconds, since the API takes and gives no fractions.
        span = Interval(span.start.replace(microsecond=0), span.end)

        def is_wanted(record: T) -> bool:
            return _changed_during(record, span) and self._is_new(record)

        end = (span.end - timedelta.resolution).replace(microsecond=0) + _SECOND
        for week in windows(span.start, end, rules.LONGEST_UPDATE_WINDOW):
            yield from self._pager.read(Interval(*week), is_wanted)

    def _by_day(self, span: Interval) -> Stream[T]:
        last = date_in_france(span.end - timedelta.resolution)
        days = Interval(french_day(span.start).start, french_day(last).end)
        doubtful: dict[Hashable, T] = {}

        def is_wanted(record: T) -> bool:
            day = day_of(record)
            own = french_day(day) if day else Interval(record.start_date, record.end_date)
            if days.start <= own.start and own.end <= days.end:
                return self._is_new(record)
            if record.start_date < days.end and days.start < record.end_date:
                doubtful[self._pager.identify(record)] = record
            return False

        for day in days_touched(days):
            yield from self._day(french_day(day), is_wanted)
        yield from self._across_the_ends(doubtful, days)

    def _across_the_ends(self, doubtful: dict[Hashable, T], days: Interval) -> Stream[T]:
        """Offers posted across an end of the span. Only one that comes for the day beyond is left
        to that day, so that two spans which join lose nothing, however RTE files such offers.
        """

        def leave_out(found: T) -> bool:
            record = doubtful.pop(self._pager.identify(found), None)
            if isinstance(record, models.ActivatedOffer) and day_of(record) is None:
                why = f"the offer with technical_id {record.technical_id} comes for a day of the"
                why += " span and for one beside it: widen the span"
                self._pager.errors.append(UsageError(why))
            return False

        if any(record.start_date <= days.start for record in doubtful.values()):
            yield from self._day(french_day(days.start - _SECOND), leave_out)
        if any(record.end_date >= days.end for record in doubtful.values()):
            yield from self._day(french_day(days.end), leave_out)
        yield from map(Emit, doubtful.values())

    def _day(self, day: Interval, is_wanted: Callable[[T], bool]) -> Stream[T]:
        try:
            yield from self._pager.read(day, is_wanted)
        except Refused as error:
            if rules.DAY_TOO_LONG not in error.codes or day.length == DAY:
                raise
            # The clocks change, and RTE holds to "must be 24 hours".
            met = yield from self._identities(day, _around(day), is_wanted)
            if not met and day.length > DAY and (yield from self._needs_whole_days(day)):
                lost = date_in_france(day.start)
                error.add_note(f"No shorter window brings the records of {lost}.")
                self._pager.errors.append(error)

    def _needs_whole_days(self, day: Interval) -> Reading[T, bool]:
        """Whether RTE gives only what lies wholly in a window, judged by the day before."""
        before = french_day(day.start - _SECOND)
        longer = Interval(before.start - _HOUR, before.end + _HOUR)
        whole = yield from self._identities(before, [before], lambda _: False)
        shifted = yield from self._identities(before, _around(longer), lambda _: False)
        return not whole <= shifted

    def _identities(
        self, day: Interval, periods: Iterable[Interval], is_wanted: Callable[[T], bool]
    ) -> Reading[T, set[Hashable]]:
        """Read some windows, and return which of their records are of that day."""
        met: set[Hashable] = set()

        def note(record: T) -> bool:
            if day_of(record) == date_in_france(day.start):
                met.add(self._pager.identify(record))
            return is_wanted(record)

        for window in periods:
            yield from self._pager.read(window, note)
        return met

    def _is_new(self, record: T) -> bool:
        count = len(self._seen)
        self._seen.add(self._pager.identify(record))
        return len(self._seen) > count


def _around(period: Interval) -> list[Interval]:
    """The 24 hours that share its start, and those that share its end: RTE may go by either."""
    return [Interval(period.start, period.start + DAY), Interval(period.end - DAY, period.end)]


def _changed_during(record: Dated, span: Interval) -> bool:
    """Whether a record changed in the span, by its own time or by that of one of its points."""
    if isinstance(record, models.Prea) or span.start <= record.updated_date < span.end:
        return True
    times = (value for path, value in walk(record) if path.endswith(".updated_date"))
    return record.updated_date < span.start and any(
        isinstance(time, datetime) and span.start <= time < span.end for time in times
    )


def _moment(argument: str, when: date) -> datetime:
    try:
        return in_utc(when)
    except UsageError as error:
        raise InvalidMessage([Fault(argument, str(error))]) from None
