"""The XML codec of each type, and those for an element that is nil, one of several, or anything."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, Protocol, TypeAlias

from ..codec.place import Place, beyond_schema, report, wrong_type
from ..model import NULL, XmlElement
from ..partial import UNREAD_RECORD
from ..scalars.base import Scalar
from ..scalars.escaping import escape_text, with_attributes
from ..schema.names import local_name, namespace_of
from ..schema.types import Branches, Choice, Derived, Nullable, Type
from .extras import check_nil, parse_payload, unknown_attributes
from .parsing import XSI, XSI_TYPE, Node, is_nil, tag_of
from .prefixes import resolve, resolve_each, serialize

Reader: TypeAlias = Callable[[Node, Place], Any]
Writer: TypeAlias = Callable[[object, Place, str], str]

_DECLARE_XSI = f' xmlns:xsi="{XSI}"'
NIL = f'{_DECLARE_XSI} xsi:nil="true"'


class Codec(Protocol):
    """Reads and writes one element."""

    @property
    def read(self) -> Reader: ...

    @property
    def write(self) -> Writer: ...


@dataclass(frozen=True)
class Codecs:
    """The codecs of one API."""

    prefixes: Mapping[str, str]
    """The prefix of each `{namespace}`. Every message declares them on its root."""
    write_payload: Callable[[object, Place], str]
    """Writes a message inside a wildcard, with the checks that libxml2 may skip there."""
    of_models: dict[type, Codec] = field(default_factory=dict)

    def of(self, type_: Type) -> Codec:
        match type_:
            case type():
                return self.of_models[type_]
            case Scalar():
                return _TextAlone(type_)
            case Nullable():
                return _NilCodec(type_, self.of(type_.filled))
            case Choice():
                return _ChoiceCodec(type_, self)
            case Derived():
                return _DerivedCodec(type_, self)
        return _AnyCodec()

    def written(self, name: str) -> str:
        """A `{namespace}name` as the writers spell it."""
        prefix = self.prefixes.get(f"{{{namespace_of(name)}}}")
        return f"{prefix}:{local_name(name)}" if prefix else local_name(name)


class _TextAlone:
    """The codec of an element whose model has no place for anything but its text."""

    def __init__(self, scalar: Scalar[Any]) -> None:
        self._scalar = scalar
        self.write = scalar.element

    def read(self, node: Node, at: Place, /) -> Any:
        if len(node) or unknown_attributes(node, None):
            report(at, "expected a text alone, got elements or attributes too")
        text = node.text or ""
        text = resolve_each(text, node) if self._scalar.holds_names else text
        return self._scalar.parse(text, at)


def fill_in(default: str, node: Node) -> None:
    """As in XML Schema, an element that is present but empty is read as its default."""
    if default and not (node.text or len(node) or is_nil(node)):
        node.text = default


class _AnyCodec:
    """The codec of an element with any content, which is kept as XML."""

    def read(self, node: Node, at: Place, /) -> XmlElement:
        return XmlElement(serialize(node))

    def write(self, value: object, at: Place, tag: str, /) -> str:
        node = parse_payload(value, at)
        if node is None:
            return ""
        name = tag.rpartition(":")[2]
        if local_name(tag_of(node)) != name:
            report(at, f"expected the element <{name}>, got <{local_name(tag_of(node))}>")
        return serialize(node)


class _NilCodec:
    def __init__(self, described: Nullable, filled: Codec) -> None:
        self._null = described.null
        self._codec = filled

    def read(self, node: Node, at: Place, /) -> Any:
        if not is_nil(node):
            return self._codec.read(node, at)
        if unknown_attributes(node, None):
            report(at, "is marked xsi:nil, and has attributes that None cannot keep")
        check_nil(node, at)
        return self._null

    def write(self, value: object, at: Place, tag: str, /) -> str:
        if value is None or value is NULL:
            return f"<{tag}{NIL}/>"
        return self._codec.write(value, at, tag)


class _ChoiceCodec:
    def __init__(self, choice: Choice, codecs: Codecs) -> None:
        self._choice = choice
        self._codecs = codecs.of_models
        self._write_payload = codecs.write_payload
        self._written = {name: codecs.written(name) for name in choice.by_name}

    def read(self, node: Node, at: Place, /) -> Any:
        branch = self._choice.of_tag(tag_of(node))
        if branch is None:
            return XmlElement(serialize(node))
        fill_in(branch.default, node)
        return self._codecs[branch.model].read(node, at)

    def write(self, value: object, at: Place, tag: str, /) -> str:
        if branch := self._choice.of_value(value):
            if branch.is_payload:
                return self._write_payload(value, at)
            return self._codecs[branch.model].write(value, at, self._written[branch.name])
        if self._choice.mixed and isinstance(value, str):
            return escape_text(value, at)
        if self._choice.wildcard is None:
            wrong_type(value, _expected(self._choice) or "a str", at)
        elif (node := parse_payload(value, at)) is not None:
            if not self._choice.wildcard.admits(tag_of(node)):
                beyond_schema(at, f"<{tag_of(node)}> is in a namespace that is not allowed here")
            return serialize(node)
        return ""


class _DerivedCodec:
    def __init__(self, derived: Derived, codecs: Codecs) -> None:
        self._derived = derived
        self._declared = derived.by_name.get(derived.declared)
        self._codecs = codecs.of_models
        self._written = {name: codecs.written(name) for name in derived.by_name}

    def read(self, node: Node, at: Place, /) -> Any:
        name = resolve(node.get(XSI_TYPE, ""), node) if XSI_TYPE in node.attrib else None
        # An unknown type is read as the declared one, which keeps the rest in `extra`.
        branch = self._derived.by_name.get(name or "", self._declared)
        if branch is None:
            options = ", ".join(self._derived.by_name)
            report(at, f"its xsi:type is {name or 'missing'}; expected one of {options}")
            return UNREAD_RECORD
        return self._codecs[branch.model].read(node, at)

    def write(self, value: object, at: Place, tag: str, /) -> str:
        branch = self._derived.of_value(value)
        if branch is None:
            wrong_type(value, _expected(self._derived), at)
            return ""
        element = self._codecs[branch.model].write(value, at, tag)
        if branch is self._declared:
            return element
        return with_attributes(element, f'{_DECLARE_XSI} xsi:type="{self._written[branch.name]}"')


def _expected(type_: Branches) -> str:
    return " or ".join(branch.model.__name__ for branch in type_.branches)
