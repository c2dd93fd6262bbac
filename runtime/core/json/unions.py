"""Chooses the branch of a `oneOf` or `anyOf` by what the value is, never by which parses first."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from copy import deepcopy
from decimal import Decimal
from typing import Any, Generic, TypeVar, cast

import msgspec

from ..place import Check, Place, check_of, quoted, report, wrong_type
from ..scalars.numbers import Exact, Float, Integer
from ..scalars.text import Boolean
from .records import Record
from .values import Anything, Array, Codec, Map

T = TypeVar("T")

_SHAPES_KEPT = 256
_DECODER = msgspec.json.Decoder(float_hook=Decimal)


class OneOf(Generic[T]):
    def __init__(
        self,
        *branches: Codec[Any],
        discriminator: str | None = None,
        mapping: Mapping[str, Record[Any]] | None = None,
        overlapping: bool = False,
    ) -> None:
        """`overlapping` is for `anyOf`, where a value may fit several branches."""
        self._branches = branches
        self._records = [branch for branch in branches if isinstance(branch, Record)]
        self._by_model = {record.model: record for record in self._records}
        self._discriminator = discriminator
        self._mapping = mapping or {}
        self._overlapping = overlapping
        self._by_members: dict[tuple[str, ...], Codec[Any]] = {}
        self._expected = " or ".join(dict.fromkeys(map(_described, branches)))

    def takes(self, value: object) -> bool:
        return any(branch.takes(value) for branch in self._branches)

    def load(self, data: object, at: Place, /) -> T:
        branch = self._by_members.get(tuple(data)) if type(data) is dict else None
        if branch is None:
            branch = self._choose(data, at)
        return cast(T, branch and branch.load(data, at))

    def _choose(self, data: object, at: Place) -> Codec[Any] | None:
        if isinstance(data, dict) and self._discriminator is not None:
            return self._discriminated(data.get(self._discriminator), at)
        candidates = [branch for branch in self._branches if _reads(branch, data)]
        if not candidates:
            wrong_type(data, self._expected, at)
            return None
        if isinstance(data, dict) and len(candidates) > 1:
            candidates = _closest(candidates, data)
            if len(candidates) == 1 and len(self._by_members) < _SHAPES_KEPT:
                self._by_members[tuple(data)] = candidates[0]
        if len(candidates) > 1:
            candidates = _valid(candidates, data)
        if len(candidates) == 1:
            return candidates[0]
        records = [branch for branch in candidates if isinstance(branch, Record)]
        if candidates and (self._overlapping or len(records) < 2):
            return candidates[0]
        shown = f"an object with {', '.join(data) or 'no members'}" if type(data) is dict else "it"
        if records:
            report(at, f"{shown} could be {' or '.join(map(_described, records))}")
        else:
            report(at, f"{shown} is none of {self._expected}")
        return None

    def _discriminated(self, value: object, at: Place) -> Record[Any] | None:
        branch = self._mapping.get(value) if isinstance(value, str) else None
        if branch is None:
            got = quoted(value) if isinstance(value, str) else "missing or no text"
            options = ", ".join(self._mapping)
            report(at, f"its {self._discriminator} is {got}; expected one of {options}")
        return branch

    def dump(self, value: object, at: Place, /) -> object:
        branch: Codec[Any] | None = self._by_model.get(type(value))
        if branch is None:
            candidates = [branch for branch in self._branches if branch.takes(value)]
            if not candidates:
                wrong_type(value, self._expected, at)
                return None
            branch = next((c for c in candidates if _writes(c, value)), candidates[0])
        data = branch.dump(value, at)
        if self._discriminator is not None and isinstance(data, dict):
            named = self._discriminated(data.get(self._discriminator), at)
            if named is not None and named is not branch:
                says = f"its {self._discriminator} says {_described(named)}"
                report(at, f"is {_described(branch)}, but {says}")
        elif isinstance(data, dict) and self._by_members.get(tuple(data)) is not branch:
            self._check_unmistakable(branch, data, at)
        return data

    def _check_unmistakable(self, branch: Codec[Any], data: object, at: Place) -> None:
        """An optional member of one branch may be just what marks another."""
        check = check_of(at)
        if check.strict and not check.faults and not self._overlapping and len(self._records) > 1:
            read_as = self._choose(_DECODER.decode(msgspec.json.encode(data)), at)
            if read_as is not None and read_as is not branch:
                report(at, f"is {_described(branch)}, but would be read as {_described(read_as)}")


def _described(branch: Codec[Any]) -> str:
    if isinstance(branch, Record):
        return branch.model.__name__
    return getattr(branch, "expected", "a list" if isinstance(branch, Array) else "a dict")


def _reads(branch: Codec[Any], data: object) -> bool:
    """Whether `data` is the kind of JSON node that the branch is written as."""
    if isinstance(branch, Anything):
        return True
    if isinstance(branch, Record | Map):
        return type(data) is dict
    if isinstance(branch, Array):
        return type(data) is list
    if isinstance(branch, Integer | Exact | Float):
        return type(data) in (int, Decimal)
    return type(data) is (bool if isinstance(branch, Boolean) else str)


def _closest(branches: Sequence[Codec[Any]], data: dict[str, object]) -> list[Codec[Any]]:
    """Of the branches that have their required members, those that know the most members."""
    known: list[tuple[int, Codec[Any]]] = []
    for branch in branches:
        if isinstance(branch, Record):
            names = {branch.aliases.get(name, name) for name in data}
            if branch.required <= names:
                known.append((len(names & branch.members), branch))
        else:
            known.append((0, branch))
    most = max((count for count, _ in known), default=0)
    return [branch for count, branch in known if count == most]


def _valid(branches: Sequence[Codec[Any]], data: object) -> list[Codec[Any]]:
    """The branches under which `data` meets the schema, or failing that can be read."""
    for strict in (True, False):
        valid = []
        for branch in branches:
            trial = Check(strict=strict)
            branch.dump(branch.load(deepcopy(data), trial), trial)
            if not trial.faults:
                valid.append(branch)
        if valid:
            return valid
    return []


def _writes(branch: Codec[Any], value: object) -> bool:
    trial = Check(strict=True)
    branch.dump(value, trial)
    return not trial.faults
