"""Ratings as the clearinghouse keeps them, and those that it starts with."""

from __future__ import annotations

import math
from bisect import bisect_left, bisect_right
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime
from zoneinfo import ZoneInfo

from ...core.sandbox.calls import Refusal
from .. import models
from ..handwritten.hours import HOUR, pinned
from ..handwritten.layout import Limits
from ..handwritten.shapes import Rated
from .grid import LONG_AGO, Segment
from .units import MOST_MVA, mva_of

CENTRAL = ZoneInfo("America/Chicago")
EMERGENCY, EMERGENCY_MINUTES = "emergency", 30
_SEASONS = {12: ("Winter", 1.15), 3: ("Spring", 1.05), 6: ("Summer", 1.0), 9: ("Fall", 1.05)}
"""Each season's name and its rating against summer's, by its first month."""
_YEARS = range(1970, 3000)


@dataclass(frozen=True, slots=True, eq=False)
class Rating:
    resource_id: str
    source: models.Source
    start: datetime
    end: datetime
    entry: Rated
    """The period, override or exception as it was sent."""
    minutes: Mapping[str, int]
    """The length of each named duration, as far as a header gave it."""

    @property
    def continuous(self) -> models.Limit:
        return self.entry.continuous_operating_limit

    @property
    def durations(self) -> dict[str, int]:
        names = (limit.duration_name for limit in self.entry.emergency_operating_limits)
        return {name: self.minutes.get(name, EMERGENCY_MINUTES) for name in names}

    def emergency(self, duration: models.EmergencyDuration) -> models.Limit:
        """For a duration that it does not name, the limit of the next longer one is safe."""
        limits = {e.duration_name: e.limit for e in self.entry.emergency_operating_limits}
        if duration.name in limits:
            return limits[duration.name]
        longer = [
            (n, mva_of(limits[name]), name)
            for name, n in self.durations.items()
            if n >= duration.duration_minutes
        ]
        return limits[min(longer)[-1]] if longer else self.continuous


class RatingStore:
    """Accepted ratings by segment and window. Those of one window are in time order."""

    def __init__(self) -> None:
        self._windows: dict[Segment, dict[float, list[Rating]]] = {}

    def put(self, segment: Segment, window: float, ratings: list[Rating]) -> None:
        windows = self._windows.get(segment, {}) | {window: ratings}
        self._windows[segment] = dict(sorted(windows.items(), reverse=True))

    def latest(
        self, segment: Segment, start: datetime, end: datetime, until: float = math.inf
    ) -> list[Rating]:
        """What the latest window that covers the time says of it."""
        for window, ratings in self._windows.get(segment, {}).items():
            first = bisect_right(ratings, start, key=lambda rating: rating.end)
            found = ratings[first : bisect_left(ratings, end, key=lambda rating: rating.start)]
            if found and window <= until:
                return found
        return []

    def all_of(self, segment: Segment) -> list[Rating]:
        return [rating for ratings in self._windows.get(segment, {}).values() for rating in ratings]


def in_mva(continuous: float, emergency: float) -> Limits:
    limit = models.ApparentPower(mva=emergency)
    return Limits(
        continuous_operating_limit=models.ApparentPower(mva=continuous),
        emergency_operating_limits=[models.EmergencyLimit(duration_name=EMERGENCY, limit=limit)],
    )


def seeded_limits(mva: float) -> Limits:
    """The emergency limit is a tenth above the continuous one."""
    return in_mva(mva, min(MOST_MVA, round(mva * 1.1, 1)))


def local(moment: datetime) -> datetime:
    """The operator writes all its times in its own zone."""
    if moment.year not in _YEARS:
        raise Refusal(400, "malformed", f"Years run from {_YEARS[0]} to {_YEARS[-1]}.")
    return pinned(moment.astimezone(CENTRAL))


def hour_of(moment: datetime) -> datetime:
    return local(moment).replace(minute=0, second=0, microsecond=0)


def next_hour(moment: datetime) -> datetime:
    return local(hour_of(moment) + HOUR)


def part_of_day(moment: datetime) -> models.DayNight:
    return models.DayNight.DAY if 6 <= local(moment).hour < 18 else models.DayNight.NIGHT


def season_start(moment: datetime, ahead: int = 0) -> datetime:
    here = local(moment)
    year, month = divmod(here.year * 12 + here.month - here.month % 3 - 1 + 3 * ahead, 12)
    return pinned(datetime(year, month + 1, 1, tzinfo=CENTRAL))


def season_of(moment: datetime) -> str:
    return _SEASONS[season_start(moment).month][0]


def temperature(moment: datetime) -> float:
    """The air in °C: a yearly wave, a daily one, and a weekly one for the weather."""
    here = local(moment)
    year = -14 * math.cos(math.tau * (here.timetuple().tm_yday - 20) / 365)
    day = -5 * math.cos(math.tau * (here.hour - 4) / 24)
    return round(14 + year + day + 3 * math.sin(here.timestamp() / 1e5), 1)


def seeded_season(segment: Segment, moment: datetime) -> Rating:
    start, end = season_start(moment), season_start(moment, 1)
    name, factor = _SEASONS[start.month]
    entry = models.SeasonalProposalPeriod(
        season_name=name, period_start=start, period_end=end, **_scaled(segment, factor)
    )
    source = models.Source(provider=segment.provider, last_updated=local(LONG_AGO))
    return Rating(segment.id, source, start, end, entry, {})


def seeded_forecast(segment: Segment, moment: datetime) -> Rating:
    start, end = hour_of(moment), next_hour(moment)
    factor = 1 + 0.006 * (38 - temperature(start))
    entry = models.ForecastProposalPeriod(
        period_start=start, period_end=end, **_scaled(segment, factor)
    )
    source = models.Source(provider=segment.provider, last_updated=local(LONG_AGO))
    return Rating(segment.id, source, start, end, entry, {})


def _scaled(segment: Segment, factor: float) -> Limits:
    return seeded_limits(min(MOST_MVA, round(segment.summer_mva * factor, 1)))
