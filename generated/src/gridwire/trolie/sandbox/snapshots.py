"""The limits in use: forecast, real-time and seasonal."""

from __future__ import annotations

import math
from datetime import datetime, timedelta
from functools import partial
from itertools import pairwise

from .. import _operations as operations
from .. import models
from .clearing import Clearing, View
from .exchange import Handlers, ReceivedCall, Refusal, Reply
from .forms import Cleared, Snapshot
from .grid import Grid
from .monitoring_sets import MonitoringSets
from .ratings import Rating, hour_of, local, season_of, season_start
from .spans import Hour, forecast_begins, periods_asked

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

    def _forecast(self, call: ReceivedCall, *, regional: bool = False) -> Reply:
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
        return Reply(200, Snapshot(table, updated, call).forecast(first), state=(updated, table))

    def _realtime(self, call: ReceivedCall, *, regional: bool = False) -> Reply:
        now, view = [(call.now, call.now + _INSTANT)], View(realtime=True, regional=regional)
        table = {
            facility: [self._cleared(facility, now, view)] for facility in self._facilities(call)
        }
        updated = self._updated(call, hour_of(call.now))
        state = updated, {facility: cleared.ratings for facility, (cleared,) in table.items()}
        return Reply(200, Snapshot(table, updated, call).realtime(), state=state)

    def _seasonal(self, call: ReceivedCall) -> Reply:
        table = {facility: self._seasons(facility, call.now) for facility in self._facilities(call)}
        updated = self._updated(call, season_start(call.now))
        return Reply(200, Snapshot(table, updated, call).seasonal(), state=(updated, table))

    def _facilities(self, call: ReceivedCall) -> list[str]:
        if facilities := self._sets.facilities_for(call):
            return facilities
        raise Refusal(404)  # A snapshot cannot be empty.

    def _updated(self, call: ReceivedCall, last_run: datetime) -> datetime:
        """Not the present time: a snapshot keeps its ETag until something happens."""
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
