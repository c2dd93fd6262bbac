"""Attributes and wildcards."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import TypeAlias

from xsdata.models import xsd

from ... import ir
from .builtins import BUILTINS
from .components import Components
from .simple_types import SimpleTypes

Holder: TypeAlias = xsd.ComplexType | xsd.Extension | xsd.Restriction | xsd.AttributeGroup


class Attributes:
    def __init__(self, components: Components, simple_types: SimpleTypes) -> None:
        self._components = components
        self._simple_types = simple_types

    def of(self, holder: Holder, inherited: Iterable[ir.Field]) -> list[ir.Field]:
        fields = {field.name: field for field in inherited}
        for use in (use for owner in self._with_groups(holder) for use in owner.attributes):
            field = self._field(use)
            fields[field.name] = field
            if use.use and use.use.value == "prohibited":
                del fields[field.name]
        return list(fields.values())

    def wildcard_of(self, holder: Holder) -> ir.Wildcard | None:
        found = (owner.any_attribute for owner in self._with_groups(holder))
        return merged(wildcard(source, self._components) for source in found if source)

    def _with_groups(self, holder: Holder) -> Iterator[Holder]:
        for use in holder.attribute_groups:
            named = self._components.referenced(xsd.AttributeGroup, use.ref, use)
            yield from self._with_groups(named)
        yield holder

    def _field(self, use: xsd.Attribute) -> ir.Field:
        declared = self._components.referenced(xsd.Attribute, use.ref, use) if use.ref else use
        origin = self._components.origin(use)
        if declared.simple_type:
            type_ = self._simple_types.of(declared.simple_type)
        elif declared.type:
            type_ = self._simple_types.named(declared.type, declared)
        else:
            type_ = BUILTINS["anySimpleType"]
        fixed_in = declared if use.fixed is None else use
        fixed = fixed_in.fixed
        if fixed is not None:
            type_ = self._simple_types.fixed_at(type_, fixed, self._components.origin(fixed_in))
        return ir.Field(
            self._components.name_of(declared),
            ir.Role.ATTRIBUTE,
            type_,
            required=bool(use.use and use.use.value == "required"),
            position=origin.position,
            doc=origin.doc or self._components.origin(declared).doc,
            default=next(
                (v for v in (fixed, use.default, declared.default) if v is not None), None
            ),
        )


def wildcard(source: object, components: Components) -> ir.Wildcard:
    assert isinstance(source, xsd.Any | xsd.AnyAttribute)
    origin = components.origin(source)
    own, processing = origin.document.namespace, frozenset(
        {origin.node.get("processContents", "strict")}
    )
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
        return ir.Wildcard(
            but=tuple(sorted(set.intersection(*excluded) - listed)), processing=processing
        )
    return ir.Wildcard(tuple(sorted(listed)), processing=processing) if present else None
