"""The market's time."""

from __future__ import annotations

from datetime import date, datetime, time, timedelta, timezone

EST = timezone(timedelta(hours=-5), "EST")
"""Eastern Standard Time, which IESO keeps in summer too."""


def as_moment(value: date) -> datetime:
    """A date as the start of that market day. A time stays as it is."""
    return value if isinstance(value, datetime) else datetime.combine(value, time(), EST)


def is_whole_day(value: date) -> bool:
    """Whether it is a date, or a midnight, which is how an xs:dateTime has to spell one."""
    return not (as_moment(value) - as_moment(date.min)) % timedelta(days=1)
