"""Which ratings count for a facility at a time. The most limiting of them is its limit (4.6)."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime

from .. import models
from ..handwritten.layout import Limits, LimitType, longest_first
from ..handwritten.rules import parts_of_day
from .grid import Grid, Segment
from .overrides import Overrides
from .proposals import Proposals
from .ratings import (
    EMERGENCY,
    EMERGENCY_MINUTES,
    Rating,
    part_of_day,
    season_start,
    seeded_forecast,
    seeded_season,
)
from .units import converted, mva_of, type_of

_MOST_DURATIONS = 10


@dataclass(frozen=True, slots=True, kw_only=True)
class View:
    """What a snapshot takes into account."""

    static_only: bool = False
    realtime: bool = False
    regional: bool = False
    """Whether to leave out what other regions have sent."""
    until: float = math.inf
    """The last forecast window, as a timestamp."""


class Clearing:
    def __init__(
        self, grid: Grid, proposals: Proposals, exceptions: Overrides, overrides: Overrides
    ) -> None:
        self._grid, self._proposals = grid, proposals
        self._exceptions, self._overrides = exceptions, overrides
        self._seasons: dict[tuple[Segment, datetime], Rating] = {}
        self.imposed: list[Rating] = []
        """The operator's own overrides, oldest first."""

    def ratings(self, facility: str, start: datetime, end: datetime, view: View) -> list[Rating]:
        """The ratings that count for a facility in an hour, or a part of one."""
        for imposed in reversed(self.imposed):
            if imposed.resource_id == facility and imposed.start < end and start < imposed.end:
                return [imposed]
        found = []
        for segment in self._grid.facilities[facility]:
            found += (
                self._exceptions.during(segment, start, end)
                or ([] if view.static_only else self._dynamic(segment, start, end, view))
                or self._static(segment, start, end)
            )
        if not (view.regional or view.static_only):
            for neighbour in self._proposals.neighbours.get(facility, ()):
                found += self._proposals.regional.latest(neighbour, start, end, view.until)
        return found

    def _dynamic(
        self, segment: Segment, start: datetime, end: datetime, view: View
    ) -> list[Rating]:
        return (
            (self._proposals.realtime.latest(segment, start, end) if view.realtime else [])
            or self._proposals.forecasts.latest(segment, start, end, view.until)
            or ([seeded_forecast(segment, start)] if segment.has_seeded_forecast else [])
        )

    def _static(self, segment: Segment, start: datetime, end: datetime) -> list[Rating]:
        part = part_of_day(start)
        overrides = self._overrides.during(segment, start, end)
        overrides = [rating for rating in overrides if part in parts_of_day(rating.entry)]
        return overrides or self.seasonal(segment, start, end, part)

    def seasonal(
        self, segment: Segment, start: datetime, end: datetime, part: models.DayNight
    ) -> list[Rating]:
        if proposed := self._proposals.seasonal[part].latest(segment, start, end):
            return proposed
        key = segment, season_start(start)
        if key not in self._seasons:
            self._seasons[key] = seeded_season(segment, start)
        return [self._seasons[key]]

    def seasonal_changes(self, segment: Segment) -> set[datetime]:
        """The times at which a proposed seasonal rating starts or ends."""
        stores = self._proposals.seasonal.values()
        return {t for store in stores for r in store.all_of(segment) for t in (r.start, r.end)}


def durations_of(ratings: Iterable[Rating]) -> list[models.EmergencyDuration]:
    """The durations that ratings name, longest first. A proposal's minutes beat assumed ones."""
    assumed: dict[str, int] = {}
    stated: dict[str, int] = {}
    for rating in ratings:
        for name, count in rating.durations.items():
            (stated if name in rating.minutes else assumed)[name] = count
    minutes = assumed | stated or {EMERGENCY: EMERGENCY_MINUTES}
    found = [models.EmergencyDuration(name=name, duration_minutes=n) for name, n in minutes.items()]
    return longest_first(found)[:_MOST_DURATIONS]


def most_limiting(
    ratings: list[Rating], durations: list[models.EmergencyDuration], limit_type: LimitType | None
) -> Limits:
    """The lowest limits, in `limit_type` or else in the unit of the lowest continuous one."""
    continuous = min((rating.continuous for rating in ratings), key=mva_of)
    limit_type = limit_type or type_of(continuous)
    lowest = {d.name: min((r.emergency(d) for r in ratings), key=mva_of) for d in durations}
    return Limits(
        continuous_operating_limit=converted(continuous, limit_type),
        emergency_operating_limits=[
            models.EmergencyLimit(duration_name=name, limit=converted(limit, limit_type))
            for name, limit in lowest.items()
        ],
    )
