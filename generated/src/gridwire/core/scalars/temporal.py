"""Dates and times, in the spellings of XML Schema and RFC 3339."""

from __future__ import annotations

import operator
import re
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import UTC, date, datetime, time, timedelta, timezone, tzinfo
from typing import Any, Literal, TypeVar
from zoneinfo import ZoneInfo

from ..codec.place import Check, Place, beyond_schema, quoted, report
from ..lazy import cached_property
from ..times import Date, DateTime, Spelling, Time, spelled, spelling_of
from . import spellings
from .base import SPACE, Scalar

T = TypeVar("T")

_DAY = r"(?P<day>[0-9]{4}-[0-9]{2}-[0-9]{2})"
_CLOCK = (
    r"(?P<hour>[0-9]{2}):(?P<minute>[0-9]{2})(?::(?P<second>[0-9]{2})(?:\.(?P<fraction>[0-9]+))?)?"
)
_OFFSET = r"[Zz]|[+-](?:[0-9]{1,2}:|[0-9]{2})[0-5][0-9]"
_TIME = re.compile(f"{_CLOCK}(?P<offset>{_OFFSET}|[+-][0-9]{{2}})?")
_DATE_TIME = re.compile(f"{_DAY}[Tt ]{_TIME.pattern}")
# No offset of hours alone here: 2026-03-08-05 may as well name an hour of that day.
_DATE = re.compile(f"{_DAY}(?P<offset>{_OFFSET})?")
_USUAL_DATE_TIME = re.compile(
    r"\d{4}-\d\d-\d\dT(?!24)\d\d:\d\d:\d\d(?:\.\d{1,6})?(?:Z|(?!-00:00)[+-]\d\d:[0-5]\d)", re.ASCII
)
"""Regular in both syntaxes, and read the same by `fromisoformat`, in a third of the time."""
# Without the Python of `DateTime`'s own constructors, which would double the time.
_from_iso = super(DateTime, DateTime).fromisoformat
_combine = super(DateTime, DateTime).combine
_LARGEST_XSD_OFFSET = timedelta(hours=14)
_BOUNDS = {
    "minimum": (operator.ge, "at or after"),
    "maximum": (operator.le, "at or before"),
    "above": (operator.gt, "after"),
    "below": (operator.lt, "before"),
}


@dataclass(frozen=True)
class TimeRules:
    """How one API writes times."""

    syntax: Literal["xsd", "rfc3339"]
    zone: str | None = None
    """The zone of times without an offset: an IANA name, or an offset such as -05:00."""
    write: Literal["offset", "utc", "local"] = "offset"
    is_wall_clock: bool = False
    """Whether a time without an offset is taken as it stands, as a naive one."""

    def in_zone(self, zone: str) -> TimeRules:
        """These rules, for a member with a zone of its own or with the zone "none"."""
        if zone == "none":
            return TimeRules(self.syntax, is_wall_clock=True)
        return replace(self, zone=zone)

    @cached_property
    def takes_naive(self) -> bool:
        return self.zone is None and (self.is_wall_clock or self.syntax == "xsd")

    @cached_property
    def tzinfo(self) -> tzinfo | None:
        if self.zone is None:
            return None
        return _offset(self.zone) if self.zone[0] in "+-" else ZoneInfo(self.zone)

    @cached_property
    def dialect(self) -> str:
        return f"{self.syntax} {'none' if self.is_wall_clock else self.zone} {self.write}"


def _offset(text: str) -> timezone:
    if text in ("Z", "z"):
        return UTC
    if len(text) == len("-05"):
        text += "00"
    size = timedelta(hours=int(text[1:-2].rstrip(":")), minutes=int(text[-2:]))
    # Named, or +00:00 would be the UTC object and come back as Z.
    return (
        timezone(-size if text[0] == "-" else size) if size else timezone(size, f"{text[0]}00:00")
    )


_PLUS_ZERO = _offset("+00:00")


def _offset_text(value: datetime | time, at: Place) -> str:
    offset = value.utcoffset()
    if offset is None:
        return ""
    if not offset:
        name = value.tzname() or ""
        return name if name in ("+00:00", "-00:00") else "Z"
    minutes, rest = divmod(abs(offset), timedelta(minutes=1))
    if rest:
        report(at, f"its offset of {offset} is not in whole minutes")
    return f"{'-' if offset < timedelta(0) else '+'}{minutes // 60:02}:{minutes % 60:02}"


def _is_unclear(local: datetime) -> bool:
    """Whether a change of the clocks repeats or skips this local time."""
    return local.replace(fold=0).utcoffset() != local.replace(fold=1).utcoffset()


def _fraction(value: datetime | time) -> str:
    """The fraction of a second, with its point. Only the text that was read has every digit."""
    spelling = spelling_of(value)
    found = re.search(r"\.[0-9]+", spelling.text) if spelling else None
    digits = found[0] if found else f".{value.microsecond:06}{getattr(value, 'nanosecond', 0):03}"
    return digits.rstrip("0").rstrip(".")


def _comparable(pair: list[Any]) -> list[Any]:
    """If only one of two times has an offset, they are compared by the wall clock."""
    has_offset = {isinstance(v, datetime | time) and v.tzinfo is not None for v in pair}
    return pair if len(has_offset) == 1 else [value.replace(tzinfo=None) for value in pair]


class _Temporal(Scalar[T]):
    def __init__(self, rules: TimeRules, **limits: Any) -> None:
        super().__init__(**limits)
        self.rules = rules
        self._bounds = self.facets.bounds if limits else {}

    def _clock(self, found: re.Match[str]) -> tuple[time, int, bool]:
        """The time of day, its nanoseconds, and whether it is the 24:00:00 that ends a day."""
        fraction = (found["fraction"] or "").ljust(9, "0")
        hour, minute, second = int(found["hour"]), int(found["minute"]), int(found["second"] or 0)
        ends_day = (hour, minute, second) == (24, 0, 0) and not fraction.strip("0")
        zone = _offset(found["offset"]) if found["offset"] else None
        clock = time(0 if ends_day else hour, minute, second, int(fraction[:6]), zone)
        return clock, int(fraction[6:9]), ends_day

    def _irregularity(self, found: re.Match[str]) -> str | None:
        """What the standard holds against a spelling that is clear all the same."""
        offset = found["offset"] or ""
        if found["second"] is None:
            return "has no seconds"
        if len(offset) == len("-05"):
            return "has no minutes in its offset"
        if len(offset) == len("-5:00"):
            return (
                "has a one-digit hour in its offset"
                if ":" in offset
                else "has no colon in its offset"
            )
        if " " in found[0]:
            return "has a space in place of the T"
        if self.rules.syntax == "xsd":
            return None if found[0] == found[0].upper() else "has a lower-case letter"
        if found["hour"] == "24":
            return "has hour 24"
        return None if offset or self.rules.is_wall_clock else "has no offset"

    def _spelling(self, found: re.Match[str], at: Place) -> Spelling:
        """How a time was spelled. An irregular form is not kept: what we send is standard."""
        irregularity = self._irregularity(found)
        if irregularity is None:
            return Spelling(found[0], self.rules.dialect)
        beyond_schema(at, f"{quoted(found[0])} {irregularity}")
        return Spelling(found[0], "")

    def _as_read(self, value: Any) -> str | None:
        return value._text if getattr(value, "_dialect", None) == self.rules.dialect else None

    def spellings(self, text: str) -> Iterable[str]:
        return spellings.of_time(text)

    def _checked(self, text: str, offset: timedelta | None, at: Place) -> str:
        text = self._matching(text)
        if self.rules.syntax == "xsd" and offset and abs(offset) > _LARGEST_XSD_OFFSET:
            beyond_schema(at, f"{text} has an offset of more than 14 hours")
        if self._limits_text:
            self._check_text(text, at)
        for name, bound in self._bounds.items():
            holds, phrase = _BOUNDS[name]
            pair: list[Any] = [
                self.parse(spelling, Check(strict=False)) for spelling in (text, bound)
            ]
            if None not in pair and not holds(*_comparable(pair)):
                beyond_schema(at, f"{text} must be {phrase} {bound}")
        return text


class DateAndTime(_Temporal[datetime]):
    expected = "a datetime"

    def takes(self, value: object) -> bool:
        return isinstance(value, datetime)

    def parse(self, text: object, at: Place, /) -> datetime:
        if type(text) is str and _USUAL_DATE_TIME.fullmatch(text) and not self._patterns:
            try:
                if text.endswith("+00:00"):
                    plain = datetime.fromisoformat(text)
                    value: DateTime = _combine(plain, plain.time(), _PLUS_ZERO)
                else:
                    value = _from_iso(text)
            except ValueError:
                return self._parse(text, at)  # It says what is wrong.
            value._text, value._dialect = text, self.rules.dialect
            return self._remember(text, value)
        return super().parse(text, at)

    load = parse

    def _parse(self, text: str, at: Place) -> datetime:
        found = _DATE_TIME.fullmatch(text.strip(SPACE))
        if not found:
            example = "2026-03-08T14:30:00-05:00"
            return self._refuse(at, f"{quoted(text)} is not a date and time such as {example}")
        try:
            clock, nanosecond, ends_day = self._clock(found)
            day = date.fromisoformat(found["day"]) + timedelta(days=ends_day)
            moment = self._located(datetime.combine(day, clock))
        except (ValueError, OverflowError) as error:
            return self._refuse(at, f"{quoted(text)} is not a valid time: {error}")
        spelling = self._spelling(found, at)
        value = spelled(moment, nanosecond, spelling)
        return self._remember(text, value) if spelling.dialect else value

    def _located(self, moment: datetime) -> datetime:
        zone = self.rules.tzinfo
        if moment.tzinfo is not None or self.rules.takes_naive:
            return moment
        if zone is None:
            raise ValueError("it has no offset, and the API names no time zone")
        local = moment.replace(tzinfo=zone)
        if _is_unclear(local):
            raise ValueError(f"it has no offset, and the clocks of {zone} repeat or skip it")
        # A fixed offset: within one zone, Python compares and subtracts by the wall clock.
        return moment.replace(tzinfo=timezone(local.utcoffset() or timedelta(0)))

    def format(self, value: object, at: Place, /) -> str:
        # pandas' NaT is a datetime, and unequal to itself.
        if not isinstance(value, datetime) or value != value:
            return self._unwritable(value, at)
        try:
            text = self._as_read(value) or self._spell(value, self.rules.write, at)
        except OverflowError:
            report(at, f"{value} is outside the years 1 to 9999 in the API's time zone")
            return ""
        return self._checked(text, value.utcoffset(), at)

    def valid_text(self, value: object, /) -> str | None:
        text = None
        if type(value) is DateTime:
            text = self._as_read(value)
        elif type(value) is datetime and not value.microsecond and self.rules.write == "offset":
            text = value.isoformat()
            if len(text) != len("2026-03-08T14:30:00-05:00") or text.endswith("00:00"):
                text = None  # It has no offset, one with seconds, or one with several spellings.
        if text and len(text) in self._lengths and self._has_lengths_alone:
            return text
        return super().valid_text(value)

    @property
    def writes_utc_plainly(self) -> bool:
        """Whether every whole second in UTC is valid, and written as 2026-03-08T14:30:00Z."""
        return self._has_lengths_alone and 20 in self._lengths and self.rules.write != "local"

    @cached_property
    def _has_lengths_alone(self) -> bool:
        """XML Schema also limits the offset."""
        return not (self._patterns or self._bounds or self.rules.syntax == "xsd")

    def spellings(self, text: str) -> Iterable[str]:
        """A pattern may also ask for UTC, or for the API's zone without an offset."""
        texts, trial = [text], Check(strict=False)
        value = self._parse(text, trial)
        if value is not None and value.tzinfo is not None:
            with suppress(OverflowError):
                texts.append(self._spell(value, "utc", trial))
                if self.rules.zone:
                    texts.append(self._spell(value, "local", trial))
        for each in texts:
            yield from spellings.of_time(each)
        # In XML, a pattern cannot allow what the type does not.
        for each in texts if self.rules.syntax != "xsd" else ():
            yield from spellings.of_time_loosely(each)

    def _spell(self, value: datetime, write: str, at: Place) -> str:
        rules = self.rules
        fraction = _fraction(value)
        with_offset = True
        if value.utcoffset() is None:
            if not rules.takes_naive or write != "offset":
                report(at, f"{value} has no time zone; give it a tzinfo")
        elif write == "utc":
            value = value.astimezone(UTC)
        elif write == "local":
            value = value.astimezone(rules.tzinfo)
            with_offset = _is_unclear(value)
        offset = _offset_text(value, at) if with_offset else ""
        return datetime.isoformat(value, "T", "seconds")[:19] + fraction + offset


class Day(_Temporal[date]):
    expected = "a date"

    def takes(self, value: object) -> bool:
        return isinstance(value, date) and not isinstance(value, datetime)

    def _parse(self, text: str, at: Place) -> date:
        found = _DATE.fullmatch(text.strip(SPACE))
        if not found:
            return self._refuse(at, f"{quoted(text)} is not a date such as 2026-03-08")
        try:
            day = date.fromisoformat(found["day"])
            if found["offset"]:
                day = Date.of(day, _offset(found["offset"]))
        except ValueError as error:
            return self._refuse(at, f"{quoted(text)} is not a valid date: {error}")
        if found["offset"] == "z" or len(found["offset"] or "") == len("-5:00"):
            beyond_schema(at, f"{quoted(text)} has an offset that is not like Z or -05:00")
            return day
        return self._remember(text, day)

    def format(self, value: object, at: Place, /) -> str:
        if not isinstance(value, date) or isinstance(value, datetime):
            return self._unwritable(value, at)
        midnight = time(tzinfo=value.tzinfo if isinstance(value, Date) else None)
        text = value.isoformat() + _offset_text(midnight, at)
        if midnight.tzinfo is not None and self.rules.syntax != "xsd":
            beyond_schema(at, f"{text} has an offset, which a date cannot have here")
        return self._checked(text, midnight.utcoffset(), at)


class TimeOfDay(_Temporal[time]):
    expected = "a time"

    def takes(self, value: object) -> bool:
        return isinstance(value, time)

    def _parse(self, text: str, at: Place) -> time:
        found = _TIME.fullmatch(text.strip(SPACE))
        if not found:
            return self._refuse(at, f"{quoted(text)} is not a time of day such as 14:30:00")
        try:
            clock, _, _ = self._clock(found)
        except ValueError as error:
            return self._refuse(at, f"{quoted(text)} is not a valid time of day: {error}")
        value = Time(clock.hour, clock.minute, clock.second, clock.microsecond, clock.tzinfo)
        value._text, value._dialect = self._spelling(found, at)
        return value

    def format(self, value: object, at: Place, /) -> str:
        if not isinstance(value, time):
            return self._unwritable(value, at)
        if value.utcoffset() is None:
            if value.tzinfo is not None:
                report(at, f"{value.tzinfo} has no offset without a date; give a fixed one")
            elif self.rules.syntax != "xsd":
                beyond_schema(at, f"{value} has no offset")
        text = self._as_read(value)
        if text is None:
            text = time.isoformat(value, "seconds")[:8] + _fraction(value) + _offset_text(value, at)
        return self._checked(text, value.utcoffset(), at)
