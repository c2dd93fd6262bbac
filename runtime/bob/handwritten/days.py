"""French days and their steps, as intervals in UTC."""

from __future__ import annotations

from collections.abc import Iterator
from datetime import UTC, date, datetime, time, timedelta
from functools import lru_cache
from numbers import Integral
from typing import NamedTuple
from zoneinfo import ZoneInfo

from ... import UsageError

FRANCE = ZoneInfo("Europe/Paris")
DAY = timedelta(days=1)
STEP = timedelta(minutes=5)


class Interval(NamedTuple):
    """From `start` up to, but without, `end`. Both are in UTC."""

    start: datetime
    end: datetime

    @property
    def length(self) -> timedelta:
        return self.end - self.start


def french_day(day: date | datetime) -> Interval:
    """From midnight to midnight in France: 23, 24 or 25 hours.

    Args:
        day: The date in France, or any time during that day.
    """
    return _bounds(date_in_france(day))


@lru_cache(maxsize=1024)
def _bounds(day: date) -> Interval:
    return Interval(in_utc(day), in_utc(day + DAY))


def interval(day: date | datetime, position: int, *, step: timedelta = STEP) -> Interval:
    """The time that a position in a chronicle stands for.

    Args:
        day: The date in France, or any time during that day, such as a record's `start_date`.
        position: From 1 at midnight in France.
        step: The length of one position. Only imbalance prices have another than 5 minutes.
    """
    whole = french_day(day)
    count = count_steps(whole, step)
    if not isinstance(position, int | Integral) or not 1 <= position <= count:
        raise UsageError(f"{date_in_france(day)} has the positions 1 to {count}, not {position!r}")
    return Interval(whole.start + int(position - 1) * step, whole.start + int(position) * step)


def count_steps(period: Interval, step: timedelta) -> int:
    if not isinstance(step, timedelta) or step <= timedelta(0) or period.length % step:
        raise UsageError(f"step must be a timedelta that divides {period.length}, not {step!r}")
    return period.length // step


def days_touched(period: Interval) -> Iterator[date]:
    day = date_in_france(period.start)
    while in_utc(day) < period.end:
        yield day
        day += DAY


def date_in_france(when: date | datetime) -> date:
    return when if type(when) is date else _aware(when).astimezone(FRANCE).date()


def in_utc(when: date | datetime) -> datetime:
    moment = _aware(when).astimezone(UTC)
    return datetime.combine(moment.date(), moment.timetz())


def _aware(when: date | datetime) -> datetime:
    """A date stands for its first moment in France."""
    if not isinstance(when, date):
        raise UsageError(f"expected a date or a datetime, got {when!r}")
    if not date.min.year < when.year < date.max.year:
        raise UsageError(f"{when} is too close to the end of the calendar")
    moment = when if isinstance(when, datetime) else datetime.combine(when, time(), FRANCE)
    if moment.utcoffset() is None:
        raise UsageError(f"{moment} has no tzinfo: give it one, or pass a date")
    return moment
