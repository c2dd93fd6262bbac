"""The periods that a query for a forecast snapshot asks for (5.2.5.1)."""

from __future__ import annotations

from datetime import datetime, timedelta
from itertools import pairwise

from ..handwritten.hours import FORECAST_HOURS, HOUR
from .exchange import Ask, Refusal
from .ratings import hour_of, local, next_hour

_HOURLY, _DAILY = "PT1H", "P1D"
_HISTORY = timedelta(days=5 * 365 + 2)

Hour = tuple[datetime, datetime]


def forecast_begins(ask: Ask) -> datetime:
    """The first hour of the current snapshot, or of the past one that the path names."""
    period: datetime | None = ask.arguments.get("period")
    if period is None:
        return next_hour(ask.now)
    if period > next_hour(ask.now):
        raise Refusal(404)
    if period < ask.now - _HISTORY:
        raise Refusal(410, "gone", "History is kept for five years.")
    return hour_of(period)


def periods_asked(ask: Ask, begins: datetime) -> tuple[datetime, list[list[Hour]]]:
    """When the first period starts, and the hours in each."""
    start, end = ask.arguments["offset_period_start"], ask.arguments["period_end"]
    is_daily = _resolution(ask.arguments["temporal_resolution"], start, end) == _DAILY
    if start is not None and end is not None and end <= start:
        raise Refusal(400, "malformed", "period-end must be after offset-period-start.")
    first, count = begins if start is None else hour_of(start), FORECAST_HOURS
    # An offset outside the forecast moves all of it, so that there is data for any date.
    if 0 <= (skipped := (first - begins) // HOUR) < count:
        count -= skipped
    periods: list[list[Hour]] = []
    for hour in pairwise(local(first + n * HOUR) for n in range(count + 1)):
        if end is not None and hour[0] >= end:
            break
        if not periods or not is_daily or _starts_day(hour[0], periods[-1][0][0], first):
            periods.append([])
        periods[-1].append(hour)
    return first, periods


def _starts_day(hour: datetime, day_before: datetime, first: datetime) -> bool:
    return hour.date() > day_before.date() and hour.hour >= first.hour


def _resolution(asked: str | None, start: datetime | None, end: datetime | None) -> str:
    if asked is None:
        return _HOURLY
    if asked not in (_HOURLY, _DAILY):
        why = "Periods of that length are not offered."
    elif start is None or end is None:
        why = "temporal-resolution needs offset-period-start and period-end."
    elif len({f"{local(t):{'%H%M%S' if asked == _DAILY else '%M%S'}}" for t in (start, end)}) > 1:
        why = "The two times must match in every unit finer than the resolution."
    else:
        return asked
    raise Refusal(422, "temporal-resolution", why, supported_values=[_HOURLY, _DAILY])
