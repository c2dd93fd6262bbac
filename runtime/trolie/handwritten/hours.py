"""Hours that stay right when the clocks change.

Within one `ZoneInfo`, Python adds and compares by the wall clock, so the two 01:00 hours of an
autumn night are equal. With fixed offsets they are not.
"""

from __future__ import annotations

from datetime import datetime, timedelta, timezone

from ... import UsageError

HOUR = timedelta(hours=1)
FORECAST_HOURS = 240


def forecast_hours(begins: datetime, hours: int = FORECAST_HOURS) -> list[datetime]:
    """When each hour of a forecast starts, with the offset that the zone of `begins` has then."""
    if not isinstance(begins, datetime) or begins.utcoffset() is None:
        raise UsageError("begins must be a datetime with a tzinfo")
    if begins.minute or begins.second or begins.microsecond:
        raise UsageError(f"a forecast begins on the hour, not at {begins.isoformat()}")
    if hours_after(begins, 0).utcoffset() != begins.utcoffset():
        raise UsageError(f"the clocks of {begins.tzinfo} skip {begins:%Y-%m-%d %H:%M}")
    return [hours_after(begins, hour) for hour in range(hours)]


def hours_after(moment: datetime, hours: int) -> datetime:
    return pinned((pinned(moment) + hours * HOUR).astimezone(moment.tzinfo))


def pinned(moment: datetime) -> datetime:
    """The same time, with its offset in place of its zone."""
    offset = moment.utcoffset()
    if offset is None:
        raise UsageError(f"{moment} has no time zone; give it a tzinfo")
    if isinstance(moment.tzinfo, timezone):
        return moment
    return moment.replace(tzinfo=timezone(offset), fold=0)
