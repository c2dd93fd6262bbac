"""Values that try the edges of a schema at one place, and are as plain as can be elsewhere.

The upgrade report looks among them for a message that shows a break.
"""

from __future__ import annotations

import math
import re
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager
from decimal import Decimal
from functools import lru_cache, partial
from itertools import islice
from random import Random
from typing import Any, cast

from ..codec.place import Check, Direction, Place
from ..model import XmlAttribute, XmlElement
from ..scalars.base import Scalar
from ..scalars.compound import Either, OrBlank, Words
from ..scalars.text import Enumerated
from ..schema.members import Member, OtherProperties, Property
from ..schema.records import JsonRecord, XmlRecord, record_of
from ..schema.types import ANYTHING, Branches, Choice, ListOf, MapOf, Nullable, OneOf, Type
from ..xml.content_model import ContentModel
from .messages import _empty, _Maker

_ODD_TEXTS = (
    *("", "a", "AB", "a-1.", " a ", "a  b", "a\nb", "x" * 40, "true", "00FF", "AP8=", "1 2 3"),
    *("0", "1", "2", "3", "7", "-1", "100", str(2**31), str(2**63), "0.5", "-0.25", "1e300"),
    *("-6", "1.25", "1.125", "1234", "a b c"),
    *("1.1234567890123456789012", "0.1234567890123456789012"),
    *("1999-01-01", "2099-01-01T08:00:00Z", "1999-01-01T08:00:00Z"),
)
_ODD_JSON: Sequence[object] = (None, True, 3, Decimal("0.5"), "a", [], [1], {}, {"a": "b"})
_LONGEST = 5000
_SHORT = 3
_READINGS = 50


def edge_of(
    type_: Type,
    seed: int,
    direction: Direction | None = None,
    goal: type | None = None,
    member: str = "",
    hints: Sequence[str] = (),
) -> object:
    """A value whose parts each fit the schema. As a whole it may not, so have it judged.

    Args:
        goal: The model or enumeration to vary, or whose `member` to vary. None varies all.
        hints: Values and names to try. Beside a number, so are the next numbers and lengths.
    """
    maker = _EdgeMaker(Random(seed), direction, distances(type_, goal), member, hints)
    with maker.varying(goal is None):
        return Check(strict=True).run(partial(maker.top, type_, {}))


@lru_cache(maxsize=1024)
def distances(top: Type, goal: type | None) -> dict[object, int]:
    """The steps to `goal` from each type within `top` that leads there."""
    holders, found = _holders(top), dict[object, int]({goal: 0})
    for part in (waiting := list(found)):
        for holder in holders.get(part, ()):
            if holder not in found:
                found[holder] = found[part] + 1
                waiting.append(holder)
    return found


@lru_cache(maxsize=1024)
def _holders(top: Type) -> dict[object, list[object]]:
    holders: dict[object, list[object]] = defaultdict(list)
    for type_ in (waiting := list[object]([top])):
        for part in _parts(type_):
            waiting += [] if part in holders else [part]
            holders[part].append(type_)
    return holders


def _parts(type_: object) -> Sequence[object]:
    match type_:
        case type() if not issubclass(type_, str):
            return [member.type for member in record_of(type_).members]
        case ListOf() | MapOf() | Words():
            return [type_.item]
        case Nullable() | OrBlank():
            return [type_.filled]
        case OneOf():
            return type_.options
        case Either():
            return type_.members
        case Branches():
            return [branch.model for branch in type_.branches]
    return [type_.kind] if isinstance(type_, Enumerated) else []


class _EdgeMaker(_Maker):
    def __init__(
        self,
        random: Random,
        direction: Direction | None,
        steps: Mapping[object, int],
        member: str,
        hints: Sequence[str],
    ) -> None:
        super().__init__(random, 0, direction)
        self._to_goal, self._member, self._hints = steps, member, hints
        self._is_varying = False
        limits = [Decimal(hint) for hint in hints if re.fullmatch(r"-?\d+(\.\d+)?", hint)]
        self._near = [limit + Decimal(step) for limit in limits for step in (0, 1, -1, "0.5")]
        self._sizes = [int(size) for size in self._near if 0 <= size <= _LONGEST]

    @contextmanager
    def varying(self, is_on: bool = True) -> Iterator[None]:
        before, self._is_varying = self._is_varying, self._is_varying or is_on
        try:
            yield
        finally:
            self._is_varying = before

    def _chance(self, share: float) -> bool:
        return self._is_varying and self._random.random() < share

    def _blurs_options(self) -> bool:
        """Whether an option may have any of its tags, and members that mark another option."""
        return bool(self._member) and self._chance(0.5)

    def _nearest(self, types: Sequence[Type]) -> Any:
        shuffled = self._random.sample(types, len(types))
        return min(shuffled, key=lambda type_: self._to_goal.get(type_, math.inf))

    @property
    def _wants_optionals(self) -> bool:
        return self._chance(0.6 if len(self._around) < 4 else 0.2)

    def _wants(self, member: Member) -> bool:
        is_allowed = not member.forbidden and member.only_in in (None, self._direction)
        return is_allowed and self._wants_optionals

    def _model(
        self,
        model: type,
        at: Place,
        given: Mapping[str, object] | None = None,
        unwanted: Collection[str] = (),
    ) -> object:
        record, values = record_of(model), dict(given or {})
        steps = None if self._is_varying else self._to_goal.get(model)
        way = record.by_name.get(self._member) if steps == 0 else None
        if steps:
            nearest = self._nearest([member.type for member in record.members])
            way = next(member for member in record.members if member.type is nearest)
        if way and (steps or way.required or self._random.random() < 0.8):
            with self.varying(steps == 0):
                values.setdefault(way.name, self._value(way.type, way, (at, way.name)))
        with self.varying(steps == 0 and way is None):
            if isinstance(record, XmlRecord) and record.any_attribute and self._chance(0.3):
                values["extra"] = (XmlAttribute(self._foreign(record.any_attribute.only), "1"),)
            is_open = isinstance(record, JsonRecord) and not (record.closed or record.others)
            if is_open and steps == 0 and self._chance(0.3):
                values["extra"] = {"other": self._random.choice(_ODD_JSON)}
            return super()._model(model, at, values, () if self._blurs_options() else unwanted)

    def _value(self, type_: Type, member: Member, at: Place) -> object:
        is_on_the_way = not self._is_varying and type_ in self._to_goal
        match type_:
            case Scalar() if is_on_the_way or self._is_varying:
                return self._odd_scalar(type_, member, at)
            case Nullable() if self._chance(0.3):
                return type_.null
            case OneOf() if type_.options and self._blurs_options():
                return self._value(self._random.choice(type_.options), member, at)
            case OneOf() if is_on_the_way:
                return self._option(type_, self._nearest(type_.options), member, at)
            case ListOf(item=Choice(order=str()) as choice) if is_on_the_way or self._is_varying:
                names = self._reading(choice, is_on_the_way)
                texts = ["text"] if choice.mixed and self._chance(0.3) else []
                return [*texts, *(self._element(choice, at, name) for name in names)]
            case ListOf(item=Choice(mixed=True) as choice) if self._is_varying:
                elements = self._items(type_, member, at) if choice.branches else []
                return ["text", *elements] if self._chance(0.5) else elements
            case MapOf() if self._is_varying:
                items = self._items(type_, member, at)
                names = [*self._hints, *(f"key{number}" for number in range(len(items)))]
                return dict(zip(self._random.sample(names, len(items)), items, strict=True))
        value = super()._value(type_, member, at)
        if type_ is not ANYTHING or not self._is_varying:
            return value
        if isinstance(member, Property | OtherProperties) or not isinstance(value, XmlElement):
            return self._random.choice(_ODD_JSON)
        start, content = value.xml.removesuffix("/>"), self._random.choice(["a", "<a/>", "1"])
        return XmlElement(f"{start}>{content}</{start[1:].partition(' ')[0]}>")

    def _reading(self, choice: Choice, is_on_the_way: bool) -> list[str]:
        content, models = ContentModel(choice.order or ""), [b.model for b in choice.branches]
        if not is_on_the_way:
            return content.reading(self._random, is_full=False, spread=2)
        wanted = self._nearest(models).__name__
        readings = (content.reading(self._random, is_full=True) for _ in range(_READINGS))
        return next((names for names in readings if wanted in names), [])

    def _element(self, type_: Branches, at: Place, name: str = "") -> object:
        models = {branch.model.__name__: branch.model for branch in type_.branches}
        if not (name or self._is_varying) and type_ in self._to_goal:
            name = self._nearest(list(models.values())).__name__
        is_free = name not in models and (name or not models or self._chance(0.3))
        if isinstance(type_, Choice) and type_.wildcard and self._is_varying and is_free:
            return _empty(self._foreign(type_.wildcard.only), at)
        branches = [branch for branch in type_.branches if name in ("", branch.model.__name__)]
        branch = self._random.choice(branches or [None])
        whole = branch and cast(XmlRecord, record_of(branch.model)).whole
        if branch and whole and whole.type is ANYTHING:
            return self._model(branch.model, at, {whole.name: _empty(branch.name, at)})
        return super()._element(type_, at, name)

    def _foreign(self, namespaces: Sequence[str] | None) -> str:
        return f"{{{self._random.choice(namespaces or ['urn:example:other'])}}}any"

    def _items(self, type_: ListOf | MapOf, member: Member, at: Place) -> list[object]:
        # Only the list that was asked for gets long, and not each list within it.
        sizes = self._sizes if self._chance(0.3) and member.name in (self._member, "value") else []
        if not self._is_varying:
            return super()._items(type_, member, at)
        count = max(self._random.choice(sizes or [0, 1, 1, 2, 3]), type_.min_items)
        count = count if type_.max_items is None else min(count, type_.max_items)
        if count > _SHORT:
            self._sizes = []  # A long list of long texts would be huge.
        items = [
            self._value(type_.item, member, (at, index)) for index in range(min(count, _SHORT))
        ]
        return (items[:1] * count) if self._chance(0.2) else (items * count)[:count]

    def _odd_scalar(self, scalar: Scalar[Any], member: Member, at: Place) -> object:
        near = [*self._hints, *map(str, self._near), *map(str, scalar.facets.bounds.values())]
        near += [each * size for size in self._sizes for each in ("a", "1", "1 ")]
        near += [f"0.{'1' * size}" for size in self._sizes]
        usual = list(islice(self._texts.of(scalar, member.name), 20))
        # libxml2 compares a fixed value by its spelling.
        for pool in (
            [usual] if scalar.facets.allowed else self._random.sample([near, _ODD_TEXTS, usual], 3)
        ):
            for text in self._random.sample(pool, len(pool)):
                trial = Check(strict=True)
                scalar.format(value := scalar.parse(text, trial), trial)
                if not trial.faults:
                    return value
        return self._scalar(scalar, member, at)
