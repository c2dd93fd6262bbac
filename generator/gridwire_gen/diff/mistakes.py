"""Whether the old package may take one option of a JSON union for another, and did not before.

It follows the reader in `core/json/unions.py`, which goes by required members, then by listed
values, then by how many members an option knows, then by validity, and last by order.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

from .. import ir
from . import limits
from .value_sets import Inclusion, Values, are_disjoint

_READ_AS_WRITTEN = ("text", "enumeration", "boolean", "integer", "decimal", "anything")
_ANY_OTHER_NAME = "\0"


@dataclass(frozen=True)
class Rivalry:
    """Two options that are both objects, or both lists."""

    sent: Values
    """The option that the server means, in the new schema."""
    own: Values
    """The same in the old schema."""
    rival: Values
    """The other option in the old schema."""
    rival_now: Values | None
    own_wins_ties: bool

    def may_be_lost(self) -> bool:
        if _are_alike_in_python(self.sent, self.rival):
            return False
        if self.sent.node == "list":
            is_narrower = not Inclusion().is_within(self.rival, self.rival_now)
            is_wider = not Inclusion().is_within(self.sent, self.own)
            return is_wider or (
                is_narrower and not self.own_wins_ties and may_tie(self.sent, self.rival)
            )
        if not self.rival.required <= self._names:
            return False
        return any(self._rival_may_win(*news) for news in self._news())

    @cached_property
    def _names(self) -> set[str]:
        """The members that can be sent."""
        if not self.sent.typed_others:
            return {*self.sent.members}
        sides = (self.sent, self.own, self.rival, self.rival_now)
        return {_ANY_OTHER_NAME, *(name for side in sides if side for name in side.members)}

    def _news(self) -> Iterator[tuple[set[str], bool]]:
        """Each new sort of object: the member that makes it new, and whether `own` allows it."""
        sent, own, rival, now = self.sent, self.own, self.rival, self.rival_now
        # What a rival with a place for any name sends, a more open option may now claim.
        is_more_open = rival.typed_others and not Inclusion().is_within(sent.others, own.others)
        if is_more_open or _allows_other_counts(sent, own, len(rival.required)):
            yield set(), False
        is_narrower = now is None or now.required > rival.required
        if (
            is_narrower or _allows_other_counts(rival, now, len(sent.required))
        ) and self._rival_may_allow(set()):
            yield set(), True
        for name in self._names:
            if not Inclusion().is_within(sent.member(name), own.member(name)):
                yield {name}, False
            elif self._is_new(name) or self._has_left_rival(name):
                yield {name}, True

    def _is_new(self, name: str) -> bool:
        had_room = self.own.typed_others and name not in self.sent.members
        return name not in self.own.members and not had_room

    def _has_left_rival(self, name: str) -> bool:
        """Whether an object with this member may have been the rival's, and no longer is."""
        rival, now = self.rival, self.rival_now
        if now is None or not self._rival_may_allow({name}):
            return False
        is_forgotten = name in rival.members and name not in now.members
        wide = Inclusion(with_undeclared=True)
        return is_forgotten or not wide.is_within(rival.member(name), now.member(name))

    def _rival_may_allow(self, news: set[str]) -> bool:
        names = news | self.sent.required | self.rival.required
        return not any(are_disjoint(self.sent.member(n), self.rival.member(n)) for n in names)

    def _rival_may_win(self, news: set[str], own_allows: bool) -> bool:
        """For objects with `news`, the required members, and any that favour the rival."""
        own, rival = self.own, self.rival
        names = news | self.sent.required | rival.required
        rival_allows = self._rival_may_allow(news)
        unlisted = {name for name in news if self._may_be_unlisted(name)}
        against_rival = {name for name in names if self._rules_out_rival(name)}
        if unlisted and not against_rival:
            return True
        # A value that no option lists is passed over, if it would rule out them all.
        is_own_tag = any(_is_listed(own, name) for name in against_rival - unlisted)
        if is_own_tag and not any(_is_listed(rival, name) for name in unlisted - against_rival):
            return False
        if against_rival and not unlisted and own.others:
            return False
        only_rivals = self._names & rival.members.keys() - own.members.keys()
        if own_allows and own.typed_others:
            # An option with a place for any name yields only to a valid one.
            if not rival_allows:
                return False
            only_rivals = {name for name in only_rivals if self._rival_may_allow({name})}
        lead = len(only_rivals) - len(names & own.members.keys() - rival.members.keys())
        if lead < 0:
            return bool(rival.typed_others) and rival_allows and not own_allows
        if lead > 0:
            return True
        loses_ties = not (self.own_wins_ties or any(map(self._is_unreadable_to_rival, names)))
        return (rival_allows and loses_ties) if own_allows else (rival_allows or loses_ties)

    def _is_unreadable_to_rival(self, name: str) -> bool:
        """A text may stand for a number, and null for an absent member."""
        sent, rival = self.sent.member(name), self.rival.member(name)
        if not (sent and rival) or isinstance(sent.type, ir.Nullable):
            return False
        ours, theirs = ({option.node for option in side.options} for side in (sent, rival))
        ours |= {"number"} if "text" in ours else set()
        return ours.isdisjoint(theirs) and "anything" not in ours | theirs

    def _may_be_unlisted(self, name: str) -> bool:
        """Null is never held against a list of values."""
        sent = self.sent.member(name)
        return _is_listed(self.own, name) and not all(
            Inclusion().is_within(each, self.own.member(name))
            for each in (sent.options if sent else ())
        )

    def _rules_out_rival(self, name: str) -> bool:
        sent, field = self.sent.member(name), self.sent.members.get(name)
        if not sent or isinstance(sent.type, ir.Nullable) or (field and field.aliases):
            return False
        return _is_listed(self.rival, name) and are_disjoint(sent, self.rival.member(name))


def may_tie(one: Values, other: Values) -> bool:
    """Whether only their order may decide which of two options a value is read as."""
    if are_disjoint(one, other) or _are_alike_in_python(one, other):
        return False
    lists = one.resolved, other.resolved
    if isinstance(lists[0], ir.ListOf) and isinstance(lists[1], ir.ListOf):
        # An empty list is the same either way.
        return not are_disjoint(one.of(lists[0].item), other.of(lists[1].item))
    always = one.required | other.required
    ours, theirs = one.members.keys() - other.members.keys(), other.members.keys() - one.members
    return len(always & ours) <= len(theirs) and len(always & theirs) <= len(ours)


def _are_alike_in_python(one: Values, other: Values) -> bool:
    """Whether both are values, lists or dicts that are the same whichever of them reads them."""
    ours, theirs = one.resolved, other.resolved
    if isinstance(ours, ir.ListOf | ir.MapOf) and isinstance(theirs, ir.ListOf | ir.MapOf):
        one, other = one.of(ours.item), other.of(theirs.item)
    return all(each.sort in _READ_AS_WRITTEN for each in (*one.options, *other.options))


def _allows_other_counts(one: Values, other: Values | None, least: int) -> bool:
    """Whether a map refuses, for its size, an object of `one` with at least so many members."""
    ours, theirs = one.resolved, other and other.resolved
    if not isinstance(theirs, ir.MapOf):
        return False
    counted = ours if isinstance(ours, ir.MapOf) else ir.MapOf(ir.Anything())
    counted = replace(counted, min_items=max(counted.min_items, least))
    return any(harm for _, harm in limits.counts(counted, theirs))


def _is_listed(holder: Values, name: str) -> bool:
    member = holder.member(name) if name in holder.members else None
    options = member.options if member else []
    return len(options) == 1 and bool(
        options[0].texts or getattr(options[0].resolved, "allowed", ())
    )
