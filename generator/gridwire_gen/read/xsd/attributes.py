"""Attributes and wildcards."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import TypeAlias

from xsdata.models import xsd
from xsdata.models.enums import UseType

from ... import ir
from .binding import origin_of
from .builtins import BUILTINS
from .components import Components, name_of
from .simple_types import SimpleTypes

Holder: TypeAlias = xsd.ComplexType | xsd.Extension | xsd.Restriction | xsd.AttributeGroup


def attributes_of(
    holder: Holder, inherited: Iterable[ir.Field], simple: SimpleTypes
) -> tuple[ir.Field, ...]:
    fields = {field.name: field for field in inherited}
    for owner in _with_groups(holder, simple.components):
        for use in owner.attributes:
            field = _field(use, simple)
            fields[field.name] = field
            if use.use is UseType.PROHIBITED:
                del fields[field.name]
    return tuple(fields.values())


def any_attribute_of(holder: Holder, components: Components) -> ir.Wildcard | None:
    found = (owner.any_attribute for owner in _with_groups(holder, components))
    return merged(wildcard(source) for source in found if source)


def _with_groups(holder: Holder, components: Components) -> Iterator[Holder]:
    for use in holder.attribute_groups:
        yield from _with_groups(components.referenced(xsd.AttributeGroup, use.ref, use), components)
    yield holder


def _field(use: xsd.Attribute, simple: SimpleTypes) -> ir.Field:
    declared = simple.components.referenced(xsd.Attribute, use.ref, use) if use.ref else use
    if declared.simple_type:
        type_ = simple.of(declared.simple_type)
    elif declared.type:
        type_ = simple.named(declared.type, declared)
    else:
        type_ = BUILTINS["anySimpleType"]
    fixed_in = declared if use.fixed is None else use
    if fixed_in.fixed is not None:
        type_ = simple.fixed_at(type_, fixed_in.fixed, origin_of(fixed_in))
    defaults = (fixed_in.fixed, use.default, declared.default)
    return ir.Field(
        name_of(declared),
        ir.Role.ATTRIBUTE,
        type_,
        required=use.use is UseType.REQUIRED,
        position=origin_of(use).position,
        doc=origin_of(use).doc or origin_of(declared).doc,
        default=next((text for text in defaults if text is not None), None),
    )


def wildcard(source: object) -> ir.Wildcard:
    assert isinstance(source, xsd.Any | xsd.AnyAttribute)
    origin = origin_of(source)
    own = origin.document.namespace
    processing = frozenset({origin.node.get("processContents", "strict")})
    listed = (source.namespace or "##any").split()
    if listed == ["##any"]:
        return ir.Wildcard(processing=processing)
    if listed == ["##other"]:
        return ir.Wildcard(but=tuple(sorted({"", own})), processing=processing)
    special = {"##targetNamespace": own, "##local": ""}
    only = tuple(sorted({special.get(name, name) for name in listed}))
    return ir.Wildcard(only, processing=processing)


def merged(wildcards: Iterable[ir.Wildcard | None]) -> ir.Wildcard | None:
    """A wildcard that admits what any of these does."""
    present = [entry for entry in wildcards if entry]
    listed = {namespace for entry in present for namespace in entry.only or ()}
    excluded = [set(entry.but) for entry in present if entry.only is None]
    processing = frozenset(mode for entry in present for mode in entry.processing)
    if excluded:
        but = tuple(sorted(set.intersection(*excluded) - listed))
        return ir.Wildcard(but=but, processing=processing)
    return ir.Wildcard(tuple(sorted(listed)), processing=processing) if present else None
