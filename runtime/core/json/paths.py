"""Finds the places in a JSON message that api.toml names."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

from ..model import NULL, JsonModel
from ..schema.records import record_of


def member_at(value: Any, path: Sequence[str]) -> Any:
    """The value at a path of wire names. In a list, a name takes that member of each item."""
    if value is None or value is NULL or not path:
        return None if value is NULL else value
    if isinstance(value, list):
        return [member_at(item, path) for item in value]
    if isinstance(value, JsonModel):
        names = {member.wire_name: member.name for member in record_of(type(value)).members}
        value = {path[0]: getattr(value, names[path[0]])} if path[0] in names else value.extra or {}
    if not isinstance(value, dict):
        raise ValueError(f"it has no object where {path[0]} should be")
    return member_at(value.get(path[0]), path[1:])


def column_names(message: object, path: Sequence[str], rows: Iterable[object]) -> list[str]:
    """The names at `path`, once it is certain that each row is an array with a cell for each."""
    names = member_at(message, path) or []
    are_named = isinstance(names, list) and all(isinstance(name, str) for name in names)
    if not are_named or len(set(names)) < len(names):
        raise ValueError(f"{path[0]} does not give each column a name of its own")
    if not all(isinstance(row, list) and len(row) == len(names) for row in rows):
        raise ValueError(f"a row needs one cell for each of {path[0]}")
    return list(names)
