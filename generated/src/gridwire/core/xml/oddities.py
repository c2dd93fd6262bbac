"""Reads whatever a type's compiled reader has no branch for."""

from __future__ import annotations

from dataclasses import replace
from typing import Any, TypeAlias

from ..codec.place import Place, beyond_schema, check_of, report
from ..model import XmlElement, XmlExtra, XmlModel, XmlText
from ..scalars.base import SPACE
from ..schema.members import Element, Member
from ..schema.names import local_name, namespace_of
from ..schema.records import XmlRecord
from ..schema.types import Nullable
from .codecs import Codecs, fill_in
from .extras import anchored, check_nil, unknown_attribute, unknown_attributes
from .parsing import XSI_TYPE, Node, is_nil, tag_of
from .prefixes import resolve, resolve_each, serialize
from .read_ahead import ReadRows, child_tags, repositioned

Extras: TypeAlias = list[XmlExtra | ReadRows]

_UNKNOWN = object()
"""What `_read` returns for an element that is to be kept in `extra`."""


class Oddities:
    """Handles the unusual attributes, elements and texts of one type.

    In each method, `value` is the model being filled, `seen` has a bit for each member read so far,
    and `extra` collects what is unknown. A method that returns a number returns the new `seen`.
    """

    def __init__(self, record: XmlRecord, codecs: Codecs) -> None:
        self._record = record
        members = [*record.attributes.values(), *record.children]
        self.bits: dict[Member, int] = {member: 1 << rank for rank, member in enumerate(members)}
        """Each member's bit in `seen`. A later member has a higher bit."""
        self._codecs = {member: codecs.of(member.filled) for member in record.children}
        self._by_tag = record.by_tag
        self._by_local_name = {local_name(tag): tag for tag in reversed(self._by_tag)}
        self._attribute_aliases = {
            alias: name for name, member in record.attributes.items() for alias in member.aliases
        }
        self._wildcards = [(m, c.wildcard) for m, c in record.choices.items() if c.wildcard]
        self._mixed = record.mixed
        self._required = [(m, bit) for m, bit in self.bits.items() if m.required and not m.many]

    def attribute(
        self,
        node: Node,
        name: str,
        text: str,
        value: XmlModel,
        seen: int,
        extra: Extras,
        at: Place,
    ) -> int:
        if proper := self._attribute_aliases.get(name):
            if proper in node.attrib:
                twice = f"@{local_name(name)} stands beside it, and only one can be meant"
                report((at, self._record.attributes[proper].name), twice)
                return seen
            node.attrib[proper] = node.attrib.pop(name)  # Strict mode shows libxml2 this tree.
            name = proper
        member = self._record.attributes.get(name)
        if member and _is_left_empty(member, text, at):
            return seen
        if member and member.scalar:
            text = resolve_each(text, node) if member.holds_names else text
            setattr(value, member.name, member.scalar.parse(text, (at, member.name)))
            return seen | self.bits[member]
        if name != XSI_TYPE or resolve(text, node) != self._record.type_name:
            extra += unknown_attribute(node, name, text, None)
        return seen

    def read_nil(self, node: Node, value: XmlModel, name: str, at: Place) -> bool:
        """Whether the element that `value` wraps is nil. If so, `extra` keeps its attributes."""
        if not is_nil(node):
            return False
        check_nil(node, (at, name))
        setattr(value, name, None)
        value.extra = tuple(unknown_attributes(node, None))
        return True

    def text(self, text: str, position: int, extra: Extras) -> None:
        extra.append(XmlText(text, position))

    def element(
        self,
        node: Node,
        child: Node,
        position: int,
        value: XmlModel,
        seen: int,
        extra: Extras,
        at: Place,
    ) -> int:
        if isinstance(child, ReadRows):
            return self._collect(child, value, seen, extra)
        if proper := self._record.tag_aliases.get(tag_of(child)):
            child.tag = proper
        member = self._member_for(tag_of(child), node, seen, at)
        if member is None:
            if self._record.text and not position:
                report(at, f"expected a text, got <{_name(child)}>")
            place = len(getattr(value, self._mixed.name)) if self._mixed else position
            extra.append(XmlElement(serialize(child), place))
            return seen
        here: Place = (at, member.name)
        items = getattr(value, member.name) if member.many else []
        item = self._read(
            member, child, position, extra, (here, len(items)) if member.many else here
        )
        if item is _UNKNOWN:
            extra.append(XmlElement(serialize(child), position))
            return seen
        if self._record.ordered and seen >= self.bits[member] * 2:
            beyond_schema(here, f"<{_name(child)}> is out of order")
        if member.many:
            items.append(item)
        else:
            setattr(value, member.name, item)
        return seen | self.bits[member]

    def finish(self, node: Node, value: XmlModel, seen: int, extra: Extras, at: Place) -> None:
        for member, bit in self._required:
            if not seen & bit:
                setattr(value, member.name, None)
                fault = beyond_schema if member.nullable else report
                fault((at, member.name), "is required, but missing")
        kept = repositioned(extra)
        if self._mixed:
            # Its positions count the texts, which are written as children, and the other extras.
            elements = [i for i, each in enumerate(kept) if isinstance(each, XmlElement)]
            for count, index in enumerate(elements):
                kept[index] = replace(kept[index], position=(kept[index].position or 0) + count)
        value.extra = anchored(kept, child_tags(node))

    def _collect(self, run: ReadRows, value: XmlModel, seen: int, extra: Extras) -> int:
        if run.member not in self.bits:
            return seen
        getattr(value, run.member.name).extend(run.rows)
        run.is_collected = True
        extra.append(run)
        return seen | self.bits[run.member] if run.rows else seen

    def _member_for(self, tag: str, parent: Node, seen: int, at: Place) -> Element | None:
        named = self._by_tag.get(tag)
        if named and self._has_room(named, seen):
            return named
        if self._wildcards:
            fitting = [m for m, w in self._wildcards if w.admits(tag) and self._has_room(m, seen)]
            if fitting:
                return next((m for m in fitting if seen < self.bits[m] * 2), fitting[0])
        named = named or self._misqualified(tag, parent, at)
        if named and not self._has_room(named, seen):
            twice = f"<{local_name(tag)}> appears twice, and only one can be meant"
            report((at, named.name), twice)
        return named

    def _has_room(self, member: Member, seen: int) -> bool:
        return member.many or not seen & self.bits[member]

    def _misqualified(self, tag: str, parent: Node, at: Place) -> Element | None:
        """The member that a tag means, if its sender mixed up qualified and unqualified names."""
        proper = self._by_local_name.get(local_name(tag))
        if proper is None or namespace_of(tag) not in ("", namespace_of(tag_of(parent))):
            return None
        beyond_schema((at, self._by_tag[proper].name), wrong_namespace(tag, proper))
        return self._by_tag[proper]

    def _read(self, member: Element, child: Node, position: int, extra: Extras, at: Place) -> Any:
        if isinstance(member.each, Nullable) and is_nil(child):
            check_nil(child, at)
            extra += unknown_attributes(child, position)
            return member.each.null
        fill_in(member.default, child)
        if member.scalar is None:
            return self._codecs[member].read(child, at)
        if is_nil(child):
            if not member.many:
                return _UNKNOWN
            # Leaving it out would move the values after it.
            report(at, "is marked xsi:nil, which the schema does not allow")
            return None
        text = child.text or ""
        if len(child):
            report(at, f"expected a text, got <{_name(child[0])}>")
            return None
        attributes = unknown_attributes(child, position)
        if _is_left_empty(member, text, at):
            if attributes and not (member.required or member.many):
                return _UNKNOWN  # No element will be written that could carry them.
            extra += attributes
            return None
        extra += attributes
        return member.scalar.parse(resolve_each(text, child) if member.holds_names else text, at)


def _is_left_empty(member: Member, text: str, at: Place) -> bool:
    return member.may_be_left_empty and not text.strip(SPACE) and not check_of(at).strict


def wrong_namespace(tag: str, proper: str) -> str:
    if namespace_of(proper):
        return f"<{local_name(tag)}> lacks the namespace {namespace_of(proper)}"
    return f"<{local_name(tag)}> should be in no namespace"


def _name(node: Node) -> str:
    return local_name(tag_of(node))
