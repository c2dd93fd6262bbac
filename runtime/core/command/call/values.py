"""A word from the command line or a file as a value. Nothing is guessed."""

from __future__ import annotations

import re
from datetime import date, datetime, time
from decimal import Decimal
from typing import Any

from ...codec.place import Check, Place, quoted, report
from ...errors import InvalidMessage
from ...scalars.base import Scalar
from ...scalars.compound import Either
from ...scalars.numbers import DecimalNumber, Float, Integer
from ...scalars.text import not_one_of
from ..output.cells import TIMES
from .shapes import SCALARS, Shape

_CODECS: dict[type, Scalar[Any]] = {
    int: Integer(),
    Decimal: DecimalNumber(),
    float: Float(),
    **TIMES,
}
TRUTHS = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}
_EXPECTED = {
    bool: "true or false",
    int: "a whole number",
    Decimal: "a number such as -1200.5",
    float: "a number such as -1200.5",
    datetime: "a time such as 2026-03-08T14:30:00-05:00",
    date: "a date such as 2026-03-08",
    time: "a time of day such as 14:30:00",
}
_PLAIN_NUMBER = re.compile(r"-?(?:0|[1-9][0-9]*)(?:\.[0-9]+)?")


def value_of(text: str, shape: Shape, at: Place) -> object:
    if text in shape.choices:
        return shape.choices[text]
    in_any_case = [value for name, value in shape.choices.items() if name.lower() == text.lower()]
    if len(in_any_case) == 1 and str not in shape.scalars:
        return in_any_case[0]
    for kind in sorted(shape.scalars, key=SCALARS.index):
        if (value := _as(kind, text, is_only_kind=len(shape.scalars) == 1)) is not None:
            if kind in (int, Decimal, float) and str in shape.scalars:
                return value if _PLAIN_NUMBER.fullmatch(text) else text  # 007 keeps its zeros.
            return value
    if shape.scalars:
        expected = dict.fromkeys([*shape.choices, *(_EXPECTED[kind] for kind in shape.scalars)])
        report(at, f"{quoted(text)} is not {' or '.join(expected)}")
    else:
        report(at, not_one_of(quoted(text), tuple(shape.choices)))
    return None


def codec_of(shape: Shape) -> Scalar[Any] | None:
    """Of a value that can only be a number, a date or a time."""
    kinds = (int, Decimal, float, date, datetime, time)  # A workbook's date is a time at midnight.
    codecs = [_CODECS[kind] for kind in kinds if kind in shape.scalars]
    if shape.choices or not codecs or len(codecs) < len(shape.scalars):
        return None
    return codecs[0] if len(codecs) == 1 else Either(*codecs)


def _as(kind: type, text: str, *, is_only_kind: bool) -> object:
    if kind is str:
        return text
    if kind is bool:
        return TRUTHS.get(text.lower()) if is_only_kind or text in ("true", "false") else None
    try:
        return Check(strict=False).run(lambda at: _CODECS[kind].parse(text, at))
    except InvalidMessage:
        return None
