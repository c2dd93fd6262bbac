"""A row's values as text, with every digit and offset."""

from __future__ import annotations

import base64
import math
import re
from collections.abc import Callable, Sequence
from datetime import date, datetime, time
from decimal import Decimal
from functools import cache
from typing import Any, TypeVar

import msgspec

from ...codec.place import Check
from ...model import JsonModel, XmlElement, XmlModel
from ...rows.dicts import plain
from ...rows.table import Column
from ...scalars.base import Scalar
from ...scalars.temporal import DateAndTime, Day, TimeOfDay, TimeRules
from ...times import spelling_of
from ..terminal import UNPRINTABLE

T = TypeVar("T")

_AS_IT_IS = TimeRules("xsd")
TIMES: dict[type, Scalar[Any]] = {
    datetime: DateAndTime(_AS_IT_IS),
    date: Day(_AS_IT_IS),
    time: TimeOfDay(_AS_IT_IS),
}
"""These convert nothing, and assume no zone. A datetime is a date too, so it comes first."""
_HAS_OFFSET = re.compile(r"(?:Z|[+-][0-9]{2}:[0-9]{2})$")
_ENCODER = msgspec.json.Encoder()


def is_number(value: object) -> bool:
    return isinstance(value, (Decimal, int, float)) and not isinstance(value, bool)


def cells_of(column: Column, convert: Callable[[Any], T]) -> Sequence[T]:
    """What a format makes of each row's value, which keeps its own digits and offset."""
    if column.kind in (int, Decimal) and set(map(type, column.values)) == {column.kind}:
        return column.cells(list(map(convert, column.values)))  # Numbers seldom repeat.
    if column.kind is str and set(map(type, column.values)) == {str}:
        return column.cells(list(map(cache(convert), column.values)))  # Equal texts are alike.
    return column.cells(column.converted(lambda value: convert(plain(value, exact=True))))


def text_of(value: object) -> str:
    """A cell's text. A list or an object is given as JSON."""
    if type(value) is int:
        return str(value)
    if isinstance(value, str):
        return str.__str__(value)
    if value is None:
        return ""
    if isinstance(value, Decimal):
        text = str(value)  # Quicker than a format, but it may have an exponent.
        return f"{value:f}" if "E" in text or type(value) is not Decimal else text
    if isinstance(value, int | float):
        return str(value).lower()
    spelling = spelling_of(value)
    if spelling and spelling.dialect and _HAS_OFFSET.search(spelling.text):
        return spelling.text
    for kind, codec in TIMES.items():
        if isinstance(value, kind):
            return codec.format(value, Check(strict=False))
    if isinstance(value, bytes):
        return base64.b64encode(value).decode()
    if isinstance(value, XmlElement):
        return value.xml
    return json_of(value) if isinstance(value, list | tuple | dict) else str(value)


def json_of(value: object) -> str:
    if type(value) in (int, Decimal):
        return text_of(value)
    text = _ENCODER.encode(json_value(value)).decode()
    return UNPRINTABLE.sub(lambda found: f"\\u{ord(found[0]):04x}", text)


def json_value(value: object) -> object:
    if value is None or type(value) in (str, int, bool):
        return value
    if isinstance(value, XmlModel | JsonModel):
        return json_value(plain(value, exact=True))
    if isinstance(value, dict):
        return {name: json_value(item) for name, item in value.items()}
    if isinstance(value, list | tuple):
        return [json_value(item) for item in value]
    is_finite = is_number(value) and (not isinstance(value, float) or math.isfinite(value))
    return msgspec.Raw(text_of(value)) if is_finite else text_of(value)
