"""Limits as plain rows."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any, cast

from ...core.errors import UsageError
from ...core.model import JsonModel
from ...core.rows import Row, columns, plain, table, unknown_columns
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
    if hasattr(message, "resource") and hasattr(message, "continuous_operating_limit"):
        heading = {"resource_id": message.resource and message.resource.resource_id}
        yield from _limits(heading, message, {}, None)
        return
    header = _header_of(message)
    unknown = unknown_columns(message, "message_") | unknown_columns(header, "header_")
    if isinstance(message, Slim):
        message = to_full(message, cast(LimitType, limit_type), lossy=True)
        header = _header_of(message)
    minutes = {d.name: d.duration_minutes for d in header.default_emergency_durations}
    for resource in message.limits if hasattr(message, "limits") else message.ratings:
        heading = {"resource_id": resource.resource_id, **unknown}
        if hasattr(resource, "periods"):
            heading |= unknown_columns(resource, "resource_")
        for entry in entries_of(resource):
            yield from _limits(heading, entry, minutes, header.default_limiting_analysis)


def _header_of(message: object) -> Any:
    header = getattr(message, "snapshot_header", getattr(message, "proposal_header", None))
    if header is None:
        raise UsageError(f"a {type(message).__name__} holds no limits to make rows of")
    return header


def _limits(heading: Row, entry: Any, minutes: dict[str, int], analysis: str | None) -> list[Row]:
    shared = heading | columns(entry, skip=_NOT_COLUMNS)
    usual = getattr(entry, "limiting_analysis", None) or analysis
    usual = usual and plain(usual)
    found = [_row(shared, "continuous", minutes, entry.continuous_operating_limit, usual)]
    for emergency in entry.emergency_operating_limits:
        own = emergency.limiting_analysis
        row = _row(
            shared, emergency.duration_name, minutes, emergency.limit, plain(own) if own else usual
        )
        found.append(row | unknown_columns(emergency, "emergency_") if emergency.extra else row)
    return found


def _row(
    shared: Row, name: str, minutes: dict[str, int], limit: JsonModel, analysis: object
) -> Row:
    row = shared.copy()
    row["duration_name"] = name
    row["duration_minutes"] = minutes.get(name)
    row |= columns(limit, unknown_prefix="limit_")
    row["limiting_analysis"] = analysis
    return row
