"""Follows `$ref` and `allOf`, to find all the schemas that apply to one value."""

from __future__ import annotations

import json
from collections.abc import Hashable, Iterator, Sequence
from typing import Any

from ...errors import InputError, Position
from .document import OVERLAY, Object, json_type, shown
from .flaws import Flaws
from .keywords import EXAMPLES, Place, Schema, wire_text
from .vocabulary import CHOICES, KEYWORDS, LIMITS, UNCHECKED, meant_keyword


class Parts:
    def __init__(self, document: Object, flaws: Flaws) -> None:
        self._flaws = flaws
        self._is_3_0 = str(document.get("openapi")).startswith("3.0")
        self._components: Object = document["components"]["schemas"]
        self._parsed: dict[tuple[int, Place], Schema] = {}
        for name in self._flawless():
            # Before any union searches all components for its subtypes.
            with flaws.blaming(self._components, name):
                self.of([self.component(name)])
        self.names = self._flawless()
        """The components that have no flaw."""

    def _flawless(self) -> list[str]:
        names = sorted(self._components)
        return [name for name in names if not self._flaws.reached_from(self._components, name)]

    def schema(self, node: Object | bool, place: Place, holder: Position) -> Schema:
        if node is False:
            raise InputError(holder, "a schema that allows nothing is not supported", OVERLAY)
        if (id(node), place) not in self._parsed:
            schema = Schema.of(Object(holder) if node is True else node, place)
            self._parsed[id(node), place] = schema
            for key in schema.source:
                if key in UNCHECKED:
                    self._flaws.unsupported(key, schema.source, key)
                elif key not in KEYWORDS and not key.startswith("x-"):
                    why = f"did you mean {meant_keyword(key)}?"
                    self._flaws.unsupported(key, schema.source, key, why)
            if self._is_3_0 and schema.target and schema.says_more_than():
                self._parsed[id(node), place] = self._without_contradiction(schema)
        return self._parsed[id(node), place]

    def _without_contradiction(self, schema: Schema) -> Schema:
        """OpenAPI 3.0 ignores the limits beside a `$ref`. Here they count, if a value can fit."""
        if not _contradict(self.of([schema])):
            return schema
        for key in [key for key in schema.source if key in LIMITS and key != "$ref"]:
            cause = f"{key} stands beside $ref, and does not fit {schema.target}"
            self._flaws.warn(schema.source, key, cause, "it is ignored, as OpenAPI 3.0 says")
            del schema.source[key]
        return Schema.of(schema.source, schema.place)

    def component(self, name: str) -> Schema:
        place = Place(f"schema {name}", (name,))
        return self.schema(self._components[name], place, self._components.position_of(name))

    def below(self, schema: Schema, keyword: str, place: Place | None = None) -> list[Schema]:
        """The schemas under a keyword, be it one or a list."""
        nodes = schema.source.get(keyword, [])
        return [
            self.schema(node, place or schema.place, schema.source.position_of(keyword))
            for node in (nodes if isinstance(nodes, list) else [nodes])
        ]

    def of(self, schemas: Sequence[Schema], *, follow: bool = True) -> list[Schema]:
        """Bases come before what extends them. `follow=False` stops at references."""
        followed: set[str] = set()

        def expand(schema: Schema, chain: tuple[str, ...]) -> Iterator[Schema]:
            if (target := schema.target) in chain:
                raise InputError(schema.source.position, f"{target} is made of itself", OVERLAY)
            if follow and target and target not in followed:
                followed.add(target)
                yield from expand(self.component(target), (*chain, target))
            for part in self.below(schema, "allOf"):
                yield from expand(part, chain)
            yield schema

        found = (part for schema in schemas for part in expand(schema, ()))
        return list({id(part.source): part for part in found}.values())

    def includes(self, schema: Schema, part: Schema) -> bool:
        return any(found.source is part.source for found in self.of([schema]))

    def allow_null(self, schemas: Sequence[Schema], seen: set[int] | None = None) -> bool:
        """`seen` has the unions that were searched already."""
        parts = self.of(schemas)
        if any(part.keywords.nullable for part in parts):
            return True
        if (values := allowed_values(parts)) is not None:
            return None in values
        if declared := [part.types for part in parts if part.types]:
            return all("null" in types for types in declared)
        seen = set() if seen is None else seen
        unseen = [part for part in parts if id(part.source) not in seen]
        seen.update(id(part.source) for part in unseen)
        return any(
            self.allow_null([branch], seen)
            for part in unseen
            for keyword in CHOICES
            for branch in self.below(part, keyword)
        )

    def allow_only_null(self, schemas: Sequence[Schema], around: Sequence[Schema] = ()) -> bool:
        """`around` are the parts of the unions of which these schemas are an option."""
        own = self.of(schemas)
        parts = [*around, *own]
        if allowed_values(parts) == [None] or any(part.types == ["null"] for part in own):
            return True
        return any(
            all(self.allow_only_null([option], parts) for option in self.below(part, keyword))
            for part in own
            for keyword in CHOICES
            if keyword in part.source and not any(part.source is p.source for p in around)
        )


def required_names(parts: Sequence[Schema]) -> list[str]:
    return [name for part in parts for name in part.keywords.required]


def doc_of(parts: Sequence[Schema]) -> str:
    return next((part.doc for part in reversed(parts) if part.doc), "")


def default_of(parts: Sequence[Schema]) -> str | None:
    defaults = [part.source["default"] for part in parts if "default" in part.source]
    return wire_text(defaults[-1]) if defaults else None


def examples_of(parts: Sequence[Schema]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(text for part in parts for text in part.source.get(EXAMPLES, ())))


def is_binary(parts: Sequence[Schema]) -> bool:
    return any(part.keywords.format == "binary" for part in parts)


def allowed_values(parts: Sequence[Schema]) -> list[Any] | None:
    lists = [part.values for part in parts if part.values is not None]
    others = [set(map(_comparable, values)) for values in lists[1:]]
    return [v for v in lists[0] if all(_comparable(v) in o for o in others)] if lists else None


def _comparable(value: object) -> Hashable:
    """In JSON, 1 equals 1.0 and does not equal true."""
    if isinstance(value, bool | list | Object):
        return (json.dumps(value, default=float, sort_keys=True),)
    return value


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
            raise nothing_in_common([part for part in parts if part.types], "type")
    elif values is not None:
        names = [json_type(value) for value in values]
    else:
        names = [name for part in parts for name in part.implied_types]
    unique = [name for name in dict.fromkeys(names) if name != "null"]
    return [name for name in unique if name != "integer" or "number" not in unique]


def _contradict(parts: Sequence[Schema]) -> bool:
    try:
        types = json_types(parts)
    except InputError:
        return True
    values = allowed_values(parts)
    return bool(types) and values is not None and not any(of_type(values, t) for t in types)


def of_type(values: Sequence[Any], name: str) -> list[Any]:
    fitting = ("integer", "number") if name in ("integer", "number") else (name,)
    return [value for value in values if json_type(value) in fitting]


def nothing_in_common(parts: Sequence[Schema], keyword: str) -> InputError:
    """For the parts that have a `type`, or those that have an `enum`."""
    said = []
    for part in parts:
        at = part.source.position_of(keyword)
        allowed = part.values if keyword == "enum" else part.types
        said.append(f"{shown(allowed)} at {at} ({at.pointer})")
    what = "value" if keyword == "enum" else "type"
    cause = f"the parts of an allOf or $ref have no {what} in common: {' and '.join(said)}"
    return parts[-1].source.error(keyword, cause)
