"""What is left of a message without the records that could not be read."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any, TypeVar

from .model import JsonModel, XmlModel

T = TypeVar("T")

UNREAD_RECORD: Any = object()
"""The placeholder for a record of which nothing could be read. None stands for a bare value."""


def without_faulty(value: T, paths: Iterable[Sequence[str | int]]) -> T | None:
    """Remove the innermost list item that is a record on each path. None if a path has none.

    A bare value is never removed, since its position is its meaning.
    """
    faulty: dict[int, tuple[list[object], set[int]]] = {}
    for path in paths:
        found = _innermost_record(value, path)
        if found is None:
            return None
        records, index = found
        faulty.setdefault(id(records), (records, set()))[1].add(index)
    for records, indexes in faulty.values():
        records[:] = [record for index, record in enumerate(records) if index not in indexes]
    return value


def _innermost_record(value: object, path: Sequence[str | int]) -> tuple[list[object], int] | None:
    found = None
    for step in path:
        if isinstance(value, list) and isinstance(step, int) and step < len(value):
            if value[step] is UNREAD_RECORD or isinstance(value[step], XmlModel | JsonModel):
                found = value, step
            value = value[step]
        elif isinstance(value, dict):
            value = value.get(step)
        else:
            value = getattr(value, str(step), None)
    return found
