"""Codecs for an element that may be nil, be one of several, or hold anything."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, Protocol, TypeAlias

from ..model import NULL, Null, XmlElement, XmlModel
from ..partial import UNREAD_RECORD
from ..place import Place, beyond_schema, report, wrong_type
from ..scalars.base import Scalar
from ..scalars.escaping import escape_text, with_attributes
from .content_model import ContentModel
from .extras import check_nil, parse_payload, unknown_attributes
from .parsing import XSI, XSI_TYPE, Node, is_nil, local_name, namespace_of, tag_of
from .prefixes import resolve, resolve_each, serialize

Kind: TypeAlias = "Scalar[Any] | type[XmlModel] | Compound"
"""What a description may give as the type of an element."""
Reader: TypeAlias = Callable[[Node, Place], Any]
Writer: TypeAlias = Callable[[object, Place, str], str]

_DECLARE_XSI = f' xmlns:xsi="{XSI}"'


class Codec(Protocol):
    """Reads and writes one element."""

    @property
    def read(self) -> Reader: ...

    @property
    def write(self) -> Writer: ...


@dataclass(frozen=True)
class Schema:
    """What one description needs to know of the others."""

    prefixes: Mapping[str, str]
    """By `{namespace}`. Every message declares them on its root."""
    codecs: dict[type, Codec] = field(default_factory=dict)

    def codec(self, kind: Kind) -> Codec:
        if isinstance(kind, type):
            return self.codecs[kind]
        if isinstance(kind, Scalar):
            return _TextAlone(kind)
        kind.link(self)
        return kind

    def written(self, name: str) -> str:
        """A `{namespace}name` as the writers spell it."""
        prefix = self.prefixes.get(f"{{{namespace_of(name)}}}")
        return f"{prefix}:{local_name(name)}" if prefix else local_name(name)


class Compound(ABC):
    """A codec whose description names models. `link` finds their codecs, before its first use."""

    @abstractmethod
    def link(self, schema: Schema) -> None: ...

    @abstractmethod
    def read(self, node: Node, at: Place, /) -> Any: ...

    @abstractmethod
    def write(self, value: object, at: Place, tag: str, /) -> str: ...


class _TextAlone:
    """For an element whose model has no place for anything but its text."""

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


class Anything(Compound):
    """An element with any content, kept as XML."""

    def link(self, schema: Schema) -> None:
        pass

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


class Nillable(Compound):
    def __init__(self, filled: Kind, nil: Null | None = None) -> None:
        self.filled = filled
        self.nil = nil

    def link(self, schema: Schema) -> None:
        self._codec = schema.codec(self.filled)

    def read(self, node: Node, at: Place, /) -> Any:
        if not is_nil(node):
            return self._codec.read(node, at)
        if unknown_attributes(node, None):
            report(at, "is marked xsi:nil, and has attributes that None cannot keep")
        check_nil(node, at)
        return self.nil

    def write(self, value: object, at: Place, tag: str, /) -> str:
        if value is None or value is NULL:
            return f'<{tag}{_DECLARE_XSI} xsi:nil="true"/>'
        return self._codec.write(value, at, tag)


@dataclass(frozen=True, slots=True)
class Wildcard:
    """The namespaces that an `xs:any` or `xs:anyAttribute` admits. "" is no namespace."""

    only: tuple[str, ...] | None = None
    but: tuple[str, ...] = ()

    def admits(self, name: str) -> bool:
        namespace = namespace_of(name)
        return namespace not in self.but and (self.only is None or namespace in self.only)


@dataclass(frozen=True, slots=True)
class Branch:
    """A model that is known on the wire by a name: its element's, or its type's."""

    model: type[XmlModel]
    name: str
    """As `{namespace}name`."""
    default: str = ""
    """What an empty element means."""


class _Branches(Compound):
    def __init__(self, branches: tuple[Branch, ...]) -> None:
        self.branches = branches
        self._by_name = {branch.name: branch for branch in branches}
        self._by_model: dict[type, Branch] = {branch.model: branch for branch in branches}
        self.expected = " or ".join(branch.model.__name__ for branch in branches)

    def link(self, schema: Schema) -> None:
        self._codecs = schema.codecs
        self._written = {name: schema.written(name) for name in self._by_name}

    def of_value(self, value: object) -> Branch | None:
        for model in type(value).__mro__:
            if model in self._by_model:
                return self._by_model[model]
        return None


class Choice(_Branches):
    """One of several elements, each with a model of its own."""

    def __init__(
        self,
        *branches: Branch,
        wildcard: Wildcard | None = None,
        mixed: bool = False,
        order: str | None = None,
    ) -> None:
        """`order` says which sequences a list of them may hold, by the names of the models."""
        super().__init__(branches)
        self.wildcard = wildcard
        self.mixed = mixed
        self.order = ContentModel(order) if order else None

    def of_tag(self, tag: str) -> Branch | None:
        if tag in self._by_name or (self.wildcard and self.wildcard.admits(tag)):
            return self._by_name.get(tag)
        return next((b for b in self.branches if local_name(b.name) == local_name(tag)), None)

    def read(self, node: Node, at: Place, /) -> Any:
        branch = self.of_tag(tag_of(node))
        if branch is None:
            return XmlElement(serialize(node))
        fill_in(branch.default, node)
        return self._codecs[branch.model].read(node, at)

    def write(self, value: object, at: Place, tag: str = "", /) -> str:
        if branch := self.of_value(value):
            return self._codecs[branch.model].write(value, at, self._written[branch.name])
        if self.mixed and isinstance(value, str):
            return escape_text(value, at)
        if self.wildcard is None:
            wrong_type(value, self.expected or "a str", at)
        elif (node := parse_payload(value, at)) is not None:
            if not self.wildcard.admits(tag_of(node)):
                beyond_schema(at, f"<{tag_of(node)}> is in a namespace that is not allowed here")
            return serialize(node)
        return ""


class Derived(_Branches):
    """A type or one derived from it, told apart by `xsi:type`."""

    def __init__(self, *branches: Branch, declared: str) -> None:
        super().__init__(branches)
        self._declared = self._by_name.get(declared)

    def read(self, node: Node, at: Place, /) -> Any:
        name = resolve(node.get(XSI_TYPE, ""), node) if XSI_TYPE in node.attrib else None
        # An unknown type is read as the declared one, which keeps the rest in `extra`.
        branch = self._by_name.get(name or "", self._declared)
        if branch is None:
            options = ", ".join(self._by_name)
            report(at, f"its xsi:type is {name or 'missing'}; expected one of {options}")
            return UNREAD_RECORD
        return self._codecs[branch.model].read(node, at)

    def write(self, value: object, at: Place, tag: str, /) -> str:
        branch = self.of_value(value)
        if branch is None:
            wrong_type(value, self.expected, at)
            return ""
        element = self._codecs[branch.model].write(value, at, tag)
        if branch is self._declared:
            return element
        return with_attributes(element, f'{_DECLARE_XSI} xsi:type="{self._written[branch.name]}"')
