"""A member of a model. Its class says how it stands on the wire."""

from __future__ import annotations

from dataclasses import KW_ONLY, dataclass
from typing import Any

from ..codec.place import Direction
from ..lazy import cached_property
from ..scalars.base import Scalar
from ..scalars.compound import OrBlank
from .types import Choice, ListOf, Nullable, Type, without_null


@dataclass(frozen=True, eq=False)
class Member:
    name: str
    """The member's name in Python."""
    wire_name: str
    """Its name on the wire, in XML as `{namespace}name`. Empty if it has no one name there."""
    type: Type
    _: KW_ONLY
    required: bool = True
    required_in: Direction | None = None
    """The messages that must have a member which is read-only or write-only."""
    only_in: Direction | None = None
    """The messages that a read-only or write-only member belongs in."""
    forbidden: bool = False
    """Whether another part of the schema rules out every value."""
    aliases: tuple[str, ...] = ()
    """Further names on the wire, which are read but never written."""
    default: str = ""
    """The text, as on the wire, that an absent member or an empty element stands for."""
    secret: bool = False
    doc: str = ""
    examples: tuple[str, ...] = ()
    """The schema's examples, as on the wire."""

    @cached_property
    def as_list(self) -> ListOf | None:
        """The member's type, if it is a list."""
        return listed if isinstance(listed := without_null(self.type), ListOf) else None

    @cached_property
    def many(self) -> bool:
        return self.as_list is not None

    @cached_property
    def each(self) -> Type:
        """The type of one value, whether the member is a list or not."""
        return self.as_list.item if self.as_list else self.type

    @cached_property
    def nullable(self) -> bool:
        return isinstance(self.each, Nullable)

    @cached_property
    def filled(self) -> Type:
        """The type of one value that is not null."""
        return without_null(self.each)

    @property
    def item(self) -> Type:
        """The type of one value that is neither null nor blank."""
        return self.filled.filled if isinstance(self.filled, OrBlank) else self.filled

    @cached_property
    def scalar(self) -> Scalar[Any] | None:
        return self.filled if isinstance(self.filled, Scalar) else None

    @property
    def needs_a_value(self) -> bool:
        """Whether None will not do."""
        return self.required and not isinstance(self.type, Nullable | OrBlank)

    @cached_property
    def may_be_left_empty(self) -> bool:
        """Whether an empty text can only mean "no value", as for an optional number or time."""
        may_have_none = self.nullable or not (self.required or self.many)
        return may_have_none and self.scalar is not None and not self.scalar.can_be_empty

    @cached_property
    def holds_names(self) -> bool:
        """Whether its texts depend on the XML prefixes in scope."""
        return self.scalar is not None and self.scalar.holds_names


class Property(Member):
    """A member of a JSON object."""


class OtherProperties(Member):
    """The members of a JSON object that the schema does not name, in one dict."""


class Attribute(Member):
    """An XML attribute."""


class Element(Member):
    """A child element, or a list of them."""

    @property
    def tags(self) -> tuple[str, ...]:
        return tuple(self.each.by_name) if isinstance(self.each, Choice) else (self.wire_name,)


class Content(Member):
    """The text of the model's own element."""

    type: Scalar[Any]


class Whole(Member):
    """The model's own element, where a model alone cannot say all about it."""
