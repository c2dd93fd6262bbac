"""`oneOf`, `anyOf` and discriminators."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Protocol

from ... import ir
from ...errors import InputError
from .document import Object, name_in
from .flaws import OVERLAY
from .keywords import Origin, Schema
from .parts import Parts, allowed_values, json_types

_KEYWORDS = ("oneOf", "anyOf")


class Options(Protocol):
    """Makes the types of a union's options, which may be unions in turn."""

    def type_of(self, schemas: Sequence[Schema], place: Origin) -> ir.Type: ...

    def plain(self, parts: Sequence[Schema], place: Origin) -> ir.Type: ...

    def enumeration(
        self, values: Sequence[ir.EnumValue], parts: Sequence[Schema], place: Origin
    ) -> ir.Ref: ...


class Unions:
    def __init__(self, parts: Parts, schemas: Options) -> None:
        self._parts = parts
        self._schemas = schemas

    def union(self, parts: Sequence[Schema], place: Origin) -> ir.Type | None:
        """The union that these parts describe, if they describe one."""
        listing = [
            (p, k) for p in parts for k in _KEYWORDS if k in p.source and self._is_open(p, k, parts)
        ]
        if not listing:
            return self._family(parts, place)
        holder, keyword = listing[0]
        for other in listing[1:]:
            self._parts.unsupported("a second oneOf or anyOf", *other)
        options = self._parts.below(holder, keyword)
        nulls = sum(self._parts.allow_null([option]) for option in options)
        options = [o for o in options if not self.is_only_null(self._parts.of([o]))]
        if (values := self._constants(options)) is not None:
            return self._schemas.enumeration(values, parts, place)
        branches: list[ir.Type] = []
        named: dict[str, ir.Type] = {}
        for option, below in zip(options, self._places(options, place), strict=True):
            borrowed = self._borrowed(option, options, parts, below) if keyword == "anyOf" else []
            branch = self._branch(replace(option, place=below), [*parts, *borrowed], holder)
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

    def is_only_null(self, parts: Sequence[Schema], within: tuple[int, ...] = ()) -> bool:
        if allowed_values(parts) == [None] or any(part.types == ["null"] for part in parts):
            return True
        return any(
            all(
                self.is_only_null(self._parts.of([option]), (*within, id(part.source)))
                for option in self._parts.below(part, keyword)
            )
            for part in parts
            for keyword in _KEYWORDS
            if keyword in part.source and id(part.source) not in within
        )

    def _constants(self, options: Sequence[Schema]) -> list[ir.EnumValue] | None:
        """A list of single texts is how a schema documents each value of an enumeration."""
        values = [option.values or [] for option in options]
        if not options or not all(len(v) == 1 and isinstance(v[0], str) for v in values):
            return None
        docs = {value: option.doc for (value,), option in zip(values, options, strict=True)}
        return [ir.EnumValue(value, doc) for value, doc in docs.items()]

    def _branch(self, option: Schema, parts: Sequence[Schema], holder: Schema) -> ir.Type:
        """One option, with whatever the schema around the union says of all of them."""
        own = self._parts.of([option])
        shared = [
            part for part in parts if part.says_more_than("type", "discriminator", *_KEYWORDS)
        ]
        is_complete = bool(json_types(own)) or any(k in p.source for p in own for k in _KEYWORDS)
        if (is_complete and not shared) or self._parts.includes(option, holder):
            return self._schemas.type_of([option], option.place)
        around = [self._without_options(part) for part in parts]
        if any(part.types for part in own):
            around = [
                part for part, original in zip(around, parts, strict=True) if original in shared
            ]
        return self._schemas.type_of([*around, option], option.place)

    def _borrowed(
        self, option: Schema, options: Sequence[Schema], parts: Sequence[Schema], place: Origin
    ) -> list[Schema]:
        """Under `unevaluatedProperties`, a value may have the members of any of the options."""
        limiting = next((part for part in parts if "unevaluatedProperties" in part.source), None)
        if limiting is None:
            return []
        own = {
            n for p in (*parts, *self._parts.of([option])) for n in p.source.get("properties") or ()
        }
        offered: dict[str, list[Object]] = {}
        for part in self._parts.of(options):
            for name, node in (part.source.get("properties") or {}).items():
                if name not in own and node not in offered.setdefault(name, []):
                    offered[name].append(node)
        position = limiting.source.position
        members = {
            n: v[0] if len(v) == 1 else Object(position, [("anyOf", v)]) for n, v in offered.items()
        }
        source = Object(position, [("properties", Object(position, members.items()))])
        return [Schema.of(source, place)] if members else []

    def _without_options(self, part: Schema) -> Schema:
        dropped = (*_KEYWORDS, "discriminator", "allOf", "$ref")
        source = part.source.with_members(
            (k, v) for k, v in part.source.items() if k not in dropped
        )
        return replace(part, source=source)

    def _places(self, options: Sequence[Schema], place: Origin) -> list[Origin]:
        """Each option is named for what sets it apart, so that adding one renames no other."""
        words = [self._word(option) for option in options]
        if len(options) == 1:
            return [place]
        return [
            place.below(word, f"({word})" if words.count(word) == 1 else f"({word} {number})")
            for number, word in enumerate(words)
        ]

    def _word(self, option: Schema) -> str:
        if name := option.target or option.keywords.title:
            return name
        parts = self._parts.of([option])
        members = {k: v for part in parts for k, v in part.source.get("properties", {}).items()}
        tags = [tag for node in members.values() if (tag := _constant(node)) is not None]
        required = [name for part in parts for name in part.keywords.required]
        return " ".join(tags[:1] or required or list(members) or json_types(parts) or ["value"])

    def _own_tag(self, option: Schema, parts: Sequence[Schema]) -> str | None:
        name = next(
            (
                p.source["discriminator"]["propertyName"]
                for p in parts
                if "discriminator" in p.source
            ),
            None,
        )
        nodes = (part.source.get("properties", {}).get(name) for part in self._parts.of([option]))
        return next(filter(None, map(_constant, nodes)), None)

    def _family(self, parts: Sequence[Schema], place: Origin) -> ir.Type | None:
        """A base with a discriminator stands for itself and for each schema that extends it."""
        base = parts[-1]
        if "discriminator" not in base.source or base.place != place or len(place.words) > 1:
            return None
        named: dict[str, ir.Type] = {}
        for name in self._parts.names:
            component = self._parts.component(name)
            if (
                "allOf" in component.source
                and name != place.words[0]
                and self._parts.includes(component, base)
            ):
                is_base = "discriminator" in component.source and self._has_heirs(name)
                named[name] = ir.Ref(f"schema {name}/(base)" if is_base else f"schema {name}")
        if not named:
            return None
        named[place.words[0]] = self._schemas.plain(parts, place.below("base", "(base)"))
        return self._discriminated(ir.Union(tuple(named.values())), [base], named)

    def _has_heirs(self, name: str) -> bool:
        base, others = self._parts.component(name), (n for n in self._parts.names if n != name)
        heirs = (self._parts.component(other) for other in others)
        return any("allOf" in heir.source and self._parts.includes(heir, base) for heir in heirs)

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


def _constant(node: object) -> str | None:
    """The one text that a member's schema allows, if so."""
    if not isinstance(node, Object):
        return None
    values = [node["const"]] if "const" in node else node.get("enum", [])
    return values[0] if len(values) == 1 and isinstance(values[0], str) else None
