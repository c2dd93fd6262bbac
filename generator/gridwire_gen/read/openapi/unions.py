"""`oneOf`, `anyOf` and discriminators."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Protocol

from ... import ir
from ...errors import InputError
from .. import patterns
from . import scalars
from .document import OVERLAY, Object
from .flaws import Flaws
from .keywords import Place, Schema
from .parts import Parts, json_types, required_names
from .references import name_in
from .vocabulary import CHOICES


class Options(Protocol):
    """Makes the types of a union's options, which may be unions in turn."""

    def type_of(self, schemas: Sequence[Schema], place: Place) -> ir.Type: ...

    def plain(self, parts: Sequence[Schema], place: Place) -> ir.Type: ...

    def enumeration(
        self, values: Sequence[ir.EnumValue], parts: Sequence[Schema], place: Place
    ) -> ir.Ref: ...


class Unions:
    def __init__(self, parts: Parts, schemas: Options, flaws: Flaws) -> None:
        self._flaws = flaws
        self._parts = parts
        self._schemas = schemas

    def union(self, parts: Sequence[Schema], place: Place) -> ir.Type | None:
        """The union that these parts describe, if they describe one."""
        choices = [(part, key) for part in parts for key in CHOICES if key in part.source]
        choices = [choice for choice in choices if self._is_open(*choice, parts)]
        if not choices:
            return self._with_subtypes(parts, place)
        (holder, keyword), *others = choices
        for other, key in others:
            self._flaws.unsupported("a second oneOf or anyOf", other.source, key)
        options = self._parts.below(holder, keyword)
        nulls = sum(self._parts.allow_null([option]) for option in options)
        options = [o for o in options if not self._parts.allow_only_null([o])]
        if (values := self._constants(options)) is not None:
            return self._schemas.enumeration(values, parts, place)
        branches: list[ir.Type] = []
        named: dict[str, ir.Type] = {}
        for option, below in zip(options, self._places(options, place), strict=True):
            more = self._others_members(option, options, parts, below) if keyword == "anyOf" else []
            branch = self._branch(replace(option, place=below), [*parts, *more], holder)
            branches.append(branch.item if isinstance(branch, ir.Nullable) else branch)
            named[option.target or self._own_tag(option, parts) or below.key] = branches[-1]
        if len(set(branches)) < 2:
            return branches[0] if branches else ir.Anything()
        union = ir.Union(
            tuple(dict.fromkeys(branches)), overlapping=keyword == "anyOf", options_with_null=nulls
        )
        return self._discriminated(union, parts, named)

    def _is_open(self, holder: Schema, keyword: str, parts: Sequence[Schema]) -> bool:
        """A subtype may extend the base that lists it. Then the choice is already made."""
        keys = {part.place.key for part in parts}
        return not any(f"schema {o.target}" in keys for o in self._parts.below(holder, keyword))

    def _constants(self, options: Sequence[Schema]) -> list[ir.EnumValue] | None:
        """A list of single texts is how a schema documents each value of an enumeration."""
        values = [option.values or [] for option in options]
        if not options or not all(len(v) == 1 and isinstance(v[0], str) for v in values):
            return None
        docs = {
            value: option.doc
            for (value,), option in zip(values, options, strict=True)
            if patterns.meets(value, scalars.text(self._parts.of([option]), self._flaws))
        }
        return [ir.EnumValue(value, doc) for value, doc in docs.items()]

    def _branch(self, option: Schema, parts: Sequence[Schema], holder: Schema) -> ir.Type:
        """One option, with whatever the schema around the union says of all of them."""
        own = self._parts.of([option])
        shared = [part for part in parts if part.says_more_than("type", "discriminator", *CHOICES)]
        is_complete = bool(json_types(own)) or any(part.has(*CHOICES) for part in own)
        if (is_complete and not shared) or self._parts.includes(option, holder):
            return self._schemas.type_of([option], option.place)
        around = map(_without_options, shared if any(part.types for part in own) else parts)
        return self._schemas.type_of([*around, option], option.place)

    def _others_members(
        self, option: Schema, options: Sequence[Schema], parts: Sequence[Schema], place: Place
    ) -> list[Schema]:
        """Under `unevaluatedProperties`, a value may have the members of any of the options."""
        limiting = next((part for part in parts if "unevaluatedProperties" in part.source), None)
        if limiting is None:
            return []
        own = {name for part in (*parts, *self._parts.of([option])) for name in part.properties}
        offered: dict[str, list[Object]] = {}
        for part in self._parts.of(options):
            for name, node in part.properties.items():
                if name not in own and node not in offered.setdefault(name, []):
                    offered[name].append(node)
        position = limiting.source.position
        members = {
            n: v[0] if len(v) == 1 else Object(position, [("anyOf", v)]) for n, v in offered.items()
        }
        source = Object(position, [("properties", Object(position, members.items()))])
        return [Schema.of(source, place)] if members else []

    def _places(self, options: Sequence[Schema], place: Place) -> list[Place]:
        """Each option is named for what sets it apart, so that adding one renames no other."""
        words = [self._word(option) for option in options]
        uses = Counter(words)
        if len(options) == 1:
            return [place]
        return [
            place.below(word, f"({word})" if uses[word] == 1 else f"({word} {number})")
            for number, word in enumerate(words)
        ]

    def _word(self, option: Schema) -> str:
        if name := option.target or option.keywords.title:
            return name
        parts = self._parts.of([option])
        members = {k: v for part in parts for k, v in part.properties.items()}
        tags = [tag for node in members.values() if (tag := _constant(node)) is not None]
        required = required_names(parts)
        return " ".join(tags[:1] or required or list(members) or json_types(parts) or ["value"])

    def _own_tag(self, option: Schema, parts: Sequence[Schema]) -> str | None:
        """The constant that an option has for the discriminator of these parts."""
        discriminators = (p.source["discriminator"] for p in parts if p.has("discriminator"))
        if (discriminator := next(discriminators, None)) is None:
            return None
        nodes = (p.properties.get(discriminator["propertyName"]) for p in self._parts.of([option]))
        return next(filter(None, map(_constant, nodes)), None)

    def _with_subtypes(self, parts: Sequence[Schema], place: Place) -> ir.Type | None:
        """A base with a discriminator stands for itself and for each schema that extends it."""
        base = parts[-1]
        if "discriminator" not in base.source or base.place != place or len(place.words) > 1:
            return None
        named: dict[str, ir.Type] = {}
        for name in self._subtypes(base):
            subtype = self._parts.component(name)
            if self._parts.allow_only_null([subtype]):
                continue
            is_base = subtype.has("discriminator") and list(self._subtypes(subtype))
            named[name] = ir.Ref(f"schema {name}/(base)" if is_base else f"schema {name}")
        if not named:
            return None
        named[place.words[0]] = self._schemas.plain(parts, place.below("base", "(base)"))
        return self._discriminated(ir.Union(tuple(named.values())), [base], named)

    def _subtypes(self, base: Schema) -> Iterator[str]:
        for name in self._parts.names:
            schema = self._parts.component(name)
            is_other = schema.has("allOf") and name != base.place.words[0]
            if is_other and self._parts.includes(schema, base):
                yield name

    def _discriminated(
        self, union: ir.Union, parts: Sequence[Schema], named: dict[str, ir.Type]
    ) -> ir.Union:
        holder = next((part for part in reversed(parts) if "discriminator" in part.source), None)
        if holder is None:
            return union
        discriminator: Object = holder.source["discriminator"]
        listed = {v: name_in(ref) for v, ref in discriminator.get("mapping", {}).items()}
        targets = {name: name for name in named if name not in listed.values()}
        for name in [name for name in targets if name in self._parts.names]:
            # A constant in the subtype is what is on the wire, whatever the subtype is called.
            if tag := self._own_tag(self._parts.component(name), [holder]):
                targets[tag] = targets.pop(name)
        mapping = []
        for value, name in (targets | listed).items():
            branch = named.get(name)
            if not isinstance(branch, ir.Ref) and value not in listed:
                # A text or a list has no member to tell it by, so all go by their shape.
                return union
            if not isinstance(branch, ir.Ref):
                cause = f"the discriminator maps {value} to {name}, which is no object on offer"
                raise InputError(discriminator.position, cause, OVERLAY)
            mapping.append((value, branch))
        return replace(union, discriminator=discriminator["propertyName"], mapping=tuple(mapping))


def _without_options(part: Schema) -> Schema:
    dropped = (*CHOICES, "discriminator", "allOf", "$ref")
    source = part.source.with_members((k, v) for k, v in part.source.items() if k not in dropped)
    return replace(part, source=source)


def _constant(node: object) -> str | None:
    """The one text that a member's schema allows, if so."""
    if not isinstance(node, Object):
        return None
    values = [node["const"]] if "const" in node else node.get("enum", [])
    return values[0] if len(values) == 1 and isinstance(values[0], str) else None
