"""A small, valid value of any type."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Mapping
from contextlib import suppress
from dataclasses import fields
from functools import partial
from itertools import chain
from random import Random
from typing import Any, TypeVar, cast
from xml.sax.saxutils import quoteattr

from ..codec.place import Check, Direction, Place, report
from ..errors import Fault, InvalidMessage, UsageError
from ..model import XmlElement, walk
from ..scalars.base import Scalar
from ..schema.members import Member, OtherProperties, Property
from ..schema.names import local_name, namespace_of
from ..schema.records import JsonRecord, XmlRecord, record_of
from ..schema.types import (
    RECURSION,
    Branches,
    Choice,
    ListOf,
    MapOf,
    Nullable,
    OneOf,
    Type,
    Wildcard,
)
from ..validity import checker_of
from ..xml.content_model import ContentModel
from .texts import Texts

T = TypeVar("T")

_OPTIONAL_LEVELS = (5, 4, 3, 2, 1, 0)
"""How far down the optional members are given. The first that makes a small sample wins."""
_SMALL = 120
_TRIES = 8
_MOST_STEPS = 100_000


def sample(model: type[T], /, seed: int = 0, **members: object) -> T:
    """A small message that the schema accepts. One seed always gives the same one.

    It prefers the schema's examples and defaults. Its values mean nothing, and know no rule that
    only a guide states.

    Args:
        members: Fields to keep as they are given.

    Raises:
        InvalidMessage: With the path of a member for which no valid value was found.
    """
    record_of(model)
    for name in members.keys() - {field.name for field in fields(cast(Any, model))}:
        raise UsageError(f"{model.__name__} has no member {name}")
    return cast(T, sample_of(model, seed, given=members))


def sample_of(
    type_: Type,
    seed: int = 0,
    direction: Direction | None = None,
    given: Mapping[str, object] | None = None,
) -> object:
    """`direction` leaves out the members that are only for the other one."""
    random, failure = Random(seed), InvalidMessage([])
    for levels in _OPTIONAL_LEVELS:
        for _ in range(_TRIES):
            maker = _Maker(random, levels, direction)
            try:
                value = Check(strict=True).run(partial(maker.top, type_, given or {}))
                if levels and sum(1 for _ in walk(value)) > _SMALL + _size(given):
                    break
                Check(strict=True, direction=direction).run(partial(checker_of(type_), value))
            except InvalidMessage as error:
                failure = error
            else:
                return value
    raise failure


def sample_arguments(members: Iterable[Member], seed: int) -> dict[str, object]:
    """One maker makes them all, so that an end follows its start."""
    maker = _Maker(Random(seed), 0, "request")
    return Check(strict=True).run(
        lambda at: {m.name: maker.top(m.type, {}, (at, m.name), m.examples) for m in members}
    )


def _size(given: Mapping[str, object] | None) -> int:
    return sum(1 for _ in walk(given))


class _NoValue(Exception):
    def __init__(self, at: Place, why: str = "no value was found that meets its limits") -> None:
        self.at, self.why = at, why


class _TooLarge(Exception):
    pass


class _Maker:
    def __init__(self, random: Random, optional_levels: int, direction: Direction | None) -> None:
        self._random = random
        self._optional_levels = optional_levels
        self._direction = direction
        self._texts = Texts(random)
        self._used: set[tuple[Member, str]] = set()
        self._around: list[type] = []
        self._steps = 0

    def top(
        self, type_: Type, given: Mapping[str, object], at: Place, examples: tuple[str, ...] = ()
    ) -> object:
        try:
            if isinstance(type_, type):
                return self._model(type_, at, given)
            return self._value(type_, Property("value", "value", type_, examples=examples), at)
        except _NoValue as error:
            report(error.at, error.why)
        except _TooLarge:
            raise InvalidMessage([Fault("", f"it needs over {_MOST_STEPS:,} values")]) from None
        return None

    def _value(self, type_: Type, member: Member, at: Place) -> object:
        self._steps += 1
        if self._steps > _MOST_STEPS:
            raise _TooLarge
        match type_:
            case Scalar():
                return self._scalar(type_, member, at)
            case type():
                return self._model(type_, at)
            case Nullable():
                with suppress(_NoValue):
                    return self._value(type_.filled, member, at)
                return type_.null
            case ListOf(item=Choice(order=str(order)) as choice):
                names = ContentModel(order).reading(self._random, is_full=self._wants_optionals)
                return [self._element(choice, (at, n), name) for n, name in enumerate(names)]
            case ListOf():
                return self._items(type_, member, at)
            case MapOf():
                return {
                    f"key{n + 1}": item for n, item in enumerate(self._items(type_, member, at))
                }
            case OneOf(options=[]):
                raise _NoValue(at, "the schema allows no value")
            case OneOf():
                return self._first_of(
                    partial(self._option, type_, o, member, at) for o in type_.options
                )
            case Branches():
                return self._element(type_, at)
        if type_ is RECURSION:
            raise _NoValue(at, "it would have to hold its own kind")
        # An object, since a bare `object` that holds a page's items is read as anything.
        return (
            {} if isinstance(member, Property | OtherProperties) else _empty(member.wire_name, at)
        )

    @property
    def _wants_optionals(self) -> bool:
        return len(self._around) <= self._optional_levels

    def _first_of(self, makers: Iterable[Callable[[], object]]) -> object:
        """What the first of them makes that can, in a random order."""
        *others, last = self._random.sample(listed := list(makers), len(listed))
        for make in others:
            with suppress(_NoValue):
                return make()
        return last()

    def _scalar(self, scalar: Scalar[Any], member: Member, at: Place) -> object:
        """Another value for each item of a list, since keys and IDs must differ."""
        preferred = [*member.examples, *filter(None, [member.default])]
        repeated = []
        for text in chain(preferred, self._texts.of(scalar, member.name), [""]):
            trial = Check(strict=True)
            value = scalar.parse(text, trial)
            scalar.format(value, trial)
            if trial.faults:
                continue
            if text and (member, text) not in self._used:
                self._used.add((member, text))
                return value
            repeated.append(value)
        if not repeated:
            raise _NoValue(at)
        return repeated[0]

    def _items(self, type_: ListOf | MapOf, member: Member, at: Place) -> list[object]:
        count = max(type_.min_items, 1 if type_.max_items != 0 else 0)
        try:
            return [self._value(type_.item, member, (at, index)) for index in range(count)]
        except _NoValue:
            if type_.min_items:
                raise
            return []

    def _element(self, type_: Branches, at: Place, name: str = "") -> object:
        """`name` is the model's, if an order has chosen one."""
        models = [b.model for b in type_.branches if name in ("", b.model.__name__)]
        if models:
            return self._first_of(partial(self._model, model, at) for model in models)
        if isinstance(type_, Choice) and type_.wildcard:
            if type_.wildcard.strict:
                raise _NoValue(at, "it is an element of another schema, which has to be given")
            return _empty(_admitted(type_.wildcard), at)
        if isinstance(type_, Choice) and type_.mixed:
            return "text"
        raise _NoValue(at, "its type is abstract, and no type derives from it")

    def _option(self, union: OneOf, option: Type, member: Member, at: Place) -> object:
        if not isinstance(option, type):
            return self._value(option, member, at)
        own = cast(JsonRecord, record_of(option))
        # A member that another option requires would make it that option too.
        others = [cast(JsonRecord, record_of(o)) for o in union.options if isinstance(o, type)]
        marks = {name for other in others for name in other.required}
        given: dict[str, object] = {}
        tag = next((value for value, model in union.mapping.items() if model is option), None)
        if tag and (tagged := own.properties.get(union.discriminator or "")) and tagged.scalar:
            given[tagged.name] = tagged.scalar.parse(tag, at)
        return self._model(option, at, given, marks)

    def _model(
        self,
        model: type,
        at: Place,
        given: Mapping[str, object] | None = None,
        unwanted: Collection[str] = (),
    ) -> object:
        if model in self._around:
            raise _NoValue(at, f"every {model.__name__} would have to hold another")
        self._around.append(model)
        try:
            values, record = dict(given or {}), record_of(model)
            ruled = self._ruled(record, values) if isinstance(record, XmlRecord) else {}
            for member in (each for each in record.members if each.name not in values):
                make = partial(self._value, member.type, member, (at, member.name))
                if member.required or ruled.get(member.name) or self._needs(member):
                    values[member.name] = make()
                elif (
                    member.name not in ruled
                    and member.wire_name not in unwanted
                    and self._wants(member)
                ):
                    with suppress(_NoValue):
                        values[member.name] = make()
            return model(**values)
        finally:
            self._around.pop()

    def _needs(self, member: Member) -> bool:
        return member.required_in is not None and self._direction in (None, member.required_in)

    def _wants(self, member: Member) -> bool:
        """Whether to give an optional member."""
        is_wildcard = isinstance(member.each, Choice) and not member.each.branches
        is_allowed = self._direction is None or member.only_in in (None, self._direction)
        is_open = is_wildcard or isinstance(member, OtherProperties)
        return self._wants_optionals and is_allowed and not (member.forbidden or is_open)

    def _ruled(self, record: XmlRecord, given: Mapping[str, object]) -> dict[str, bool]:
        """Whether to give each of the members that only some others may stand beside."""
        if record.content is None:
            return {}
        content = ContentModel(record.content)
        wanted = {name: given[name] not in (None, []) for name in content.names if name in given}
        for _ in range(100):
            is_full = self._wants_optionals and self._random.random() < 0.7
            chosen = content.reading(self._random, is_full=is_full or any(wanted.values()))
            if all((name in chosen) == is_wanted for name, is_wanted in wanted.items()):
                break
        return {name: name in chosen for name in content.names}


def _admitted(wildcard: Wildcard) -> str:
    return f"{{{(wildcard.only or ['urn:example:other'])[0]}}}any"


def _empty(name: str, at: Place) -> XmlElement:
    if not name:
        raise _NoValue(at, "it is any XML, which has to be given")
    return XmlElement(f"<{local_name(name)} xmlns={quoteattr(namespace_of(name))}/>")
