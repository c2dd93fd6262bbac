"""The limits in use: forecast, real-time and seasonal."""

from __future__ import annotations

import math
from datetime import datetime, timedelta
from functools import partial
from itertools import pairwise

from .. import _operations as operations
from .. import models
from .clearing import Clearing, View
from .exchange import Ask, Handlers, Refusal, Reply
from .forms import Cleared, Snapshot
from .grid import Grid
from .monitoring_sets import MonitoringSets
from .ratings import Rating, hour_of, local, season_of, season_start
from .spans import forecast_begins, periods_asked

_INSTANT = timedelta(microseconds=1)
_MOST_SEASONAL_PERIODS = 240


class Snapshots:
    def __init__(self, grid: Grid, sets: MonitoringSets, clearing: Clearing) -> None:
        self._grid, self._sets, self._clearing = grid, sets, clearing

    @property
    def handlers(self) -> Handlers:
        return {
            operations.GET_LIMITS_FORECAST_SNAPSHOT: self._forecast,
            operations.GET_HISTORICAL_LIMITS_FORECAST_SNAPSHOT: self._forecast,
            operations.GET_REGIONAL_LIMITS_FORECAST_SNAPSHOT: partial(
                self._forecast, regional=True
            ),
            operations.GET_REAL_TIME_LIMITS: self._realtime,
            operations.GET_REGIONAL_REAL_TIME_LIMITS: partial(self._realtime, regional=True),
            operations.GET_SEASONAL_RATINGS_SNAPSHOT: self._seasonal,
        }

    def _forecast(self, ask: Ask, *, regional: bool = False) -> Reply:
        begins, is_past = forecast_begins(ask), "period" in ask.arguments
        first, periods = periods_asked(ask, begins)
        view = View(
            static_only=bool(ask.arguments["static_only"]),
            regional=regional,
            until=begins.timestamp() if is_past else math.inf,
        )
        table = {
            facility: [self._cleared(facility, hours, view) for hours in periods]
            for facility in self._facilities(ask)
        }
        updated = min(self._updated(ask, hour_of(ask.now)), begins)
        return Reply(200, Snapshot(table, updated, ask).forecast(first), state=(updated, table))

    def _realtime(self, ask: Ask, *, regional: bool = False) -> Reply:
        now, view = [(ask.now, ask.now + _INSTANT)], View(realtime=True, regional=regional)
        table = {
            facility: [self._cleared(facility, now, view)] for facility in self._facilities(ask)
        }
        updated = self._updated(ask, hour_of(ask.now))
        state = updated, {facility: cleared.ratings for facility, (cleared,) in table.items()}
        return Reply(200, Snapshot(table, updated, ask).realtime(), state=state)

    def _seasonal(self, ask: Ask) -> Reply:
        table = {facility: self._seasons(facility, ask.now) for facility in self._facilities(ask)}
        updated = self._updated(ask, season_start(ask.now))
        return Reply(200, Snapshot(table, updated, ask).seasonal(), state=(updated, table))

    def _facilities(self, ask: Ask) -> list[str]:
        if facilities := self._sets.facilities_for(ask):
            return facilities
        raise Refusal(404)  # A snapshot cannot be empty.

    def _updated(self, ask: Ask, last_run: datetime) -> datetime:
        """Not the present time: a snapshot keeps its ETag until something happens."""
        return max(last_run, self._grid.changed) if self._grid.changed <= ask.now else last_run

    def _cleared(
        self, facility: str, hours: list[tuple[datetime, datetime]], view: View
    ) -> Cleared:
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
