"""The one place where XML is parsed. No DTD, entity or remote reference is ever resolved."""

from __future__ import annotations

import re
from typing import Any, TypeAlias

from lxml import etree

from ..charsets import as_utf8
from ..errors import InvalidMessage, invalid

Node: TypeAlias = etree._Element

XSI = "http://www.w3.org/2001/XMLSchema-instance"
XSI_NIL = f"{{{XSI}}}nil"
XSI_TYPE = f"{{{XSI}}}type"

PARSER_OPTIONS: dict[str, Any] = {
    "encoding": "utf-8",
    "resolve_entities": False,
    "no_network": True,
    "remove_comments": True,
    "remove_pis": True,
    "collect_ids": False,
}

_DECLARED_ENCODING = re.compile(rb"\s*<\?xml[^>]*?encoding\s*=\s*[\"']([\w.-]+)")


def to_utf8(data: bytes | str, charset: str | None = None) -> bytes:
    """An HTTP header's `charset` outranks the document's own declaration."""
    return as_utf8(data, charset or declared_encoding(data)).lstrip()


def declared_encoding(data: bytes | str) -> str | None:
    found = _DECLARED_ENCODING.match(data) if isinstance(data, bytes | bytearray) else None
    return found[1].decode() if found else None


def parse(data: bytes | str, charset: str | None = None) -> Node:
    try:
        root: Node = etree.fromstring(to_utf8(data, charset), etree.XMLParser(**PARSER_OPTIONS))
    except etree.XMLSyntaxError as error:
        raise malformed(error) from None
    refuse_doctype(root)
    return root


def malformed(error: etree.XMLSyntaxError) -> InvalidMessage:
    return invalid(f"the message is not well-formed XML: {error.msg}")


def refuse_doctype(node: Node) -> None:
    if node.getroottree().docinfo.doctype:
        raise invalid("the message has a DOCTYPE, which is never read: is it an HTML page?")


def tag_of(node: Node) -> str:
    return str(node.tag)


def local_name(tag: str) -> str:
    return tag.rpartition("}")[2]


def namespace_of(tag: str) -> str:
    return tag[1:].rpartition("}")[0]


def resolve(name: str, node: Node) -> str:
    """A `prefix:name` that stands in a value, as `{namespace}name`."""
    prefix, _, local = name.strip().rpartition(":")
    namespace = node.nsmap.get(prefix or None)
    return f"{{{namespace}}}{local}" if namespace else name.strip()


def is_nil(node: Node) -> bool:
    return node.get(XSI_NIL, "").strip() in ("true", "1")


def serialize(node: Node) -> str:
    """An element as text that means the same wherever it is put."""
    text = etree.tostring(node, encoding="unicode", with_tail=False)
    if None in node.nsmap:
        return text
    # Without this, its unprefixed names would fall into the default namespace around it.
    end_of_name = 1 + len(local_name(tag_of(node))) + (len(node.prefix) + 1 if node.prefix else 0)
    return f'{text[:end_of_name]} xmlns=""{text[end_of_name:]}'
