"""A forecast proposal from plain numbers."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Set
from datetime import UTC, datetime
from typing import TypeVar

from ...core.errors import UsageError
from ...core.place import Check, Place, counted, report
from .. import models
from .hours import FORECAST_HOURS, forecast_hours
from .layout import Layout, LimitType, Number

T = TypeVar("T")


def build_forecast(
    *,
    provider: str,
    begins: datetime,
    durations: Mapping[str, int],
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
    header = models.ForecastProposalHeader(
        source=models.Source(
            provider=provider, last_updated=last_updated or datetime.now(UTC), origin_id=origin_id
        ),
        begins=edges[0],
        default_emergency_durations=[
            models.EmergencyDuration(name=name, duration_minutes=minutes)
            for name, minutes in durations.items()
        ],
        power_system_resources=[models.PowerSystemResource(resource_id=name) for name in ratings],
    )
    layout = Layout(limit_type, header.default_emergency_durations)

    def resource(name: str, at: Place) -> models.ResourceForecastProposal:
        rows = [_listed(row) for row in _listed(ratings[name])]
        if len(rows) != hours:
            report(at, f"has {counted(len(rows), 'hour')} instead of {hours}")
        periods = [
            models.ForecastProposalPeriod(
                period_start=edges[hour], period_end=edges[hour + 1], **layout.read(row, (at, hour))
            )
            for hour, row in enumerate(rows[:hours])
        ]
        return models.ResourceForecastProposal(resource_id=name, periods=periods)

    resources = Check(strict=True).run(
        lambda at: [resource(name, ((at, "ratings"), name)) for name in ratings]
    )
    return models.ForecastProposal(proposal_header=header, ratings=resources)


def _listed(values: Iterable[T]) -> list[T]:
    """A mapping would give its keys, and a set any order."""
    if not isinstance(values, Iterable) or isinstance(values, str | Mapping | Set):
        raise UsageError(
            "ratings takes a list of rows for each resource, such as [(160, 165), ...]"
        )
    return list(values)
