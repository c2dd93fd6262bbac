"""Proposals from plain numbers."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Set
from datetime import UTC, datetime
from numbers import Integral
from typing import Any, SupportsIndex, TypeVar

from ... import UsageError
from ...extend import Check, Place, counted, report
from .. import models
from .hours import FORECAST_HOURS, forecast_hours, pinned
from .layout import Layout, Limits, LimitType, Number
from .proposals import LimitsByResource, forecast_proposal, realtime_proposal, seasonal_proposal
from .rules import check_seasons
from .shapes import HeaderMembers

T = TypeVar("T")


def build_forecast(
    *,
    provider: str,
    begins: datetime,
    durations: Mapping[str, SupportsIndex],
    ratings: Mapping[str, Iterable[Iterable[Number]]],
    limit_type: LimitType = "apparent-power",
    hours: int = FORECAST_HOURS,
    origin_id: str | None = None,
    last_updated: datetime | None = None,
) -> models.ForecastProposal:
    """A proposal of hourly periods, which are elapsed hours even where the clocks change.

    Args:
        provider: Your identifier at the operator.
        begins: The start of the first hour. The periods are written in its time zone.
        durations: The minutes of each emergency duration, by the operator's name for it.
        ratings: By resource id, a row for each hour: the continuous limit, then the emergency
            limits in the order of `durations`. MW and power factor alternate.
        limit_type: What the numbers are. The default is MVA.
        hours: How many rows each resource must have.
        origin_id: Your own mark, which the proposal's status repeats.
        last_updated: When the ratings were made. The default is now.
    """
    if hours < 1:
        raise UsageError("a forecast has at least one hour")
    edges = forecast_hours(begins, hours + 1)
    header = _header(provider, durations, ratings, origin_id, last_updated)
    table = _table(header, limit_type, ratings, (hours, "hour"))
    return forecast_proposal(models.ForecastProposalHeader(**header, begins=edges[0]), edges, table)


def build_realtime(
    *,
    provider: str,
    durations: Mapping[str, SupportsIndex],
    ratings: Mapping[str, Iterable[Number]],
    limit_type: LimitType = "apparent-power",
    origin_id: str | None = None,
    last_updated: datetime | None = None,
) -> models.RealtimeProposal:
    """A proposal of the ratings that hold now. The other arguments are as in `build_forecast`.

    Args:
        ratings: By resource id, one row: the continuous limit, then the emergency limits in the
            order of `durations`.
    """
    header = _header(provider, durations, ratings, origin_id, last_updated)
    return realtime_proposal(header, _table(header, limit_type, ratings, None))


def build_seasonal(
    *,
    provider: str,
    seasons: Mapping[str, datetime] | Iterable[tuple[str, datetime]],
    ends: datetime,
    durations: Mapping[str, SupportsIndex],
    ratings: Mapping[str, Iterable[Iterable[Number]]],
    day_night: models.DayNight | None = None,
    limit_type: LimitType = "apparent-power",
    origin_id: str | None = None,
    last_updated: datetime | None = None,
) -> models.SeasonalRatingsProposal:
    """A proposal of seasons without gaps. The other arguments are as in `build_forecast`.

    Args:
        seasons: When each season begins, by its name and in time order. Pairs can repeat a name.
        ends: When the last season ends.
        ratings: By resource id, a row for each season: the continuous limit, then the emergency
            limits in the order of `durations`.
        day_night: The part of the day in which the ratings hold. The default is both.
    """
    pairs = list(seasons.items() if isinstance(seasons, Mapping) else seasons)
    if not pairs or not all(isinstance(pair, tuple | list) and len(pair) == 2 for pair in pairs):
        raise UsageError("seasons takes the name of each season and the time at which it begins")
    if not all(isinstance(time, datetime) for time in (*(begins for _, begins in pairs), ends)):
        raise UsageError("a season begins and ends at a datetime with a tzinfo")
    listed = [models.Season(season_name=_plain(name), begins=pinned(time)) for name, time in pairs]
    year = models.SeasonalSchedule(schedule=listed, ends=pinned(ends), day_night=day_night)
    Check(strict=True).run(lambda at: check_seasons(year, (at, "seasons"), (at, "ends")))
    header = _header(provider, durations, ratings, origin_id, last_updated)
    table = _table(header, limit_type, ratings, (len(listed), "season"))
    return seasonal_proposal(header, year, table)


def _header(
    provider: str,
    durations: Mapping[str, SupportsIndex],
    ratings: Mapping[str, object],
    origin_id: str | None,
    last_updated: datetime | None,
) -> HeaderMembers:
    if not isinstance(durations, Mapping) or not isinstance(ratings, Mapping):
        raise UsageError("durations takes a mapping by name, and ratings one by resource id")
    return HeaderMembers(
        source=models.Source(
            provider=provider, last_updated=last_updated or datetime.now(UTC), origin_id=origin_id
        ),
        default_emergency_durations=emergency_durations(durations),
        power_system_resources=[
            models.PowerSystemResource(resource_id=_plain(name)) for name in ratings
        ],
    )


def emergency_durations(minutes: Mapping[str, SupportsIndex]) -> list[models.EmergencyDuration]:
    return [
        models.EmergencyDuration(name=_plain(name), duration_minutes=_plain(count))
        for name, count in minutes.items()
    ]


def _plain(value: object) -> Any:
    """Python's own type for NumPy's integers and texts. The encoder judges all else."""
    if isinstance(value, Integral) and not isinstance(value, bool):
        return int(value)
    return str.__str__(value) if isinstance(value, str) else value


def _table(
    header: HeaderMembers,
    limit_type: LimitType,
    ratings: Mapping[str, Iterable[Any]],
    periods: tuple[int, str] | None,
) -> LimitsByResource:
    """`periods` is the number of a resource's rows, and what each is for. Faults come last."""
    layout = Layout(limit_type, header["default_emergency_durations"])
    # Not strict: the schema's bounds are left to the client, which can be told to pass them over.
    check = Check(strict=False)
    for name, given in ratings.items():
        at = (check, "ratings"), name
        if periods is None:
            limits = [_limits(layout, given, at)]
        else:
            rows, (count, noun) = _listed(given), periods
            if len(rows) != count:
                report(at, f"has {counted(len(rows), noun)} instead of {count}")
            limits = [_limits(layout, row, (at, index)) for index, row in enumerate(rows[:count])]
        if not check.faults:
            yield _plain(name), limits
    check.raise_faults()


def _limits(layout: Layout, row: Iterable[Number], at: Place) -> Limits:
    numbers = layout.numbers(_listed(row), at)
    layout.check(numbers, lambda index: (at, index))
    return layout.limits(numbers)


def _listed(values: Iterable[T]) -> list[T]:
    """A mapping would give its keys, and a set any order."""
    if not isinstance(values, Iterable) or isinstance(values, str | Mapping | Set):
        raise UsageError(
            "ratings takes a list of rows for each resource, such as [(160, 165), ...], "
            "or in real time one such row"
        )
    return list(values)
