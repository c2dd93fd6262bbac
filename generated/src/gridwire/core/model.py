"""What models are made of, and where they keep what the schema does not know."""

from __future__ import annotations

import re
from collections.abc import Iterator
from copy import deepcopy
from dataclasses import MISSING, dataclass, field, fields
from datetime import date, datetime
from decimal import Decimal
from enum import Enum, StrEnum
from functools import cache
from reprlib import recursive_repr
from typing import TYPE_CHECKING, Any, Literal, Self, TypeAlias

from .secrecy import BLANK, blanked, is_usual
from .times import DateTime

if TYPE_CHECKING:
    JsonValue: TypeAlias = (
        "bool | int | float | Decimal | str | list[JsonValue] | dict[str, JsonValue] | None"
    )
    """Any JSON. Numbers with a fraction are read as `Decimal`."""
else:
    # A recursive alias has to be a string, on which `str | JsonValue` would fail.
    JsonValue = object


new = object.__new__
"""Makes a model for a reader to fill: keyword arguments would take three times as long."""


class Null(Enum):
    """The type of `NULL`."""

    NULL = "null"

    def __bool__(self) -> Literal[False]:
        return False

    def __repr__(self) -> str:
        return "NULL"


NULL = Null.NULL
"""An explicit `null` or `xsi:nil`, in a member where `None` already means absent."""


class OpenEnum(StrEnum):
    """An enumeration that can also hold a value which the schema does not list."""

    @classmethod
    def unlisted(cls, value: str) -> Self:
        """The member for `value`, made on the spot if the schema has none."""
        try:
            return cls(value)
        except ValueError:
            member = str.__new__(cls, value)
            member._name_ = "UNLISTED"
            member._value_ = value
            return member

    @property
    def is_listed(self) -> bool:
        return type(self).__members__.get(self._name_) is self

    __hash__ = str.__hash__

    def __reduce_ex__(self, protocol: object) -> tuple[object, ...]:
        return type(self).unlisted, (self._value_,)


@dataclass(frozen=True, slots=True)
class XmlElement:
    """An element that has no model, as XML text."""

    xml: str
    position: int | None = None
    """Its index among its parent's elements, if it stands in `extra`."""

    def __repr__(self) -> str:
        xml = _blanked_text(str(self.xml))
        return f"{type(self).__qualname__}(xml={xml!r}, position={self.position!r})"


@dataclass(frozen=True, slots=True)
class XmlAttribute:
    """An attribute that has no field."""

    name: str
    """The attribute's name, as `{namespace}name` if it has a namespace."""
    value: str
    position: int | None = None
    """The index of the child element that carries it. None if the model's own does."""
    carrier: tuple[str, int] | None = field(default=None, compare=False, repr=False)
    """That child's local name, and its index among those so named. It outranks `position`."""


@dataclass(frozen=True, slots=True)
class XmlText:
    """Text between elements, where the schema allows none."""

    text: str
    position: int = 0
    """How many of its parent's elements precede it."""


XmlExtra: TypeAlias = XmlElement | XmlAttribute | XmlText


def without_secrets(value: object) -> object:
    """For a repr. Names in a mapping are in no schema, so only the usual ones count."""
    if type(value) is list:
        return list(map(without_secrets, value))
    if type(value) is str and "?" in value:
        return _blanked_text(value)
    if type(value) is not dict:
        return value
    return {
        name: BLANK if isinstance(item, str) and is_usual(str(name)) else without_secrets(item)
        for name, item in value.items()
    }


def _blanked_text(text: str) -> str:
    """A key or a signature may have any name in a link, so all values of its query go."""
    text = re.sub(r"""\?[^\s"<>]+""", lambda query: re.sub("=[^&]+", f"={BLANK}", query[0]), text)
    return blanked(text.encode(errors="replace")).decode()


_IMMUTABLE = {type(None), str, int, float, bool, Decimal, date, datetime, DateTime}


@cache
def _attributes_of(model: type) -> tuple[str, ...]:
    """The names of a model's attributes. A subclass without slots may have more than its fields."""
    return (*(each.name for each in fields(model)), *["__dict__"] * bool(model.__dictoffset__))


def _copied(value: Any, memo: dict[int, Any]) -> Any:
    if (known := memo.get(id(value))) is not None:
        return known
    if isinstance(value, _Model):
        return value.__deepcopy__(memo)
    if type(value) is list:
        items = memo[id(value)] = []
        items += [item if type(item) in _IMMUTABLE else _copied(item, memo) for item in value]
        return items
    return deepcopy(value, memo)


@dataclass(slots=True, repr=False)
class _Model:
    @recursive_repr()
    def __repr__(self) -> str:
        """A dataclass's usual repr, with `extra` last if it is not empty."""
        names = [member.name for member in fields(self) if member.repr]
        names += ["extra"] if getattr(self, "extra", None) else []
        shown = ", ".join(f"{name}={without_secrets(getattr(self, name))!r}" for name in names)
        return f"{type(self).__qualname__}({shown})"

    def __deepcopy__(self, memo: dict[int, Any]) -> Self:
        """A deep copy, without the usual one's slow detour through pickling."""
        model: type = type(self)
        copy = memo[id(self)] = new(type(self))
        for name in _attributes_of(model):
            value = getattr(self, name)
            setattr(copy, name, value if type(value) in _IMMUTABLE else _copied(value, memo))
        return copy

    def __setstate__(self, state: tuple[dict[str, object] | None, dict[str, object]]) -> None:
        """A pickle from before the class gained a field gets that field's default."""
        for values in filter(None, state):
            for name, value in values.items():
                setattr(self, name, value)
        for member in fields(self):
            if member.name not in state[1]:
                if member.default_factory is not MISSING:
                    setattr(self, member.name, member.default_factory())
                elif member.default is not MISSING:
                    setattr(self, member.name, member.default)


@dataclass(slots=True, kw_only=True, repr=False)
class XmlModel(_Model):
    extra: tuple[XmlExtra, ...] = field(default=(), repr=False)
    """What the element held beyond this class's fields."""


@dataclass(slots=True, kw_only=True, repr=False)
class XmlMessage(XmlModel):
    """A model that can be a whole message."""

    soap_headers: tuple[XmlElement, ...] = field(default=(), repr=False, compare=False)
    """The header blocks of the envelope that it came in, or is to go in."""


@dataclass(slots=True, kw_only=True, repr=False)
class JsonModel(_Model):
    extra: dict[str, JsonValue] | None = field(default=None, repr=False)
    """What the object held beyond this class's fields, by name on the wire."""


@dataclass(slots=True, kw_only=True, repr=False)
class UnlistedObject(JsonModel):
    """An object whose discriminator has a value that the schema does not list.

    All its members are in `extra`, the discriminator too.
    """


def member_names(model: type) -> list[str]:
    """The fields that come from the schema."""
    return [each.name for each in fields(model) if each.name not in ("extra", "soap_headers")]


def walk(value: object, path: str = "") -> Iterator[tuple[str, object]]:
    """Yield a value and everything in its fields, each with its path."""
    yield path, value
    if isinstance(value, XmlModel | JsonModel):
        for name in member_names(type(value)):
            yield from walk(getattr(value, name), _below(path, name))
    elif isinstance(value, list):
        for index, item in enumerate(value):
            yield from walk(item, f"{path}[{index}]")
    elif isinstance(value, dict):
        for key, item in value.items():
            yield from walk(item, _below(path, key))


def unknowns(message: object) -> list[tuple[str, object]]:
    """List what a decoded message holds that its schema does not name, as (path, value)."""
    found: list[tuple[str, object]] = []
    for path, value in walk(message):
        if isinstance(value, XmlModel):
            found += [(path, extra) for extra in value.extra]
        elif isinstance(value, UnlistedObject):
            found.append((path, value))
        elif isinstance(value, JsonModel) and value.extra:
            found += [(_below(path, name), item) for name, item in value.extra.items()]
        elif isinstance(value, OpenEnum) and not value.is_listed:
            found.append((path, value))
    return found


def _below(path: str, name: str) -> str:
    return f"{path}.{name}" if path else name
