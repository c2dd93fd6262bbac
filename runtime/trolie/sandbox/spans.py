"""The periods that a query for a forecast snapshot asks for (5.2.5.1)."""

from __future__ import annotations

from datetime import datetime, timedelta
from itertools import pairwise

from ..handwritten.hours import FORECAST_HOURS, HOUR, pinned
from .exchange import ReceivedCall, Refusal
from .ratings import CENTRAL, hour_of, local, next_hour

_DAILY = "P1D"
_LENGTHS = {"PT1H": HOUR, _DAILY: 24 * HOUR}
_MOST_PERIODS = 300
_HISTORY = timedelta(days=5 * 365 + 2)

Hour = tuple[datetime, datetime]


def forecast_begins(call: ReceivedCall) -> datetime:
    """The first hour of the current snapshot, or of the past one that the path names."""
    period: datetime | None = call.arguments.get("period")
    if period is None:
        return next_hour(call.now)
    if period > next_hour(call.now):
        raise Refusal(404)
    if period < call.now - _HISTORY:
        raise Refusal(410, "gone", "History is kept for five years.")
    return hour_of(period)


def periods_asked(call: ReceivedCall, begins: datetime) -> tuple[datetime, list[list[Hour]]]:
    """When the first period starts, and the hours in each."""
    start, end = call.arguments["offset_period_start"], call.arguments["period_end"]
    resolution = call.arguments["temporal_resolution"]
    if resolution is not None:
        if resolution not in _LENGTHS:
            raise _unsupported("Periods of that length are not offered.")
        if start is None or end is None:
            raise _unsupported("temporal-resolution needs offset-period-start and period-end.")
    if start is not None and end is not None and end <= start:
        raise Refusal(400, "malformed", "period-end must be after offset-period-start.")
    if resolution is not None:
        edges = _edges(resolution, local(start), local(end))
        return edges[0], [_hours(first, (last - first) // HOUR) for first, last in pairwise(edges)]
    first, count = begins if start is None else hour_of(start), FORECAST_HOURS
    # An offset outside the forecast moves all of it, so that there is data for any date.
    if 0 <= (skipped := (first - begins) // HOUR) < count:
        count -= skipped
    return first, [[hour] for hour in _hours(first, count) if end is None or hour[0] < end]


def _hours(first: datetime, count: int) -> list[Hour]:
    return list(pairwise(local(first + n * HOUR) for n in range(count + 1)))


def _edges(resolution: str, start: datetime, end: datetime) -> list[datetime]:
    """Days are the operator's own if the two times agree on its clock, and otherwise 24 hours."""
    step = _LENGTHS[resolution]
    first, last = start, end
    if resolution == _DAILY and start.time() == end.time() and start.date() < end.date():
        first, last = start.replace(tzinfo=None), end.replace(tzinfo=None)
    count, rest = divmod(last - first, step)
    if rest:
        raise _unsupported("The two times must match in every unit finer than the resolution.")
    if count > _MOST_PERIODS:
        raise _unsupported(f"A forecast has at most {_MOST_PERIODS} periods.")
    inner = (first + n * step for n in range(1, count))
    return [start, *(local(pinned(t.replace(tzinfo=t.tzinfo or CENTRAL))) for t in inner), end]


def _unsupported(why: str) -> Refusal:
    return Refusal(422, "temporal-resolution", why, supported_values=list(_LENGTHS))
