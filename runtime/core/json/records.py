"""The description of a JSON object type, and the reader and the writer that are made from it."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from functools import cache, cached_property
from typing import NamedTuple

from msgspec import UNSET

from ..model import new
from ..partial import UNREAD_RECORD
from ..place import (
    ABSENT,
    Check,
    Direction,
    Place,
    beyond_schema,
    report,
    required_in,
    wrong_class,
    wrong_type,
)
from ..scalars.base import Scalar
from ..scalars.numbers import Exact, Float, Integer
from ..scalars.temporal import Day, Moment, TimeOfDay
from ..scalars.text import Boolean, Enumerated
from .source import Codec, Function, Source
from .values import ANY_OBJECT, Array, Nullable, without_null
from .written import members_of, object_maker

_NEVER_EMPTY = (Integer, Exact, Float, Boolean, Moment, Day, TimeOfDay)


@dataclass(frozen=True, slots=True)
class Member:
    name: str
    wire_name: str
    codec: Codec
    _: KW_ONLY
    required: bool = True
    required_in: Direction | None = None
    """For a member that is read-only or write-only."""
    aliases: tuple[str, ...] = ()
    forbidden: bool = False

    @property
    def many(self) -> bool:
        return isinstance(without_null(self.codec), Array)

    @property
    def item(self) -> Codec | type:
        """What one value is, in a list or not: a model's class, or else its codec."""
        codec = without_null(self.codec)
        codec = without_null(codec.item) if isinstance(codec, Array) else codec
        return codec.model if isinstance(codec, Record) else codec

    def left_empty(self, node: object, at: Place) -> None:
        """A null or an empty text that can only mean that an optional member is absent."""
        if self.required_in:
            required_in(self.required_in, at)
        _not_allowed(node, at)


class Others(NamedTuple):
    """The field that holds all of an object's further members."""

    name: str
    codec: Codec


class Record:
    def __init__(
        self,
        model: type,
        describe: Callable[[], Sequence[Member | Others]],
        *,
        closed: bool = False,
    ) -> None:
        """`describe` is a function so that it can name later types. `closed` forbids others."""
        self.model = model
        self._describe = cache(describe)
        self.closed = closed

    @cached_property
    def members(self) -> tuple[Member, ...]:
        return tuple(entry for entry in self._describe() if isinstance(entry, Member))

    @cached_property
    def others(self) -> Others | None:
        return next((entry for entry in self._describe() if isinstance(entry, Others)), None)

    @cached_property
    def by_wire_name(self) -> dict[str, Member]:
        return {member.wire_name: member for member in self.members}

    @cached_property
    def required(self) -> frozenset[str]:
        return frozenset(member.wire_name for member in self.members if member.required)

    @cached_property
    def aliases(self) -> dict[str, str]:
        return {alias: member.wire_name for member in self.members for alias in member.aliases}

    @cached_property
    def tags(self) -> dict[str, Codec]:
        """The members whose values the schema lists, by name on the wire."""
        codecs = {member.wire_name: without_null(member.codec) for member in self.members}
        return {
            name: codec
            for name, codec in codecs.items()
            if isinstance(codec, Enumerated) or (isinstance(codec, Scalar) and codec.allowed)
        }

    def has_other_tag(self, data: dict[str, object]) -> bool:
        """Whether an object has a value that this type's enumerations and constants rule out."""
        trial = Check(strict=True, is_reading=True)
        for name, codec in self.tags.items():
            if data.get(name) is not None:
                codec.dump(codec.load(data[name], trial), trial)
        return bool(trial.faults)

    @property
    def is_fixed(self) -> bool:
        """Whether a model without `extra` has its members under their own names, and no others."""
        return not self.aliases and self.others is None

    def takes(self, value: object) -> bool:
        return isinstance(value, self.model)

    @cached_property
    def load(self) -> Function:
        names = frozenset(self.by_wire_name)
        source = Source(self=self, Model=self.model, new=new, knows=names.issuperset)
        lines = [
            "def function(data, at):",
            "    if type(data) is not dict:",
            "        return self._not_an_object(data, at)",
            "    data = self._without_aliases(data)" if self.aliases else "",
            "    try:",
        ]
        for index, member in enumerate(self.members):
            if member.required:
                lines.append(f"        node_{index} = data[{member.wire_name!r}]")
        lines += [
            f"        has_more = len(data) > {len(self.required)}",
            "    except KeyError:",
            "        return function(self._with_absent(data), at)",
            "    model = new(Model)",
        ]
        for index, member in enumerate(self.members):
            lines += _reading(member, f"node_{index}", source)
        unknown = "self._unknown(data)"
        if self.others:
            name, codec = self.others
            others = source.load(codec, f"(at, {name!r})")
            lines += [f"    node = {unknown}", f"    model.{name}, model.extra = {others}, None"]
        else:
            lines.append(f"    model.extra = {unknown} if has_more and not knows(data) else None")
        return source.compiled(f"reader of {self.model.__name__}", [*lines, "    return model"])

    def _not_an_object(self, node: object, at: Place) -> object:
        wrong_type(node, "an object", at)
        return UNREAD_RECORD

    def _without_aliases(self, data: dict[str, object]) -> dict[str, object]:
        """An alias beside its main name is left alone, and so ends up in `extra`."""
        data = data.copy()
        for alias, name in self.aliases.items():
            if alias in data and name not in data:
                data[name] = data.pop(alias)
        return data

    def _with_absent(self, data: dict[str, object]) -> dict[str, object]:
        return dict.fromkeys(self.required, ABSENT) | data

    def _unknown(self, data: dict[str, object]) -> dict[str, object]:
        known, unknown = self.by_wire_name, {}
        for name in data:
            if name not in known:
                unknown[name] = data[name]
        return unknown

    @cached_property
    def dump(self) -> Function:
        source = Source(
            self=self,
            Model=self.model,
            make=object_maker(list(self.by_wire_name)),
            UNSET=UNSET,
            wrong_class=wrong_class,
        )
        lines = [
            "def function(model, at):",
            "    if type(model) is not Model and not isinstance(model, Model):",
            "        return wrong_class(model, Model, at)",
        ]
        nodes = [f"node_{index}" for index in range(len(self.members))]
        for member, node in zip(self.members, nodes, strict=True):
            lines += _writing(member, node, source)
        made = f"make({', '.join(nodes)})"
        if self.others:
            others = source.dump(self.others.codec, f"(at, {self.others.name!r})")
            lines += [
                f"    value = model.{self.others.name}",
                f"    node = self._with({made}, {others}, at)",
            ]
            made = "node"
        extra = f"{source.name('dump', ANY_OBJECT.dump)}(model.extra, at)"
        lines.append(f"    return self._with({made}, {extra}, at) if model.extra else {made}")
        return source.compiled(f"writer of {self.model.__name__}", lines)

    def _with(self, written: object, members: Mapping[str, object], at: Place) -> object:
        """Add written members that have no field of their own."""
        data = members_of(written) or {}
        for name, node in members.items():
            if name not in self.by_wire_name:
                if name in data:
                    report((at, name), "is given twice, once in `extra`")
                elif self.closed:
                    beyond_schema((at, name), "is a member that the schema does not know")
            elif node is not None:
                report((at, name), "has a field of its own; set that")
            elif name not in data:
                _not_allowed(node, (at, name))
            data.setdefault(name, node)
        return data


def _not_allowed(node: object, at: Place) -> None:
    beyond_schema(at, f"is {'null' if node is None else 'empty'}, which the schema does not allow")


def _ruled_out(at: Place) -> None:
    beyond_schema(at, "has a type that the schema's additionalProperties rules out")


def _reading(member: Member, variable: str, source: Source) -> list[str]:
    """Lines that set the member's field. `variable` holds the node of a required member."""
    field, at = f"model.{member.name}", f"(at, {member.name!r})"
    value = source.load(member.codec, at)
    if member.required:
        return [f"    node = {variable}", f"    {field} = {value}"]
    empty = [] if isinstance(member.codec, Nullable) else ["node is None"]
    if isinstance(without_null(member.codec), _NEVER_EMPTY):
        empty.append("type(node) is str and not node")
    if empty:
        left_empty = source.name("left_empty", member.left_empty)
        value = f"{left_empty}(node, {at}) if {' or '.join(empty)} else {value}"
    return [
        f"    if has_more and {member.wire_name!r} in data:",
        f"        node = data[{member.wire_name!r}]",
        f"        {field} = {value}",
        "    else:",
        f"        {field} = {_if_absent(member, at, source)}",
    ]


def _writing(member: Member, target: str, source: Source) -> list[str]:
    """Lines that assign the member's node to `target`."""
    at = f"(at, {member.name!r})"
    take = f"    value = model.{member.name}"
    put = f"    {target} = {source.dump(member.codec, at)}"
    if member.forbidden:
        refusal = f"{source.name('ruled_out', _ruled_out)}({at})"
        put = f"    {target} = {refusal} or ({source.dump(member.codec, at)})"
    if member.required:
        return [take, put]
    absent = f"{_if_absent(member, at, source)} or UNSET" if member.required_in else "UNSET"
    return [take, f"{put} if value is not None else {absent}"]


def _if_absent(member: Member, at: str, source: Source) -> str:
    """Gives None, and reports a member that the message's direction requires."""
    if member.required_in is None:
        return "None"
    return f"{source.name('required_in', required_in)}({member.required_in!r}, {at})"
