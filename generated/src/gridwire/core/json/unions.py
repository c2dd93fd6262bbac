"""Chooses the branch of a `oneOf` or `anyOf` by what the value is, never by which parses first."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from operator import itemgetter
from types import GeneratorType
from typing import Any

from ..codec.place import Check, Place, beyond_schema, check_of, quoted, report, wrong_type
from ..lazy import cached_property
from ..model import UnlistedObject
from ..partial import UNREAD_RECORD
from ..scalars.base import Scalar
from ..scalars.numbers import DecimalNumber, Float, Integer
from ..scalars.text import Boolean, Enumerated
from ..schema.types import OneOf, Type
from .records import ObjectCodec
from .source import Codec, Function, Inlined, Source
from .values import AnyCodec, ListCodec, MapCodec
from .written import as_read, members_of

_SHAPES_KEPT = 256


@dataclass(slots=True)
class _Trial(Check):
    """A reading that only asks whether a node fits a branch."""

    verdicts: dict[tuple[object, ...], bool] = field(default_factory=dict)
    """Whether each inner union fits. Without them, each level of unions would double the time."""


@dataclass(slots=True)
class _WritingTrial(Check):
    """A writing that only asks whether a value fits a branch."""

    writable: dict[tuple[Codec, int], bool] = field(default_factory=dict)
    """Whether each branch takes each value, kept for the same reason as `_Trial.verdicts`."""


@dataclass(frozen=True, slots=True)
class _Judged:
    """Stands, during a trial, for the value of an inner union that has already been judged."""

    node: object


class _ByTags:
    """Reads the objects of one set of names, by the branch that their tags have chosen before."""

    def __init__(self, tags: list[str], otherwise: Function) -> None:
        self._tags = tags
        self._values_of = itemgetter(*tags)
        self._otherwise = otherwise
        self._readers: dict[object, Function] = {}

    def remember(self, branch: Codec, node: dict[str, object]) -> None:
        # Texts alone, since Python takes 1 for true.
        if len(self._readers) < _SHAPES_KEPT and all(type(node[tag]) is str for tag in self._tags):
            self._readers[self._values_of(node)] = branch.load

    def __call__(self, node: dict[str, object], at: Place) -> object:
        try:
            read = self._readers[self._values_of(node)]
        except (KeyError, TypeError):
            read = self._otherwise
        return read(node, at)


class UnionCodec(Inlined):
    def __init__(self, union: OneOf, codec_of: Callable[[Type], Codec]) -> None:
        self.branches = branches = [codec_of(option) for option in union.options]
        self._records = [branch for branch in branches if isinstance(branch, ObjectCodec)]
        self._by_model = {each.record.model: each for each in self._records}
        self._discriminator = union.discriminator
        self._mapping = {value: codec_of(model) for value, model in union.mapping.items()}
        self._unlisted = codec_of(UnlistedObject)
        self._overlapping = union.overlapping
        self._expected = " or ".join(dict.fromkeys(map(_described, branches))) or "null"
        self._readers: dict[tuple[str, ...], Function] = {}
        """The reader that was chosen before, by the names of an object's members."""
        self._writers: dict[type, Function] = {}
        """The writer of each model that was written before, and that no reader can mistake."""

    def takes(self, value: object) -> bool:
        if isinstance(value, UnlistedObject):
            return self._discriminator is not None
        return any(branch.takes(value) for branch in self.branches)

    def candidates(self, kind: type) -> list[Codec]:
        """The branches that are written as this kind of node."""
        return [branch for branch in self.branches if _reads(branch, kind)]

    def load_expression(self, source: Source, at: str) -> str:
        known, load = source.name("known", self._readers.get), source.name("load", self.load)
        return f"({known}(tuple(node), {load}) if type(node) is dict else {load})(node, {at})"

    def dump_expression(self, source: Source, at: str) -> str:
        known, dump = source.name("known", self._writers.get), source.name("dump", self.dump)
        is_known = f"(write := {known}(type(value))) is not None and not value.extra"
        return f"(write if {is_known} else {dump})(value, {at})"

    def load(self, node: object, at: Place, /) -> object:
        if isinstance(trial := check_of(at), _Trial):
            return self._judge(node, at, trial)
        if branch := self._choose(node, at):
            return branch.load(node, at)
        is_record = type(node) is dict or len(self._records) == len(self.branches)
        return UNREAD_RECORD if is_record and self._records else None

    def _judge(self, node: object, at: Place, trial: _Trial) -> _Judged:
        key = (self, id(node), trial.strict)
        if key not in trial.verdicts:
            branch = self._choose(node, _trial_within(trial, trial.strict))
            trial.verdicts[key] = branch is not None and _fits(branch, node, trial, trial.strict)
        if not trial.verdicts[key]:
            report(at, "fits no branch")
        return _Judged(node)

    def _choose(self, node: Any, at: Place) -> Codec | None:
        if type(node) is dict and self._discriminator is not None:
            return self._by_discriminator(self._discriminator, node, at)
        candidates = self.candidates(type(node))
        if not candidates:
            # A number may be written as a text.
            candidates = self.candidates(int) if type(node) is str else []
        if not candidates:
            wrong_type(node, self._expected, at)
            return None
        if type(node) is dict:
            candidates = self._by_members(candidates, node, at)
        if len(candidates) > 1:
            candidates = _valid(candidates, node, check_of(at))
        records = [branch for branch in candidates if isinstance(branch, ObjectCodec)]
        if candidates and (self._overlapping or len(records) < 2):
            return candidates[0]
        shown = f"an object with {', '.join(node) or 'no members'}" if type(node) is dict else "it"
        if records:
            report(at, f"{shown} could be {' or '.join(map(_described, records))}")
        else:
            report(at, f"{shown} is none of {self._expected}")
        return None

    def _by_discriminator(self, name: str, node: dict[str, object], at: Place) -> Codec | None:
        tag = node.get(name)
        if isinstance(tag, str) and tag in self._mapping:
            self._remember(self._mapping[tag], node, [name])
            return self._mapping[tag]
        branches = [self._unlisted] if isinstance(tag, str) else []
        if tag is None:
            others = {key: value for key, value in node.items() if key != name}
            possible = [each for each in self.candidates(dict) if _has_required(each, others)]
            branches = self._by_members(possible, others, at)
        if len(branches) == 1 and not check_of(at).strict:
            return branches[0]
        report(at, self._unexpected(tag))
        return None

    def _by_members(
        self, candidates: list[Codec], node: dict[str, object], at: Place
    ) -> list[Codec]:
        if len(candidates) > 1:
            candidates = [branch for branch in candidates if _has_required(branch, node)]
        tagged = [
            c for c in candidates if isinstance(c, ObjectCodec) and c.tags.keys() & node.keys()
        ]
        tags = []
        if len(candidates) > 1 and tagged:
            tags = [name for name in node if any(name in each.tags for each in tagged)]
            candidates = _with_right_tags(candidates, tagged, node)
        closest = _closest(candidates, node)
        if roomy := [each for each in candidates if each not in closest and _has_room(each)]:
            if len(closest) == 1 and not tags:
                self._remember_misfit(closest[0], roomy, node)
            # Names alone do not decide against a branch that has a place for any name.
            for branches in (closest, roomy):
                if valid := [each for each in branches if _fits(each, node, check_of(at), True)]:
                    return _closest(valid, node)
            return closest
        if len(closest) == 1:
            self._remember(closest[0], node, tags)
        return closest

    def _remember(self, branch: Codec, node: dict[str, object], tags: list[str]) -> None:
        """Notes that an object's names, with the values of these members, choose this branch."""
        if len(self._readers) >= _SHAPES_KEPT:
            self._readers.clear()
        if not tags:
            self._readers[tuple(node)] = branch.load
        elif isinstance(
            by_tags := self._readers.setdefault(tuple(node), _ByTags(tags, self.load)), _ByTags
        ):
            by_tags.remember(branch, node)

    def _remember_misfit(self, branch: Codec, roomy: list[Codec], node: dict[str, object]) -> None:
        """Notes a member that rules out the `roomy` branches, as a text does a map of numbers."""
        name = next((n for n in node if not any(_may_hold(each, node[n]) for each in roomy)), None)
        if name is not None and len(self._readers) < _SHAPES_KEPT:
            kind, read, choose = type(node[name]), branch.load, self.load
            self._readers[tuple(node)] = lambda other, at: (
                read(other, at) if type(other[name]) is kind else choose(other, at)
            )

    def _unexpected(self, tag: object) -> str:
        got = quoted(tag) if isinstance(tag, str) else "missing or no text"
        return f"its {self._discriminator} is {got}; expected one of {', '.join(self._mapping)}"

    def _check_tag(self, branch: Codec, tag: object, at: Place) -> None:
        named = self._mapping.get(tag, self._unlisted) if isinstance(tag, str) else None
        if named is None or named is self._unlisted:
            # What tolerant reading keeps can be written back.
            is_kept = tag is None or named is branch
            (beyond_schema if is_kept else report)(at, self._unexpected(tag))
        elif named is not branch:
            says = f"its {self._discriminator} says {_described(named)}"
            report(at, f"is {_described(branch)}, but {says}")

    def dump(self, value: Any, at: Place, /) -> object:
        if type(value) is _Judged:
            return value.node
        branch: Codec | None = self._by_model.get(type(value))
        if branch is None:
            options = [*self.branches, self._unlisted] if self._mapping else self.branches
            candidates = [branch for branch in options if branch.takes(value)]
            if not candidates:
                wrong_type(value, self._expected, at)
                return None
            valid = (c for c in candidates if len(candidates) == 1 or _writes(c, value, at))
            branch = next(valid, candidates[0])
        node = branch.dump(value, at)
        if (members := members_of(node)) is None:
            return node
        if branch in self._unmistakable and not value.extra:
            self._writers[type(value)] = branch.dump
        elif self._discriminator is not None:
            self._check_tag(branch, members.get(self._discriminator), at)
        elif self._readers.get(tuple(members)) != branch.load and len(self._records) > 1:
            self._check_read_back(branch, node, at)
        return node

    @cached_property
    def _unmistakable(self) -> set[Codec]:
        """The records that their members or their tags always tell from the others."""
        if (tag := self._discriminator) is not None:
            return {
                one
                for one in self._records
                if {self._mapping.get(value) for value in _listed(one, tag)} == {one}
            }

        def may_pass_for(one: ObjectCodec, other: ObjectCodec) -> bool:
            shared = one.record.properties.keys() & other.record.properties.keys()
            for name in one.tags.keys() & other.tags.keys():
                if (own := _listed(one, name)) and own.isdisjoint(_values(other.tags[name])):
                    return False
            return one.record.required | other.record.required <= shared or not other.is_fixed

        return {
            one
            for one in self._records
            if one.is_fixed and (one.record.required or len(self.candidates(dict)) == 1)
            if not any(may_pass_for(one, other) for other in self._records if other is not one)
        }

    def _check_read_back(self, branch: Codec, node: object, at: Place) -> None:
        """Reports a value that a reader would take for another branch, by an optional member."""
        check = check_of(at)
        if check.strict and not (check.faults or self._overlapping or isinstance(check, _Trial)):
            read_as = self._choose(as_read(node), at)
            if read_as is not None and read_as is not branch:
                report(at, f"is {_described(branch)}, but would be read as {_described(read_as)}")


def _listed(branch: ObjectCodec, name: str) -> set[Any]:
    """The values of a tag that every object of this branch has. Empty for any other member."""
    member = branch.record.properties.get(name)
    is_always_there = member is not None and member.needs_a_value and name in branch.tags
    return _values(branch.tags[name]) if is_always_there else set()


def _values(tag: Scalar[Any]) -> set[Any]:
    return (
        {each.value for each in tag.kind} if isinstance(tag, Enumerated) else {*tag.facets.allowed}
    )


def _described(branch: Codec) -> str:
    if isinstance(branch, ObjectCodec):
        return branch.record.model.__name__
    return getattr(branch, "expected", "a list" if isinstance(branch, ListCodec) else "a dict")


def _reads(branch: Codec, kind: type) -> bool:
    if isinstance(branch, AnyCodec):
        return True
    if isinstance(branch, ObjectCodec | MapCodec):
        return kind is dict
    if isinstance(branch, ListCodec):
        return kind in (list, GeneratorType)
    if isinstance(branch, Integer | DecimalNumber | Float):
        return kind in (int, Decimal)
    return kind is (bool if isinstance(branch, Boolean) else str)


def _names(branch: ObjectCodec, node: dict[str, object]) -> set[str]:
    return {branch.record.aliases.get(name, name) for name in node}


def _has_required(branch: Codec, node: dict[str, object]) -> bool:
    return not isinstance(branch, ObjectCodec) or branch.record.required <= _names(branch, node)


def _has_room(branch: Codec) -> bool:
    """Whether it gives a type to members that it does not name."""
    if isinstance(branch, ObjectCodec):
        return branch.record.others is not None
    return isinstance(branch, MapCodec)


def _may_hold(branch: Codec, node: object) -> bool:
    """False only for a map whose items are never written as this kind of node."""
    item = branch.item if isinstance(branch, MapCodec) else None
    return not isinstance(item, Scalar | ObjectCodec) or _reads(item, type(node))


def _known(branch: Codec, node: dict[str, object]) -> int:
    if not isinstance(branch, ObjectCodec):
        return 0
    return len(_names(branch, node) & branch.record.properties.keys())


def _with_right_tags(
    branches: list[Codec], tagged: list[ObjectCodec], node: dict[str, object]
) -> list[Codec]:
    """Drops the branches whose tags differ. If none would be left, it passes over new values."""
    wrong: dict[Codec, set[str]] = {record: record.other_tags(node) for record in tagged}
    new = {name for name in node if all(name in wrong[r] for r in tagged if name in r.tags)}
    for excused in (set(), new):
        right = [branch for branch in branches if wrong.get(branch, excused) <= excused]
        could_hold = (
            not isinstance(b, ObjectCodec)
            or not b.record.closed
            or b in tagged
            or _known(b, node) == len(node)
            for b in right
        )
        if any(could_hold):
            return right
    return branches


def _closest(branches: list[Codec], node: dict[str, object]) -> list[Codec]:
    """The branches that know the most of an object's members."""
    counts = [_known(branch, node) for branch in branches]
    return [b for b, count in zip(branches, counts, strict=True) if count == max(counts)]


def _valid(branches: Sequence[Codec], node: object, check: Check) -> list[Codec]:
    """The branches under which `node` meets the schema, or failing that can be read."""
    check = _trial_within(check, check.strict)
    for strict in (True, False):
        if valid := [branch for branch in branches if _fits(branch, node, check, strict)]:
            return valid
    return []


def _fits(branch: Codec, node: object, check: Check, strict: bool) -> bool:
    trial = _trial_within(check, strict)
    value = branch.load(node, trial)
    if not trial.faults:
        branch.dump(value, trial)
    return not trial.faults


def _trial_within(check: Check, strict: bool) -> _Trial:
    return _Trial(strict, is_reading=True, verdicts=getattr(check, "verdicts", {}))


def _writes(branch: Codec, value: object, at: Place) -> bool:
    outer, key = check_of(at), (branch, id(value))
    writable = outer.writable if isinstance(outer, _WritingTrial) else {}
    if key not in writable:
        trial = _WritingTrial(strict=True, is_reading=True, writable=writable)
        branch.dump(value, trial)
        writable[key] = not trial.faults
    return writable[key]
