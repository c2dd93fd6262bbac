"""Codecs for JSON arrays, maps, nulls, and members that may be anything."""

from __future__ import annotations

import math
from decimal import Decimal
from typing import Generic, Protocol, TypeVar, cast

import msgspec

from ..model import NULL, JsonValue
from ..place import ABSENT, Place, beyond_schema, check_count, wrong_type
from ..scalars.numbers import Exact, Integer
from ..scalars.text import Text

T = TypeVar("T")
N = TypeVar("N")
T_co = TypeVar("T_co", covariant=True)

_TEXT, _INTEGER, _EXACT = Text(), Integer(), Exact()


class Codec(Protocol[T_co]):
    def takes(self, value: object) -> bool:
        """Whether `value` is of this codec's Python type."""

    def load(self, data: object, at: Place, /) -> T_co:
        """The value of a parsed JSON node. It may take the node apart."""

    def dump(self, value: object, at: Place, /) -> object:
        """The value as a node that msgspec writes unchanged."""


class Array(Generic[T]):
    def __init__(
        self,
        item: Codec[T],
        *,
        min_items: int = 0,
        max_items: int | None = None,
        unique: bool = False,
    ) -> None:
        self.item = item
        self._min_items = min_items
        self._max_items = max_items
        self._unique = unique

    def takes(self, value: object) -> bool:
        return isinstance(value, list | tuple) and all(map(self.item.takes, value))

    def load(self, data: object, at: Place, /) -> list[T]:
        if type(data) is not list:
            wrong_type(data, "an array", at)
            return cast(list[T], None)
        load = self.item.load
        # In place, so that each parsed node is freed as soon as it has its model.
        for index, item in enumerate(data):
            data[index] = load(item, (at, index))
        return data

    def dump(self, value: object, at: Place, /) -> object:
        if not isinstance(value, list | tuple):
            wrong_type(value, "a list", at)
            return None
        self.check_count(len(value), at)
        dump = self.item.dump
        items = [dump(item, (at, index)) for index, item in enumerate(value)]
        if self._unique:
            _check_unique(items, at)
        return items

    def check_count(self, count: int, at: Place) -> None:
        check_count(count, self._min_items, self._max_items, "item", at)


def _check_unique(items: list[object], at: Place) -> None:
    first: dict[object, int] = {}
    for index, item in enumerate(items):
        earlier = first.setdefault(_identity(item), index)
        if earlier != index:
            beyond_schema((at, index), f"repeats item {earlier}; the items must be unique")


def _identity(node: object) -> object:
    """A hashable stand-in that is equal for equal JSON: 1.0 is 1, and true is not."""
    if isinstance(node, dict):
        return frozenset((name, _identity(item)) for name, item in node.items())
    if isinstance(node, list):
        return tuple(map(_identity, node))
    if isinstance(node, msgspec.Raw):
        return Decimal(bytes(node).decode() or "NaN")
    return (bool, node) if isinstance(node, bool) else node


class Map(Generic[T]):
    def __init__(self, item: Codec[T], *, min_items: int = 0, max_items: int | None = None) -> None:
        self._item = item
        self._min_items = min_items
        self._max_items = max_items

    def takes(self, value: object) -> bool:
        return isinstance(value, dict)

    def load(self, data: object, at: Place, /) -> dict[str, T]:
        if type(data) is not dict:
            wrong_type(data, "an object", at)
            return cast(dict[str, T], None)
        return {name: self._item.load(item, (at, name)) for name, item in data.items()}

    def dump(self, value: object, at: Place, /) -> dict[str, object]:
        if not isinstance(value, dict):
            wrong_type(value, "a dict", at)
            return {}
        check_count(len(value), self._min_items, self._max_items, "member", at)
        return {
            _TEXT.format(name, at): self._item.dump(item, (at, str(name)))
            for name, item in value.items()
        }


class Nullable(Generic[T, N]):
    def __init__(self, filled: Codec[T], null: N) -> None:
        self._filled = filled
        self._null = null

    def takes(self, value: object) -> bool:
        return value is None or value is NULL or self._filled.takes(value)

    def load(self, data: object, at: Place, /) -> T | N:
        return self._null if data is None else self._filled.load(data, at)

    def dump(self, value: object, at: Place, /) -> object:
        return None if value is None or value is NULL else self._filled.dump(value, at)


class Anything:
    def takes(self, value: object) -> bool:
        return value is None or isinstance(value, int | float | Decimal | str | list | dict)

    def load(self, data: object, at: Place, /) -> JsonValue:
        if data is ABSENT:
            wrong_type(data, "a value", at)
        return cast(JsonValue, data)

    def dump(self, value: object, at: Place, /) -> object:
        if value is None or value is NULL:
            return None
        if isinstance(value, bool) or (type(value) is float and math.isfinite(value)):
            return value
        for codec in (_TEXT, _INTEGER, _EXACT, ANY_OBJECT):
            if codec.takes(value):
                return codec.dump(value, at)
        if isinstance(value, list | tuple):
            return [self.dump(item, (at, index)) for index, item in enumerate(value)]
        wrong_type(value, "a JSON value", at)
        return None


ANYTHING = Anything()
ANY_OBJECT = Map(ANYTHING)
