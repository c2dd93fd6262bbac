"""Limits as tables."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any, cast, get_args

from ...core.errors import UsageError
from ...core.model import JsonModel
from ...core.rows.dicts import as_rows
from ...core.rows.flattening import flat, unknown_columns
from ...core.rows.results import as_arrow, runs_of
from ...core.rows.table import Column, Row, Table, spread, stacked
from ...core.schema.records import record_of
from ...core.schema.types import models_of
from .. import models
from .layout import LimitType
from .shapes import Slim, entries_of
from .to_full import to_full

if TYPE_CHECKING:
    import pyarrow

_NOT_COLUMNS = (
    *("resource_id", "continuous_operating_limit", "emergency_operating_limits"),
    *("resource", "source", "inputs_used", "additional_data"),
)


def rows(result: JsonModel | Iterable[object], limit_type: LimitType | None = None) -> list[Row]:
    """One row for each limit: the continuous one and each emergency one, period by period.

    Args:
        result: A snapshot, a proposal, a stream of one, or any number of overrides or exceptions.
        limit_type: Needed for a slim message, whose body names no unit.
    """
    return as_rows(table_of(result, limit_type=limit_type))


def to_arrow(
    result: JsonModel | Iterable[object],
    limit_type: LimitType | None = None,
    *,
    kind: type | None = None,
) -> pyarrow.Table:
    """The columns of `rows`, each with its type. `kind` is the model of an empty list's items."""
    return as_arrow(table_of(result, kind, limit_type))


def table_of(
    result: object, kind: type | None = None, limit_type: LimitType | None = None
) -> Table:
    tables = []
    for model, items in runs_of(result, kind):
        if hasattr(model, "resource") and hasattr(model, "continuous_operating_limit"):
            ids = [item.resource and item.resource.resource_id for item in items]
            tables.append(_limits(Table(len(ids), {"resource_id": Column(ids, str)}), items, model))
        elif hasattr(model, "resource_id") and hasattr(model, "periods"):
            tables.append(_resources(items, model, Table(1)))
        else:
            tables += (_message(message, limit_type) for message in items)
    return stacked(tables)


def _message(message: Any, limit_type: LimitType | None) -> Table:
    header = _header_of(message)
    unknown = unknown_columns([message], "message_") | unknown_columns([header], "header_")
    if isinstance(message, Slim):
        message = to_full(message, cast(LimitType, limit_type), lossy=True)
    name = "limits" if hasattr(message, "limits") else "ratings"
    kind = _model_in(type(message), name)
    return _resources(getattr(message, name), kind, unknown, _header_of(message))


def _header_of(message: object) -> Any:
    header = getattr(message, "snapshot_header", getattr(message, "proposal_header", None))
    if header is None:
        raise UsageError(f"a {type(message).__name__} holds no limits to make rows of")
    return header


def _model_in(kind: type, name: str) -> type:
    return models_of(record_of(kind).by_name[name].item)[0]


def _resources(resources: Sequence[Any], kind: type, unknown: Table, header: Any = None) -> Table:
    ids = [resource.resource_id for resource in resources]
    heading = Table(len(ids), {"resource_id": Column(ids, str)}) | unknown.take([0] * len(ids))
    if hasattr(kind, "periods"):
        heading, kind = heading | unknown_columns(resources, "resource_"), _model_in(
            kind, "periods"
        )
    entries, owners = spread(map(entries_of, resources))
    return _limits(heading.take(owners), entries, kind, header)


def _limits(heading: Table, entries: Sequence[Any], kind: type, header: Any = None) -> Table:
    durations = header.default_emergency_durations if header else []
    minutes = {duration.name: duration.duration_minutes for duration in durations}
    default = header and header.default_limiting_analysis
    # None stands for the continuous limit.
    emergencies, owners = spread([None, *entry.emergency_operating_limits] for entry in entries)
    names, limits, analyses = [], [], []
    for entry in entries:
        usual = getattr(entry, "limiting_analysis", None) or default
        names.append("continuous")
        limits.append(entry.continuous_operating_limit)
        analyses.append(usual)
        for emergency in entry.emergency_operating_limits:
            names.append(emergency.duration_name)
            limits.append(emergency.limit)
            analyses.append(emergency.limiting_analysis or usual)
    return (
        (heading | flat(entries, [kind], skip=_NOT_COLUMNS)).take(owners)
        | {"duration_name": Column(names, str)}
        | {"duration_minutes": Column(list(map(minutes.get, names)), int)}
        | flat(limits, get_args(models.Limit), unknown_prefix="limit_")
        | {"limiting_analysis": Column(analyses, str)}
        | unknown_columns(emergencies, "emergency_")
    )
