"""Codecs for elements that repeat, may be nil, or are one of several."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, Generic, TypeAlias, TypeVar, cast

from ..model import NULL, XmlElement
from ..place import ABSENT, Place, beyond_schema, check_count, check_of, report, wrong_type
from ..quick import Unusual
from .columns import TABLES
from .content_model import ContentModel
from .escaping import escape_text
from .extras import nil, parse_element, unknown_attributes, with_attributes
from .parsing import XSI, XSI_TYPE, Node, is_nil, local_name, resolve, serialize, tag_of
from .quick import MARKER
from .slots import Wildcard

T = TypeVar("T")
N = TypeVar("N")
Reader: TypeAlias = Callable[[Any, Place], T]
Writer: TypeAlias = Callable[[object, Place, str], str]

_DECLARE_XSI = f' xmlns:xsi="{XSI}"'
_WORTH_A_TABLE = 16


def read_each(read: Reader[T], found: Iterable[object], at: Place) -> list[T]:
    return [read(item, (at, index)) for index, item in enumerate(found)]


def read_rows(read: Reader[T], found: list[Node], at: Place) -> list[T]:
    """As `read_each`, where an element may be the quick lane's marker for a run of rows."""
    runs = check_of(at).runs
    if not runs:
        return read_each(read, found, at)
    rows: list[T] = []
    for node in found:
        marker = node.get(MARKER, "")
        if marker in runs and runs[marker][0] is read:
            rows += runs.pop(marker)[1]
        else:
            rows.append(read(node, (at, len(rows))))
    return rows


def write_each(
    write: Writer,
    values: object,
    at: Place,
    tag: str = "",
    *,
    min_items: int = 0,
    max_items: int | None = None,
    content: ContentModel | None = None,
) -> list[str]:
    if not isinstance(values, list | tuple):
        wrong_type(values, "a list", at)
        return []
    check_count(len(values), min_items, max_items, "item", at)
    if content:
        content.check([type(v).__name__ for v in values if not isinstance(v, str)], at)
    if len(values) >= _WORTH_A_TABLE and write in TABLES:
        with suppress(Unusual):
            return list(TABLES[write].written(values, tag))
    return [write(value, (at, index), tag) for index, value in enumerate(values)]


def own_text(node: Node, at: Place) -> object:
    """The text of an element whose model has no place for anything else."""
    if len(node) or unknown_attributes(node, node.keys(), None, on_leaf=True):
        report(at, "expected a text alone, got elements or attributes too")
    return nil(node, at) if is_nil(node) else node.text or ""


def read_anything(node: Node, at: Place) -> XmlElement:
    if node is cast(object, ABSENT):
        wrong_type(node, "an element", at)
        return XmlElement("")
    return XmlElement(serialize(node))


def write_anything(value: object, at: Place, tag: str) -> str:
    node = parse_element(value, at)
    if node is None:
        return ""
    name = tag.rpartition(":")[2]
    if local_name(tag_of(node)) != name:
        report(at, f"expected the element <{name}>, got <{local_name(tag_of(node))}>")
    return serialize(node)


@dataclass(frozen=True, slots=True)
class Nillable(Generic[T, N]):
    read_filled: Reader[T]
    write_filled: Writer
    nil: N

    def read(self, found: object, at: Place) -> T | N:
        if isinstance(found, Node) and is_nil(found):
            if unknown_attributes(found, found.keys(), None, on_leaf=True):
                report(at, "is marked xsi:nil, and has attributes that None cannot keep")
            found = nil(found, at)
        return self.nil if found is NULL else self.read_filled(found, at)

    def write(self, value: object, at: Place, tag: str) -> str:
        if value is None or value is NULL:
            return f'<{tag}{_DECLARE_XSI} xsi:nil="true"/>'
        return self.write_filled(value, at, tag)


@dataclass(frozen=True, slots=True)
class Branch:
    """A model that is known on the wire by a name: its element's, or its type's."""

    model: type
    name: str
    """As `{namespace}name`."""
    written: str
    """As the writer spells it, with its prefix."""
    read: Reader[Any]
    write: Writer


class _Branches:
    def __init__(self, branches: tuple[Branch, ...]) -> None:
        self.branches = branches
        self._by_name = {branch.name: branch for branch in branches}
        self._by_model = {branch.model: branch for branch in branches}
        self.expected = " or ".join(branch.model.__name__ for branch in branches)

    def of_value(self, value: object) -> Branch | None:
        for model in type(value).__mro__:
            if model in self._by_model:
                return self._by_model[model]
        return None


class Choice(_Branches, Generic[T]):
    """One of several elements, each with a model of its own."""

    def __init__(
        self, *branches: Branch, wildcard: Wildcard | None = None, mixed: bool = False
    ) -> None:
        super().__init__(branches)
        self._wildcard = wildcard
        self._mixed = mixed

    def of_tag(self, tag: str) -> Branch | None:
        if tag in self._by_name or (self._wildcard and self._wildcard.admits(tag)):
            return self._by_name.get(tag)
        return next((b for b in self.branches if local_name(b.name) == local_name(tag)), None)

    def read(self, found: object, at: Place) -> T:
        if isinstance(found, Node):
            branch = self.of_tag(tag_of(found))
            return cast(T, branch.read(found, at) if branch else read_anything(found, at))
        if found is ABSENT:
            wrong_type(found, self.expected, at)
        return cast(T, found)

    def write(self, value: object, at: Place, tag: str = "") -> str:
        if branch := self.of_value(value):
            return branch.write(value, at, branch.written)
        if self._mixed and isinstance(value, str):
            return escape_text(value, at)
        if self._wildcard is None:
            wrong_type(value, self.expected or "a str", at)
        elif (node := parse_element(value, at)) is not None:
            if not self._wildcard.admits(tag_of(node)):
                beyond_schema(at, f"<{tag_of(node)}> is in a namespace that is not allowed here")
            return serialize(node)
        return ""


class Derived(_Branches, Generic[T]):
    """A type or one derived from it, told apart by `xsi:type`."""

    def __init__(self, *branches: Branch, declared: str) -> None:
        super().__init__(branches)
        self._declared = self._by_name.get(declared)

    def read(self, found: object, at: Place) -> T:
        if not isinstance(found, Node):
            wrong_type(found, self.expected, at)
            return cast(T, None)
        name = resolve(found.get(XSI_TYPE, ""), found) if XSI_TYPE in found.attrib else None
        # An unknown type is read as the declared one, which keeps the rest in `extra`.
        branch = self._by_name.get(name or "", self._declared)
        if branch is None:
            options = ", ".join(self._by_name)
            report(at, f"its xsi:type is {name or 'missing'}; expected one of {options}")
            return cast(T, None)
        return cast(T, branch.read(found, at))

    def write(self, value: object, at: Place, tag: str) -> str:
        branch = self.of_value(value)
        if branch is None:
            wrong_type(value, self.expected, at)
            return ""
        element = branch.write(value, at, tag)
        if branch is self._declared:
            return element
        return with_attributes(element, f'{_DECLARE_XSI} xsi:type="{branch.written}"')
