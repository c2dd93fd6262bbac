"""Limits as plain rows."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any, cast

from ...core.errors import UsageError
from ...core.model import JsonModel
from ...core.rows import Row, columns, plain, table
from .layout import LimitType
from .shapes import Slim, entries_of
from .to_full import to_full

_NOT_COLUMNS = (
    *("continuous_operating_limit", "emergency_operating_limits"),
    *("resource", "source", "inputs_used", "additional_data"),
)


def rows(result: JsonModel | Sequence[JsonModel], limit_type: LimitType | None = None) -> list[Row]:
    """One row for each limit: the continuous one and each emergency one, period by period.

    Args:
        result: A snapshot, a proposal, or any number of overrides or exceptions.
        limit_type: Needed for a slim message, whose body names no unit.
    """
    messages = result if isinstance(result, Sequence) else [result]
    return table(row for message in messages for row in _rows_of(message, limit_type))


def _rows_of(message: Any, limit_type: LimitType | None) -> Iterator[Row]:
    if isinstance(message, Slim):
        message = to_full(message, cast(LimitType, limit_type), lossy=True)
    if hasattr(message, "resource") and hasattr(message, "continuous_operating_limit"):
        yield from _limits(message.resource and message.resource.resource_id, message, {}, None)
        return
    header = getattr(message, "snapshot_header", getattr(message, "proposal_header", None))
    if header is None:
        raise UsageError(f"a {type(message).__name__} holds no limits to make rows of")
    minutes = {d.name: d.duration_minutes for d in header.default_emergency_durations}
    for resource in message.limits if hasattr(message, "limits") else message.ratings:
        for entry in entries_of(resource):
            yield from _limits(
                resource.resource_id, entry, minutes, header.default_limiting_analysis
            )


def _limits(
    resource_id: str | None, entry: Any, minutes: dict[str, int], analysis: str | None
) -> Iterator[Row]:
    shared = {"resource_id": resource_id, **columns(entry, skip=_NOT_COLUMNS)}
    analysis = getattr(entry, "limiting_analysis", None) or analysis
    limits = [("continuous", entry.continuous_operating_limit, None)]
    limits += [
        (e.duration_name, e.limit, e.limiting_analysis) for e in entry.emergency_operating_limits
    ]
    for name, limit, own_analysis in limits:
        yield {
            **shared,
            "duration_name": name,
            "duration_minutes": minutes.get(name),
            **columns(limit),
            "limiting_analysis": plain(own_analysis or analysis),
        }
