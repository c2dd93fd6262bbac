"""Models as plain rows, which pandas and polars take as they are."""

from __future__ import annotations

from collections.abc import Collection, Iterable
from dataclasses import fields
from datetime import UTC, datetime
from decimal import Decimal
from enum import StrEnum
from typing import TypeAlias

from .model import NULL, JsonModel, XmlModel

Row: TypeAlias = dict[str, object]


def columns(model: XmlModel | JsonModel, prefix: str = "", *, skip: Collection[str] = ()) -> Row:
    """A model's fields, with those of a nested model as `path_source`. Lists stay lists."""
    row: Row = {}
    for member in fields(model):
        if member.name not in ("extra", "soap_headers", *skip):
            name, value = prefix + member.name.rstrip("_"), getattr(model, member.name)
            if isinstance(value, XmlModel | JsonModel):
                row |= columns(value, f"{name}_")
            else:
                row[name] = plain(value)
    return row


def plain(value: object) -> object:
    """Times go to UTC, because a column has one zone."""
    if isinstance(value, XmlModel | JsonModel):
        return columns(value)
    if isinstance(value, list):
        return [plain(item) for item in value]
    if isinstance(value, datetime) and value.utcoffset() is not None:
        moment = value.astimezone(UTC)
        is_fine = getattr(moment, "nanosecond", 0)
        return moment if is_fine else datetime.combine(moment.date(), moment.timetz())
    return value.value if isinstance(value, StrEnum) else None if value is NULL else value


def table(rows: Iterable[Row]) -> list[Row]:
    """Give all rows the same keys, and all decimals in a column the same number of places.

    polars takes a column's type from the first rows alone, and would round the later ones.
    """
    listed = list(rows)
    places: dict[str, int] = {}
    for row in listed:
        for name, value in row.items():
            places[name] = max(places.get(name, 0), _places(value))
    return [{name: _padded(row.get(name), n) for name, n in places.items()} for row in listed]


def _places(value: object) -> int:
    return -int(value.as_tuple().exponent) if isinstance(value, Decimal) else 0


def _padded(value: object, places: int) -> object:
    if not isinstance(value, Decimal) or _places(value) == places:
        return value
    return Decimal(f"{value:.{places}f}")
