"""Simple types: restrictions with all their inherited facets, lists and unions."""

from __future__ import annotations

import re
from dataclasses import replace
from decimal import Decimal
from typing import Any

from xsdata.models import xsd

from ... import ir
from ...errors import InputError, Position
from .. import patterns
from ..problems import Problems
from .binding import origin_of
from .builtins import BUILTINS
from .components import Components, Identity
from .nodes import XS, Origin, content_of

_BOUNDS = {
    "min_inclusive": "minimum",
    "max_inclusive": "maximum",
    "min_exclusive": "above",
    "max_exclusive": "below",
}
_NAMES_WAIVER = "a list or union of xs:QName"
_NAMES_AS_TEXT = replace(BUILTINS["token"])
"""What that waiver leaves. It is a copy, so that `is` tells it from a real token."""


class SimpleTypes:
    def __init__(
        self, components: Components, problems: Problems, definitions: dict[str, ir.Definition]
    ) -> None:
        self.components = components
        self._problems = problems
        self._definitions = definitions
        self._done: dict[int, ir.Type] = {}
        self.unchecked: list[ir.Rule] = []
        """The limits that the types cannot express."""

    def named(self, reference: str, holder: object) -> ir.Type:
        name = origin_of(holder).resolve(reference)
        if ir.namespace_of(name) != XS or ir.local_name(name) not in BUILTINS:
            return self.of(self.components.referenced(xsd.SimpleType, reference, holder))
        return BUILTINS[ir.local_name(name)]

    def of(self, simple: xsd.SimpleType, identity: Identity | None = None) -> ir.Type:
        if id(simple) not in self._done:
            identity = identity or self.components.identity(simple)
            type_ = self._with_names_settled(self._lower(simple, identity), identity["position"])
            is_named = simple.name and not self.components.is_replaced(simple)
            self._done[id(simple)] = self._aliased(type_, identity) if is_named else type_
        return self._done[id(simple)]

    def _with_names_settled(self, type_: ir.Type, position: Position) -> ir.Type:
        """Prefixes are resolved before a text is parsed, so no union can mix names with others."""
        if isinstance(type_, ir.Nullable):
            return replace(type_, item=self._with_names_settled(type_.item, position))
        if not isinstance(type_, ir.Union | ir.Words) or not self._holds_names(type_):
            return type_
        # Under the waiver, programs were written against a plain text.
        if not self._problems.waives(_NAMES_WAIVER):
            if isinstance(type_, ir.Words):
                return type_
            members = [self._resolved(branch) for branch in type_.branches]
            names = [m for m in members if isinstance(m, ir.Scalar) and m.kind is ir.Kind.QNAME]
            if names == members:
                is_listed = all(member.allowed for member in names)
                allowed = tuple(value for member in names for value in member.allowed)
                return ir.Scalar(ir.Kind.QNAME, allowed=allowed if is_listed else ())
        self._problems.unsupported(_NAMES_WAIVER, position)
        self.unchecked.append(ir.Rule("a union with xs:QName", position, ""))
        return _NAMES_AS_TEXT

    def _holds_names(self, type_: ir.Type) -> bool:
        resolved = self._resolved(type_)
        is_name = ir.kind_of(resolved) is ir.Kind.QNAME
        return is_name or any(map(self._holds_names, ir.parts_of(resolved)))

    def _aliased(self, type_: ir.Type, identity: Identity) -> ir.Type:
        if isinstance(type_, ir.Nullable):
            return replace(type_, item=self._aliased(type_.item, identity))
        if isinstance(type_, ir.Ref):
            return type_
        return self._define(ir.Alias(**identity, type=type_))

    def _define(self, definition: ir.Definition) -> ir.Ref:
        self._definitions[definition.key] = definition
        return ir.Ref(definition.key)

    def _lower(self, simple: xsd.SimpleType, identity: Identity) -> ir.Type:
        if simple.list:
            if simple.list.simple_type:
                return ir.Words(self.of(simple.list.simple_type, _below(identity, "item")))
            return ir.Words(self.named(simple.list.item_type, simple.list))
        if simple.union:
            return self._union(simple.union, identity)
        restriction = simple.restriction
        assert restriction is not None
        if restriction.simple_type:
            base = self.of(restriction.simple_type, _below(identity, "base"))
        else:
            base = self.named(restriction.base or "", restriction)
        return self.restricted(base, restriction, identity)

    def _union(self, union: xsd.Union, identity: Identity) -> ir.Type:
        members = [self.named(name, union) for name in (union.member_types or "").split()]
        for number, inline in enumerate(union.simple_types):
            members.append(self.of(inline, _below(identity, "value", number)))
        filled = [ir.non_null(member) for member in members if not self._is_empty(member)]
        if not filled:
            return members[0]
        type_ = filled[0] if len(filled) == 1 else ir.Union(tuple(filled))
        return type_ if filled == members else ir.Nullable(type_, "empty")

    def _is_empty(self, type_: ir.Type) -> bool:
        target = self._definition(type_)
        if isinstance(target, ir.Enumeration):
            return [entry.value for entry in target.values] == [""]
        resolved = self._resolved(type_)
        return isinstance(resolved, ir.Scalar) and resolved.max_length == 0

    def _definition(self, type_: ir.Type) -> ir.Definition | None:
        return self._definitions[type_.key] if isinstance(type_, ir.Ref) else None

    def _resolved(self, type_: ir.Type) -> ir.Type:
        target = self._definition(type_)
        return target.type if isinstance(target, ir.Alias) else type_

    def restricted(
        self, base: ir.Type, restriction: xsd.Restriction, identity: Identity
    ) -> ir.Type:
        position = origin_of(restriction).position
        values = tuple(facet.value for facet in restriction.enumerations)
        if isinstance(base, ir.Nullable):
            item = self.restricted(base.item, restriction, identity)
            is_listed = not values or "" in map(str.strip, values)
            may_be_empty = is_listed and patterns.meets("", self._text_limits(restriction))
            return replace(base, item=item) if may_be_empty else item
        base = self._resolved(base)
        if values and isinstance(base, ir.Words) and self._holds_names(base):
            return self._limited_to(base, values, position)
        if values and ir.kind_of(base) in (ir.Kind.TEXT, None):
            return self._enumeration(base, restriction, identity)
        if isinstance(base, ir.Ref):
            return self._narrowed(base, self._text_limits(restriction), identity)
        if base is _NAMES_AS_TEXT:
            # A length counts names, not characters. libxml2 checks it.
            limits_text = content_of(origin_of(restriction).node)
            self.unchecked.append(ir.Rule("limits on a list of xs:QName", position, limits_text))
            return base
        if isinstance(base, ir.Scalar) and base.kind is ir.Kind.QNAME:
            if spelled := [facet.value for facet in restriction.patterns]:
                self.unchecked.append(ir.Rule("pattern", position, "|".join(spelled)))
            allowed = [origin_of(e).resolve(e.value) for e in restriction.enumerations]
            return replace(base, allowed=tuple(allowed) or base.allowed)
        changes = self._facets(base, restriction)
        assert isinstance(base, ir.Scalar | ir.Words | ir.Union)
        limited: ir.Type = replace(base, **changes)
        return self._limited_to(limited, values, position) if values else limited

    def _text_limits(self, restriction: xsd.Restriction) -> ir.Scalar:
        text = ir.Scalar(ir.Kind.TEXT)
        return replace(text, **self._facets(text, restriction))

    def _facets(self, base: ir.Type, restriction: xsd.Restriction) -> dict[str, Any]:
        kind, position = ir.kind_of(base), origin_of(restriction).position
        changes: dict[str, Any] = {}
        if restriction.patterns:
            with self._problems.collecting():
                written_at = origin_of(restriction.patterns[0]).position
                pattern = patterns.from_xsd([f.value for f in restriction.patterns], written_at)
                changes["patterns"] = (*getattr(base, "patterns", ()), pattern)
        unit = "items" if kind is None else "length" if kind is ir.Kind.TEXT else "bytes"
        if least := restriction.length or restriction.min_length:
            changes[f"min_{unit}"] = least.value
        if most := restriction.length or restriction.max_length:
            changes[f"max_{unit}"] = most.value
        if restriction.white_space and kind is ir.Kind.TEXT:
            changes["whitespace"] = restriction.white_space.value
        if restriction.total_digits:
            changes["total_digits"] = restriction.total_digits.value
        if restriction.fraction_digits and kind is ir.Kind.DECIMAL:
            changes["fraction_digits"] = restriction.fraction_digits.value
        for name, limit in _BOUNDS.items():
            if facet := getattr(restriction, name):
                if kind in ir.NUMBERS:
                    changes[limit] = Decimal(facet.value)
                elif isinstance(base, ir.Scalar) and kind in ir.TIMES:
                    bounds = dict(changes.get("time_bounds", base.time_bounds))
                    changes["time_bounds"] = tuple((bounds | {limit: facet.value.strip()}).items())
                else:
                    self.unchecked.append(ir.Rule(limit, position, facet.value.strip()))
        return changes

    def _narrowed(self, base: ir.Ref, limits: ir.Scalar, identity: Identity) -> ir.Ref:
        """An enumeration with only the values that meet further limits."""
        inherited = self._definitions[base.key]
        assert isinstance(inherited, ir.Enumeration)
        values = tuple(entry for entry in inherited.values if patterns.meets(entry.value, limits))
        if values == inherited.values:
            return base
        return self._define(replace(inherited, **identity, values=values))

    def _enumeration(
        self, base: ir.Type, restriction: xsd.Restriction, identity: Identity
    ) -> ir.Ref:
        inherited = self._definition(base)
        if restriction.white_space:
            collapse = restriction.white_space.value == "collapse"
        elif isinstance(inherited, ir.Enumeration):
            collapse = inherited.collapse
        else:
            collapse = getattr(base, "whitespace", "collapse") == "collapse"
        docs = {e.value: origin_of(e).doc for e in restriction.enumerations}
        limits = self._text_limits(restriction)
        if isinstance(base, ir.Words):  # Its length counts items.
            limits = replace(limits, min_length=0, max_length=None)
        values = tuple(
            ir.EnumValue(value, doc)
            for value, doc in docs.items()
            if patterns.meets(" ".join(value.split()) if collapse else value, limits)
        )
        if not values:
            cause = "none of the enumeration's values meets the limits beside it"
            raise InputError(origin_of(restriction).position, cause, "correct the schema")
        return self._define(ir.Enumeration(**identity, values=values, collapse=collapse))

    def fixed_at(self, type_: ir.Type, text: str, origin: Origin) -> ir.Type:
        resolved = self._resolved(type_)
        if isinstance(resolved, ir.Scalar) and resolved.kind is ir.Kind.QNAME:
            return replace(resolved, allowed=(origin.resolve(text),))
        return self._limited_to(type_, (text,), origin.position)

    def _limited_to(self, type_: ir.Type, values: tuple[str, ...], position: Position) -> ir.Type:
        """The type with only these values left: for an enumeration facet or a fixed value."""
        resolved = self._resolved(type_)
        if isinstance(resolved, ir.Ref):
            return ir.Scalar(ir.Kind.TEXT, allowed=values)
        if isinstance(resolved, ir.Scalar):
            if resolved.kind is ir.Kind.TEXT:
                return replace(resolved, allowed=values)
            # An empty value belongs to the `Nullable` around this type.
            filled = tuple(filter(str.strip, values))
            if filled and resolved.kind in (ir.Kind.BOOLEAN, *ir.NUMBERS):
                return replace(resolved, allowed=filled)
            spelled = "|".join(patterns.escape_xsd(value) for value in values)
            if resolved.kind is ir.Kind.HEX:
                spelled = re.sub("[a-f]", lambda d: f"[{d[0]}{d[0].upper()}]", spelled.lower())
            pattern = patterns.from_xsd([spelled], position)
            return replace(resolved, patterns=(*resolved.patterns, pattern))
        self.unchecked.append(ir.Rule("allowed values", position, " | ".join(values)))
        return type_


def _below(identity: Identity, word: str, number: int = 0) -> Identity:
    """The identity of an anonymous type inside another simple type."""
    key = f"{identity['key']}/({word} {number})"
    return identity | {"key": key, "place": (*identity["place"], word)}
