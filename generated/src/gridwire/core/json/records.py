"""Compiles the reader and the writer of a JSON object from its description.

For `Property("mw", "MW", Integer())` and `Property("note", "note", Boolean(), required=False)`, the
reader is, with its names simplified:

    def function(data, at):
        if type(data) is not dict:
            return self._not_an_object(data, at)
        try:
            node_0 = data['MW']
            has_more = len(data) > 1
        except KeyError:
            return function(self._with_absent(data), at)
        model = new(Model)
        node = node_0
        model.mw = node if type(node) is int else load_integer(node, (at, 'mw'))
        if has_more and 'note' in data:
            node = data['note']
            model.note = node if type(node) is bool else load_boolean(node, (at, 'note'))
        else:
            model.note = None
        model.extra = self._unknown(data) if has_more and not knows(data) else None
        return model
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

from msgspec import UNSET

from ..codec.place import (
    ABSENT,
    Check,
    Place,
    beyond_schema,
    report,
    required_in,
    wrong_class,
    wrong_type,
)
from ..lazy import cached_property
from ..model import new
from ..partial import UNREAD_RECORD
from ..scalars.base import Scalar
from ..scalars.numbers import DecimalNumber, Float, Integer
from ..scalars.temporal import DateAndTime, Day, TimeOfDay
from ..scalars.text import Boolean, Enumerated
from ..schema.members import Member
from ..schema.records import JsonRecord
from ..schema.types import Nullable, Type, without_null
from .source import Codec, Function, Source
from .values import ANY_OBJECT
from .written import members_of, object_maker

_NEVER_EMPTY = (Integer, DecimalNumber, Float, Boolean, DateAndTime, Day, TimeOfDay)


class ObjectCodec:
    def __init__(self, record: JsonRecord, codec_of: Callable[[Type], Codec]) -> None:
        """`codec_of` is asked only on first use, since a model may hold its own kind."""
        self.record = record
        self._codec_of = codec_of
        self._properties = record.properties

    @cached_property
    def tags(self) -> dict[str, Scalar[Any]]:
        """The members whose values the schema lists, by name on the wire."""
        types = {name: without_null(member.type) for name, member in self._properties.items()}
        return {
            name: type_
            for name, type_ in types.items()
            if isinstance(type_, Enumerated) or (isinstance(type_, Scalar) and type_.facets.allowed)
        }

    def other_tags(self, data: dict[str, object]) -> set[str]:
        """The members of an object whose values this type's enumerations and constants rule out."""
        found = set()
        for name, codec in self.tags.items():
            if data.get(name) is not None:
                trial = Check(strict=True, is_reading=True)
                codec.dump(codec.load(data[name], trial), trial)
                found |= {name} if trial.faults else set()
        return found

    @property
    def is_fixed(self) -> bool:
        """Whether a model without `extra` has its members under their own names, and no others."""
        return not self.record.aliases and self.record.others is None

    def takes(self, value: object) -> bool:
        return isinstance(value, self.record.model)

    @cached_property
    def load(self) -> Function:
        names = frozenset(self._properties)
        source = Source(self=self, Model=self.record.model, new=new, knows=names.issuperset)
        lines = [
            "def function(data, at):",
            "    if type(data) is not dict:",
            "        return self._not_an_object(data, at)",
            "    data = self._without_aliases(data)" if self.record.aliases else "",
            "    try:",
        ]
        for index, member in enumerate(self._properties.values()):
            if member.required:
                lines.append(f"        node_{index} = data[{member.wire_name!r}]")
        lines += [
            f"        has_more = len(data) > {len(self.record.required)}",
            "    except KeyError:",
            "        return function(self._with_absent(data), at)",
            "    model = new(Model)",
        ]
        for index, member in enumerate(self._properties.values()):
            lines += _reading(member, self._codec_of(member.type), f"node_{index}", source)
        unknown = "self._unknown(data)"
        if rest := self.record.others:
            name, codec = rest.name, self._codec_of(rest.type)
            others = source.load(codec, f"(at, {name!r})")
            lines += [f"    node = {unknown}", f"    model.{name}, model.extra = {others}, None"]
        else:
            lines.append(f"    model.extra = {unknown} if has_more and not knows(data) else None")
        return source.compiled(
            f"reader of {self.record.model.__name__}", [*lines, "    return model"]
        )

    def _not_an_object(self, node: object, at: Place) -> object:
        wrong_type(node, "an object", at)
        return UNREAD_RECORD

    def _without_aliases(self, data: dict[str, object]) -> dict[str, object]:
        """An alias beside its main name is left alone, and so ends up in `extra`."""
        data = data.copy()
        for alias, name in self.record.aliases.items():
            if alias in data and name not in data:
                data[name] = data.pop(alias)
        return data

    def _with_absent(self, data: dict[str, object]) -> dict[str, object]:
        return dict.fromkeys(self.record.required, ABSENT) | data

    def _unknown(self, data: dict[str, object]) -> dict[str, object]:
        known, unknown = self._properties, {}
        for name in data:
            if name not in known:
                unknown[name] = data[name]
        return unknown

    @cached_property
    def dump(self) -> Function:
        source = Source(
            self=self,
            Model=self.record.model,
            make=object_maker(list(self._properties)),
            UNSET=UNSET,
            wrong_class=wrong_class,
        )
        lines = [
            "def function(model, at):",
            "    if type(model) is not Model and not isinstance(model, Model):",
            "        return wrong_class(model, Model, at)",
        ]
        nodes = [f"node_{index}" for index in range(len(self._properties))]
        for member, node in zip(self._properties.values(), nodes, strict=True):
            lines += _writing(member, self._codec_of(member.type), node, source)
        made = f"make({', '.join(nodes)})"
        if rest := self.record.others:
            others = source.dump(self._codec_of(rest.type), f"(at, {rest.name!r})")
            lines += [
                f"    value = model.{rest.name}",
                f"    node = self._with({made}, {others}, at)",
            ]
            made = "node"
        extra = f"{source.name('dump', ANY_OBJECT.dump)}(model.extra, at)"
        lines.append(f"    return self._with({made}, {extra}, at) if model.extra else {made}")
        return source.compiled(f"writer of {self.record.model.__name__}", lines)

    def _with(self, written: object, members: Mapping[str, object], at: Place) -> object:
        """Add written members that have no field of their own."""
        data = members_of(written) or {}
        for name, node in members.items():
            if name not in self._properties:
                if name in data:
                    report((at, name), "is given twice, once in `extra`")
                elif self.record.closed:
                    beyond_schema((at, name), "is a member that the schema does not know")
            elif node is not None:
                report((at, name), "has a field of its own; set that")
            elif name not in data:
                _not_allowed(node, (at, name))
            data.setdefault(name, node)
        return data


def _left_empty(member: Member, node: object, at: Place) -> None:
    """Notes a null or an empty text that can only mean that an optional member is absent."""
    if member.required_in:
        required_in(member.required_in, at)
    _not_allowed(node, at)


def _not_allowed(node: object, at: Place) -> None:
    beyond_schema(at, f"is {'null' if node is None else 'empty'}, which the schema does not allow")


def _ruled_out(at: Place) -> None:
    beyond_schema(at, "has a type that the schema's additionalProperties rules out")


def _reading(member: Member, codec: Codec, variable: str, source: Source) -> list[str]:
    """Lines that set the member's field. `variable` holds the node of a required member."""
    field, at = f"model.{member.name}", f"(at, {member.name!r})"
    value = source.load(codec, at)
    if member.required:
        return [f"    node = {variable}", f"    {field} = {value}"]
    empty = [] if isinstance(member.type, Nullable) else ["node is None"]
    if isinstance(without_null(member.type), _NEVER_EMPTY):
        empty.append("type(node) is str and not node")
    if empty:
        left_empty = source.name("left_empty", partial(_left_empty, member))
        value = f"{left_empty}(node, {at}) if {' or '.join(empty)} else {value}"
    return [
        f"    if has_more and {member.wire_name!r} in data:",
        f"        node = data[{member.wire_name!r}]",
        f"        {field} = {value}",
        "    else:",
        f"        {field} = {_if_absent(member, at, source)}",
    ]


def _writing(member: Member, codec: Codec, target: str, source: Source) -> list[str]:
    """Lines that assign the member's node to `target`."""
    at = f"(at, {member.name!r})"
    take = f"    value = model.{member.name}"
    put = f"    {target} = {source.dump(codec, at)}"
    if member.forbidden:
        refusal = f"{source.name('ruled_out', _ruled_out)}({at})"
        put = f"    {target} = {refusal} or ({source.dump(codec, at)})"
    if member.required:
        return [take, put]
    absent = f"{_if_absent(member, at, source)} or UNSET" if member.required_in else "UNSET"
    return [take, f"{put} if value is not None else {absent}"]


def _if_absent(member: Member, at: str, source: Source) -> str:
    """Gives None, and reports a member that the message's direction requires."""
    if member.required_in is None:
        return "None"
    return f"{source.name('required_in', required_in)}({member.required_in!r}, {at})"
