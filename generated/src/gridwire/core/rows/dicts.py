"""A table as a list of dicts, which pandas and polars take as they are."""

from __future__ import annotations

from collections import deque
from collections.abc import Sequence
from datetime import UTC, datetime
from decimal import MAX_EMAX, MAX_PREC, MIN_EMIN, Context, Decimal, localcontext
from enum import StrEnum
from functools import partial
from itertools import repeat
from operator import setitem
from types import NoneType
from typing import Any

import msgspec

from ..model import NULL, JsonModel, XmlModel
from .flattening import flat
from .table import Column, Row, Table

_ALREADY_PLAIN = frozenset((str, int, float, bool, Decimal, NoneType))
_ROWS_THAT_POLARS_SEES = 100
_UNROUNDED = Context(prec=MAX_PREC, Emax=MAX_EMAX, Emin=MIN_EMIN, traps=[])
_as_json = msgspec.json.Encoder(decimal_format="number", enc_hook=str).encode


def as_rows(table: Table, *, exact: bool = False) -> list[Row]:
    """Each column has one type, unless the rows are `exact`: with their own offsets and digits."""
    blank = dict.fromkeys(table.columns)
    rows = [blank.copy() for _ in range(table.length)]
    for name, column in table.columns.items():
        values = column.values
        if not set(map(type, values)) <= _ALREADY_PLAIN:
            values = column.converted(partial(plain, exact=exact))
        cells = column.cells(values if exact else _of_one_type(column, values))
        deque(map(setitem, rows, repeat(name), cells), maxlen=0)
    return rows


def plain(value: Any, *, exact: bool = False) -> Any:
    """A model becomes a row. Times go to UTC, because a column has one zone."""
    if type(value) in _ALREADY_PLAIN:
        return value
    if isinstance(value, datetime):
        return value if exact or value.utcoffset() is None else _in_utc(value)
    if isinstance(value, XmlModel | JsonModel):
        columns = flat([value]).columns
        return {name: plain(column.values[0], exact=exact) for name, column in columns.items()}
    if isinstance(value, list):
        return [plain(item, exact=exact) for item in value]
    if isinstance(value, dict):
        return {name: plain(item, exact=exact) for name, item in value.items()}
    return value.value if isinstance(value, StrEnum) else None if value is NULL else value


def _in_utc(value: datetime) -> datetime:
    try:
        if getattr(value, "nanosecond", 0):
            return value.astimezone(UTC)
        return datetime.combine(value, datetime.timetz(value)).astimezone(UTC)
    except OverflowError:  # The first or the last hours of the calendar.
        return value


def _of_one_type(column: Column, values: Sequence[Any]) -> Sequence[Any]:
    """polars takes a column's type from the first rows alone, and would round the later ones."""
    kinds = set(map(type, values)) - {NoneType}
    are_decimals = any(issubclass(kind, Decimal) for kind in kinds)
    are_decimals &= all(kind is int or issubclass(kind, Decimal) for kind in kinds)
    if column.kind is None:
        first = column.cells(values)[:_ROWS_THAT_POLARS_SEES]
        is_shown = any(value is not None for value in first)
        if not (is_shown and (are_decimals or (len(kinds) == 1 and kinds <= _ALREADY_PLAIN))):
            return Column(values).converted(lambda value: "" if value is None else as_text(value))
    if are_decimals and (finest := finest_of(values)).is_finite():
        return [None if value is None else _UNROUNDED.quantize(value, finest) for value in values]
    return values


def finest_of(numbers: Sequence[Decimal | int | None]) -> Decimal:
    """A number with as many decimal places as any of these, which their exact sum has."""
    with localcontext(_UNROUNDED):
        return Decimal(sum([number for number in numbers if number is not None]))


def as_text(value: object) -> str:
    """The text of a plain value, for a column that has no one type."""
    if isinstance(value, str):
        return value
    if isinstance(value, datetime):
        return value.isoformat()
    return _as_json(value).decode().strip('"')
