"""Content models, simplified until each part can be one field."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Literal

from xsdata.models import xsd

from ... import ir
from .components import Components

_UNBOUNDED = 2**31


@dataclass(frozen=True)
class Term:
    """An element, a wildcard, or a group of terms."""

    kind: Literal["element", "any", "sequence", "choice", "all"]
    source: object
    least: int = 1
    most: int | None = 1
    terms: tuple[Term, ...] = ()
    elements: tuple[xsd.Element, ...] = ()
    """The declaration, and those that may be substituted for it, unless abstract."""

    @property
    def repeats(self) -> bool:
        return self.most != 1

    @property
    def is_leaf(self) -> bool:
        return self.kind in ("element", "any")

    @property
    def may_be_empty(self) -> bool:
        if self.least == 0 or self.is_leaf:
            return self.least == 0
        combine = any if self.kind == "choice" else all
        return combine(term.may_be_empty for term in self.terms)

    def leaves(self) -> Iterator[Term]:
        if self.is_leaf:
            yield self
        for term in self.terms:
            yield from term.leaves()


class Particles:
    def __init__(self, components: Components) -> None:
        self._components = components
        self._substitutes: dict[int, list[xsd.Element]] = {}
        for element in components.all(xsd.Element).values():
            if element.substitution_group:
                head = components.referenced(xsd.Element, element.substitution_group, element)
                self._substitutes.setdefault(id(head), []).append(element)

    def of(self, holder: xsd.ComplexType | xsd.Extension | xsd.Restriction) -> Term | None:
        group = holder.sequence or holder.choice or holder.all or holder.group
        return self._term(group) if group else None

    def _term(self, source: object) -> Term | None:
        assert isinstance(
            source, xsd.Element | xsd.Any | xsd.Group | xsd.Sequence | xsd.Choice | xsd.All
        )
        least = int(source.min_occurs)
        most = None if int(source.max_occurs) >= _UNBOUNDED else int(source.max_occurs)
        if most == 0:
            return None
        if isinstance(source, xsd.Any):
            return Term("any", source, least, most)
        if isinstance(source, xsd.Element):
            declared = source
            if source.ref:
                declared = self._components.referenced(xsd.Element, source.ref, source)
            elements = tuple(self._standing_for(declared))
            return Term("element", source, least, most, elements=elements) if elements else None
        if isinstance(source, xsd.Group):
            named = self._components.referenced(xsd.Group, source.ref or "", source)
            children: list[object] = [named.sequence or named.choice or named.all]
        else:
            kinds = ("elements", "any", "groups", "choices", "sequences")
            children = [child for kind in kinds for child in getattr(source, kind, ())]
            children.sort(key=lambda child: self._components.origin(child).order)
        terms = [self._term(child) for child in children if child]
        if isinstance(source, xsd.Choice):
            return group("choice", source, terms, 0 if None in terms else least, most)
        return group(
            "all" if isinstance(source, xsd.All) else "sequence", source, terms, least, most
        )

    def _standing_for(self, element: xsd.Element) -> Iterator[xsd.Element]:
        if not element.abstract:
            yield element
        for substitute in self._substitutes.get(id(element), ()):
            yield from self._standing_for(substitute)

    def names_an_element_twice(self, term: Term) -> bool:
        """Whether two of a group's terms share an element, so that no field can stand for it."""
        names = Counter(
            name
            for child in term.terms
            for name in {
                self._components.name_of(e) for leaf in child.leaves() for e in leaf.elements
            }
        )
        return any(count > 1 for count in names.values())

    def as_particle(self, term: Term) -> ir.Particle:
        """The term with elements for members."""
        if term.kind == "any":
            return ir.Particle(ir.ANY_ELEMENT, least=term.least, most=term.most)
        terms = tuple(self.as_particle(child) for child in term.terms)
        terms += tuple(ir.Particle(self._components.name_of(e)) for e in term.elements)
        if len(term.elements) == 1:
            return replace(terms[0], least=term.least, most=term.most)
        if term.kind == "all":
            return ir.Particle(None, terms, is_choice=True, least=0, most=len(terms))
        return ir.Particle(None, terms, term.kind != "sequence", term.least, term.most)


def group(
    kind: Literal["sequence", "choice", "all"],
    source: object,
    children: list[Term | None],
    least: int = 1,
    most: int | None = 1,
) -> Term | None:
    """A group, without any wrapping that adds nothing."""
    terms = tuple(term for term in children if term is not None)
    if not terms:
        return None
    only = terms[0]
    if len(terms) == 1 and (only.least <= 1 or (least, most) == (1, 1)):
        product = None if most is None or only.most is None else most * only.most
        return replace(only, least=least * only.least, most=product)
    return Term(kind, source, least, most, terms)
