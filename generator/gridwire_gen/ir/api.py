"""An API as a whole."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

from ..errors import Position
from .operations import MessagePart, Operation, RestOperation, SoapOperation
from .types import (
    Alias,
    Branch,
    Definition,
    Elements,
    Field,
    ListOf,
    Nullable,
    Record,
    Ref,
    Type,
    Union,
    Words,
    item_of,
)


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
    """The rules whose change would not show in the types."""
    renamed: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    """For each payload's element, the new names in `files` of types whose own were taken."""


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
    document: Any = field(default=None, compare=False, repr=False)
    """JSON: the schema as one document, for a validator."""
    security: tuple[Literal["api key", "basic", "bearer", "oauth2"], ...] = ()
    api_keys: tuple[str, ...] = ()
    """Where each one goes, such as "header X-Key"."""
    servers: tuple[str, ...] = ()
    """The addresses that the schema gives. A client is told its own."""

    @property
    def records(self) -> list[Record]:
        return [each for each in self.definitions.values() if isinstance(each, Record)]

    @property
    def rest_operations(self) -> list[RestOperation]:
        return [each for each in self.operations if isinstance(each, RestOperation)]

    @property
    def soap_operations(self) -> list[SoapOperation]:
        return [each for each in self.operations if isinstance(each, SoapOperation)]

    def definition(self, type_: Type) -> Definition | None:
        """What a `Ref` names."""
        return self.definitions[type_.key] if isinstance(type_, Ref) else None

    def resolve(self, type_: Type) -> Type:
        """The type behind any aliases. A `Ref` that is left is to a record or an enumeration."""
        while isinstance(target := self.definition(type_), Alias):
            type_ = target.type
        return type_

    def innermost(self, type_: Type) -> Type:
        """The type of the single values in it: without aliases, lists and null."""
        resolved = self.resolve(type_)
        while isinstance(resolved, ListOf | Words | Nullable):
            resolved = self.resolve(resolved.item)
        return resolved

    def record(self, type_: Type) -> Record | None:
        target = self.definition(self.resolve(type_))
        return target if isinstance(target, Record) else None

    def is_discriminated(self, type_: Type) -> bool:
        """Whether it is a union whose discriminator names a record with each of its values."""
        mapping = type_.mapping if isinstance(type_, Union) else ()
        return bool(mapping) and all(self.record(ref) for _, ref in mapping)

    def part_types(self, part: MessagePart) -> tuple[Type, ...]:
        """The type of each element that a part picks."""
        if part.field is None:
            return (part.root.record,)
        type_ = item_of(self.part_field(part).type)
        if isinstance(type_, Elements):
            return tuple(b.record for b in type_.branches if b.name in part.elements)
        return (type_,)

    def is_list(self, part: MessagePart) -> bool:
        return part.field is not None and isinstance(self.part_field(part).type, ListOf)

    def part_field(self, part: MessagePart) -> Field:
        record = self.record(part.root.record)
        assert record is not None
        return next(member for member in record.fields if member.id == part.field)
