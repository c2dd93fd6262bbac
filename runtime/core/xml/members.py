"""How `_codecs.py` describes a complex type: a `Record`, with a line for each member."""

from __future__ import annotations

from dataclasses import KW_ONLY, dataclass
from functools import cached_property
from typing import Any

from ..model import XmlModel
from ..scalars.base import Scalar
from ..scalars.compound import OrBlank
from .content_model import ContentModel, repeats
from .elements import Choice, Derived, Kind, Nillable, Wildcard


@dataclass(eq=False)
class Member:
    name: str
    """In Python."""
    wire_name: str
    """As `{namespace}name`. Empty if it has no one name."""
    codec: Kind
    occurs: str = ""
    """As in a DTD: "", "?", "*", "+" or "{2,5}". A list that ends in "?" may also be empty."""
    _: KW_ONLY
    default: str = ""
    """What an empty element means."""

    def __post_init__(self) -> None:
        self.optional = self.occurs.endswith("?")
        self.many = self.occurs not in ("", "?")
        self.least, self.most = repeats(self.occurs.removesuffix("?"))
        self.required = self.least > 0 and not self.optional
        self.nillable = isinstance(self.codec, Nillable)
        self.filled = self.codec.filled if isinstance(self.codec, Nillable) else self.codec
        """The codec of a value that is not nil."""

    @property
    def item(self) -> Kind:
        """What one value is: a scalar, a model, or one of the kinds in `elements`."""
        return self.filled.filled if isinstance(self.filled, OrBlank) else self.filled

    @property
    def scalar(self) -> Scalar[Any] | None:
        return self.filled if isinstance(self.filled, Scalar) else None

    @cached_property
    def may_be_left_empty(self) -> bool:
        """Whether an empty text can only mean "no value", as for an optional number or time."""
        may_have_none = self.nillable or not (self.required or self.many)
        return may_have_none and self.scalar is not None and not self.scalar.can_be_empty

    @cached_property
    def holds_names(self) -> bool:
        return self.scalar is not None and self.scalar.holds_names


class Attribute(Member):
    pass


class Element(Member):
    """A child element, or a list of them."""

    @property
    def tags(self) -> tuple[str, ...]:
        return (self.wire_name,)


class Elements(Element):
    """A child element that has one of several names, or a list of them."""

    codec: Choice

    def __init__(self, name: str, choice: Choice, occurs: str = "") -> None:
        super().__init__(name, "", choice, occurs)

    @property
    def tags(self) -> tuple[str, ...]:
        return tuple(branch.name for branch in self.codec.branches)


class Content(Member):
    """The text of the record's own element."""

    codec: Scalar[Any]

    def __init__(self, name: str, scalar: Scalar[Any], *, default: str = "") -> None:
        super().__init__(name, "", scalar, default=default)


class Whole(Member):
    """The record's own element, where a model alone cannot say all about it."""

    def __init__(self, name: str, codec: Kind, *, default: str = "") -> None:
        super().__init__(name, "", codec, default=default)


class Record:
    def __init__(
        self,
        model: type[XmlModel],
        *members: Member,
        type_name: str | None = None,
        ordered: bool = True,
        content: str | None = None,
        any_attribute: Wildcard | None = None,
        nil_attributes: tuple[str, ...] = (),
    ) -> None:
        """`type_name` is what an `xsi:type` calls it. `content` says which members go together.

        `nil_attributes` are those that a nil child may have: it has no model, so they are kept in
        `extra`.
        """
        self.model = model
        self.members = members
        self.type_name = type_name
        self.ordered = ordered
        self.content = ContentModel(content) if content else None
        self.any_attribute = any_attribute
        self.nil_attributes = nil_attributes
        self.attributes = {m.wire_name: m for m in members if isinstance(m, Attribute)}
        self.children = [member for member in members if isinstance(member, Element)]
        self.by_tag = {tag: member for member in self.children for tag in member.tags}
        self.choices = {m: m.codec for m in self.children if isinstance(m.codec, Choice)}
        self.mixed = next((m for m, choice in self.choices.items() if choice.mixed), None)
        """The list that holds the texts between the children, too."""
        self.text = next((member for member in members if isinstance(member, Content)), None)
        self.whole = next((member for member in members if isinstance(member, Whole)), None)

    @cached_property
    def models_within(self) -> set[type]:
        """Those that its members can hold."""
        kinds = [member.filled for member in self.members]
        branches = [
            b for kind in kinds if isinstance(kind, Choice | Derived) for b in kind.branches
        ]
        return {kind for kind in kinds if isinstance(kind, type)} | {b.model for b in branches}

    @cached_property
    def bits(self) -> dict[Member, int]:
        """A reader notes the members that it has seen in one number. Later ones count more."""
        members = [*self.attributes.values(), *self.children]
        return {member: 1 << rank for rank, member in enumerate(members)}
