"""In a union without a discriminator, a change to one option changes how all are told apart.

A looser limit or one more value, harmless elsewhere, can make a reply fit no old option better
than another, or make an old request fit two options of a `oneOf`.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations, permutations, product

from .. import ir
from .changes import Finding, Harm
from .value_sets import Inclusion, Values, are_disjoint


@dataclass(frozen=True)
class Versions:
    """One option. It is None on the side that lacks it."""

    label: str
    old: Values | None
    new: Values | None


def ambiguities(old: Values, new: Values, options: Sequence[Versions]) -> Iterator[Finding]:
    was_exclusive, is_exclusive = _is_one_of(old), _is_one_of(new)
    for one, rival in permutations(options, 2):
        if not (one.old and one.new):
            continue
        if not _is_tagged(old) and rival.old and _may_be_misread(one.old, one.new, rival):
            yield f"{one.label} may now be mistaken for {rival.label}", Harm.REPLY
        if is_exclusive and not _is_tagged(new) and _may_now_match(one.old, rival):
            yield f"{one.label} may now also match {rival.label}", Harm.REQUEST
    if not isinstance(old.type, ir.Union) or not isinstance(new.type, ir.Union):
        return
    if was_exclusive and not is_exclusive:
        harm = Harm.REPLY if _overlaps(new) and not _is_tagged(old) else Harm.NONE
        yield "may now match several options", harm
    if is_exclusive and not was_exclusive:
        yield "must now match exactly one option", Harm.REQUEST if _overlaps(old) else Harm.NONE
    if is_exclusive and new.type.options_with_null > 1 >= old.type.options_with_null:
        yield "null now matches several options", Harm.REQUEST
    if not (is_exclusive or _is_tagged(old)):
        yield from _order(new.type, options)


def _is_one_of(union: Values) -> bool:
    is_json = union.api.syntax == "json"
    return is_json and isinstance(union.type, ir.Union) and not union.type.overlapping


def _is_tagged(union: Values) -> bool:
    mapping = union.type.mapping if isinstance(union.type, ir.Union) else ()
    return bool(mapping) and all(union.api.record(target) for _, target in mapping)


def _overlaps(union: Values) -> bool:
    return not all(are_disjoint(*two) for two in permutations(union.options, 2))


def _may_be_misread(old: Values, new: Values, rival: Versions) -> bool:
    """The old package goes by the members present, and then by which option is strictly valid."""
    assert rival.old
    contests = [
        (one, other)
        for one, other in product(new.options, rival.old.options)
        if one.node == other.node in ("object", "list") and not _members_decide(old, one, other)
    ]
    if not contests:
        return False
    newcomers = new.members.keys() - old.members.keys()
    is_rival_narrower = not Inclusion(with_undeclared=True).is_within(rival.old, rival.new)
    return (
        not Inclusion().is_within(new, old)
        or any(newcomers & other.members.keys() for _, other in contests)
        or (is_rival_narrower and not all(are_disjoint(*contest) for contest in contests))
    )


def _members_decide(old: Values, new: Values, rival: Values) -> bool:
    """Whether the rival lacks a member that it needs, or always knows fewer than `old` does."""
    if new.record is None or new.typed_others:
        return False
    known, known_to_rival = (side.members.keys() & new.members.keys() for side in (old, rival))
    knows_more = known_to_rival <= known and bool(new.required & known - known_to_rival)
    return knows_more or bool(rival.required - new.members.keys())


def _may_now_match(sent: Values, rival: Versions) -> bool:
    is_wider = not Inclusion(with_undeclared=True).is_within(rival.new, rival.old)
    return is_wider and not are_disjoint(sent, rival.new)


def _order(union: ir.Union, options: Sequence[Versions]) -> Iterator[Finding]:
    """Of the options that a value fits, the first is taken."""
    kept = [(option.label, option.new) for option in options if option.old and option.new]
    for (first, one), (second, other) in combinations(kept, 2):
        is_swapped = union.branches.index(one.type) > union.branches.index(other.type)
        if is_swapped and not (are_disjoint(one, other) and are_disjoint(other, one)):
            yield f"{second} now comes before {first}", Harm.REPLY
