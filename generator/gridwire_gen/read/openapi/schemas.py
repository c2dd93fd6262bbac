"""JSON Schemas as IR types. `allOf` is flattened: a record repeats its bases' fields."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from graphlib import CycleError, TopologicalSorter
from typing import Any, Literal

from ... import ir
from ...errors import InputError, Problem
from .. import patterns
from . import scalars
from .document import Object
from .flaws import Flaws
from .keywords import Place, Schema
from .parts import (
    Parts,
    allowed_values,
    default_of,
    doc_of,
    examples_of,
    json_types,
    nothing_in_common,
    of_type,
    required_names,
)
from .unions import Unions
from .vocabulary import CHOICES, NUMBERS

NOTHING = ir.Union(())
"""What is left of a schema that allows only null."""

_FORBIDDEN = "(forbidden)"
"""No schema that was read has this key."""
_BOUNDED = {"string", "number", "integer"}
_BOUNDS = {*NUMBERS, "pattern", "minLength", "maxLength"} - {"multipleOf"}


class Schemas:
    def __init__(self, document: Object, flaws: Flaws) -> None:
        self.parts = Parts(document, flaws)
        self._components = document["components"]["schemas"]
        self._flaws = flaws
        self._unions = Unions(self.parts, self, flaws)
        self._definitions: dict[str, ir.Definition] = {}
        self._begun: set[str] = set()

    def read_all(self) -> dict[str, ir.Type]:
        named: dict[str, ir.Type] = {}
        for name in self.parts.names:
            with self._flaws.blaming(self._components, name):
                schema = self.parts.component(name)
                type_ = self._without_null([schema], schema.place)
                if type_ == NOTHING:
                    named[name] = ir.Nullable(NOTHING)
                    continue
                if type_ != ir.Ref(schema.place.key) or schema.place.key not in self._definitions:
                    self._definitions[schema.place.key] = ir.Alias(
                        **_identity(schema.place, [schema]), type=type_
                    )
                named[name] = self._nullable(ir.Ref(schema.place.key), [schema])
        return named

    def finished(self) -> dict[str, ir.Definition]:
        aliases = {k: d for k, d in self._definitions.items() if isinstance(d, ir.Alias)}
        aliases = {k: self._without_recursion(a, aliases) for k, a in aliases.items()}
        self._definitions |= aliases
        try:
            TopologicalSorter({k: ir.references(a.type) for k, a in aliases.items()}).prepare()
        except CycleError as error:
            alias = aliases[error.args[1][0]]
            what = "a schema that contains itself other than in an object or an array"
            cause = f"{what} is not supported"
            self._flaws.note(self._components, alias.place[0], alias.position, cause)
        return dict(sorted(self._definitions.items()))

    def _without_recursion(self, alias: ir.Alias, aliases: dict[str, ir.Alias]) -> ir.Alias:
        """Only a class can hold its own kind. An array or a map that would holds any JSON."""

        def leads_back(type_: ir.Type) -> bool:
            keys = list(ir.references(type_))
            for key in (key for key in keys if key in aliases):
                keys += set(ir.references(aliases[key].type)).difference(keys)
            return alias.key in keys

        def cut(type_: ir.Type) -> ir.Type:
            if isinstance(type_, ir.Union):
                return replace(type_, branches=tuple(map(cut, type_.branches)))
            if not isinstance(type_, ir.ListOf | ir.MapOf) or not leads_back(type_.item):
                return type_
            effect = "what its arrays and maps hold is a JsonValue, and is not checked"
            self._flaws.problems.warn(alias.position, f"{alias.place[0]} contains itself", effect)
            return replace(type_, item=ir.Anything(is_recursion=True))

        return replace(alias, type=cut(alias.type))

    def type_of(self, schemas: Sequence[Schema], place: Place) -> ir.Type:
        """The type of a value to which all these schemas apply."""
        return self._nullable(self._without_null(schemas, place), schemas)

    def _nullable(self, type_: ir.Type, schemas: Sequence[Schema]) -> ir.Type:
        is_nullable = self.parts.allow_null(schemas) and not isinstance(type_, ir.Anything)
        return ir.Nullable(type_) if is_nullable or type_ == NOTHING else type_

    def _without_null(self, schemas: Sequence[Schema], place: Place) -> ir.Type:
        if self.parts.allow_only_null(schemas):
            return NOTHING
        shallow = self.parts.of(schemas, follow=False)
        targets = {part.target for part in shallow if part.target}
        if len(targets) == 1 and not any(part.says_more_than("type") for part in shallow):
            return ir.Ref(f"schema {targets.pop()}")
        parts = self.parts.of(schemas)
        return self._unions.union(parts, place) or self.plain(parts, place)

    def plain(self, parts: Sequence[Schema], place: Place) -> ir.Type:
        """The type of flattened parts, whatever alternatives they list."""
        names = json_types(parts)
        if allowed_values(parts) == []:
            enums = [part for part in parts if part.values is not None]
            error = nothing_in_common(enums, "enum")
            if len(names) == 1 and len(enums) == 1:
                raise error
            cause = error.problems[0].cause
            self._flaws.warn(parts[-1].source, "enum", cause, "the enums are ignored")
        values = allowed_values(parts) or ()
        listed = [name for name in names if of_type(values, name)] or names
        branches = [
            self._of_json_type(name, parts, place if len(names) == 1 else place.below(name))
            for name in listed
        ]
        if not branches:
            return ir.Anything()
        return branches[0] if len(branches) == 1 else ir.Union(tuple(branches))

    def _of_json_type(self, name: str, parts: Sequence[Schema], place: Place) -> ir.Type:
        values = of_type(allowed_values(parts) or (), name)
        enums = [part for part in parts if part.values is not None]
        if allowed_values(parts) and not values and len(json_types(parts)) == 1:
            raise enums[-1].source.error("enum", f"none of the enum's values is of type {name}")
        if name == "string" and values:
            return self.enumeration([ir.EnumValue(v) for v in dict.fromkeys(values)], parts, place)
        if name == "string":
            return scalars.text(parts, self._flaws)
        if name == "boolean":
            return scalars.boolean(values)
        if name in ("integer", "number"):
            return scalars.number(parts, values, self._flaws, whole=name == "integer")
        if values:
            keyword = "const" if "const" in enums[-1].source else "enum"
            self._flaws.unsupported("enum of arrays or objects", enums[-1].source, keyword)
        return self._array(parts, place) if name == "array" else self._object(parts, place)

    def enumeration(
        self, values: Sequence[ir.EnumValue], parts: Sequence[Schema], place: Place
    ) -> ir.Ref:
        """An enumeration of those values that all the parts allow."""
        limits = scalars.text(parts, self._flaws)
        listed = allowed_values(parts)
        texts = None if listed is None else set(of_type(listed, "string"))
        values = [v for v in values if texts is None or v.value in texts]
        kept = tuple(v for v in values if patterns.meets(v.value, limits))
        if not kept:
            cause = "none of the enum's values meets the limits beside it"
            raise parts[-1].source.error("enum", cause)
        self._definitions[place.key] = ir.Enumeration(**_identity(place, parts), values=kept)
        return ir.Ref(place.key)

    def _array(self, parts: Sequence[Schema], place: Place) -> ir.ListOf:
        is_empty = any(
            p.source.get("items") is False and "prefixItems" not in p.source for p in parts
        )
        return ir.ListOf(
            self._under(parts, "items", "item", place),
            min_items=scalars.highest(part.keywords.minItems for part in parts) or 0,
            max_items=0 if is_empty else scalars.lowest(part.keywords.maxItems for part in parts),
            unique=any(part.keywords.uniqueItems for part in parts),
        )

    def _under(self, parts: Sequence[Schema], keyword: str, word: str, place: Place) -> ir.Type:
        """The type under a keyword that several parts may have."""
        found = [
            schema
            for part in parts
            if part.source.get(keyword) is not False
            for schema in self.parts.below(part, keyword, part.place.below(word, f"({word})"))
        ]
        if not found:
            return ir.Anything()
        return self.type_of(found, self._place_of(found, place.below(word, f"({word})")))

    def _place_of(self, schemas: Sequence[Schema], otherwise: Place) -> Place:
        """An inherited inline type keeps the name that it has in its base."""
        limiting = [
            schema
            for schema in schemas
            if any(p.target or p.says_more_than() for p in self.parts.of([schema], follow=False))
        ]
        return limiting[0].place if len(limiting) == 1 else otherwise

    def members(self, parts: Sequence[Schema]) -> dict[str, list[Schema]]:
        """For each declared member of an object, all the schemas that apply to it."""
        members: dict[str, list[Schema]] = {}
        for part in parts:
            for name, node in part.properties.items():
                position = part.properties.position_of(name)
                schema = self.parts.schema(node, part.place.below(name), position)
                members.setdefault(name, []).append(schema)
        # `additionalProperties` knows only the members that are declared right beside it.
        for part in parts:
            if isinstance(node := part.source.get("additionalProperties"), Object):
                rest = self.parts.schema(node, part.place.below("value", "(value)"), node.position)
                for name in members.keys() - part.properties:
                    members[name] = self._narrowed(members[name], rest, part)
        return members

    def _narrowed(self, schemas: list[Schema], rest: Schema, holder: Schema) -> list[Schema]:
        """A member takes on bounds, but keeps the Python type that its own schema gives it."""
        own = self.parts.of(schemas)
        types, known = set(json_types(own)), {id(part.source) for part in own}
        is_plain = bool(types) and types <= _BOUNDED and allowed_values(own) is None
        is_plain &= not any(part.has(*CHOICES) for part in own)
        for part in (part for part in self.parts.of([rest]) if id(part.source) not in known):
            bounds = {k: v for k, v in part.source.items() if k in _BOUNDS and is_plain}
            allowed = set(part.types or ())
            allowed |= {"integer"} if "number" in allowed else set()
            may_fit = allowed & {*types, "null"} or ("number" in types and "integer" in allowed)
            if types and allowed and not may_fit:
                mark = part.source.with_members([(_FORBIDDEN, True)])
                return [Schema.of(mark, part.place), *schemas]
            has_step = any("multipleOf" in other.source for other in own)
            if is_plain and not has_step and "integer" in allowed and "number" in types - allowed:
                bounds["multipleOf"] = 1
                allowed.add("number")
            is_type_met = not allowed or (types and types <= allowed)
            if not is_type_met or part.says_more_than("type", *bounds):
                cause = "additionalProperties also limits a member that is declared elsewhere"
                effect = "not all of it is checked"
                self._flaws.warn(holder.source, "additionalProperties", cause, effect)
            if bounds:
                limits = Schema.of(part.source.with_members(bounds.items()), part.place)
                schemas = [limits, *schemas]
        return schemas

    def _object(self, parts: Sequence[Schema], place: Place) -> ir.Type:
        members = self.members(parts)
        required = required_names(parts)
        rest_keyword = "additionalProperties"
        if not any(rest_keyword in part.source for part in parts):
            rest_keyword = "unevaluatedProperties"
        closed = any(part.source.get(rest_keyword) is False for part in parts)
        least = scalars.highest(part.keywords.minProperties for part in parts) or 0
        most = scalars.lowest(part.keywords.maxProperties for part in parts)
        if not members and not required and not closed:
            return ir.MapOf(self._under(parts, rest_keyword, "value", place), least, most)
        if place.key in self._begun:
            return ir.Ref(place.key)
        for part in parts:
            for keyword in ("minProperties", "maxProperties"):
                is_met = keyword == "minProperties" and least <= len(set(required))
                if keyword in part.source and not is_met:
                    construct = "minProperties or maxProperties beside properties"
                    self._flaws.unsupported(construct, part.source, keyword)
        self._begun.add(place.key)
        try:
            rest = self._under(parts, rest_keyword, "value", place)
            fields = self._fields(members, required, place)
        except InputError:
            # Whatever else has this object must fail as well.
            self._begun.remove(place.key)
            raise
        position = parts[-1].source.position
        for name in dict.fromkeys(required):
            if name not in members:
                fields.append(ir.Field(name, ir.Role.MEMBER, rest, True, position))
        if not closed and not isinstance(rest, ir.Anything):
            role, others = ir.Role.OTHER_MEMBERS, ir.MapOf(rest)
            fields.append(ir.Field("additional properties", role, others, False, position))
        is_open = not closed and any(rest_keyword in part.source for part in parts)
        self._definitions[place.key] = ir.Record(
            **_identity(place, parts),
            fields=tuple(fields),
            closed=closed,
            open=is_open and isinstance(rest, ir.Anything),
        )
        return ir.Ref(place.key)

    def member_type(self, name: str, schemas: Sequence[Schema], holder: Place) -> ir.Type:
        return self.type_of(schemas, self._place_of(schemas, holder.below(name)))

    def _fields(
        self, members: dict[str, list[Schema]], required: Sequence[str], holder: Place
    ) -> list[ir.Field]:
        fields: list[ir.Field] = []
        problems: list[Problem] = []
        for name, schemas in members.items():
            try:
                fields.append(self._field(name, schemas, name in required, holder))
            except InputError as error:
                problems += error.problems
        if problems:
            raise InputError.of(problems)
        return fields

    def _field(self, name: str, schemas: list[Schema], required: bool, holder: Place) -> ir.Field:
        parts = self.parts.of(schemas)
        only_in: Literal["request", "reply"] | None = None
        if any(part.keywords.readOnly for part in parts):
            only_in = "reply"
        elif any(part.keywords.writeOnly for part in parts):
            only_in = "request"
        return ir.Field(
            name,
            ir.Role.MEMBER,
            self.member_type(name, schemas, holder),
            required and only_in is None,
            schemas[-1].source.position,
            aliases=tuple(alias for schema in schemas for alias in aliases_of(schema.source)),
            doc=doc_of(self.parts.of(schemas, follow=False)),
            default=default_of(parts),
            examples=examples_of(parts),
            required_in=only_in if required else None,
            only_in=only_in,
            forbidden=any(_FORBIDDEN in part.source for part in parts),
        )


def _identity(place: Place, parts: Sequence[Schema]) -> dict[str, Any]:
    position = parts[-1].source.position
    return {"key": place.key, "place": place.words, "position": position, "doc": doc_of(parts)}


def as_argument(type_: ir.Type) -> ir.Type:
    """For an argument, None means absent, so it cannot also mean null."""
    type_ = type_.item if isinstance(type_, ir.Nullable) else type_
    return ir.Anything() if type_ == NOTHING else type_


def aliases_of(node: Object) -> list[str]:
    aliases = node.get("x-aliases", [])
    if not isinstance(aliases, list) or not all(isinstance(alias, str) for alias in aliases):
        raise node.error("x-aliases", "x-aliases must be a list of names")
    return aliases
