"""Widens the limits of one JSON schema just enough for a value."""

from __future__ import annotations

from decimal import ROUND_CEILING, ROUND_FLOOR, Context, Decimal
from typing import Any

from jsonschema import Draft202012Validator

from ..read.openapi.document import json_type
from ..read.openapi.vocabulary import NUMBERS
from .draft import Node, Seen, explain

_SIZES = ("minLength", "maxLength", "minItems", "maxItems", "minProperties", "maxProperties")
_LIMITS = ("enum", "const", "pattern", "uniqueItems", *NUMBERS, *_SIZES)
_INCLUSIVE = {"exclusiveMinimum": "minimum", "exclusiveMaximum": "maximum"}
_BITS = {"int32": 31, "int64": 63}


def broken_limits(schema: Node, value: Any) -> list[str]:
    """The keywords that refuse the value."""
    limits = {key: schema[key] for key in _LIMITS if key in schema}
    # The reader ignores an empty enum, and takes an array's for that of its items.
    values = limits.get("enum") or ()
    if not values or (isinstance(value, list) and not any(isinstance(v, list) for v in values)):
        limits.pop("enum", None)
    for key, inclusive in _INCLUSIVE.items():
        # Before OpenAPI 3.1, it is a flag beside the bound.
        if isinstance(limits.get(key), bool) and limits.pop(key) and inclusive in limits:
            limits[key] = limits.pop(inclusive)
    broken = [key for key, limit in limits.items() if _refuses(key, limit, value)]
    bits = _BITS.get(str(schema.get("format"))) if json_type(value) == "integer" else None
    return broken + (["format"] if bits and not -(2**bits) <= value < 2 ** bits else [])


def _refuses(key: str, limit: object, value: object) -> bool:
    try:
        return not Draft202012Validator({key: limit}).is_valid(value)
    except Exception:  # A limit that is itself flawed, which the reader has warned of.
        return False


def widen(schema: Node, seen: Seen) -> None:
    value = seen.value
    for key in broken_limits(schema, value):
        explain(schema, f"its {key} is too tight", seen.file)
        limit = schema.pop(key)
        if key in ("enum", "const"):
            schema["enum"] = [*limit, value] if key == "enum" else [limit, value]
        elif key in _SIZES:
            schema[key] = len(value)
        elif key == "multipleOf":
            places = min(int(Decimal(n).normalize().as_tuple().exponent) for n in (limit, value))
            schema[key] = Decimal(1).scaleb(places)
        elif key in NUMBERS:
            schema[_INCLUSIVE.get(key, key)] = _rounded(value, is_upper="max" in key.lower())
        elif limit == "int32" and key == "format":
            schema[key] = "int64"


def _rounded(value: int | Decimal, *, is_upper: bool) -> int | Decimal:
    """Outwards, to two digits. The overlay ships, and the value may be a participant's price."""
    bound = Context(prec=2, rounding=ROUND_CEILING if is_upper else ROUND_FLOOR).plus(value)
    return int(bound) if 0 <= int(bound.as_tuple().exponent) < 20 else bound
