"""In a union without a discriminator, a change to one option changes how all are told apart.

A looser limit or one more value, harmless elsewhere, can make a reply fit no old option better
than another, or make an old request fit two options of a `oneOf`.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations, pairwise, permutations, product

from .. import ir
from .changes import Finding, Harm, changed
from .mistakes import Rivalry, may_tie
from .value_sets import Inclusion, Values, are_disjoint, may_misread


@dataclass(frozen=True)
class Versions:
    """One option. It is None on the side that lacks it."""

    label: str
    old: Values | None
    new: Values | None

    @cached_property
    def admits_more(self) -> bool:
        return not Inclusion(with_undeclared=True).is_within(self.new, self.old)

    @cached_property
    def admits_less(self) -> bool:
        return not Inclusion(with_undeclared=True).is_within(self.old, self.new)

    @cached_property
    def has_changed(self) -> bool:
        names = [side and side.members.keys() for side in (self.old, self.new)]
        return self.admits_more or self.admits_less or names[0] != names[1]


def ambiguities(old: Values, new: Values, options: Sequence[Versions]) -> Iterator[Finding]:
    was_exclusive, is_exclusive = _is_one_of(old), _is_one_of(new)
    was_tagged, is_tagged = _is_tagged(old), _is_tagged(new)
    for one, rival in () if was_tagged and is_tagged else _pairs_with_a_change(options):
        is_misread = not was_tagged and any(r.may_be_lost() for r in _rivalries(old, one, rival))
        if is_misread or _may_fall_to(one, rival):
            yield f"{one.label} may now be mistaken for {rival.label}", Harm.REPLY
        may_match = is_exclusive and not is_tagged and _admits_more_of(one, rival)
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
        # The old package refuses only an object that two records fit equally well.
        records = permutations([option for option in new.options if option.record], 2)
        is_refused = not was_tagged and any(may_tie(*two) for two in records)
        harm = Harm.REPLY if is_refused else Harm.NONE
        yield "may now match several options", harm
    if is_exclusive and not was_exclusive:
        yield "must now match exactly one option", Harm.REQUEST if _overlaps(old) else Harm.NONE
    was_refused = was_exclusive and old.type.options_with_null > 1
    if is_exclusive and new.type.options_with_null > 1 and not was_refused:
        yield "null now matches several options", Harm.REQUEST
    for each in options:
        if each.old and each.new and each.old.texts and _spacing(each.old) != _spacing(each.new):
            # Alone, an enumeration reads a value either way. Here another option may take it.
            rivals = [other for other in new.options if other.type != each.new.type]
            is_taken = any(_may_take_spaced(rival, each.new) for rival in rivals)
            harm = Harm.REPLY if is_taken else Harm.NOTICE
            yield f"{each.label} now treats white space otherwise", harm
    if not (is_exclusive or was_tagged):
        yield from _order(new.type, options)


def _pairs_with_a_change(options: Sequence[Versions]) -> Iterator[tuple[Versions, Versions]]:
    """Yields each option that stayed with its rivals, unless neither of the two has changed."""
    changed = [option for option in options if option.has_changed]
    for one in (option for option in options if option.old and option.new):
        rivals = options if one.has_changed else changed
        yield from ((one, rival) for rival in rivals if rival is not one)


def _admits_more_of(one: Versions, rival: Versions) -> bool:
    """A record is no nearer to a rival that has only grown by members which it does not have."""
    sent, was, now = one.old, rival.old, rival.new
    if (
        not (sent and was and now and sent.record and was.record and now.record)
        or sent.typed_others
    ):
        return rival.admits_more
    wide = Inclusion(with_undeclared=True)
    is_kept = all(wide.is_within(now.member(name), was.member(name)) for name in sent.members)
    return not (is_kept and was.required <= now.required)


def _may_fall_to(one: Versions, rival: Versions) -> bool:
    """Whether a simple value that is now `one`'s may lose digits or spaces to the old `rival`."""
    if not (one.new and rival.old) or (one.new.api.syntax == "json" and one.new.node != "number"):
        return False
    is_new = one.admits_more or (rival.admits_less and rival.old.sort in ir.NUMBERS)
    return is_new and may_misread(rival.old, one.new)


def _may_take_spaced(rival: Values, listed: Values) -> bool:
    keeps_spaces = rival.sort == "text" and getattr(rival.resolved, "whitespace", "") != "collapse"
    return keeps_spaces or not (rival.texts or set()).isdisjoint(listed.texts or ())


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


def _overlaps(union: Values) -> bool:
    return not all(are_disjoint(*two) for two in permutations(union.options, 2))


def _rivalries(old: Values, one: Versions, rival: Versions) -> Iterator[Rivalry]:
    """One for each two objects or lists among the options' own options."""
    sides = (one.new, one.old, rival.old, rival.new)
    order = [option.type for option in old.options]
    for node in ("object", "list"):
        sent, own, rivals, now = (
            [o for o in s.options if o.node == node] if s else [] for s in sides
        )
        for each in product(sent, own, rivals):
            is_first = order.index(each[1].type) < order.index(each[2].type)
            is_refused = _is_one_of(old) and each[1].record and each[2].record
            rival_now = now[0] if len(now) == 1 else None
            yield Rivalry(*each, rival_now, own_wins_ties=is_first and not is_refused)


def _order(union: ir.Union, options: Sequence[Versions]) -> Iterator[Finding]:
    """Of the options that a value fits, the first is taken."""
    kept = [(option.label, option.new) for option in options if option.old and option.new]
    ranks = {branch: rank for rank, branch in reversed(list(enumerate(union.branches)))}
    if all(ranks[one.type] <= ranks[other.type] for (_, one), (_, other) in pairwise(kept)):
        return
    for (first, one), (second, other) in combinations(kept, 2):
        is_swapped = ranks[one.type] > ranks[other.type]
        if is_swapped and not (are_disjoint(one, other) and are_disjoint(other, one)):
            is_json = one.api.syntax == "json"
            is_misread = (
                may_tie(one, other) or may_tie(other, one) if is_json else may_misread(one, other)
            )
            yield f"{second} now comes before {first}", Harm.REPLY if is_misread else Harm.NOTICE
