"""Content models, simplified until each part can be one field."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Literal, TypeAlias

from xsdata.models import xsd

from ... import ir
from .binding import origin_of
from .components import Components, name_of

_Source: TypeAlias = xsd.Element | xsd.Any | xsd.Group | xsd.Sequence | xsd.Choice | xsd.All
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

    def names_an_element_twice(self) -> bool:
        """Whether two of a group's terms share an element, so that no field can stand for it."""
        names = [{name_of(e) for leaf in t.leaves() for e in leaf.elements} for t in self.terms]
        return sum(map(len, names)) > len(set().union(*names))

    def as_particle(self) -> ir.Particle:
        """The term with elements for members."""
        if self.kind == "any":
            return ir.Particle(ir.ANY_ELEMENT, least=self.least, most=self.most)
        if len(self.elements) == 1:
            return ir.Particle(name_of(self.elements[0]), least=self.least, most=self.most)
        terms = tuple(term.as_particle() for term in self.terms)
        terms += tuple(ir.Particle(name_of(element)) for element in self.elements)
        if self.kind == "all":
            return ir.Particle(None, terms, is_choice=True, least=0, most=len(terms))
        return ir.Particle(None, terms, self.kind != "sequence", self.least, self.most)


def term_of(source: _Source, components: Components) -> Term | None:
    """None if nothing can stand there."""
    least = int(source.min_occurs)
    most = None if int(source.max_occurs) >= _UNBOUNDED else int(source.max_occurs)
    if most == 0:
        return None
    if isinstance(source, xsd.Any):
        return Term("any", source, least, most)
    if isinstance(source, xsd.Element):
        declared = components.referenced(xsd.Element, source.ref, source) if source.ref else source
        elements = tuple(components.family(declared))
        return Term("element", source, least, most, elements=elements) if elements else None
    if isinstance(source, xsd.Group):
        named = components.referenced(xsd.Group, source.ref or "", source)
        children = [named.sequence or named.choice or named.all]
    else:
        kinds = ("elements", "any", "groups", "choices", "sequences")
        children = [child for kind in kinds for child in getattr(source, kind, ())]
        children.sort(key=lambda child: origin_of(child).order)
    terms = [term_of(child, components) for child in children if child]
    if isinstance(source, xsd.Choice):
        return group("choice", source, terms, 0 if None in terms else least, most)
    return group("all" if isinstance(source, xsd.All) else "sequence", source, terms, least, most)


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
