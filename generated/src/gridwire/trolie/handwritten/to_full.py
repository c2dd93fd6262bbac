"""From bare numbers to messages that name each period and limit."""

from __future__ import annotations

from collections.abc import Iterator
from datetime import datetime
from itertools import pairwise
from typing import overload

from ...core.errors import UsageError
from ...core.model import JsonModel
from ...core.place import Check, Place, beyond_schema
from .. import models
from .hours import hours_after
from .layout import Limits, LimitType
from .recasting import carrying, fitted
from .rules import has_one_each, slim_layout, slim_rows
from .shapes import (
    Header,
    Series,
    Slim,
    SlimForecastSnapshot,
    SlimProposal,
    SlimRealtimeSnapshot,
    header_members,
)
from .units import unit_of

_Table = list[tuple[str, list[Limits]]]
"""Each resource's id, and its limits period by period."""


@overload
def to_full(
    message: models.ForecastProposalSlim,
    limit_type: LimitType | None = None,
    *,
    lossy: bool = False,
) -> models.ForecastProposal: ...
@overload
def to_full(
    message: models.RealtimeProposalSlim,
    limit_type: LimitType | None = None,
    *,
    lossy: bool = False,
) -> models.RealtimeProposal: ...
@overload
def to_full(
    message: models.SeasonalRatingsProposalSlim,
    limit_type: LimitType | None = None,
    *,
    lossy: bool = False,
) -> models.SeasonalRatingsProposal: ...
@overload
def to_full(
    message: SlimForecastSnapshot, limit_type: LimitType | None = None, *, lossy: bool = False
) -> models.ForecastLimitsSnapshot: ...
@overload
def to_full(
    message: SlimRealtimeSnapshot, limit_type: LimitType | None = None, *, lossy: bool = False
) -> models.RealtimeLimitsSnapshot: ...
def to_full(
    message: Slim, limit_type: LimitType | None = None, *, lossy: bool = False
) -> JsonModel:
    """The full form of a slim proposal or snapshot.

    Args:
        limit_type: That of the media type which the message came with: its body names no unit.
            A message from `to_slim` or from a client knows its own.
        lossy: Leave out a snapshot's `inputs_used`, for which the full form has no place,
            instead of raising `InvalidMessage`.
    """
    if not isinstance(message, Slim):
        raise UsageError(f"expected a slim proposal or snapshot, got {type(message).__name__}")
    table = Check(strict=True).run(lambda at: _read(message, unit_of(message, limit_type), at))
    return carrying(message, Check(strict=not lossy).run(lambda at: _full(message, table, at)))


def _read(slim: Slim, limit_type: str | None, at: Place) -> _Table:
    header: Header = (
        slim.proposal_header if isinstance(slim, SlimProposal) else slim.snapshot_header
    )
    layout = slim_layout(header, limit_type)
    return [
        (resource.resource_id, [layout.read(row, here) for row, here in rows])
        for rows, resource in zip(slim_rows(slim, at), header.power_system_resources, strict=False)
    ]


def _full(slim: Slim, table: _Table, at: Place) -> JsonModel:
    if isinstance(slim, models.ForecastProposalSlim):
        return _forecast_proposal(slim, table, at)
    if isinstance(slim, models.RealtimeProposalSlim):
        return _realtime_proposal(slim, table)
    if isinstance(slim, models.SeasonalRatingsProposalSlim):
        return _seasonal_proposal(slim, table)
    if getattr(slim, "inputs_used", None):
        beyond_schema((at, "inputs_used"), "has no place in the full form; lossy=True drops it")
    if isinstance(slim, SlimForecastSnapshot):
        return _forecast_snapshot(slim, table)
    limits = [models.ResourceRealtimeLimits(resource_id=name, **row) for name, (row,) in table]
    return models.RealtimeLimitsSnapshot(snapshot_header=slim.snapshot_header, limits=limits)


def _hours(begins: datetime, table: _Table) -> list[tuple[datetime, datetime]]:
    count = len(table[0][1]) if table else 0
    return list(pairwise(hours_after(begins, hour) for hour in range(count + 1)))


def _forecast_snapshot(slim: SlimForecastSnapshot, table: _Table) -> JsonModel:
    hours = _hours(slim.snapshot_header.begins, table)
    limits = [
        models.ResourceForecastLimits(
            resource_id=name,
            periods=[
                models.ForecastPeriod(period_start=start, period_end=end, **row)
                for (start, end), row in zip(hours, rows, strict=True)
            ],
        )
        for name, rows in table
    ]
    old = slim.snapshot_header
    header = carrying(old, models.ForecastSnapshotHeader(**header_members(old), begins=old.begins))
    return models.ForecastLimitsSnapshot(snapshot_header=header, limits=limits)


def _forecast_proposal(slim: models.ForecastProposalSlim, table: _Table, at: Place) -> JsonModel:
    hours = _hours(slim.proposal_header.begins, table)
    source = slim.proposal_header.current_source
    ratings = [
        models.ResourceForecastProposal(
            resource_id=name,
            periods=[
                models.ForecastProposalPeriod(
                    period_start=start, period_end=end, current_source=source, **row
                )
                for (start, end), row in zip(hours, rows, strict=True)
            ],
        )
        for name, rows in table
    ]
    for index, series in enumerate(slim.inputs_used or []):
        for period, value in _spread(series, ratings, (((at, "inputs_used"), index), "values")):
            used = carrying(series, models.RatingInput(name=series.name, value=value))
            period.inputs_used = [*(period.inputs_used or []), used]
    old = slim.proposal_header
    header = carrying(old, models.ForecastProposalHeader(**header_members(old), begins=old.begins))
    return models.ForecastProposal(proposal_header=header, ratings=ratings)


def _spread(
    series: Series, ratings: list[models.ResourceForecastProposal], at: Place
) -> Iterator[tuple[models.ForecastProposalPeriod, float]]:
    if has_one_each(series.values, len(ratings), "resource", at):
        for index, (resource, values) in enumerate(zip(ratings, series.values, strict=True)):
            if values and has_one_each(values, len(resource.periods), "hour", (at, index)):
                yield from zip(resource.periods, values, strict=True)


def _realtime_proposal(slim: models.RealtimeProposalSlim, table: _Table) -> JsonModel:
    source = slim.proposal_header.current_source
    ratings = [
        models.ResourceRealtimeProposal(resource_id=name, current_source=source, **row)
        for name, (row,) in table
    ]
    header = fitted(_plain_header(slim), models.RealtimeProposal, "proposal_header")
    return models.RealtimeProposal(proposal_header=header, ratings=ratings)


def _seasonal_proposal(slim: models.SeasonalRatingsProposalSlim, table: _Table) -> JsonModel:
    year = slim.proposal_header.default_seasonal_schedule
    ends = [*(season.begins for season in year.schedule), year.ends][1:]
    ratings = [
        models.ResourceSeasonalProposal(
            resource_id=name,
            periods=[
                models.SeasonalProposalPeriod(
                    season_name=season.season_name,
                    period_start=season.begins,
                    period_end=end,
                    day_night=year.day_night,
                    **row,
                )
                for season, end, row in zip(year.schedule, ends, rows, strict=True)
            ],
        )
        for name, rows in table
    ]
    header = fitted(_plain_header(slim), models.SeasonalRatingsProposal, "proposal_header")
    return models.SeasonalRatingsProposal(proposal_header=header, ratings=ratings)


def _plain_header(slim: SlimProposal) -> models.ProposalHeader:
    old = slim.proposal_header
    return carrying(old, models.ProposalHeader(**header_members(old)))
