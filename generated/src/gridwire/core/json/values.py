"""Codecs for JSON arrays, maps, nulls, and members that may be anything."""

from __future__ import annotations

import math
import sys
from decimal import Decimal
from types import GeneratorType
from typing import Any

from ..codec.place import ABSENT, Place, beyond_schema, check_count, check_of, wrong_type
from ..lazy import cached_property
from ..model import NULL
from ..scalars.numbers import DecimalNumber, Integer
from ..scalars.numpy_numbers import from_numpy
from ..scalars.text import Text
from ..schema.types import ANYTHING, ListOf, MapOf, Nullable
from .source import Codec, Function, Inlined, Source
from .written import BATCH, as_read, pack

_TEXT, _INTEGER, _EXACT = Text(), Integer(), DecimalNumber()


class ListCodec:
    def __init__(self, described: ListOf, item: Codec) -> None:
        self._list = described
        self.item = item

    def takes(self, value: object) -> bool:
        return isinstance(value, list | tuple) and all(map(self.item.takes, value))

    @cached_property
    def load(self) -> Function:
        """The compiled reader. A long array comes to it as a generator, which parses as it goes."""
        source = Source(self=self, Generator=GeneratorType)
        lines = [
            "def function(nodes, at):",
            "    if type(nodes) is not list and type(nodes) is not Generator:",
            "        return self._not_an_array(nodes, at)",
            "    values = []",
            "    for node in nodes:",
            f"        values.append({source.load(self.item, '(at, len(values))')})",
            "    return values",
        ]
        return source.compiled("reader of an array", lines)

    def _not_an_array(self, node: object, at: Place) -> object:
        is_item = self._list.lone and node is not None and node is not ABSENT
        if is_item and check_of(at).direction != "request":
            return self.load([node], at)
        wrong_type(node, "an array", at)
        return None

    @cached_property
    def dump(self) -> Function:
        source = Source(self=self, wrong_type=wrong_type, pack=pack, check_unique=_check_unique)
        most = sys.maxsize if self._list.max_items is None else self._list.max_items
        node = source.dump(self.item, "(at, index)")
        ends_batch = f"index >= {BATCH} and not index % {BATCH}"
        lines = [
            "def function(values, at):",
            "    if type(values) is not list and not isinstance(values, list | tuple):",
            "        return wrong_type(values, 'a list', at)",
            f"    if not {self._list.min_items} <= len(values) <= {most}:",
            "        self.check_count(len(values), at)",
            "    nodes, index = [], 0",
            "    for value in values:",
            f"        if {ends_batch}: pack(nodes, at)" if most > BATCH else "",
            f"        nodes.append({node})",
            "        index += 1",
            "    check_unique(nodes, at)" if self._list.unique else "",
            "    return nodes",
        ]
        return source.compiled("writer of an array", lines)

    def check_count(self, count: int, at: Place) -> None:
        check_count(count, self._list.min_items, self._list.max_items, "item", at)


def _check_unique(nodes: list[object], at: Place) -> None:
    first: dict[object, int] = {}
    for index, node in enumerate(as_read(nodes) or ()):
        earlier = first.setdefault(_identity(node), index)
        if earlier != index:
            beyond_schema((at, index), f"repeats item {earlier}; the items must be unique")


def _identity(node: object) -> object:
    """A hashable stand-in that is equal for equal JSON: 1.0 is 1, and true is not."""
    if isinstance(node, dict):
        return frozenset((name, _identity(item)) for name, item in node.items())
    if isinstance(node, list):
        return tuple(map(_identity, node))
    if type(node) is int or type(node) is Decimal:
        # As bytes, since numbers can be chosen so that their hashes collide.
        return b"%x/%x" % node.as_integer_ratio()
    return node


class MapCodec:
    def __init__(self, described: MapOf, item: Codec) -> None:
        self._map = described
        self.item = item

    def takes(self, value: object) -> bool:
        return isinstance(value, dict)

    def load(self, node: object, at: Place, /) -> dict[str, Any] | None:
        if type(node) is not dict:
            wrong_type(node, "an object", at)
            return None
        return {name: self.item.load(item, (at, name)) for name, item in node.items()}

    def dump(self, value: object, at: Place, /) -> dict[str, object]:
        if not isinstance(value, dict):
            wrong_type(value, "a dict", at)
            return {}
        check_count(len(value), self._map.min_items, self._map.max_items, "member", at)
        return {
            _TEXT.format(name, at): self.item.dump(item, (at, str(name)))
            for name, item in value.items()
        }


class NullableCodec(Inlined):
    def __init__(self, described: Nullable, filled: Codec) -> None:
        self._null = described.null
        self.filled = filled

    def takes(self, value: object) -> bool:
        return value is None or value is NULL or self.filled.takes(value)

    def load(self, node: object, at: Place, /) -> object:
        return self._null if node is None else self.filled.load(node, at)

    def dump(self, value: object, at: Place, /) -> object:
        return None if value is None or value is NULL else self.filled.dump(value, at)

    def load_expression(self, source: Source, at: str) -> str:
        null = source.name("null", self._null)
        return f"({null} if node is None else {source.load(self.filled, at)})"

    def dump_expression(self, source: Source, at: str) -> str:
        null = source.name("null", NULL)
        return f"(None if value is None or value is {null} else {source.dump(self.filled, at)})"


class AnyCodec:
    def takes(self, value: object) -> bool:
        return value is None or isinstance(
            from_numpy(value), int | float | Decimal | str | list | dict
        )

    def load(self, node: object, at: Place, /) -> object:
        if node is ABSENT:
            wrong_type(node, "a value", at)
        return node

    def dump(self, value: object, at: Place, /) -> object:
        if value is None or value is NULL:
            return None
        value = from_numpy(value)
        if isinstance(value, bool) or (type(value) is float and math.isfinite(value)):
            return value
        for codec in (_TEXT, _INTEGER, _EXACT, ANY_OBJECT):
            if codec.takes(value):
                return codec.dump(value, at)
        if isinstance(value, list | tuple):
            return [self.dump(item, (at, index)) for index, item in enumerate(value)]
        wrong_type(value, "a JSON value", at)
        return None


ANY_VALUE = AnyCodec()
ANY_OBJECT = MapCodec(MapOf(ANYTHING), ANY_VALUE)
