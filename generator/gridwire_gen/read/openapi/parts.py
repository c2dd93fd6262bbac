"""Follows `$ref` and `allOf`, to find all the schemas that apply to one value."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import Any

from ...errors import InputError, Position
from ..sources import Sources
from .document import Object
from .keywords import Origin, Schema


class Parts:
    def __init__(self, document: Object, sources: Sources) -> None:
        self._sources = sources
        self._components: Object = document["components"]["schemas"]
        self._parsed: dict[tuple[int, Origin], Schema] = {}
        self.names = sorted(self._components)

    def schema(self, node: Any, place: Origin, holder: Position) -> Schema:
        if (id(node), place) not in self._parsed:
            self._parsed[id(node), place] = Schema.of(node, place, holder, self._sources)
        return self._parsed[id(node), place]

    def component(self, name: str) -> Schema:
        place = Origin(f"schema {name}", (name,))
        return self.schema(self._components[name], place, self._components.position_of(name))

    def below(self, schema: Schema, keyword: str, place: Origin | None = None) -> list[Schema]:
        """The schemas under a keyword, be it one or a list."""
        nodes = schema.source.get(keyword, [])
        nodes = nodes if isinstance(nodes, list) and keyword != "items" else [nodes]
        holder = schema.source.position_of(keyword)
        present = nodes if keyword in schema.source else []
        return [self.schema(node, place or schema.place, holder) for node in present]

    def of(self, schemas: Sequence[Schema], *, follow: bool = True) -> list[Schema]:
        """Bases come before what extends them. `follow=False` stops at references."""
        found = (part for schema in schemas for part in self._expand(schema, (), follow))
        return list({id(part.source): part for part in found}.values())

    def _expand(self, schema: Schema, chain: tuple[str, ...], follow: bool) -> Iterator[Schema]:
        if follow and (target := schema.target):
            if target in chain:
                raise InputError(schema.source.position, f"{target} is made of itself")
            yield from self._expand(self.component(target), (*chain, target), follow)
        for part in self.below(schema, "allOf"):
            yield from self._expand(part, chain, follow)
        yield schema

    def includes(self, schema: Schema, part: Schema) -> bool:
        return any(found.source is part.source for found in self.of([schema]))

    def allow_null(self, schemas: Sequence[Schema], within: tuple[int, ...] = ()) -> bool:
        parts = self.of(schemas)
        if any(part.keywords.nullable for part in parts):
            return True
        if (values := allowed_values(parts)) is not None:
            return None in values
        if declared := [part.types for part in parts if part.types]:
            return all("null" in types for types in declared)
        return any(
            self.allow_null([branch], (*within, id(part.source)))
            for part in parts
            if id(part.source) not in within
            for keyword in ("oneOf", "anyOf")
            for branch in self.below(part, keyword)
        )


def allowed_values(parts: Sequence[Schema]) -> list[Any] | None:
    lists = [part.values for part in parts if part.values is not None]
    return [v for v in lists[0] if all(v in other for other in lists)] if lists else None


def json_type(value: object) -> str:
    names = {str: "string", bool: "boolean", int: "integer", Decimal: "number", list: "array"}
    return "null" if value is None else names.get(type(value), "object")


def json_types(parts: Sequence[Schema]) -> list[str]:
    """The JSON types, null aside, that all the parts allow. Empty if they do not say."""
    declared = [part.types for part in parts if part.types]
    values = allowed_values(parts)
    if declared:
        offered = dict.fromkeys(name for types in declared for name in types)
        names = [
            name
            for name in offered
            if all(name in types or (name == "integer" and "number" in types) for types in declared)
        ]
        if not names:
            raise InputError(parts[-1].source.position, "its parts allow no type in common")
    elif values is not None:
        names = [json_type(value) for value in values]
    else:
        names = [name for part in parts for name in part.implied_types]
    unique = [name for name in dict.fromkeys(names) if name != "null"]
    return [name for name in unique if name != "integer" or "number" not in unique]
