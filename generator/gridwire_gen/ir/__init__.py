"""One API, whatever its schema language: types, operations and where they were declared.

Everything here is frozen and speaks of the wire. Python's names come later, from `names`.
An XML name is written `{namespace}local`, or `local` if it has no namespace.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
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


@dataclass(frozen=True, slots=True)
class Elements:
    """One of several elements."""

    branches: tuple[Branch, ...]
    wildcard: Wildcard | None = None
    mixed: bool = False
    content: Particle | None = None
    """In a list: the sequences that are allowed, by element name. None allows any."""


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


Type: TypeAlias = (
    Scalar | Ref | ListOf | Words | MapOf | Nullable | Union | Elements | Derived | Anything
)


class Role(StrEnum):
    MEMBER = auto()
    """Of a JSON object."""
    OTHER_MEMBERS = auto()
    """Those of a JSON object that are not declared by name."""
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
    """As on the wire. It is never written in."""
    aliases: tuple[str, ...] = ()
    required_in: Literal["request", "reply"] | None = None
    """For a required member that is write-only or read-only."""
    only_in: Literal["request", "reply"] | None = None
    """For any member that is write-only or read-only."""
    forbidden: bool = False
    """For a member that one part of a schema declares, and whose type another rules out."""

    @property
    def id(self) -> str:
        """Unique in its record."""
        if self.role in (Role.MEMBER, Role.ELEMENT):
            return self.name
        return f"@{self.name}" if self.role is Role.ATTRIBUTE else f"({self.name})"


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


@dataclass(frozen=True, slots=True)
class Parameter:
    name: str
    location: Literal["path", "query", "header", "cookie", "form"]
    type: Type
    required: bool
    style: str
    explode: bool
    position: Position = field(compare=False)
    doc: str = field(default="", compare=False)
    default: str | None = None
    media_type: str = ""
    """Of a field of a multipart form, if the schema gives one."""


@dataclass(frozen=True, slots=True)
class Body:
    media_type: str
    type: Type | Literal["text", "bytes", "form"]
    """A form is made of the parameters whose location is "form"."""
    is_twin: bool = False
    """Whether it is a JSON reply in another format, which a caller gets only by asking."""


@dataclass(frozen=True, slots=True)
class ReplyHeader:
    """Callers get it as text, so it has no `Type`."""

    name: str
    required: bool
    keywords: tuple[tuple[str, str], ...]
    """Those of its schema, each with its value as JSON."""


@dataclass(frozen=True, slots=True)
class Reply:
    status: str
    """Such as "200", "4XX" or "default"."""
    bodies: tuple[Body, ...]
    headers: tuple[ReplyHeader, ...] = ()


@dataclass(frozen=True, slots=True, order=True)
class Credential:
    """A security scheme, as one operation asks for it."""

    scheme: str
    """Such as "basic", "oauth2" or "API key in header x-key"."""
    scopes: tuple[str, ...] = ()
    flows: tuple[str, ...] = ()
    """The ways to get a token, each with its address."""


@dataclass(frozen=True, slots=True, kw_only=True)
class _Operation:
    name: str
    path: str
    position: Position = field(compare=False)
    doc: str = field(default="", compare=False)


@dataclass(frozen=True, slots=True, kw_only=True)
class RestOperation(_Operation):
    method: str
    parameters: tuple[Parameter, ...]
    request: tuple[Body, ...]
    request_required: bool
    replies: tuple[Reply, ...]
    header_aliases: tuple[tuple[str, str], ...] = ()
    extensions: tuple[tuple[str, str], ...] = ()
    logins: tuple[tuple[Credential, ...], ...] = ((),)
    """A call needs all the credentials of one of these."""

    @property
    def form(self) -> str:
        """The media type of its form, if it has one: the last of the request's."""
        has_form = any(parameter.location == "form" for parameter in self.parameters)
        return self.request[-1].media_type if has_form else ""

    @property
    def successes(self) -> tuple[Reply, ...]:
        named = tuple(reply for reply in self.replies if reply.status.startswith("2"))
        return named or tuple(reply for reply in self.replies if reply.status == "default")

    @property
    def failures(self) -> tuple[Reply, ...]:
        return tuple(reply for reply in self.replies if reply not in self.successes)


@dataclass(frozen=True, slots=True)
class Part:
    """What an operation means of a message: all of it, or some elements in one of its fields."""

    root: Branch
    field: str | None = None
    """Its id."""
    elements: tuple[str, ...] = ()
    """Which of the field's elements, if it is a choice."""


Need: TypeAlias = Literal[
    "basic", "client certificate", "password digest", "signature", "timestamp", "username token"
]


@dataclass(frozen=True, slots=True)
class Policy:
    """What a WSDL asks of a request besides its content."""

    addressing: str = ""
    """The namespace of the WS-Addressing headers to send, if any."""
    needs: tuple[Need, ...] = ()
    """What the caller must give the client."""
    unmet: tuple[str, ...] = ()
    """The assertions that no client of ours meets, each as `prefix:name`."""
    signed_headers: tuple[str, ...] = ()
    """What a signature must cover besides body and timestamp, as `{namespace}name` or with `*`."""
    suite: str = ""
    """The algorithm suite of the signature, if one is needed."""


@dataclass(frozen=True, slots=True, kw_only=True)
class SoapOperation(_Operation):
    action: str
    request: Part
    reply: Part | None
    many: bool = False
    errors: Part | None = None
    headers: tuple[Branch, ...] = ()
    faults: tuple[Branch, ...] = ()
    reply_headers: tuple[str, ...] = ()
    """The names of their elements."""
    policy: Policy = Policy()
    addressing_action: str = ""
    """For `wsa:Action`, if the policy asks for WS-Addressing."""


Operation: TypeAlias = RestOperation | SoapOperation


@dataclass(frozen=True, slots=True)
class Rule:
    """A key or another limit that the types cannot express, and that libxml2 checks."""

    name: str
    position: Position
    content: str
    """A text that differs whenever its meaning does."""


@dataclass(frozen=True, slots=True)
class Validation:
    """An XML API's schema as libxml2 takes it, for the rules that the IR cannot express."""

    files: Mapping[str, str]
    """Their texts, by the names under which they refer to each other."""
    entry: str
    always: bool
    """Whether there are such rules. Otherwise only an `xsi:type` can call for it."""
    rules: tuple[Rule, ...] = ()
    """Those whose change would not show in the types."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Api:
    syntax: Literal["xml", "json"]
    definitions: Mapping[str, Definition]
    """By key, sorted."""
    operations: tuple[Operation, ...]
    roots: tuple[Branch, ...] = ()
    """XML: the elements that can be a whole message."""
    schemas: Mapping[str, Type] = field(default_factory=dict)
    """JSON: the types that have a name in the schema."""
    soap_version: Literal["1.1", "1.2"] = "1.1"
    bodies: tuple[Branch, ...] = ()
    """The roots that stand for a whole SOAP body, because it holds no element or several."""
    validation: Validation | None = field(default=None, compare=False)
    security: tuple[Literal["api key", "basic", "bearer", "oauth2"], ...] = ()
    api_keys: tuple[str, ...] = ()
    """Where each one goes, such as "header X-Key"."""
    servers: tuple[str, ...] = ()
    """The addresses that the schema gives. A client is told its own."""

    def resolve(self, type_: Type) -> Type:
        """The type behind any aliases. A `Ref` that is left is to a record or an enumeration."""
        while isinstance(type_, Ref) and isinstance(target := self.definitions[type_.key], Alias):
            type_ = target.type
        return type_

    def record(self, type_: Type) -> Record | None:
        resolved = self.resolve(type_)
        target = self.definitions[resolved.key] if isinstance(resolved, Ref) else None
        return target if isinstance(target, Record) else None

    def part_types(self, part: Part) -> tuple[Type, ...]:
        """The type of each element that a part picks."""
        if part.field is None:
            return (part.root.record,)
        type_ = item_of(self.part_field(part).type)
        if isinstance(type_, Elements):
            return tuple(b.record for b in type_.branches if b.name in part.elements)
        return (type_,)

    def part_field(self, part: Part) -> Field:
        record = self.record(part.root.record)
        assert record is not None
        return next(member for member in record.fields if member.id == part.field)


def item_of(type_: Type) -> Type:
    """A list's items, or else the type itself."""
    return type_.item if isinstance(type_, ListOf) else type_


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


def local_name(name: str) -> str:
    return name.rpartition("}")[2] if name.startswith("{") else name


def namespace_of(name: str) -> str:
    return name[1:].rpartition("}")[0] if name.startswith("{") else ""


def qualified(namespace: str | None, local: str) -> str:
    return f"{{{namespace}}}{local}" if namespace else local
