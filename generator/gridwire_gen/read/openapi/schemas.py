"""JSON Schemas as IR types. `allOf` is flattened: a record repeats its bases' fields."""

from __future__ import annotations

from collections.abc import Sequence
from graphlib import CycleError, TopologicalSorter
from typing import Any, Literal

from ... import ir
from ...errors import InputError
from ..sources import Sources
from . import scalars
from .document import Object
from .keywords import Origin, Schema, wire_text
from .parts import Parts, allowed_values, json_type, json_types
from .unions import Unions


class Schemas:
    def __init__(self, document: Object, sources: Sources) -> None:
        self.parts = Parts(document, sources)
        self._sources = sources
        self._unions = Unions(self, sources)
        self._definitions: dict[str, ir.Definition] = {}
        self._begun: set[str] = set()

    def read_all(self) -> dict[str, ir.Type]:
        for name in self.parts.names:
            schema = self.parts.component(name)
            type_ = self._filled([schema], schema.place)
            if type_ != ir.Ref(schema.place.key) or schema.place.key not in self._definitions:
                self._definitions[schema.place.key] = ir.Alias(
                    **_identity(schema.place, [schema]), type=type_
                )
        return {
            name: self._nullable(ir.Ref(f"schema {name}"), [self.parts.component(name)])
            for name in self.parts.names
        }

    def finished(self) -> dict[str, ir.Definition]:
        aliases = {k: d for k, d in self._definitions.items() if isinstance(d, ir.Alias)}
        try:
            TopologicalSorter(
                {k: list(ir.references(a.type)) for k, a in aliases.items()}
            ).prepare()
        except CycleError as error:
            cause = (
                "a schema that contains itself other than in an object's member is not supported"
            )
            raise InputError(aliases[error.args[1][0]].position, cause) from None
        return dict(sorted(self._definitions.items()))

    def type_of(self, schemas: Sequence[Schema], place: Origin) -> ir.Type:
        """The type of a value to which all these schemas apply."""
        return self._nullable(self._filled(schemas, place), schemas)

    def _nullable(self, type_: ir.Type, schemas: Sequence[Schema]) -> ir.Type:
        is_nullable = self.parts.allow_null(schemas) and not isinstance(type_, ir.Anything)
        return ir.Nullable(type_) if is_nullable else type_

    def _filled(self, schemas: Sequence[Schema], place: Origin) -> ir.Type:
        """The type without null."""
        shallow = self.parts.of(schemas, follow=False)
        targets = {part.target for part in shallow if part.target}
        if len(targets) == 1 and not any(part.says_more_than("type") for part in shallow):
            return ir.Ref(f"schema {targets.pop()}")
        parts = self.parts.of(schemas)
        return self._unions.union(parts, place) or self.plain(parts, place)

    def plain(self, parts: Sequence[Schema], place: Origin) -> ir.Type:
        """The type of flattened parts, whatever alternatives they list."""
        names = json_types(parts)
        branches = [
            self._of_json_type(name, parts, place if len(names) == 1 else place.below(name))
            for name in names
        ]
        if not branches:
            return ir.Anything()
        return branches[0] if len(branches) == 1 else ir.Union(tuple(branches))

    def _of_json_type(self, name: str, parts: Sequence[Schema], place: Origin) -> ir.Type:
        listed = allowed_values(parts)
        fitting = ("integer", "number") if name in ("integer", "number") else (name,)
        values = [value for value in listed or () if json_type(value) in fitting]
        position = parts[-1].source.position
        if listed is not None and not values and len(json_types(parts)) == 1:
            raise InputError(position, f"none of the enum's values is of type {name}; quote them?")
        if name == "string":
            docs = [ir.EnumValue(value) for value in dict.fromkeys(values)]
            return self.enumeration(docs, parts, place) if values else scalars.text(parts)
        if name == "boolean":
            return scalars.boolean(values)
        if name in ("integer", "number"):
            return scalars.number(parts, values, self._sources, whole=name == "integer")
        if values:
            self._sources.unsupported("enum of arrays or objects", position)
        return self._array(parts, place) if name == "array" else self._object(parts, place)

    def enumeration(
        self, values: Sequence[ir.EnumValue], parts: Sequence[Schema], place: Origin
    ) -> ir.Ref:
        self._definitions[place.key] = ir.Enumeration(
            **_identity(place, parts), values=tuple(values)
        )
        return ir.Ref(place.key)

    def _array(self, parts: Sequence[Schema], place: Origin) -> ir.ListOf:
        return ir.ListOf(
            self._shared(parts, "items", "item", place),
            min_items=scalars.highest(part.keywords.minItems for part in parts) or 0,
            max_items=scalars.lowest(part.keywords.maxItems for part in parts),
            unique=any(part.keywords.uniqueItems for part in parts),
        )

    def _shared(self, parts: Sequence[Schema], keyword: str, word: str, place: Origin) -> ir.Type:
        """The type under a keyword that several parts may have."""
        found = [
            schema
            for part in parts
            if part.source.get(keyword) is not False
            for schema in self.parts.below(part, keyword, part.place.below(word, f"({word})"))
        ]
        if not found:
            return ir.Anything()
        return self.type_of(found, self._home(found, place.below(word, f"({word})")))

    def _home(self, schemas: Sequence[Schema], otherwise: Origin) -> Origin:
        """An inherited inline type keeps the name that it has in its base."""
        speaking = [
            s
            for s in schemas
            if any(p.target or p.says_more_than() for p in self.parts.of([s], follow=False))
        ]
        return speaking[0].place if len(speaking) == 1 else otherwise

    def _object(self, parts: Sequence[Schema], place: Origin) -> ir.Type:
        members: dict[str, list[Schema]] = {}
        for part in parts:
            properties: Object = part.source.get("properties", Object(part.source.position))
            for name, node in properties.items():
                schema = self.parts.schema(
                    node, part.place.below(name), properties.position_of(name)
                )
                members.setdefault(name, []).append(schema)
        required = [name for part in parts for name in part.keywords.required]
        rest_keyword = "additionalProperties"
        if not any(rest_keyword in part.source for part in parts):
            rest_keyword = "unevaluatedProperties"
        closed = any(part.source.get(rest_keyword) is False for part in parts)
        least = scalars.highest(part.keywords.minProperties for part in parts) or 0
        most = scalars.lowest(part.keywords.maxProperties for part in parts)
        if not members and not required and not closed:
            return ir.MapOf(self._shared(parts, rest_keyword, "value", place), least, most)
        if place.key not in self._begun:
            self._begun.add(place.key)
            position = parts[-1].source.position
            if least > len(set(required)) or most is not None:
                self._sources.unsupported(
                    "minProperties or maxProperties beside properties", position
                )
            rest = self._shared(parts, rest_keyword, "value", place)
            fields = [
                self._field(name, found, name in required, place) for name, found in members.items()
            ]
            for name in dict.fromkeys(required):
                if name not in members:
                    fields.append(ir.Field(name, ir.Role.MEMBER, rest, True, position))
            if not closed and not isinstance(rest, ir.Anything):
                fields.append(
                    ir.Field(
                        "additional properties",
                        ir.Role.OTHER_MEMBERS,
                        ir.MapOf(rest),
                        False,
                        position,
                    )
                )
            self._definitions[place.key] = ir.Record(
                **_identity(place, parts), fields=tuple(fields), closed=closed
            )
        return ir.Ref(place.key)

    def _field(self, name: str, schemas: list[Schema], required: bool, holder: Origin) -> ir.Field:
        parts = self.parts.of(schemas)
        only_in: Literal["request", "reply"] | None = None
        if any(part.keywords.readOnly for part in parts):
            only_in = "reply"
        elif any(part.keywords.writeOnly for part in parts):
            only_in = "request"
        return ir.Field(
            name,
            ir.Role.MEMBER,
            self.type_of(schemas, self._home(schemas, holder.below(name))),
            required and only_in is None,
            schemas[-1].source.position,
            aliases=tuple(alias for schema in schemas for alias in aliases_of(schema.source)),
            doc=doc_of(self.parts.of(schemas, follow=False)),
            default=default_of(parts),
            required_in=only_in if required else None,
            only_in=only_in,
        )


def _identity(place: Origin, parts: Sequence[Schema]) -> dict[str, Any]:
    position = parts[-1].source.position
    return {"key": place.key, "place": place.words, "position": position, "doc": doc_of(parts)}


def doc_of(parts: Sequence[Schema]) -> str:
    return next((part.doc for part in reversed(parts) if part.doc), "")


def default_of(parts: Sequence[Schema]) -> str | None:
    return next(
        (wire_text(p.source["default"]) for p in reversed(parts) if "default" in p.source), None
    )


def aliases_of(node: Object) -> list[str]:
    aliases = node.get("x-aliases", [])
    if not isinstance(aliases, list) or not all(isinstance(alias, str) for alias in aliases):
        raise InputError(node.position_of("x-aliases"), "x-aliases must be a list of names")
    return aliases
