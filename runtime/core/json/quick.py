"""The quick lane for JSON: msgspec checks a message's structure and types in C."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from decimal import Decimal
from functools import cached_property
from typing import Any, Generic, NoReturn, TypeAlias, TypeVar

import msgspec

from ..limits import LIMITS
from ..quick import MEMO_SIZE, QUICK, Unusual
from ..scalars.numbers import Exact, Float, Integer, bounded_decimal
from .screening import check_nesting, check_parsed
from .values import Codec

T = TypeVar("T")
U = TypeVar("U")

_ENCODER = msgspec.json.Encoder()


class Wire(msgspec.Struct, gc=False, forbid_unknown_fields=True):
    """An object as it is on the wire."""


Maker: TypeAlias = Callable[..., Any]
"""A wire's class as writers use it: what the codecs return has no static type."""


class Writers(dict[type, Callable[[object], object]]):
    """Those of a union, by model."""

    def __missing__(self, model: type) -> NoReturn:
        raise Unusual


class Lane(Generic[T]):
    def __init__(
        self, wire: object, read: Callable[[Any], T], write: Callable[[Any], object], depth: float
    ) -> None:
        """`depth` is the most levels that `wire` can have. Within the limit, it spares a check."""
        self._depth = depth
        self._wire = wire
        self._read = read
        self._write = write

    @cached_property
    def _decoder(self) -> msgspec.json.Decoder[Any]:
        return msgspec.json.Decoder(self._wire, float_hook=bounded_decimal)

    def decode(self, data: bytes, *, strict: bool, outer: int = 0) -> T:
        if outer + self._depth > LIMITS.nesting:
            check_nesting(data, outer)
        try:
            wire = self._decoder.decode(data)
            check_parsed(data, wire)
            value = self._read(wire)
            del wire
            if strict:
                self._write(value)
        except (ValueError, ArithmeticError, RecursionError):
            raise Unusual from None
        return value

    def encode(self, value: object) -> bytes:
        try:
            return _ENCODER.encode(self._write(value))
        except (ValueError, TypeError, RecursionError):
            raise Unusual from None


LANES: dict[Codec[Any], Lane[Any]] = {}
"""By the careful codec that each stands in for."""


def register(lanes: Mapping[Codec[Any], Lane[Any]]) -> None:
    LANES.update(lanes)


def time_writer(codec: Codec[Any]) -> Callable[[object], object]:
    """Remembers by identity: equal times may differ in their offsets."""
    known: dict[int, tuple[object, object]] = {}

    def write(value: object) -> object:
        entry = known.get(id(value))
        if entry is None:
            if len(known) >= MEMO_SIZE:
                known.clear()
            # With the value, so that no other object gets its id.
            entry = known[id(value)] = (value, codec.dump(value, QUICK))
        return entry[1]

    return write


def number_writer(codec: Integer | Float) -> Callable[[object], object]:
    # Beyond these a float is written with an exponent, which msgspec spells in its own way.
    low, high = codec.plain_range() or (math.inf, -math.inf)
    low, high = max(low, -1e15), min(high, 1e15)
    positive, negative = max(low, 1e-4), min(high, -1e-4)

    def write_integer(value: object) -> object:
        if type(value) is int and low <= value <= high:
            return value
        return codec.dump(value, QUICK)

    def write_float(value: object) -> object:
        if type(value) is float and (positive <= value <= high or low <= value <= negative):
            return int(value) if value.is_integer() else value
        return write_integer(value)

    return write_float if isinstance(codec, Float) else write_integer


_EXACT = Exact()


def decimal(node: object) -> Decimal:
    return node if type(node) is Decimal else _EXACT.load(node, QUICK)


def converted(read: Callable[[T], U], items: list[T]) -> list[U]:
    """In place, so that each large item is freed as soon as it has its model."""
    results: list[Any] = items
    for index, item in enumerate(items):
        results[index] = read(item)
    return results


def counted(items: list[T], least: int, most: float) -> list[T]:
    if type(items) is list and least <= len(items) <= most:
        return items
    raise Unusual


def packed(node: object) -> msgspec.Raw:
    """A large item as bytes at once, so that its many small objects do not pile up."""
    return msgspec.Raw(_ENCODER.encode(node))
