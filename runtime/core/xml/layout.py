"""Takes an element apart into a model's fields, and puts one together again."""

from __future__ import annotations

from typing import Any

from ..model import XmlAttribute, XmlElement, XmlExtra, XmlModel, XmlText
from ..place import ABSENT, Place, beyond_schema, check_of, report
from ..quick import Unusual
from ..scalars.base import SPACE
from .content_model import ContentModel
from .extras import anchored, nil, unknown_attributes, write_extras
from .parsing import XSI_TYPE, Node, is_nil, local_name, namespace_of, resolve, serialize, tag_of
from .slots import Attribute, Child, Wildcard


class Layout:
    """One complex type on the wire."""

    def __init__(
        self,
        *slots: Attribute | Child,
        text: str | None = None,
        default: str = "",
        mixed: bool = False,
        names: tuple[str, ...] = (),
        ordered: bool = True,
        content: str | None = None,
        any_attribute: Wildcard | None = None,
        nil_attributes: tuple[str, ...] = (),
        type_name: str | None = None,
    ) -> None:
        """`text` is the field that takes the element's text, or `default` if it has none.

        `names` are the fields of type `xs:QName`. `nil_attributes` are those that a nil child
        may have: it has no model, so they are kept in `extra`.
        """
        children = [slot for slot in slots if isinstance(slot, Child)]
        for rank, child in enumerate(children):
            child.rank = rank if ordered else 0
        self._attributes = {s.name: s.field for s in slots if isinstance(s, Attribute)}
        self._children: dict[object, Child] = {tag: c for c in children for tag in c.tags}
        self._wildcards = [child for child in children if child.wildcard]
        self._lists = [child.field for child in children if child.many]
        self._nothing = {"extra": (), **dict.fromkeys((slot.field for slot in slots), ABSENT)}
        self._text = text
        self._default = default
        self._mixed = mixed
        self._names = names
        self._content = ContentModel(content) if content else None
        self._any_attribute = any_attribute
        self._nil_attributes = nil_attributes
        self._type_name = type_name

    def split(self, node: Node, at: Place) -> dict[str, Any]:
        """Each field's text, element or list of them, or `ABSENT`; the rest under "extra"."""
        found: dict[str, Any] = self._nothing.copy()
        for field in self._lists:
            found[field] = []
        for name, value in node.items():
            if name in self._attributes:
                found[self._attributes[name]] = value
            elif name != XSI_TYPE or resolve(value, node) != self._type_name:
                found["extra"] += unknown_attributes(node, [name], None)
        if self._text:
            found[self._text] = node.text or self._default
        elif text := node.text:
            if self._mixed:
                found[self._lists[0]].append(text)
            elif text.strip(SPACE):
                found["extra"] += (XmlText(text, 0),)
        for field in self._names:
            if isinstance(found[field], str):
                found[field] = resolve(found[field], node)
        if len(node):
            if self._text:
                report(at, f"expected a text, got <{_name(node[0])}>")
            self._split_children(node, found, at)
        return found

    def _split_children(self, node: Node, found: dict[str, Any], at: Place) -> None:
        extra: list[XmlExtra] = []
        slots = self._children
        rank = unknown = 0
        for position, child in enumerate(node):
            slot = slots.get(child.tag)
            if slot is None or not (slot.many or found[slot.field] is ABSENT):
                slot = self._unusual_slot(child, node, found, rank, at)
            content: object = child
            if slot is not None and (slot.is_leaf or slot.nillable) and child.keys():
                if is_nil(child) and slot.nillable:
                    content = nil(child, (at, slot.field))
                    extra += unknown_attributes(child, child.keys(), position, on_leaf=True)
                elif is_nil(child) and slot.is_leaf:
                    slot = None
                elif slot.is_leaf:
                    extra += unknown_attributes(child, child.keys(), position, on_leaf=True)
            if slot is None:
                # In mixed content the texts are written as children too, and so count.
                place = len(found[self._lists[0]]) + unknown if self._mixed else position
                extra.append(XmlElement(serialize(child), place))
                unknown += 1
            else:
                if slot.rank < rank:
                    beyond_schema((at, slot.field), f"<{_name(child)}> is out of order")
                rank = slot.rank
                if slot.is_leaf and content is child:
                    content = child.text or slot.default
                    if self._names and slot.field in self._names:
                        content = resolve(content, child)
                    if len(child):
                        report((at, slot.field), f"expected a text, got <{_name(child[0])}>")
                if slot.many:
                    found[slot.field].append(content)
                else:
                    found[slot.field] = content
            if tail := child.tail:
                if self._mixed:
                    found[self._lists[0]].append(tail)
                elif tail.strip(SPACE):
                    extra.append(XmlText(tail, position + 1))
        if extra:
            if check_of(at).runs is not None:
                raise Unusual  # Markers would make their positions wrong.
            found["extra"] += anchored(extra, node)

    def _unusual_slot(
        self, child: Node, parent: Node, found: dict[str, Any], rank: int, at: Place
    ) -> Child | None:
        """The slot for an element that is repeated, in the wrong namespace, or unknown."""
        tag = tag_of(child)
        for slot in sorted(self._wildcards, key=lambda slot: slot.rank < rank):
            if slot.wildcard and slot.wildcard.admits(tag) and _has_room(slot, found):
                return slot
        named = self._children.get(tag) or self._misqualified(tag, tag_of(parent), at)
        if named is not None and not _has_room(named, found):
            report((at, named.field), f"<{_name(child)}> appears twice, and only one can be meant")
        return named

    def _misqualified(self, tag: str, parent_tag: str, at: Place) -> Child | None:
        """Senders mix up qualified and unqualified names. A foreign namespace is no mix-up."""
        if namespace_of(tag) not in ("", namespace_of(parent_tag)):
            return None
        for slot in self._children.values():
            for proper in slot.tags:
                if local_name(proper) == local_name(tag):
                    beyond_schema((at, slot.field), wrong_namespace(tag, proper))
                    return slot
        return None

    def join(
        self, tag: str, value: XmlModel, at: Place, attributes: list[str], children: list[str]
    ) -> str:
        """The element for `value`, from its fields as written. An absent one is ""."""
        if self._content:
            self._content.check(_members_present(value, self._content), at)
        if value.extra:
            attributes.append(
                write_extras(value.extra, children, at, self._allows, self._attributes)
            )
        start, content = tag + "".join(attributes), "".join(children)
        return f"<{start}>{content}</{tag}>" if content else f"<{start}/>"

    def _allows(self, attribute: XmlAttribute) -> bool:
        if attribute.position is not None:
            return attribute.name in self._nil_attributes
        return self._any_attribute is not None and self._any_attribute.admits(attribute.name)


def wrong_namespace(tag: str, proper: str) -> str:
    if namespace_of(proper):
        return f"<{local_name(tag)}> lacks the namespace {namespace_of(proper)}"
    return f"<{local_name(tag)}> should be in no namespace"


def _name(node: Node) -> str:
    return local_name(tag_of(node))


def _has_room(slot: Child, found: dict[str, Any]) -> bool:
    return slot.many or found[slot.field] is ABSENT


def _members_present(value: XmlModel, content: ContentModel) -> list[str]:
    names: list[str] = []
    for name in content.names:
        member = getattr(value, name)
        if member is not None and member not in ([], ()):
            names.append(name)
    return names
