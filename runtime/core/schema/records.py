"""What a model holds, and where to find that for any model."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypeVar

from ..codec.place import named
from ..errors import UsageError
from ..lazy import cached_property
from ..model import UnlistedObject
from .members import Attribute, Content, Element, Member, OtherProperties, Property, Whole
from .types import Choice, Wildcard

M = TypeVar("M", bound=Member)
R = TypeVar("R", bound="Record")

_RECORDS: dict[type, Record] = {}


@dataclass(frozen=True, eq=False)
class Record:
    model: type
    members: Sequence[Member]
    """The members, in the order of the model's fields."""

    @cached_property
    def by_name(self) -> dict[str, Member]:
        return {member.name: member for member in self.members}

    def _all(self, role: type[M]) -> list[M]:
        return [member for member in self.members if isinstance(member, role)]


@dataclass(frozen=True, eq=False, kw_only=True)
class JsonRecord(Record):
    closed: bool = False
    """Whether the schema forbids members that it does not name."""
    open: bool = False
    """Whether it expressly allows them, with any type. They are kept in `extra`."""
    table: Sequence[str] = ()
    """If it is a table: the member that holds the rows, and then the path to the columns' names."""

    @cached_property
    def properties(self) -> dict[str, Property]:
        """The object's members, by their names on the wire."""
        return {member.wire_name: member for member in self._all(Property)}

    @cached_property
    def others(self) -> OtherProperties | None:
        return next(iter(self._all(OtherProperties)), None)

    @cached_property
    def required(self) -> frozenset[str]:
        return frozenset(name for name, member in self.properties.items() if member.required)

    @cached_property
    def aliases(self) -> dict[str, str]:
        """The name on the wire that each alias stands for."""
        return {alias: member.wire_name for member in self.members for alias in member.aliases}


@dataclass(frozen=True, eq=False, kw_only=True)
class XmlRecord(Record):
    type_name: str | None = None
    """What an `xsi:type` calls it."""
    ordered: bool = True
    content: str | None = None
    """The members that may stand together, as in a DTD: `(all | path)?, period`."""
    any_attribute: Wildcard | None = None
    nil_attributes: tuple[str, ...] = ()
    """The attributes that a nil child may have. It has no model, so they are kept in `extra`."""

    @cached_property
    def attributes(self) -> dict[str, Attribute]:
        return {member.wire_name: member for member in self._all(Attribute)}

    @cached_property
    def children(self) -> list[Element]:
        return self._all(Element)

    @cached_property
    def by_tag(self) -> dict[str, Element]:
        return {tag: member for member in self.children for tag in member.tags}

    @cached_property
    def tag_aliases(self) -> dict[str, str]:
        """The child's name that each alias stands for."""
        aliases = {alias: member.wire_name for member in self.children for alias in member.aliases}
        for choice in self.choices.values():
            aliases |= choice.aliases
        return aliases

    @cached_property
    def choices(self) -> dict[Element, Choice]:
        return {member: member.each for member in self.children if isinstance(member.each, Choice)}

    @cached_property
    def mixed(self) -> Element | None:
        """The list that holds the texts between the children, too."""
        return next((member for member, choice in self.choices.items() if choice.mixed), None)

    @cached_property
    def text(self) -> Content | None:
        return next(iter(self._all(Content)), None)

    @cached_property
    def whole(self) -> Whole | None:
        return next(iter(self._all(Whole)), None)


def describe(*records: R) -> dict[type, R]:
    """An API's records by their models. From here on, `record_of` finds them."""
    by_model = {record.model: record for record in records}
    _RECORDS.update(by_model)
    return by_model


describe(JsonRecord(UnlistedObject, ()))


def record_of(model: type) -> Record:
    """The description of a model of any API, or of a subclass of one."""
    for base in getattr(model, "__mro__", ()):
        if base in _RECORDS:
            return _RECORDS[base]
    raise UsageError(f"{named(model)} is not a model of any API")
