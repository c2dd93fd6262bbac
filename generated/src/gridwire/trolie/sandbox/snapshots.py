"""The limits in use (forecast, real-time and seasonal), and the periods that a query asks for."""

from __future__ import annotations

import math
from datetime import datetime, timedelta
from functools import partial
from itertools import pairwise

from ...core.sandbox.calls import Refusal, Reply
from .. import _operations as operations
from .. import models
from ..handwritten.hours import FORECAST_HOURS, HOUR, pinned
from .clearing import Clearing, View
from .forms import Cleared, Snapshot
from .grid import Grid
from .http import Handlers, ProviderCall, etag
from .monitoring_sets import MonitoringSets
from .ratings import CENTRAL, Rating, hour_of, local, next_hour, season_of, season_start

_DAILY = "P1D"
_LENGTHS = {"PT1H": HOUR, _DAILY: 24 * HOUR}
_MOST_PERIODS = 300
_HISTORY = timedelta(days=5 * 365 + 2)

Hour = tuple[datetime, datetime]


def forecast_begins(call: ProviderCall) -> datetime:
    """The first hour of the current snapshot, or of the past one that the path names."""
    period: datetime | None = call.arguments.get("period")
    if period is None:
        return next_hour(call.now)
    if period > next_hour(call.now):
        raise Refusal(404)
    if period < call.now - _HISTORY:
        raise Refusal(410, "gone", "History is kept for five years.")
    return hour_of(period)


def periods_asked(call: ProviderCall, begins: datetime) -> tuple[datetime, list[list[Hour]]]:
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
    return Refusal(422, "temporal-resolution", why, details=list(_LENGTHS))


_INSTANT = timedelta(microseconds=1)
_MOST_SEASONAL_PERIODS = 240


class Snapshots:
    def __init__(self, grid: Grid, sets: MonitoringSets, clearing: Clearing) -> None:
        self._grid, self._sets, self._clearing = grid, sets, clearing

    @property
    def handlers(self) -> Handlers:
        regional = partial(self._forecast, regional=True)
        return {
            operations.GET_LIMITS_FORECAST_SNAPSHOT: self._forecast,
            operations.GET_HISTORICAL_LIMITS_FORECAST_SNAPSHOT: self._forecast,
            operations.GET_REGIONAL_LIMITS_FORECAST_SNAPSHOT: regional,
            operations.GET_REAL_TIME_LIMITS: self._realtime,
            operations.GET_REGIONAL_REAL_TIME_LIMITS: partial(self._realtime, regional=True),
            operations.GET_SEASONAL_RATINGS_SNAPSHOT: self._seasonal,
        }

    def _forecast(self, call: ProviderCall, *, regional: bool = False) -> Reply:
        begins, is_past = forecast_begins(call), "period" in call.arguments
        first, periods = periods_asked(call, begins)
        view = View(
            static_only=bool(call.arguments["static_only"]),
            regional=regional,
            until=begins.timestamp() if is_past else math.inf,
        )
        table = {
            facility: [self._cleared(facility, hours, view) for hours in periods]
            for facility in self._facilities(call)
        }
        updated = min(self._updated(call, hour_of(call.now)), begins)
        return Reply(200, Snapshot(table, updated, call).forecast(first), etag(updated, table))

    def _realtime(self, call: ProviderCall, *, regional: bool = False) -> Reply:
        now, view = [(call.now, call.now + _INSTANT)], View(realtime=True, regional=regional)
        table = {
            facility: [self._cleared(facility, now, view)] for facility in self._facilities(call)
        }
        updated = self._updated(call, hour_of(call.now))
        state = updated, {facility: cleared.ratings for facility, (cleared,) in table.items()}
        return Reply(200, Snapshot(table, updated, call).realtime(), etag(state))

    def _seasonal(self, call: ProviderCall) -> Reply:
        table = {facility: self._seasons(facility, call.now) for facility in self._facilities(call)}
        updated = self._updated(call, season_start(call.now))
        return Reply(200, Snapshot(table, updated, call).seasonal(), etag(updated, table))

    def _facilities(self, call: ProviderCall) -> list[str]:
        if facilities := self._sets.facilities_for(call):
            return facilities
        raise Refusal(404)  # A snapshot cannot be empty.

    def _updated(self, call: ProviderCall, last_run: datetime) -> datetime:
        """When a snapshot last changed, so that it keeps its ETag until something happens."""
        return max(last_run, self._grid.changed) if self._grid.changed <= call.now else last_run

    def _cleared(self, facility: str, hours: list[Hour], view: View) -> Cleared:
        ratings = [r for hour in hours for r in self._clearing.ratings(facility, *hour, view)]
        return Cleared(hours[0][0], hours[-1][1], ratings)

    def _seasons(self, facility: str, now: datetime) -> list[Cleared]:
        """This season and the next three, cut wherever a proposed rating starts or ends."""
        segments = self._grid.facilities[facility]
        edges = [season_start(now, ahead) for ahead in range(5)]
        changes = {time for s in segments for time in self._clearing.seasonal_changes(s)}
        cuts = {*edges, *(local(time) for time in changes if edges[0] < time < edges[-1])}
        periods = []
        for start, end in pairwise(sorted(cuts)):
            by_part = {
                part: [r for s in segments for r in self._clearing.seasonal(s, start, end, part)]
                for part in (models.DayNight.DAY, models.DayNight.NIGHT)
            }
            day, night = by_part.values()
            for part, ratings in [(None, day)] if day == night else by_part.items():
                periods.append(Cleared(start, end, ratings, _season_name(ratings, start), part))
        return periods[:_MOST_SEASONAL_PERIODS]


def _season_name(ratings: list[Rating], start: datetime) -> str:
    """A provider's own name comes before the operator's."""
    names: list[str | None] = [getattr(rating.entry, "season_name", None) for rating in ratings]
    ours = season_of(start)
    return next((name for name in names if name and name != ours), ours)
