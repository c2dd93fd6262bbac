"""Turns a slim message's bare numbers into a full one, which names each period and limit."""

from __future__ import annotations

from datetime import datetime
from itertools import pairwise
from typing import overload

from ... import UsageError
from ...extend import Check, JsonModel, Place, beyond_schema
from .. import models
from .hours import hours_after
from .layout import LimitType, slim_layout
from .proposals import LimitsByResource, forecast_proposal, realtime_proposal, seasonal_proposal
from .recasting import filled_from
from .rules import has_one_each, periods_in, slim_rows
from .shapes import (
    Series,
    Slim,
    SlimForecastSnapshot,
    SlimRealtimeSnapshot,
    contents_of,
    header_members,
)
from .units import unit_of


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
    return filled_from(message, Check(strict=not lossy).run(lambda at: _full(message, table, at)))


def _read(slim: Slim, limit_type: str | None, at: Place) -> LimitsByResource:
    header, items, at = contents_of(slim, at)
    layout, resources = slim_layout(header, limit_type), header.power_system_resources
    if not has_one_each(len(items), len(resources), "resource", at):
        return []
    table, periods = [], periods_in(header)
    for index, (resource, item) in enumerate(zip(resources, items, strict=True)):
        rows = slim_rows(item, periods, (at, index))
        table.append((resource.resource_id, [layout.limits(layout.numbers(*row)) for row in rows]))
    return table


def _full(slim: Slim, table: LimitsByResource, at: Place) -> JsonModel:
    if isinstance(slim, models.ForecastProposalSlim):
        return _forecast_proposal(slim, table, at)
    if isinstance(slim, models.RealtimeProposalSlim):
        source = slim.proposal_header.current_source
        return realtime_proposal(header_members(slim.proposal_header), table, source)
    if isinstance(slim, models.SeasonalRatingsProposalSlim):
        year = slim.proposal_header.default_seasonal_schedule
        return seasonal_proposal(header_members(slim.proposal_header), year, table)
    if getattr(slim, "inputs_used", None):
        beyond_schema((at, "inputs_used"), "has no place in the full form; lossy=True drops it")
    if isinstance(slim, SlimForecastSnapshot):
        return _forecast_snapshot(slim, table)
    limits = [models.ResourceRealtimeLimits(resource_id=name, **row) for name, (row,) in table]
    return models.RealtimeLimitsSnapshot(snapshot_header=slim.snapshot_header, limits=limits)


def _edges(begins: datetime, table: LimitsByResource) -> list[datetime]:
    count = next((len(rows) for _, rows in table), 0)
    return [hours_after(begins, hour) for hour in range(count + 1)]


def _forecast_snapshot(slim: SlimForecastSnapshot, table: LimitsByResource) -> JsonModel:
    old = slim.snapshot_header
    edges = _edges(old.begins, table)
    limits = [
        models.ResourceForecastLimits(
            resource_id=name,
            periods=[
                models.ForecastPeriod(period_start=start, period_end=end, **row)
                for (start, end), row in zip(pairwise(edges), rows, strict=True)
            ],
        )
        for name, rows in table
    ]
    header = models.ForecastSnapshotHeader(**header_members(old), begins=old.begins)
    return models.ForecastLimitsSnapshot(snapshot_header=header, limits=limits)


def _forecast_proposal(
    slim: models.ForecastProposalSlim, table: LimitsByResource, at: Place
) -> JsonModel:
    old = slim.proposal_header
    header = models.ForecastProposalHeader(**header_members(old), begins=old.begins)
    full = forecast_proposal(header, _edges(old.begins, table), table, old.current_source)
    for index, series in enumerate(slim.inputs_used or []):
        _add_inputs(series, full.ratings, (((at, "inputs_used"), index), "values"))
    return full


def _add_inputs(series: Series, ratings: list[models.ResourceForecastProposal], at: Place) -> None:
    if not has_one_each(len(series.values), len(ratings), "resource", at):
        return
    for index, (resource, values) in enumerate(zip(ratings, series.values, strict=True)):
        if values and has_one_each(len(values), len(resource.periods), "hour", (at, index)):
            for period, value in zip(resource.periods, values, strict=True):
                used = filled_from(series, models.RatingInput(name=series.name, value=value))
                period.inputs_used = [*(period.inputs_used or []), used]
