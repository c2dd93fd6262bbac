"""Compares XML content models by what they accept, not by how they are written."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace
from itertools import combinations, product
from typing import TypeAlias

from .. import ir
from .changes import Finding, Harm

_Rest: TypeAlias = tuple[ir.Particle, ...]
"""What is still to come, in one reading of the elements so far."""

_MAX_STATES = 5000


def compare(old: ir.Particle, new: ir.Particle, kept: Mapping[str, str]) -> Iterator[Finding]:
    """`kept` has the new name of each member that stayed. The others are changes of their own."""
    text = f"content changed from {notation(old)} to {notation(new)}"
    before, staying = renamed(old, kept), {name: name for name in kept.values()}
    if not fits(before, new):
        yield text, Harm.REQUEST
    elif not fits(renamed(new, staying), before):
        yield text, Harm.NONE


def members(model: ir.Particle) -> list[str]:
    return [model.member] if model.member else [m for term in model.terms for m in members(term)]


def occurrences(model: ir.Particle, names: Collection[str]) -> tuple[float, float]:
    """The least and the most elements of these names that the model allows."""
    counts = [occurrences(term, names) for term in model.terms] or [(model.member in names,) * 2]
    lows, highs = zip(*counts, strict=True)
    least, most = (min(lows), max(highs)) if model.is_choice else (sum(lows), sum(highs))
    return least * model.least, most and most * (model.most or math.inf)


def renamed(model: ir.Particle, names: Mapping[str, str]) -> ir.Particle:
    """The model under other names, and without the members that have none."""
    terms = tuple(renamed(t, names) for t in model.terms if names.keys() & set(members(t)))
    if model.member in names:
        return replace(model, member=names[model.member or ""])
    is_optional = model.is_choice and any(map(_may_be_empty, model.terms))
    return ir.Particle(
        None, terms, model.is_choice and bool(terms), 0 if is_optional else model.least, model.most
    )


def by_name(unordered: ir.Particle) -> ir.Particle:
    """Two `xs:all`s are compared as sequences in one order."""
    return replace(unordered, terms=tuple(sorted(unordered.terms, key=members)))


def precedence(model: ir.Particle) -> set[tuple[str, str]]:
    """Each two members of which the first must come before the second."""
    pairs = {found for term in model.terms for found in precedence(term)}
    if not model.is_choice:
        for earlier, later in combinations(map(members, model.terms), 2):
            pairs.update(product(earlier, later))
    return pairs


def fits(model: ir.Particle, other: ir.Particle) -> bool:
    """Whether `other` accepts all that `model` does. False if that takes too long to tell."""
    names = set(members(model))
    waiting = [(frozenset[_Rest]({(model,)}), frozenset[_Rest]({(other,)}))]
    seen = set(waiting)
    while waiting:
        ours, theirs = waiting.pop()
        if ours <= theirs:
            continue
        if (_may_end(ours) and not _may_end(theirs)) or len(seen) > _MAX_STATES:
            return False
        following = {(_step(ours, name), _step(theirs, name)) for name in names} - seen
        seen |= following
        waiting += following
    return True


def notation(model: ir.Particle) -> str:
    """As in a DTD."""
    terms = (" | " if model.is_choice else ", ").join(map(notation, model.terms))
    signs = {(1, 1): "", (0, 1): "?", (0, None): "*", (1, None): "+"}
    repeats = signs.get((model.least, model.most), f"{{{model.least},{model.most or ''}}}")
    return (ir.local_name(model.member) if model.member else f"({terms})") + repeats


def _may_be_empty(term: ir.Particle) -> bool:
    combine = any if term.is_choice else all
    return term.least == 0 or (not term.member and combine(map(_may_be_empty, term.terms)))


def _may_end(readings: frozenset[_Rest]) -> bool:
    return any(all(map(_may_be_empty, rest)) for rest in readings)


def _step(readings: frozenset[_Rest], name: str) -> frozenset[_Rest]:
    return frozenset(following for rest in readings for following in _after(rest, name))


def _after(rest: _Rest, name: str) -> Iterator[_Rest]:
    """Each way to go on once an element of this name has been read."""
    for index, term in enumerate(rest):
        later = rest[index + 1 :]
        if term.most != 1:
            again = replace(term, least=max(term.least - 1, 0), most=term.most and term.most - 1)
            later = (again, *later)
        if term.member == name:
            yield later
        for option in [(t,) for t in term.terms] if term.is_choice else [term.terms]:
            yield from (inner + later for inner in _after(option, name))
        if not _may_be_empty(term):
            return
