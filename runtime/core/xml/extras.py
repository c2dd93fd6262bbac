"""Keeps what the schema does not know, and writes it back where it stood."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Container, Iterable
from dataclasses import replace

from lxml import etree

from ..errors import InvalidMessage
from ..model import NULL, XmlAttribute, XmlElement, XmlExtra, XmlText
from ..place import Place, beyond_schema, quoted, report, wrong_type
from ..scalars.base import SPACE
from ..scalars.text import Text
from .escaping import escape_attribute, escape_text
from .parsing import (
    XSI,
    XSI_NIL,
    XSI_TYPE,
    Node,
    is_nil,
    local_name,
    parse,
    resolve,
    serialize,
    split_name,
    tag_of,
)

_HINTS = (f"{{{XSI}}}schemaLocation", f"{{{XSI}}}noNamespaceSchemaLocation")
_XML = "http://www.w3.org/XML/1998/namespace"
_START_OF_TAG = re.compile(r"<(?:[^\s/>:]+:)?([^\s/>]+)")
_TEXT = Text()


def unknown_attributes(
    node: Node, names: Iterable[str], position: int | None, *, on_leaf: bool = False
) -> tuple[XmlAttribute, ...]:
    """The named attributes, less those that say nothing about the value."""
    kept = []
    for name in names:
        value = node.attrib[name]
        if name in _HINTS or (name == XSI_TYPE and on_leaf):
            continue
        if name == XSI_NIL and (on_leaf or not is_nil(node)):
            continue
        kept.append(
            XmlAttribute(name, resolve(value, node) if name == XSI_TYPE else value, position)
        )
    return tuple(kept)


def anchored(extras: Iterable[XmlExtra], parent: Node) -> tuple[XmlExtra, ...]:
    """Tie attributes to their elements by name, since those may be written in another order."""
    carriers = _carriers(local_name(tag_of(child)) for child in parent)
    return tuple(
        (
            replace(extra, carrier=carriers[extra.position])
            if isinstance(extra, XmlAttribute) and extra.position is not None
            else extra
        )
        for extra in extras
    )


def _carriers(names: Iterable[str]) -> list[tuple[str, int]]:
    counts: Counter[str] = Counter()
    carriers = []
    for name in names:
        carriers.append((name, counts[name]))
        counts[name] += 1
    return carriers


def nil(node: Node, at: Place) -> object:
    """The value of an element that is marked `xsi:nil`."""
    if len(node) or (node.text or "").strip(SPACE):
        report(at, "is marked xsi:nil, yet has content")
    return NULL


def sequence(values: object, at: Place) -> list[object]:
    if isinstance(values, tuple | list):
        return list(values)
    wrong_type(values, "a tuple", at)
    return []


def parse_element(value: object, at: Place) -> Node | None:
    """Parse a caller's `XmlElement`: its text must not break out of its place."""
    if not isinstance(value, XmlElement) or not isinstance(value.xml, str):
        wrong_type(value, "XmlElement", at)
        return None
    try:
        return parse(value.xml)
    except InvalidMessage as error:
        report(at, str(error))
        return None


def with_attributes(element: str, attributes: str) -> str:
    start = _START_OF_TAG.match(element)
    return element[: start.end()] + attributes + element[start.end() :] if start else element


def write_extras(
    extras: object,
    children: list[str],
    at: Place,
    allows: Callable[[XmlAttribute], bool],
    declared: Container[str],
) -> str:
    """Put the extras among `children`, and return those attributes that are the parent's."""
    children[:] = filter(None, children)
    attributes: dict[tuple[int | None, str], XmlAttribute] = {}
    texts: list[XmlText] = []
    for extra in sequence(extras, (at, "extra")):
        if isinstance(extra, XmlAttribute):
            key = (extra.position, extra.name)
            if key in attributes or (extra.position is None and extra.name in declared):
                report(at, f"has the attribute {extra.name} twice")
            elif not allows(extra):
                beyond_schema(at, f"has an attribute {extra.name} that the schema does not know")
            attributes[key] = extra
        elif isinstance(extra, XmlText):
            beyond_schema(at, f"has the text {quoted(extra.text)} where the schema allows none")
            texts.append(extra)
        elif (node := parse_element(extra, at)) is not None and isinstance(extra, XmlElement):
            beyond_schema(at, f"has an element <{tag_of(node)}> that the schema does not know")
            position = len(children) if extra.position is None else extra.position
            children.insert(position, serialize(node))
    own = ""
    starts = map(_START_OF_TAG.match, children if attributes else ())
    places = {c: i for i, c in enumerate(_carriers(s[1] if s else "" for s in starts))}
    for number, attribute in enumerate(attributes.values()):
        written = _attribute(attribute, f"extra{number}", at)
        if attribute.position is None:
            own += written
            continue
        index = places.get(attribute.carrier, -1) if attribute.carrier else attribute.position
        if 0 <= index < len(children):
            children[index] = with_attributes(children[index], written)
        else:
            report(at, f"the element that carried the attribute {attribute.name} is gone")
    for text in reversed(texts):
        children.insert(text.position, escape_text(text.text, at))
    return own


def _attribute(attribute: XmlAttribute, prefix: str, at: Place) -> str:
    try:
        declaration, name = _prefixed(attribute.name, prefix, at)
        if name == "xmlns":
            raise ValueError("it would move the element to another namespace")
        value = _TEXT.format(attribute.value, at)
        namespace, local = split_name(value) if attribute.name == XSI_TYPE else ("", value)
        if namespace:
            declaration += f' xmlns:{prefix}type="{escape_attribute(namespace, at)}"'
            value = f"{prefix}type:{local}"
    except ValueError:
        report(at, f"{quoted(attribute.name)} is not a name that XML allows")
        return ""
    return f'{declaration} {name}="{escape_attribute(value, at)}"'


def _prefixed(name: str, prefix: str, at: Place) -> tuple[str, str]:
    """The declaration that a `{namespace}name` needs, and the name under it."""
    parts = etree.QName(name)
    if parts.namespace is None:
        return "", parts.localname
    if parts.namespace == _XML:
        return "", f"xml:{parts.localname}"
    declaration = f' xmlns:{prefix}="{escape_attribute(parts.namespace, at)}"'
    return declaration, f"{prefix}:{parts.localname}"
