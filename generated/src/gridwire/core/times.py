"""Standard times and dates that keep what the standard classes would drop."""

from __future__ import annotations

from datetime import date, datetime, time, timedelta, timezone
from typing import Any, NamedTuple, Self


class Spelling(NamedTuple):
    """How a time was written, and under which rules that text means this time."""

    text: str
    dialect: str


class DateTime(datetime):
    """A `datetime` that keeps nanoseconds, and is written back as it was read."""

    __slots__ = ("_nanosecond", "_spelling")
    _nanosecond: int
    _spelling: Spelling | None

    @staticmethod
    def of(moment: datetime, *, nanosecond: int = 0) -> DateTime:
        """`moment` plus 0 to 999 nanoseconds."""
        if not 0 <= nanosecond <= 999:
            raise ValueError("nanosecond must be in 0..999")
        kind = _FineDateTime if nanosecond else DateTime
        value = kind.combine(moment.date(), moment.timetz())
        value._nanosecond = nanosecond
        return value

    @property
    def nanosecond(self) -> int:
        """The nanoseconds beyond `microsecond`: 0 to 999."""
        return getattr(self, "_nanosecond", 0)

    def __reduce_ex__(self, protocol: object) -> tuple[Any, ...]:
        return spelled, (_plain(self), self.nanosecond, getattr(self, "_spelling", None))


def spelled(moment: datetime, nanosecond: int, spelling: Spelling | None) -> DateTime:
    value = DateTime.of(moment, nanosecond=nanosecond)
    value._spelling = spelling
    return value


def _plain(moment: datetime) -> datetime:
    return datetime.combine(moment.date(), moment.timetz())


def _key(moment: datetime) -> tuple[datetime, int]:
    return _plain(moment), getattr(moment, "nanosecond", 0)


class _FineDateTime(DateTime):
    """A time with nanoseconds. A class apart, so that all others compare at native speed."""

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
        return hash(_plain(self))

    def __add__(self, other: timedelta) -> Any:
        return self._carried(_plain(self) + other)

    __radd__ = __add__

    def __sub__(self, other: Any) -> Any:
        result = _plain(self) - other
        return self._carried(result) if isinstance(result, datetime) else result

    def astimezone(self, tz: Any = None) -> Any:
        return self._carried(_plain(self).astimezone(tz))

    def replace(self, *args: Any, **changes: Any) -> Any:
        result = _plain(self).replace(*args, **changes)
        return DateTime.of(result) if "microsecond" in changes else self._carried(result)

    def isoformat(self, sep: str = "T", timespec: str = "auto") -> str:
        if timespec != "auto":
            return _plain(self).isoformat(sep, timespec)
        text = _plain(self).isoformat(sep, "microseconds")
        return f"{text[:26]}{self.nanosecond:03}{text[26:]}"

    def __repr__(self) -> str:
        return f"DateTime.of({_plain(self)!r}, nanosecond={self.nanosecond})"

    def _carried(self, moment: datetime) -> DateTime:
        return DateTime.of(moment, nanosecond=self.nanosecond)


class Date(date):
    """A `date` with the offset that XML allows it. It compares as the plain day."""

    __slots__ = ("_tzinfo",)
    _tzinfo: timezone

    @classmethod
    def of(cls, day: date, tzinfo: timezone) -> Self:
        value = cls(day.year, day.month, day.day)
        value._tzinfo = tzinfo
        return value

    @property
    def tzinfo(self) -> timezone | None:
        return getattr(self, "_tzinfo", None)

    def __reduce__(self) -> tuple[Any, ...]:
        return Date.of, (date(self.year, self.month, self.day), self.tzinfo)


class Time(time):
    """A `time` that is written back as it was read, with any digits beyond microseconds."""

    __slots__ = ("_spelling",)
    _spelling: Spelling | None

    def __reduce_ex__(self, protocol: object) -> tuple[Any, ...]:
        parts = (self.hour, self.minute, self.second, self.microsecond, self.tzinfo)
        return Time, parts, (None, {"_spelling": getattr(self, "_spelling", None)})
