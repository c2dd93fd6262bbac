"""Standard times and dates that keep what the standard classes would drop."""

from __future__ import annotations

import re
from datetime import date, datetime, time, timedelta, timezone
from typing import Any, NamedTuple, Self

_BEYOND_MICROSECONDS = re.compile(r"[.,][0-9]{6}([0-9]{1,3})")


class Spelling(NamedTuple):
    """How a time was written, and under which rules that text means this time."""

    text: str
    dialect: str
    """Empty if only the digits of the fraction are to be written back."""


def spelling_of(value: Any) -> Spelling | None:
    """How a `DateTime` or a `Time` was written, if it was read from a text."""
    return Spelling(value._text, value._dialect) if hasattr(value, "_dialect") else None


def _nanoseconds_in(text: str) -> int:
    found = _BEYOND_MICROSECONDS.search(text)
    return int(found[1].ljust(3, "0")) if found else 0


class DateTime(datetime):
    """A `datetime` that keeps nanoseconds, and is written back as it was read."""

    __slots__ = ("_dialect", "_nanosecond", "_text")
    _nanosecond: int
    # Its `Spelling`, if it has one. An object for each would slow decoding.
    _text: str
    _dialect: str

    @staticmethod
    def of(moment: datetime, *, nanosecond: int | None = None) -> DateTime:
        """`moment` with 0 to 999 nanoseconds beyond its microseconds: by default, its own."""
        if nanosecond is None:
            nanosecond = getattr(moment, "nanosecond", 0)
        if not 0 <= nanosecond <= 999:
            raise ValueError("nanosecond must be in 0..999")
        zone = moment.tzinfo
        is_simple = not nanosecond and (zone is None or type(zone) is timezone)
        # Not `combine`, which drops `fold` for a subclass before Python 3.13.
        value = (DateTime if is_simple else _FineDateTime)(
            moment.year,
            moment.month,
            moment.day,
            moment.hour,
            moment.minute,
            moment.second,
            moment.microsecond,
            zone,
            fold=moment.fold,
        )
        value._nanosecond = nanosecond
        return value

    @classmethod
    def combine(cls, date: date, time: time, *args: Any, **zone: Any) -> Any:
        moment = datetime.combine(date, time, *args, **zone)
        return cls.of(moment, nanosecond=getattr(time, "nanosecond", 0))

    @classmethod
    def fromisoformat(cls, text: str, /) -> Any:
        return cls.of(datetime.fromisoformat(text), nanosecond=_nanoseconds_in(text))

    @classmethod
    def fromtimestamp(cls, timestamp: float, tz: Any = None) -> Any:
        return cls.of(datetime.fromtimestamp(timestamp, tz))

    @property
    def nanosecond(self) -> int:
        """The nanoseconds beyond `microsecond`: 0 to 999."""
        return getattr(self, "_nanosecond", 0)

    def astimezone(self, tz: Any = None) -> Any:
        return self._carried(_plain(self).astimezone(tz))

    def replace(self, *args: Any, **changes: Any) -> Any:
        result = _plain(self).replace(*args, **changes)
        sets_fraction = "microsecond" in changes or len(args) > 6
        return DateTime.of(result) if sets_fraction else self._carried(result)

    __replace__ = replace

    def __add__(self, other: timedelta) -> Any:
        if not isinstance(other, timedelta):
            return NotImplemented
        result = _plain(self) + other
        # A plain sum would jump from the second pass of a repeated hour to the first.
        stays = self.fold and result.replace(fold=1).utcoffset() != result.utcoffset()
        moment = result.replace(fold=1) if stays and abs(other) < timedelta(days=1) else result
        return self._carried(moment)

    __radd__ = __add__

    def __sub__(self, other: Any) -> Any:
        if isinstance(other, timedelta):
            return self + -other
        return _pinned(self) - _pinned(other) if isinstance(other, datetime) else NotImplemented

    def __rsub__(self, other: datetime) -> timedelta:
        return _pinned(other) - _pinned(self) if isinstance(other, datetime) else NotImplemented

    def __reduce_ex__(self, protocol: object) -> tuple[Any, ...]:
        # `fold` goes apart, since a datetime drops it under pickle protocols below 4.
        return spelled, (_plain(self), self.nanosecond, spelling_of(self), self.fold)

    def _carried(self, moment: datetime) -> DateTime:
        return DateTime.of(moment, nanosecond=self.nanosecond)


def spelled(
    moment: datetime, nanosecond: int, spelling: Spelling | None, fold: int = 0
) -> DateTime:
    value = DateTime.of(moment.replace(fold=1) if fold else moment, nanosecond=nanosecond)
    if spelling:
        value._text, value._dialect = spelling
    return value


def as_own(moment: DateTime) -> DateTime:
    """The same time, to be written by the API's rules and not as it was read."""
    spelling = spelling_of(moment)
    return spelled(moment, moment.nanosecond, spelling and Spelling(spelling.text, ""))


def _plain(moment: datetime) -> datetime:
    return datetime.combine(moment, datetime.timetz(moment))


def _pinned(moment: datetime) -> datetime:
    """Gives a time in a repeated hour a fixed offset: Python takes both passes for the same."""
    plain = _plain(moment)
    offset = plain.utcoffset()
    if offset is None or offset == plain.replace(fold=1 - plain.fold).utcoffset():
        return plain
    return plain.replace(tzinfo=timezone(offset))


def _key(moment: datetime) -> tuple[datetime, int]:
    return _pinned(moment), getattr(moment, "nanosecond", 0)


class _FineDateTime(DateTime):
    """A time with nanoseconds, or in a zone whose clocks may change.

    A class apart, so that all others compare at native speed.
    """

    __slots__ = ()

    def __eq__(self, other: object) -> bool:
        return _key(self) == _key(other) if isinstance(other, datetime) else NotImplemented

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __lt__(self, other: Any) -> bool:
        return _key(self) < _key(other) if isinstance(other, datetime) else NotImplemented

    def __le__(self, other: Any) -> bool:
        return _key(self) <= _key(other) if isinstance(other, datetime) else NotImplemented

    def __gt__(self, other: Any) -> bool:
        return _key(self) > _key(other) if isinstance(other, datetime) else NotImplemented

    def __ge__(self, other: Any) -> bool:
        return _key(self) >= _key(other) if isinstance(other, datetime) else NotImplemented

    def __hash__(self) -> int:
        return hash(_pinned(self))

    def isoformat(self, sep: str = "T", timespec: str = "auto") -> str:
        if timespec != "auto" or not self.nanosecond:
            return _plain(self).isoformat(sep, timespec)
        text = _plain(self).isoformat(sep, "microseconds")
        return f"{text[:26]}{self.nanosecond:03}{text[26:]}"

    def time(self) -> time:
        return _with_nanoseconds(_plain(self).time(), self.nanosecond)

    def timetz(self) -> Any:
        return _with_nanoseconds(_plain(self).timetz(), self.nanosecond)

    def __repr__(self) -> str:
        return f"DateTime.of({_plain(self)!r}, nanosecond={self.nanosecond})"


class Date(date):
    """A `date` with the offset that XML allows it. It compares as the plain day."""

    __slots__ = ("_tzinfo",)
    _tzinfo: timezone | None

    @classmethod
    def of(cls, day: date, tzinfo: timezone | None) -> Self:
        value = cls(day.year, day.month, day.day)
        value._tzinfo = tzinfo
        return value

    @property
    def tzinfo(self) -> timezone | None:
        return getattr(self, "_tzinfo", None)

    def replace(self, *args: Any, **changes: Any) -> Self:
        return self.of(super().replace(*args, **changes), self.tzinfo)

    __replace__ = replace

    def __add__(self, other: timedelta) -> Self:
        if not isinstance(other, timedelta):
            return NotImplemented
        return self.of(super().__add__(other), self.tzinfo)

    __radd__ = __add__

    def __sub__(self, other: Any) -> Any:
        result = super().__sub__(other)
        return self.of(result, self.tzinfo) if isinstance(result, date) else result

    def __reduce__(self) -> tuple[Any, ...]:
        return Date.of, (date(self.year, self.month, self.day), self.tzinfo)


class Time(time):
    """A `time` that is written back as it was read, with any digits beyond microseconds."""

    __slots__ = ("_dialect", "_text")
    _text: str
    _dialect: str

    @property
    def nanosecond(self) -> int:
        """The nanoseconds beyond `microsecond`: 0 to 999."""
        return _nanoseconds_in(getattr(self, "_text", ""))

    def replace(self, *args: Any, **changes: Any) -> Any:
        result = super().replace(*args, **changes)
        sets_fraction = "microsecond" in changes or len(args) > 3
        return result if sets_fraction else _with_nanoseconds(result, self.nanosecond)

    __replace__ = replace

    def isoformat(self, timespec: str = "auto") -> str:
        if timespec != "auto" or not self.nanosecond:
            return super().isoformat(timespec)
        text = super().isoformat("microseconds")
        return f"{text[:15]}{self.nanosecond:03}{text[15:]}"

    def __reduce_ex__(self, protocol: object) -> tuple[Any, ...]:
        return _time, (_parts(self), self.fold, spelling_of(self))


def _parts(clock: time) -> tuple[Any, ...]:
    return clock.hour, clock.minute, clock.second, clock.microsecond, clock.tzinfo


def _time(parts: tuple[Any, ...], fold: int, spelling: Spelling | None) -> Time:
    value = Time(*parts, fold=fold)
    if spelling:
        value._text, value._dialect = spelling
    return value


def _with_nanoseconds(clock: time, nanosecond: int) -> time:
    if not nanosecond:
        return clock
    return _time(_parts(clock), clock.fold, Spelling(f".{clock.microsecond:06}{nanosecond:03}", ""))
