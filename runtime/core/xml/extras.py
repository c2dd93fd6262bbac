"""Keeps what the schema does not know, and writes it back where it stood."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Container, Iterable
from dataclasses import replace

from lxml import etree

from ..codec.place import Place, beyond_schema, check_of, quoted, report, wrong_type
from ..errors import InvalidMessage
from ..model import XmlAttribute, XmlElement, XmlExtra, XmlText
from ..scalars.base import SPACE
from ..scalars.escaping import START_OF_TAG, escape_attribute, escape_text, with_attributes
from ..scalars.text import Text
from ..schema.names import local_name
from .parsing import XSI, XSI_NIL, XSI_TYPE, Node, is_nil, parse, parse_own, split_name, tag_of
from .prefixes import resolve, serialize

_HINTS = (f"{{{XSI}}}schemaLocation", f"{{{XSI}}}noNamespaceSchemaLocation")
_XML = "http://www.w3.org/XML/1998/namespace"
_TEXT = Text()

MESSAGE_WRITERS: dict[type, Callable[[object, Place], str]] = {}
"""The writer of each API's messages, by model. One API's message may be another's payload."""


def unknown_attribute(node: Node, name: str, text: str, position: int | None) -> list[XmlAttribute]:
    """What `extra` keeps of an attribute that has no field: nothing, if it is a mere hint."""
    if name in _HINTS or (name == XSI_NIL and not is_nil(node)):
        return []
    return [XmlAttribute(name, resolve(text, node) if name == XSI_TYPE else text, position)]


def unknown_attributes(leaf: Node, position: int | None) -> list[XmlAttribute]:
    """What `extra` keeps of a plain value's attributes. An `xsi:type` alone is not kept."""
    items = [(name, text) for name, text in leaf.items() if name not in (XSI_NIL, *_HINTS)]
    if all(name == XSI_TYPE for name, _ in items):
        return []
    return [each for name, text in items for each in unknown_attribute(leaf, name, text, position)]


def anchored(extras: list[XmlExtra], child_tags: Iterable[str]) -> tuple[XmlExtra, ...]:
    """Tie attributes to their elements by name, since those may be written in another order."""
    carriers: list[tuple[str, int]] = []
    for index, extra in enumerate(extras):
        if isinstance(extra, XmlAttribute) and extra.position is not None:
            carriers = carriers or _carriers(map(local_name, child_tags))
            extras[index] = replace(extra, carrier=carriers[extra.position])
    return tuple(extras)


def _carriers(names: Iterable[str]) -> list[tuple[str, int]]:
    counts: Counter[str] = Counter()
    carriers = []
    for name in names:
        carriers.append((name, counts[name]))
        counts[name] += 1
    return carriers


def check_nil(node: Node, at: Place) -> None:
    if len(node) or (node.text or "").strip(SPACE):
        report(at, "is marked xsi:nil, yet has content")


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


def parse_payload(value: object, at: Place) -> Node | None:
    """Parses what fills a wildcard, which is an `XmlElement` or a message of any API."""
    write = next((MESSAGE_WRITERS[m] for m in type(value).__mro__ if m in MESSAGE_WRITERS), None)
    if write is None:
        return parse_element(value, at)
    xml = write(value, at)
    return None if check_of(at).faults else parse_own(xml)


def write_extras(
    extras: Iterable[object],
    children: list[str],
    at: Place,
    allows: Callable[[XmlAttribute], bool],
    declared: Container[str],
) -> str:
    """Put the extras among `children`, and return those attributes that are the parent's."""
    children[:] = filter(None, children)
    attributes: dict[tuple[int | None, str], XmlAttribute] = {}
    texts: list[XmlText] = []
    for extra in extras:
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
    starts = map(START_OF_TAG.match, children if attributes else ())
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
