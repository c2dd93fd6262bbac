"""What is left of a message without the records that could not be read."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, fields
from functools import cache
from typing import Any, TypeVar

from .model import JsonModel, XmlModel

T = TypeVar("T")

UNREAD_RECORD: Any = object()
"""The placeholder for a record of which nothing could be read. None stands for a bare value."""

_TABLE = re.compile(r"list\[(builtins\.)?list\[")


class PartialList(list[T]):
    """A model's list from which unreadable records were left out. Pickles name this class."""


def lacks_items(model: XmlModel | JsonModel) -> bool:
    """Whether one of a model's own lists has lost a record."""
    return any(isinstance(getattr(model, member.name), PartialList) for member in fields(model))


@dataclass(slots=True)
class _Faulty:
    """A list, where it stands, and which of its records are to go."""

    holder: object
    name: str
    records: list[object]
    indexes: set[int] = field(default_factory=set)


def without_faulty(value: T, paths: Iterable[Sequence[str | int]]) -> T | None:
    """Remove the innermost list item that is a record on each path. None if a path has none.

    An item whose position is its meaning is never removed: a bare value, or the label of a table.
    """
    lists: dict[int, _Faulty] = {}
    for path in paths:
        found = _innermost_record(value, path)
        if found is None:
            return None
        faulty, index = found
        lists.setdefault(id(faulty.records), faulty).indexes.add(index)
    for faulty in lists.values():
        records = faulty.records
        records[:] = [record for index, record in enumerate(records) if index not in faulty.indexes]
        if isinstance(faulty.holder, XmlModel | JsonModel):
            setattr(faulty.holder, faulty.name, PartialList(records))
    return value


def _innermost_record(value: object, path: Sequence[str | int]) -> tuple[_Faulty, int] | None:
    found, holder, name, may_label_table = None, None, "", False
    for step in path:
        inner: object
        if isinstance(value, list) and isinstance(step, int) and step < len(value):
            inner = value[step]
            is_record = inner is UNREAD_RECORD or isinstance(inner, XmlModel | JsonModel)
            if is_record and not may_label_table:
                found = _Faulty(holder, name, value), step
            may_label_table &= isinstance(inner, list)
        elif isinstance(value, dict):
            inner = value.get(step)
        else:
            inner = getattr(value, str(step), None)
            model: type = type(value)
            may_label_table |= isinstance(value, JsonModel) and _has_table(model)
        holder, name, value = value, str(step), inner
    return found


@cache
def _has_table(model: type) -> bool:
    """Rows of bare values do not say what they are, so the lists beside them do, by position.

    By the annotations, since a stream has taken the rows out of its header.
    """
    return any(_TABLE.search(str(member.type)) for member in fields(model))
