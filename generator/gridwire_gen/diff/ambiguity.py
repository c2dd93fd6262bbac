"""In a union without a discriminator, a change to one option changes how all are told apart.

A looser limit or one more value, harmless elsewhere, can make a reply fit no old option better
than another, or make an old request fit two options of a `oneOf`.
"""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations, pairwise, permutations, product

from .. import ir
from .changes import Finding, Harm, changed
from .value_sets import Inclusion, Values, are_disjoint, may_misread

_READ_AS_WRITTEN = ("text", "enumeration", "boolean", "integer", "decimal", "anything")


@dataclass(frozen=True)
class Versions:
    """One option. It is None on the side that lacks it."""

    label: str
    old: Values | None
    new: Values | None

    @cached_property
    def sends_more(self) -> bool:
        return not Inclusion().is_within(self.new, self.old)

    @cached_property
    def admits_more(self) -> bool:
        return not Inclusion(with_undeclared=True).is_within(self.new, self.old)

    @cached_property
    def admits_less(self) -> bool:
        return not Inclusion(with_undeclared=True).is_within(self.old, self.new)

    @cached_property
    def new_members(self) -> set[str]:
        return self.new.members.keys() - self.old.members.keys() if self.old and self.new else set()


def ambiguities(old: Values, new: Values, options: Sequence[Versions]) -> Iterator[Finding]:
    was_exclusive, is_exclusive = _is_one_of(old), _is_one_of(new)
    was_tagged, is_tagged = _is_tagged(old), _is_tagged(new)
    for one, rival in () if was_tagged and is_tagged else _pairs_with_a_change(options):
        if (
            not was_tagged and rival.old and _may_be_misread(one, rival, is_exclusive=is_exclusive)
        ) or (old.api.syntax == "xml" and _may_fall_to(one, rival)):
            yield f"{one.label} may now be mistaken for {rival.label}", Harm.REPLY
        may_match = is_exclusive and not is_tagged and rival.admits_more
        if may_match and not are_disjoint(one.old, rival.new):
            yield f"{one.label} may now also match {rival.label}", Harm.REQUEST
    if not isinstance(old.type, ir.Union) or not isinstance(new.type, ir.Union):
        return
    tags = old.type.discriminator, new.type.discriminator
    # Without one, the old package may take another option than the tag names.
    harm = Harm.WIRE if new.type.discriminator else Harm.REPLY
    is_needless = not all(tags) and _tags_are_values(old) and _tags_are_values(new)
    yield from changed("discriminator", *tags, Harm.NOTICE if is_needless else harm)
    if was_exclusive and not is_exclusive:
        # A simple value is the same, whichever option has it.
        harm = Harm.REPLY if _overlaps(new, ("object", "list")) and not was_tagged else Harm.NONE
        yield "may now match several options", harm
    if is_exclusive and not was_exclusive:
        yield "must now match exactly one option", Harm.REQUEST if _overlaps(old) else Harm.NONE
    was_refused = was_exclusive and old.type.options_with_null > 1
    if is_exclusive and new.type.options_with_null > 1 and not was_refused:
        yield "null now matches several options", Harm.REQUEST
    for each in options:
        if each.old and each.new and each.old.texts and _spacing(each.old) != _spacing(each.new):
            # Alone, an enumeration reads a value either way. Here another option may take it.
            yield f"{each.label} now treats white space otherwise", Harm.REPLY
    if not (is_exclusive or was_tagged):
        yield from _order(new.type, options)


def _pairs_with_a_change(options: Sequence[Versions]) -> Iterator[tuple[Versions, Versions]]:
    """Yields each option that stayed with its rivals, unless neither of the two has changed."""
    changed = [option for option in options if option.admits_more or option.admits_less]
    for one in (option for option in options if option.old and option.new):
        rivals = options if one.sends_more or one.new_members else changed
        yield from ((one, rival) for rival in rivals if rival is not one)


def _may_fall_to(one: Versions, rival: Versions) -> bool:
    """Whether a number that `rival` no longer takes may be `one`'s, which has other precision."""
    if not (one.new and rival.old and rival.admits_less and rival.old.sort in ir.NUMBERS):
        return False
    return may_misread(rival.old, one.new)


def _spacing(option: Values) -> object:
    return getattr(option.api.definition(option.resolved), "collapse", False)


def _tags_are_values(union: Values) -> bool:
    """Whether the options are apart, and a discriminator says just what their own values do."""
    assert isinstance(union.type, ir.Union)
    name, mapping = union.type.discriminator or "", union.type.mapping
    return not _overlaps(union) and all(
        getattr(union.of(option).member(name), "texts", None)
        == {tag for tag, other in mapping if other == option}
        for _, option in mapping
    )


def _is_one_of(union: Values) -> bool:
    is_json = union.api.syntax == "json"
    return is_json and isinstance(union.type, ir.Union) and not union.type.overlapping


def _is_tagged(union: Values) -> bool:
    mapping = union.type.mapping if isinstance(union.type, ir.Union) else ()
    return bool(mapping) and all(union.api.record(target) for _, target in mapping)


def _overlaps(union: Values, nodes: Collection[str] = ()) -> bool:
    options = [each for each in union.options if not nodes or each.node in (*nodes, "anything")]
    return not all(are_disjoint(*two) for two in permutations(options, 2))


def _may_be_misread(option: Versions, rival: Versions, *, is_exclusive: bool) -> bool:
    """The old package goes by members and tags, and then by which option is strictly valid."""
    old, new = option.old, option.new
    assert old and new and rival.old
    for one, other in product(new.options, rival.old.options):
        if one.node != other.node or one.node not in ("object", "list"):
            continue
        if _tag_decides(old, one, other) or _lacks_a_member(one, other):
            continue
        knows_more = _knows_more(old, one, other)
        if option.sends_more:
            # Only a rival with a place for any name can take what `old` finds invalid.
            if other.typed_others or not knows_more:
                return True
        elif not knows_more:
            if option.new_members & other.members.keys():
                return True
            # A new member may be all that tells two options of an `anyOf` apart.
            is_tied = rival.admits_less or (option.new_members and not is_exclusive)
            if is_tied and not _is_harmless(one, other):
                return True
    return False


def _is_harmless(sent: Values, rival: Values) -> bool:
    """Whether each value that both allow, such as an empty list, is the same in Python."""
    ours, theirs = sent.resolved, rival.resolved
    if isinstance(ours, ir.ListOf | ir.MapOf) and isinstance(theirs, ir.ListOf | ir.MapOf):
        sent, rival = sent.of(ours.item), rival.of(theirs.item)
        if all(each.sort in _READ_AS_WRITTEN for each in (*sent.options, *rival.options)):
            return True
    return are_disjoint(sent, rival)


def _tag_decides(old: Values, new: Values, rival: Values) -> bool:
    """Whether the rival's tags always rule it out, and those of `old` never do."""
    tags = [name for name in old.members if _is_listed(old.member(name))]
    stays = old.required <= new.required and all(
        Inclusion().is_within(new.member(name), old.member(name)) for name in tags
    )
    return stays and any(
        ours.texts and theirs.texts and ours.texts.isdisjoint(theirs.texts)
        for name in new.required.intersection(tags)
        if (ours := new.member(name)) and (theirs := rival.member(name))
        if name in rival.members and not new.members[name].aliases
    )


def _is_listed(member: Values | None) -> bool:
    options = member.options if member else []
    return any(each.texts or getattr(each.resolved, "allowed", ()) for each in options)


def _lacks_a_member(new: Values, rival: Values) -> bool:
    return not new.typed_others and bool(rival.required - new.members.keys())


def _knows_more(old: Values, new: Values, rival: Values) -> bool:
    """Whether `old` knows more of every object's members than the rival does."""
    known, known_to_rival = (side.members.keys() & new.members.keys() for side in (old, rival))
    is_more = known_to_rival <= known and bool(new.required & known - known_to_rival)
    return is_more and not new.typed_others


def _order(union: ir.Union, options: Sequence[Versions]) -> Iterator[Finding]:
    """Of the options that a value fits, the first is taken."""
    kept = [(option.label, option.new) for option in options if option.old and option.new]
    ranks = {branch: rank for rank, branch in reversed(list(enumerate(union.branches)))}
    if all(ranks[one.type] <= ranks[other.type] for (_, one), (_, other) in pairwise(kept)):
        return
    for (first, one), (second, other) in combinations(kept, 2):
        is_swapped = ranks[one.type] > ranks[other.type]
        if is_swapped and not (are_disjoint(one, other) and are_disjoint(other, one)):
            is_misread = one.api.syntax == "json" or may_misread(one, other)
            yield f"{second} now comes before {first}", Harm.REPLY if is_misread else Harm.NOTICE
