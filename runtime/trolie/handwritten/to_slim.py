"""Turns a full message into a slim one, of bare numbers."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import fields, replace
from datetime import datetime
from decimal import Decimal
from itertools import pairwise
from typing import Any, overload

from ... import UsageError
from ...extend import Check, JsonModel, Place, beyond_schema, report
from .. import models
from .hours import hours_after, pinned
from .layout import LimitType, exact, is_number, longest_first, slim_layout
from .recasting import as_declared, filled_from
from .shapes import Full, Slim, contents_of, entries_of, header_members, limits_of, placed_entries
from .units import with_unit

_NO_PLACE = "has no place in the slim form; lossy=True drops it"
_BY_POSITION = (
    *("resource_id", "periods", "period_start", "period_end", "season_name", "day_night"),
    *("continuous_operating_limit", "emergency_operating_limits", "duration_name", "limit"),
)


@overload
def to_slim(
    message: models.ForecastProposal, limit_type: LimitType, *, lossy: bool = False
) -> models.ForecastProposalSlim: ...
@overload
def to_slim(
    message: models.RealtimeProposal, limit_type: LimitType, *, lossy: bool = False
) -> models.RealtimeProposalSlim: ...
@overload
def to_slim(
    message: models.SeasonalRatingsProposal, limit_type: LimitType, *, lossy: bool = False
) -> models.SeasonalRatingsProposalSlim: ...
@overload
def to_slim(
    message: models.ForecastLimitsSnapshot, limit_type: LimitType, *, lossy: bool = False
) -> models.ForecastLimitsSnapshotSlim: ...
@overload
def to_slim(
    message: models.RealtimeLimitsSnapshot, limit_type: LimitType, *, lossy: bool = False
) -> models.RealtimeLimitsSnapshotSlim: ...
def to_slim(message: Full, limit_type: LimitType, *, lossy: bool = False) -> JsonModel:
    """The slim form of a proposal or snapshot whose resources all have the same periods.

    Args:
        limit_type: What every limit must be. The result remembers it, and cannot be sent or
            converted under another.
        lossy: Leave out what the slim form has no place for, such as `kv`, instead of raising
            `InvalidMessage`. Limits and times are never dropped.
    """
    if not isinstance(message, Full):
        raise UsageError(f"a {type(message).__name__} has no slim form")
    slim = Check(strict=not lossy).run(lambda at: _slim(message, limit_type, at))
    return with_unit(filled_from(message, slim), limit_type)


def _slim(full: Full, limit_type: LimitType, at: Place) -> Slim:
    table = _Table(full, limit_type, at)
    if isinstance(full, models.ForecastProposal):
        begins = full.proposal_header.begins
        ends, source = table.end_of_hours(begins), table.current_source()
        model = models.ForecastProposalSlim
        return model(
            proposal_header=models.ForecastProposalSlimHeader(
                **table.header, begins=begins, ends=ends, current_source=source
            ),
            ratings=table.rows(also=("current_source", "inputs_used")),
            inputs_used=as_declared(table.inputs() or None, model, "inputs_used"),
        )
    if isinstance(full, models.RealtimeProposal):
        return models.RealtimeProposalSlim(
            proposal_header=models.RealtimeProposalSlimHeader(
                **table.header, current_source=table.current_source()
            ),
            ratings=[row for (row,) in table.rows(also=("current_source",))],
        )
    if isinstance(full, models.SeasonalRatingsProposal):
        return models.SeasonalRatingsProposalSlim(
            proposal_header=models.SeasonalProposalSlimHeader(
                **table.header, default_seasonal_schedule=table.schedule()
            ),
            ratings=table.rows(),
        )
    if isinstance(full, models.ForecastLimitsSnapshot):
        begins = full.snapshot_header.begins
        return models.ForecastLimitsSnapshotSlim(
            snapshot_header=models.ForecastSnapshotSlimHeader(
                **table.header, begins=begins, ends=table.end_of_hours(begins)
            ),
            limits=table.rows(),
        )
    return models.RealtimeLimitsSnapshotSlim(
        snapshot_header=replace(full.snapshot_header, **table.header),
        limits=[row for (row,) in table.rows()],
    )


class _Table:
    """The resources of a full message in its header's order, and what they must share."""

    def __init__(self, full: Full, limit_type: str, top: Place):
        header, resources, at = contents_of(full, top)
        self.header, self._at = header_members(header), at
        self.header["default_emergency_durations"] = longest_first(
            header.default_emergency_durations
        )
        self._layout = slim_layout(header, limit_type)
        listed = [resource.resource_id for resource in header.power_system_resources]
        by_id = {item.resource_id: (item, (at, index)) for index, item in enumerate(resources)}
        if by_id.keys() != set(listed) or not len(listed) == len(by_id) == len(resources):
            report(at, "must hold each resource of the header once, and no other")
        self._resources = [by_id[name] for name in listed if name in by_id]
        self._first: Sequence[Any] = entries_of(resources[0]) if resources else []

    def rows(self, also: Collection[str] = ()) -> list[list[list[Decimal]]]:
        """`also` names the fields that the caller has found a place for."""
        kept = {*_BY_POSITION, *self._layout.fields, *also}
        table = []
        for resource, at in self._resources:
            if hasattr(resource, "periods"):
                _check_kept(resource, kept, at)
            rows = []
            for entry, here in placed_entries(resource, at):
                for part in (entry, *entry.emergency_operating_limits, *limits_of(entry)):
                    _check_kept(part, kept, here)
                rows.append(self._layout.write(entry, here))
            table.append(rows)
        return table

    def end_of_hours(self, begins: datetime) -> datetime:
        edges = [hours_after(begins, hour) for hour in range(len(self._first) + 1)]
        self._check_edges(edges, f"the same hours as the others, without a gap from {edges[0]}")
        return self._first[-1].period_end if self._first else begins

    def schedule(self) -> models.SeasonalSchedule:
        if not self._first or not all(period.season_name for period in self._first):
            report(self._at, "needs periods that each have a season_name")
            return models.SeasonalSchedule(schedule=[], ends=datetime.min)
        ends, day_night = self._first[-1].period_end, self._first[0].day_night
        edges = [*(pinned(period.period_start) for period in self._first), pinned(ends)]
        self._check_edges(edges, "the same seasons as the others, without a gap")
        labels = [(period.season_name, day_night) for period in self._first]
        for resource, at in self._resources:
            if [(p.season_name, p.day_night) for p in resource.periods or []] != labels:
                report(at, "needs the same season names as the others, and one day_night")
        seasons = [
            models.Season(season_name=period.season_name, begins=period.period_start)
            for period in self._first
        ]
        return models.SeasonalSchedule(schedule=seasons, ends=ends, day_night=day_night)

    def current_source(self) -> models.CurrentSource | None:
        found = {
            entry.current_source for item in self._resources for entry, _ in placed_entries(*item)
        }
        default = models.ForecastProposalPeriod.DEFAULT_CURRENT_SOURCE
        if len({source or default for source in found}) > 1:
            beyond_schema(self._at, f"more than one current_source {_NO_PLACE}")
            return None
        return next(filter(None, found), None)

    def inputs(self) -> list[models.InputSeries]:
        """A series holds numbers with a unit: one for each hour of a resource, or none."""
        series: dict[tuple[str, str], list[list[float]]] = {}
        for index, (resource, at) in enumerate(self._resources):
            found: dict[tuple[str, str], list[tuple[int, Any]]] = {}
            for hour, period in enumerate(resource.periods):
                for used in period.inputs_used or []:
                    value = None if used.extra else used.value
                    found.setdefault((used.name, used.unit), []).append((hour, value))
            for (name, unit), values in found.items():
                hours = [hour if is_number(value) else None for hour, value in values]
                if unit is None or hours != list(range(len(resource.periods))):
                    beyond_schema(at, f"the input {name!r} {_NO_PLACE}")
                    continue
                if (name, unit) not in series:
                    series[name, unit] = [[] for _ in self._resources]
                series[name, unit][index] = [float(exact(value, at) or 0) for _, value in values]
        return [models.InputSeries(name=n, unit=u, values=v) for (n, u), v in series.items()]

    def _check_edges(self, edges: list[datetime], needs: str) -> None:
        for resource, at in self._resources:
            spans = [(pinned(p.period_start), pinned(p.period_end)) for p in resource.periods or []]
            if spans != list(pairwise(edges)):
                report(at, f"needs {needs}")


def _check_kept(model: JsonModel, kept: Collection[str], at: Place) -> None:
    for member in fields(model):
        if member.name not in kept and getattr(model, member.name) not in (None, {}):
            beyond_schema(at, f"{member.name} {_NO_PLACE}")
