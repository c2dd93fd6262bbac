"""What a value can be: a scalar, a model, or one of the types here that are made of those.

Types compare by identity, so that each is quick to look up.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from typing import Any, TypeAlias

from ..lazy import cached_property
from ..model import Null
from ..scalars.base import Scalar
from .names import local_name, namespace_of


class Anything:
    """Any JSON value, or an element with any content."""


ANYTHING = Anything()
RECURSION = Anything()
"""Stands where an array or a map holds its own kind. It is read and written as any JSON."""


@dataclass(frozen=True, eq=False)
class ListOf:
    """A JSON array, or an element that repeats."""

    item: Type
    _: KW_ONLY
    min_items: int = 0
    max_items: int | None = None
    unique: bool = False
    lone: bool = False
    """Whether a JSON reply may have one item in place of the array."""


@dataclass(frozen=True, eq=False)
class MapOf:
    """A JSON object whose names are data."""

    item: Type
    _: KW_ONLY
    min_items: int = 0
    max_items: int | None = None


@dataclass(frozen=True, eq=False)
class Nullable:
    """A value that may be JSON's `null`, or marked `xsi:nil`."""

    filled: Type
    null: Null | None = None
    """What that is read as."""


@dataclass(frozen=True, eq=False)
class OneOf:
    """A JSON `oneOf` or `anyOf`."""

    options: Sequence[Type]
    _: KW_ONLY
    discriminator: str | None = None
    mapping: Mapping[str, type] = field(default_factory=dict)
    """The model for each value of the discriminator."""
    overlapping: bool = False
    """Whether a value may fit several options, as under `anyOf`."""


@dataclass(frozen=True, slots=True)
class Wildcard:
    """The namespaces that an `xs:any` or `xs:anyAttribute` admits. "" is no namespace."""

    only: tuple[str, ...] | None = None
    but: tuple[str, ...] = ()
    strict: bool = False
    """Whether a schema must declare what stands there."""

    def admits(self, name: str) -> bool:
        namespace = namespace_of(name)
        return namespace not in self.but and (self.only is None or namespace in self.only)


@dataclass(frozen=True, slots=True)
class Branch:
    """A model that XML knows by a name: its element's, or its type's."""

    model: type
    name: str
    default: str = ""
    """What an empty element means."""
    aliases: tuple[str, ...] = ()
    """Further names of its element, which are read but never written."""
    is_payload: bool = False
    """Whether it is a message of its own, which stands in a wildcard."""


@dataclass(frozen=True, eq=False)
class Branches:
    """One of several models, which XML tells apart by name."""

    branches: Sequence[Branch]

    @cached_property
    def by_name(self) -> dict[str, Branch]:
        return {branch.name: branch for branch in self.branches}

    @cached_property
    def _by_model(self) -> dict[type, Branch]:
        return {branch.model: branch for branch in self.branches}

    def of_value(self, value: object) -> Branch | None:
        for model in type(value).__mro__:
            if model in self._by_model:
                return self._by_model[model]
        return None


@dataclass(frozen=True, eq=False, kw_only=True)
class Choice(Branches):
    """One of several elements."""

    wildcard: Wildcard | None = None
    mixed: bool = False
    """Whether a list of them holds the texts between them, too."""
    order: str | None = None
    """The sequences that a list of them may hold, as in a DTD, by the names of the models."""

    @cached_property
    def aliases(self) -> dict[str, str]:
        """The element's name that each alias stands for."""
        return {alias: branch.name for branch in self.branches for alias in branch.aliases}

    def of_tag(self, tag: str) -> Branch | None:
        tag = self.aliases.get(tag, tag)
        if tag in self.by_name or (self.wildcard and self.wildcard.admits(tag)):
            return self.by_name.get(tag)
        return next((b for b in self.branches if local_name(b.name) == local_name(tag)), None)


@dataclass(frozen=True, eq=False, kw_only=True)
class Derived(Branches):
    """A complex type or one derived from it, told apart by `xsi:type`."""

    declared: str


Type: TypeAlias = Scalar[Any] | type | ListOf | MapOf | Nullable | OneOf | Branches | Anything


def without_null(type_: Type) -> Type:
    return without_null(type_.filled) if isinstance(type_, Nullable) else type_


def options_of(type_: Type) -> list[Type]:
    """The types that a value can be, if it is not null: a union's options, or the type itself."""
    match type_ := without_null(type_):
        case OneOf():
            return [each for option in type_.options for each in options_of(option)]
        case Branches():
            return [branch.model for branch in type_.branches]
    return [type_]


def models_of(type_: Type) -> list[type]:
    """The models that a value can be."""
    return [option for option in options_of(type_) if isinstance(option, type)]
