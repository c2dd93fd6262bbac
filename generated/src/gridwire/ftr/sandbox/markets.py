"""The calendar of auctions. A market's dates follow from its name, in any year."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from zoneinfo import ZoneInfo

from .. import models
from ..handwritten.rules import WHOLE_TERM
from .refusals import refused

EASTERN = ZoneInfo("America/New_York")

_YEARS = range(1999, 9998)
_ROUNDS = range(1, 5)
# Not the calendar module's, which follow the locale.
_MONTHS = [
    *("January", "February", "March", "April", "May", "June"),
    *("July", "August", "September", "October", "November", "December"),
]


@dataclass(frozen=True, slots=True)
class Days:
    """A span of days, with both ends included."""

    start: date
    end: date

    @classmethod
    def of(cls, interval: models.Interval) -> Days:
        return cls(interval.start, interval.end)

    def overlaps(self, other: Days) -> bool:
        return self.start <= other.end and other.start <= self.end

    def __iter__(self) -> Iterator[date]:
        return map(date.fromordinal, range(self.start.toordinal(), self.end.toordinal() + 1))

    def as_times(self) -> models.TimeInterval:
        return models.TimeInterval(
            start=datetime.combine(self.start, time.min, EASTERN),
            end=datetime.combine(self.end, time(23, 59, 59), EASTERN),
        )


def _months(year: int, month: int, count: int = 1) -> Days:
    """`month` may lie outside 1 to 12, and then counts into the years around."""
    start, after = (date(year + m // 12, m % 12 + 1, 1) for m in (month - 1, month - 1 + count))
    return Days(start, after - timedelta(days=1))


@dataclass(frozen=True, slots=True)
class Market:
    """A monthly auction, or one round of an annual one."""

    year: int
    month: int | None = None
    round: int | None = None

    @property
    def name(self) -> str:
        return f"{_MONTHS[self.month - 1] if self.month else 'Year'}{self.year}"

    @property
    def bidding(self) -> Days:
        """The days of bidding: more than at PJM, so that some market is always open."""
        if self.month:
            return _months(self.year, self.month - 1)
        assert self.round is not None
        last = date(self.year, 4, 7 * self.round)
        first = date(self.year - 1, 6, 1) if self.round == 1 else last - timedelta(days=4)
        return Days(first, last)

    @property
    def periods(self) -> dict[str, Days]:
        if not self.month:
            return {WHOLE_TERM: _months(self.year, 6, 12)}
        own, following = _months(self.year, self.month), _months(self.year, self.month + 1)
        named = {_MONTHS[days.start.month - 1][:3].upper(): days for days in (own, following)}
        return {WHOLE_TERM: own, **named}

    def periods_for(self, period: str | None) -> list[str]:
        """The period that a request names, or all if it names none."""
        if period is not None and period not in self.periods:
            known = ", ".join(self.periods)
            raise refused(f"Period is not defined in {self.name}: {period}. It has {known}")
        return [period] if period else list(self.periods)

    def __str__(self) -> str:
        return f"{self.name} round {self.round}" if self.round else self.name


def market_named(name: str, round: int | None) -> Market:
    found = re.fullmatch(rf"(Year|{'|'.join(_MONTHS)})([0-9]{{4}})", name)
    if not found or int(found[2]) not in _YEARS:
        raise refused(f"Market name is unknown: {name}")
    if found[1] != "Year":
        return Market(int(found[2]), month=_MONTHS.index(found[1]) + 1)
    if round not in _ROUNDS:
        raise refused(f"{name} is an annual market, and needs a round from 1 to 4")
    return Market(int(found[2]), round=round)


def markets_of(first_year: int, last_year: int) -> Iterator[Market]:
    for year in range(max(first_year, _YEARS.start), min(last_year + 1, _YEARS.stop)):
        yield from (Market(year, month=month) for month in range(1, 13))
        yield from (Market(year, round=round) for round in _ROUNDS)
