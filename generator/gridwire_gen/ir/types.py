"""The types of the values in a message, and the definitions that name them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from enum import StrEnum, auto
from typing import Literal, TypeAlias

from ..errors import Position


class Kind(StrEnum):
    TEXT = auto()
    BOOLEAN = auto()
    INTEGER = auto()
    DECIMAL = auto()
    FLOAT = auto()
    DATE_TIME = auto()
    DATE = auto()
    TIME = auto()
    BASE64 = auto()
    HEX = auto()
    QNAME = auto()


NUMBERS = (Kind.INTEGER, Kind.DECIMAL, Kind.FLOAT)
TIMES = (Kind.DATE_TIME, Kind.DATE, Kind.TIME)


@dataclass(frozen=True, slots=True)
class Pattern:
    source: str
    """In the schema's dialect."""
    regex: str
    """The same for `re.search`."""


@dataclass(frozen=True, slots=True)
class Scalar:
    kind: Kind
    minimum: Decimal | None = None
    maximum: Decimal | None = None
    above: Decimal | None = None
    below: Decimal | None = None
    time_bounds: tuple[tuple[str, str], ...] = ()
    """The four bounds above for a time, by their names and as on the wire."""
    multiple_of: Decimal | None = None
    total_digits: int | None = None
    fraction_digits: int | None = None
    min_length: int = 0
    max_length: int | None = None
    min_bytes: int = 0
    max_bytes: int | None = None
    patterns: tuple[Pattern, ...] = ()
    allowed: tuple[str, ...] = ()
    """As on the wire. Texts that have a list of values are an `Enumeration` instead."""
    whitespace: Literal["preserve", "replace", "collapse"] = "preserve"
    format: str = field(default="", compare=False)
    """What the schema calls it beyond its kind, such as "uuid" or "float". No codec checks it."""


@dataclass(frozen=True, slots=True)
class Ref:
    """One of the API's definitions."""

    key: str


@dataclass(frozen=True, slots=True)
class ListOf:
    """A JSON array, or an element that repeats."""

    item: Type
    min_items: int = 0
    max_items: int | None = None
    unique: bool = False


@dataclass(frozen=True, slots=True)
class Words:
    """An `xs:list`."""

    item: Type
    min_items: int = 0
    max_items: int | None = None
    patterns: tuple[Pattern, ...] = ()


@dataclass(frozen=True, slots=True)
class MapOf:
    item: Type
    min_items: int = 0
    max_items: int | None = None


@dataclass(frozen=True, slots=True)
class Nullable:
    """Never the type of an `Alias`, so that it shows wherever it applies."""

    item: Type
    spelling: Literal["null", "nil", "empty"] = "null"


@dataclass(frozen=True, slots=True)
class Union:
    """A `oneOf`, `anyOf` or `xs:union`."""

    branches: tuple[Type, ...]
    discriminator: str | None = None
    mapping: tuple[tuple[str, Ref], ...] = ()
    overlapping: bool = False
    options_with_null: int = field(default=0, compare=False)
    """Under `oneOf`, a validator refuses null if several options allow it."""
    patterns: tuple[Pattern, ...] = ()


@dataclass(frozen=True, slots=True)
class Wildcard:
    """The namespaces that are admitted; "" is no namespace."""

    only: tuple[str, ...] | None = None
    but: tuple[str, ...] = ()
    processing: frozenset[str] = field(default=frozenset(), compare=False)
    """The `processContents` of each wildcard that it stands for."""


@dataclass(frozen=True, slots=True)
class Particle:
    """A term of a content model: one member, or a group of terms."""

    member: str | None = None
    terms: tuple[Particle, ...] = ()
    is_choice: bool = False
    least: int = 1
    most: int | None = 1


ANY_ELEMENT = "*"
"""The member of a `Particle` that stands for a wildcard."""


@dataclass(frozen=True, slots=True)
class Branch:
    """A record that is known on the wire by a name: its element's, or its type's."""

    name: str
    record: Ref
    default: str | None = None
    """What an empty element means, if the record does not say."""
    is_payload: bool = False
    """Whether it is a message of its own, which stands in a wildcard."""


@dataclass(frozen=True, slots=True)
class Elements:
    """One of several elements."""

    branches: tuple[Branch, ...]
    wildcard: Wildcard | None = None
    mixed: bool = False
    content: Particle | None = None
    """In a list: the sequences that are allowed, by element name. None allows any."""
    unordered: Particle | None = None
    """An `xs:all` among texts, as a sequence that stands for any order. `content` is looser."""


@dataclass(frozen=True, slots=True)
class Derived:
    """A complex type or one derived from it, told apart by `xsi:type`."""

    declared: str
    branches: tuple[Branch, ...]


@dataclass(frozen=True, slots=True)
class Anything:
    """Any JSON value, or an element with any content."""

    nillable: bool = field(default=False, compare=False)
    """Such an element keeps `xsi:nil` like any attribute, so it needs no `Nullable`."""
    is_recursion: bool = field(default=False, compare=False)
    """Whether it stands where a JSON schema holds itself, so that not any value is valid."""


Type: TypeAlias = (
    Scalar | Ref | ListOf | Words | MapOf | Nullable | Union | Elements | Derived | Anything
)


class Role(StrEnum):
    MEMBER = auto()
    """A member of a JSON object."""
    OTHER_MEMBERS = auto()
    """The members of a JSON object that are not declared by name."""
    ATTRIBUTE = auto()
    ELEMENT = auto()
    CHOICE = auto()
    """Child elements of several names."""
    TEXT = auto()
    """The text of the record's own element."""
    SELF = auto()
    """The record's own element, where a record alone cannot say all about it."""


@dataclass(frozen=True, slots=True)
class Field:
    name: str
    """On the wire. A field that has none there gets a plain word."""
    role: Role
    type: Type
    required: bool
    position: Position = field(compare=False)
    doc: str = field(default="", compare=False)
    default: str | None = None
    """The default as on the wire. No codec fills it in."""
    examples: tuple[str, ...] = field(default=(), compare=False)
    """Examples of its simple values, as on the wire."""
    aliases: tuple[str, ...] = ()
    required_in: Literal["request", "reply"] | None = None
    """The one direction in which a write-only or read-only member is required."""
    only_in: Literal["request", "reply"] | None = None
    """The one direction in which a write-only or read-only member may stand."""
    forbidden: bool = False
    """Whether one part of a schema declares the member, and another rules out its type."""

    @property
    def id(self) -> str:
        """Unique in its record."""
        if self.role in (Role.MEMBER, Role.ELEMENT):
            return self.name
        return f"@{self.name}" if self.role is Role.ATTRIBUTE else f"({self.name})"

    @property
    def short_id(self) -> str:
        """Its id without the namespace."""
        return self.id.replace(self.name, local_name(self.name))


@dataclass(frozen=True, slots=True, kw_only=True)
class _Definition:
    key: str
    """Unique in the API; its first word says what sort of thing the schema declared."""
    place: tuple[str, ...]
    """The schema's name for it, or for what holds it and then the way down to it."""
    position: Position = field(compare=False)
    doc: str = field(default="", compare=False)


@dataclass(frozen=True, slots=True, kw_only=True)
class Record(_Definition):
    fields: tuple[Field, ...]
    closed: bool = True
    open: bool = field(default=False, compare=False)
    """Whether the schema expressly allows further members of any type."""
    content: Particle | None = None
    """Which fields may stand together, by their ids. None if `required` says it all."""
    ordered: bool = True
    any_attribute: Wildcard | None = None
    type_name: str | None = None
    """What an `xsi:type` calls it."""
    abstract: bool = False
    """Whether only types that derive from it may be sent."""


@dataclass(frozen=True, slots=True)
class EnumValue:
    value: str
    doc: str = field(default="", compare=False)


@dataclass(frozen=True, slots=True, kw_only=True)
class Enumeration(_Definition):
    values: tuple[EnumValue, ...]
    collapse: bool = False
    """Whether white space around a value is allowed."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Alias(_Definition):
    type: Type


Definition: TypeAlias = Record | Enumeration | Alias


DEPRECATED = "Deprecated."
"""What is deprecated has this as the last paragraph of its documentation."""


def is_deprecated(doc: str) -> bool:
    return doc.rpartition("\n\n")[2] == DEPRECATED


def item_of(type_: Type) -> Type:
    """A list's items, or else the type itself."""
    return type_.item if isinstance(type_, ListOf) else type_


def non_null(type_: Type) -> Type:
    return type_.item if isinstance(type_, Nullable) else type_


def kind_of(type_: Type) -> Kind | None:
    return type_.kind if isinstance(type_, Scalar) else None


def parts_of(type_: Type) -> Iterator[Type]:
    """The types that one is directly made of."""
    match type_:
        case ListOf() | Words() | MapOf() | Nullable():
            yield type_.item
        case Union():
            yield from type_.branches
        case Elements() | Derived():
            yield from (branch.record for branch in type_.branches)


def references(type_: Type) -> Iterator[str]:
    """The keys of the definitions that a type names."""
    if isinstance(type_, Ref):
        yield type_.key
    for part in parts_of(type_):
        yield from references(part)


def types_in(definition: Definition) -> Iterator[Type]:
    if isinstance(definition, Record):
        yield from (member.type for member in definition.fields)
    elif isinstance(definition, Alias):
        yield definition.type


def reachable(definitions: Mapping[str, Definition], keys: Iterable[str]) -> set[str]:
    """These keys, and those of all the definitions that they lead to."""
    found: set[str] = set()
    wanted = list(keys)
    while wanted:
        if (key := wanted.pop()) not in found:
            found.add(key)
            wanted += [k for type_ in types_in(definitions[key]) for k in references(type_)]
    return found


def local_name(name: str) -> str:
    return name.rpartition("}")[2] if name.startswith("{") else name


def namespace_of(name: str) -> str:
    return name[1:].rpartition("}")[0] if name.startswith("{") else ""


def qualified(namespace: str | None, local: str) -> str:
    return f"{{{namespace}}}{local}" if namespace else local
