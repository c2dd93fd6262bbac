"""What `_quick.py` holds for a JSON API. runtime/core/quick.py says what the lane is for.

Whatever the lane has no short way for is left as plain JSON, and goes through its careful codec.
"""

from __future__ import annotations

import math
import re
from dataclasses import dataclass, replace
from itertools import permutations

from .. import ir
from .codecs import Constant
from .json_codecs import JsonCodecs
from .literals import string

# Texts this short are codes, which repeat. Sharing them saves much of a large message's memory.
_LONGEST_CODE = 32
# Up to this many items, a list does not make the object around it large.
_SHORT_LIST = 64
_IN_ANNOTATIONS = ("bool", "field", "float", "int", "list", "object", "str")


@dataclass(frozen=True)
class Way:
    """How a type goes through the lane. In `read` and `write`, `{}` stands for the value."""

    wire: str
    read: str
    write: str
    is_large: bool = False
    """Whether a list of these converts one at a time, so that both forms are never held whole."""
    depth: float = 0
    """The most levels of objects and arrays that it lets through."""

    @property
    def reader(self) -> str:
        return _function(self.read, "wire")

    @property
    def writer(self) -> str:
        return _function(self.write, "value")


@dataclass(frozen=True)
class Member:
    name: str
    key: str
    attribute: str
    """In the wire's struct."""
    wire: str
    read: str
    write: str
    required: bool
    depth: float


@dataclass(frozen=True)
class Shape:
    """A record; or a union of records, whose struct has the members of all."""

    stem: str
    model: str
    wire: str
    members: tuple[Member, ...]
    options: tuple[tuple[str, Shape], ...] = ()
    """Each with the condition under which it is the one."""

    @property
    def writers(self) -> str:
        """A union's table of writers, which spares a call for each value."""
        return f"WRITERS_OF_{self.stem.upper()}"

    @property
    def optional(self) -> list[Member]:
        return [member for member in self.members if not member.required]

    @property
    def maker(self) -> str:
        return f"MAKE_{self.stem.upper()}"


class JsonQuick:
    def __init__(self, codecs: JsonCodecs) -> None:
        self._codecs = codecs
        self._api = codecs.api
        self._helpers: dict[str, Constant] = {}
        self._shapes: dict[str, Shape | None] = {}
        self.lanes: dict[str, Way] = {}
        """By careful codec: for whole bodies, and for the items of streams."""
        for type_, codec in codecs.whole_messages().items():
            if not self._depends_on_direction(type_, set()):
                way = self._way(type_, codec)
                self.lanes |= {codec: way} if way.wire != "object" else {}
        self.helpers = sorted(self._helpers.values(), key=lambda helper: helper.name)
        self.shapes = sorted(filter(None, self._shapes.values()), key=lambda shape: shape.stem)

    def _depends_on_direction(self, type_: ir.Type, seen: set[str]) -> bool:
        for key in set(ir.references(type_)) - seen:
            seen.add(key)
            definition = self._api.definitions[key]
            if any(field.required_in for field in getattr(definition, "fields", ())) or any(
                self._depends_on_direction(inner, seen) for inner in ir.types_in(definition)
            ):
                return True
        return False

    def _way(self, type_: ir.Type, codec: str) -> Way:
        """`codec` is the constant of the type's careful codec."""
        owner = codec if codec == "ANYTHING" else f"codecs.{codec}"
        load, dump = f"{owner}.load({{}}, QUICK)", f"{owner}.dump({{}}, QUICK)"
        careful = Way("object", load, dump, depth=0 if self._is_simple(type_) else math.inf)
        record, resolved = self._api.record(type_), self._api.resolve(type_)
        if record:
            return self._shaped(self._record(record), record) or careful
        match resolved:
            case ir.Scalar() | ir.Ref():
                return self._scalar(resolved, codec, careful)
            case ir.ListOf(unique=False):
                return self._list(resolved, codec)
            case ir.Nullable() | ir.Union():
                return self._union(resolved, codec) or self._by_kind(resolved, codec, careful)
        return careful

    def _is_simple(self, type_: ir.Type) -> bool:
        resolved = self._api.resolve(type_)
        if isinstance(resolved, ir.Nullable | ir.Union):
            return all(map(self._is_simple, ir.parts_of(resolved)))
        return isinstance(resolved, ir.Scalar | ir.Ref) and not self._api.record(resolved)

    def _scalar(self, type_: ir.Scalar | ir.Ref, codec: str, careful: Way) -> Way:
        kind = type_.kind if isinstance(type_, ir.Scalar) else None
        if kind in (ir.Kind.INTEGER, ir.Kind.FLOAT):
            write = self._helper(f"WRITE_{codec}", f"number_writer(codecs.{codec})") + "({})"
            return Way("int" if kind is ir.Kind.INTEGER else "float", "{}", write)
        if kind is ir.Kind.DECIMAL:
            return replace(careful, read="decimal({})")
        if kind is ir.Kind.BOOLEAN:
            return replace(careful, wire="bool", read="{}")
        if kind is ir.Kind.BASE64:
            return careful
        is_prose = kind is ir.Kind.TEXT and (getattr(type_, "max_length", 0) or 99) > _LONGEST_CODE
        if is_prose:
            # Not remembered: it seldom repeats, and may be large or secret.
            return replace(careful, wire="str", read="{}")
        read = self._helper(f"READ_{codec}", f"Memo(codecs.{codec}.load)") + "[{}]"
        if kind in ir.TIMES:
            return Way(
                "str", read, self._helper(f"WRITE_{codec}", f"time_writer(codecs.{codec})") + "({})"
            )
        return Way(
            "str", read, self._helper(f"WRITE_{codec}", f"Memo(codecs.{codec}.dump)") + "[{}]"
        )

    def _helper(self, name: str, value: str) -> str:
        return self._helpers.setdefault(name, Constant(name, value)).name

    def _list(self, type_: ir.ListOf, codec: str) -> Way:
        item = self._way(type_.item, self._codecs.parts[codec][type_.item])
        read, write = (way.replace("{}", "item") for way in (item.read, item.write))
        if item.is_large:
            reading, write = f"converted({item.reader}, {{}})", f"packed({write})"
        else:
            reading = "{}" if read == "item" else f"[{read} for item in {{}}]"
        most = "inf" if type_.max_items is None else type_.max_items
        writing = f"[{write} for item in counted({{}}, {type_.min_items}, {most})]"
        return Way(f"list[{item.wire}]", reading, writing, is_large=True, depth=item.depth + 1)

    def _shaped(self, stem: str | None, *records: ir.Record) -> Way | None:
        if stem is None:
            return None
        types = [self._api.resolve(field.type) for record in records for field in record.fields]
        is_large = any(map(_may_be_long, types))
        shape = self._shapes[stem]  # None for one that contains itself.
        depth = 1 + max((m.depth for m in shape.members), default=0) if shape else math.inf
        writer = f"{shape.writers}[type({{}})]" if shape and shape.options else f"write_{stem}"
        return Way(_struct(stem), f"read_{stem}({{}})", f"{writer}({{}})", is_large, depth)

    def _record(self, record: ir.Record) -> str | None:
        if not all(map(_fits_a_struct, record.fields)):
            return None
        stem = self._codecs.stems[record.key].lower()
        if stem not in self._shapes:
            self._shapes[stem] = None  # It may contain itself.
            model = self._codecs.annotations.of(ir.Ref(record.key))
            self._shapes[stem] = Shape(stem, model, _struct(stem), self._members(record))
        return stem

    def _members(self, record: ir.Record) -> tuple[Member, ...]:
        members = []
        for field in record.fields:
            name = self._codecs.named.names.members[record.key][field.id]
            type_, codec = self._codecs.of_members[record.key][field.id]
            # `NULL` is for the careful codec to tell from `None`.
            way = self._way(ir.Anything() if isinstance(type_, ir.Nullable) else type_, codec)
            depth = 0 if self._is_simple(type_) else way.depth
            attribute = f"{name}_" if name in _IN_ANNOTATIONS else name
            read, write = way.read.replace("{}", f"wire.{attribute}"), way.write.replace(
                "{}", f"value.{name}"
            )
            key = string(field.name)
            members.append(
                Member(name, key, attribute, way.wire, read, write, field.required, depth)
            )
        return tuple(members)

    def _union(self, union: ir.Nullable | ir.Union, codec: str) -> Way | None:
        """A union of records, of which the members present always tell which one it is."""
        if isinstance(union, ir.Nullable) or union.discriminator:
            return None
        records = [record for branch in union.branches if (record := self._api.record(branch))]
        if len(records) < len(union.branches) or any(
            _may_overlap(*pair) for pair in permutations(records, 2)
        ):
            return None
        shapes = [self._shapes.get(self._record(record) or "") for record in records]
        options = [shape for shape in shapes if shape]
        members = {member.key: member for shape in options for member in shape.members}
        every = {(m.key, m.attribute, m.wire) for shape in options for m in shape.members}
        if len(options) < len(records) or not len(every) == len(members) == len(
            {m[1] for m in every}
        ):
            return None
        stem, merged = codec.lower(), tuple(replace(m, required=False) for m in members.values())
        deepest = max((m.depth for shape in options for m in shape.members), default=0)
        merged = tuple(replace(member, depth=deepest) for member in merged)
        conditions = tuple((_condition(shape, merged), shape) for shape in options)
        named = [key for key, constant in self._codecs.stems.items() if constant == codec]
        self._shapes[stem] = Shape(
            stem,
            self._codecs.annotations.of(ir.Ref(named[0]) if named else union),
            _struct(stem),
            merged,
            conditions,
        )
        return self._shaped(stem, *records)

    def _by_kind(self, type_: ir.Nullable | ir.Union, codec: str, careful: Way) -> Way:
        """Null, a list or one record, which the kind of JSON alone tells apart."""
        ways = {part: self._way(part, name) for part, name in self._codecs.parts[codec].items()}
        if isinstance(type_, ir.Nullable):
            (way,) = ways.values()
            read, write = (f"(None if {{}} is None else {w})" for w in (way.read, way.write))
            nullable = Way(f"{way.wire} | None", read, write, depth=way.depth)
            return careful if way.wire == "object" else nullable
        lists = [way for way in ways.values() if way.wire.startswith("list[")]
        records = [way for way in ways.values() if way.wire.endswith("Wire")]
        if (len(ways), len(lists), len(records)) != (2, 1, 1):
            return careful
        (many,), (one,) = lists, records
        either = "({} if isinstance({{}}, list) else {})".format
        read, write = either(many.read, one.read), either(many.write, one.write)
        return Way(f"{many.wire} | {one.wire}", read, write, depth=max(many.depth, one.depth))


def _fits_a_struct(field: ir.Field) -> bool:
    # msgspec takes no name that JSON would escape.
    is_plain = field.name.isprintable() and not {'"', "\\"} & set(field.name)
    return field.role is ir.Role.MEMBER and is_plain


def _may_be_long(type_: ir.Type) -> bool:
    return isinstance(type_, ir.ListOf) and (type_.max_items or math.inf) > _SHORT_LIST


def _function(expression: str, argument: str) -> str:
    name = expression.removesuffix("({})")
    return (
        name if name.isidentifier() else f"lambda {argument}: {expression.replace('{}', argument)}"
    )


def _struct(stem: str) -> str:
    # An underscore stays before a digit, or a_1 and a1 would be one name.
    return re.sub(r"_([a-z])", lambda found: found[1].upper(), stem.capitalize()) + "Wire"


def _may_overlap(one: ir.Record, other: ir.Record) -> bool:
    """Whether an object could have just the members of both, or, by an alias, seem to."""
    shared = {field.name for field in one.fields} & {field.name for field in other.fields}
    fields = (*one.fields, *other.fields)
    return all(f.name in shared for f in fields if f.required) or any(f.aliases for f in fields)


def _condition(shape: Shape, merged: tuple[Member, ...]) -> str:
    own = {member.key for member in shape.members}
    present = [f"wire.{m.attribute} is not UNSET" for m in shape.members if m.required]
    absent = [f"wire.{m.attribute}" for m in merged if m.key not in own]
    return " and ".join(present + ([" is ".join([*absent, "UNSET"])] if absent else []))
