"""From a content model to fields. Where order is data, the elements become one list."""

from __future__ import annotations

from dataclasses import replace
from typing import Protocol

from xsdata.models import xsd

from ... import ir
from ...errors import Position
from .attributes import merged, wildcard
from .binding import origin_of
from .components import name_of
from .particles import Term
from .well_known import FIELD_NAME


class ElementTypes(Protocol):
    def type_of(self, element: xsd.Element) -> ir.Type: ...

    def branch(self, element: xsd.Element) -> ir.Branch: ...


def default_of(element: xsd.Element) -> str | None:
    """What the element means when it is empty."""
    return element.default if element.fixed is None else element.fixed


class ContentFields:
    def __init__(self, types: ElementTypes, position: Position) -> None:
        self._types = types
        self._position = position
        self._has_rules = False
        self.fields: list[ir.Field] = []

    def add_all(self, term: Term | None, *, mixed: bool) -> ir.Particle | None:
        """Add the fields, and return the rule on which may stand together, if there is one."""
        if mixed:
            only_text = ir.ListOf(ir.Elements((), mixed=True))
            items = self._items(term, mixed=True) if term else only_text
            required = bool(term and not term.may_be_empty)
            self.fields.append(ir.Field("items", ir.Role.CHOICE, items, required, self._position))
            return None
        model = self._add(term, optional=False) if term else None
        return model if self._has_rules else None

    def _add(self, term: Term, *, optional: bool) -> ir.Particle:
        if not (term.is_leaf or term.repeats or term.names_an_element_twice()):
            is_rule = term.kind == "choice" or term.least == 0
            self._has_rules |= is_rule
            terms = tuple(self._add(child, optional=optional or is_rule) for child in term.terms)
            return ir.Particle(None, terms, term.kind == "choice", term.least)
        required = not optional and not term.may_be_empty
        make = self._element if len(term.elements) == 1 else self._choice
        field = make(term, required)
        self.fields.append(field)
        return ir.Particle(field.id, least=0 if term.may_be_empty else 1)

    def _element(self, term: Term, required: bool) -> ir.Field:
        (element,) = term.elements
        origin = origin_of(term.source)
        type_ = self._types.type_of(element)
        return ir.Field(
            name_of(element),
            ir.Role.ELEMENT,
            ir.ListOf(type_, term.least, term.most) if term.repeats else type_,
            required,
            origin.position,
            doc=origin.doc or origin_of(element).doc,
            default=default_of(element),
        )

    def _choice(self, term: Term, required: bool) -> ir.Field:
        origin = origin_of(term.source)
        if term.kind == "element":
            name = (origin.node.get("ref") or "").rpartition(":")[2]
        else:
            name = origin.node.get(FIELD_NAME, "any") if term.kind == "any" else "items"
        if any(field.id == f"({name})" for field in self.fields):
            first = next((e.name for leaf in term.leaves() for e in leaf.elements), None)
            name = f"{first or f'more {len(self.fields)}'} {name}"
        items = self._items(term, mixed=False)
        type_ = items.item if term.is_leaf and not term.repeats else items
        return ir.Field(name, ir.Role.CHOICE, type_, required, origin.position, doc=origin.doc)

    def _items(self, term: Term, *, mixed: bool) -> ir.ListOf:
        leaves = list(term.leaves())
        branches = {b.name: b for leaf in leaves for b in map(self._types.branch, leaf.elements)}
        anything = merged(wildcard(t.source) for t in leaves if t.kind == "any")
        is_flat = term.is_leaf or (
            term.kind == "choice"
            and all(t.is_leaf and (t.least, t.most) == (1, 1) for t in term.terms)
        )
        item = ir.Elements(tuple(branches.values()), anything, mixed)
        if term.kind == "all":
            each = tuple(member.as_particle() for member in term.terms)
            item = replace(item, unordered=ir.Particle(None, each, least=term.least))
        if is_flat and (not mixed or (term.least, term.most) == (0, None)):
            return ir.ListOf(item, term.least, term.most)
        return ir.ListOf(replace(item, content=term.as_particle()))
