"""Strings, numbers and booleans, under the limits of all the schemas that apply to them."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from decimal import ROUND_CEILING, ROUND_FLOOR, Decimal
from typing import TypeVar

from ... import ir
from ...errors import InputError
from .. import patterns
from .flaws import Flaws
from .keywords import Schema, wire_text

N = TypeVar("N", int, Decimal)

_TEXT_FORMATS = {
    "date-time": ir.Kind.DATE_TIME,
    "date": ir.Kind.DATE,
    "time": ir.Kind.TIME,
    "byte": ir.Kind.BASE64,
}
_INTEGER_BITS = {"int32": 32, "int64": 64}


def highest(values: Iterable[N | None]) -> N | None:
    return max((value for value in values if value is not None), default=None)


def lowest(values: Iterable[N | None]) -> N | None:
    return min((value for value in values if value is not None), default=None)


def text(parts: Sequence[Schema], flaws: Flaws) -> ir.Scalar:
    formats = [part.keywords.format for part in parts]
    formats += ["byte" for part in parts if part.source.get("contentEncoding") == "base64"]
    found = []
    for part in (part for part in parts if "pattern" in part.source):
        try:
            found.append(patterns.from_ecma(part.source["pattern"], part.source.position))
        except InputError as error:
            why = error.problems[0].cause
            flaws.unsupported("a pattern that Python cannot match", part.source, "pattern", why)
    return ir.Scalar(
        next((_TEXT_FORMATS[name] for name in formats if name in _TEXT_FORMATS), ir.Kind.TEXT),
        min_length=highest(part.keywords.minLength for part in parts) or 0,
        max_length=lowest(part.keywords.maxLength for part in parts),
        patterns=tuple(dict.fromkeys(found)),
        format=" and ".join(sorted({name for name in formats if name} - _TEXT_FORMATS.keys())),
    )


def boolean(values: Sequence[object]) -> ir.Scalar:
    return ir.Scalar(ir.Kind.BOOLEAN, allowed=_texts(values))


def number(
    parts: Sequence[Schema], values: Sequence[object], flaws: Flaws, *, whole: bool
) -> ir.Scalar:
    formats = {part.keywords.format for part in parts}
    minimum = highest(part.number("minimum") for part in parts)
    maximum = lowest(part.number("maximum") for part in parts)
    above = highest(part.number("exclusiveMinimum") for part in parts)
    below = lowest(part.number("exclusiveMaximum") for part in parts)
    kind = ir.Kind.FLOAT if formats & {"float", "double"} else ir.Kind.DECIMAL
    if whole:
        kind = ir.Kind.INTEGER
        for bits in (bits for name, bits in _INTEGER_BITS.items() if name in formats):
            minimum = highest([minimum, Decimal(-(2 ** (bits - 1)))])
            maximum = lowest([maximum, Decimal(2 ** (bits - 1) - 1)])
        minimum, below = (n and n.to_integral_value(ROUND_CEILING) for n in (minimum, below))
        maximum, above = (n and n.to_integral_value(ROUND_FLOOR) for n in (maximum, above))
    steps = list(dict.fromkeys(filter(None, (part.number("multipleOf") for part in parts))))
    if len(steps) > 1:
        second = next(part for part in parts if part.number("multipleOf") == steps[1])
        flaws.unsupported("a second multipleOf", second.source, "multipleOf")
    return ir.Scalar(
        kind,
        minimum=minimum,
        maximum=maximum,
        above=above,
        below=below,
        multiple_of=steps[0] if steps else None,
        allowed=_texts(values),
        format=" and ".join(sorted({name for name in formats if name} - _INTEGER_BITS.keys())),
    )


def _texts(values: Sequence[object]) -> tuple[str, ...]:
    return tuple(wire_text(value) or "" for value in values)
