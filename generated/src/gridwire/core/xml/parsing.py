"""The one place where XML is parsed. No DTD, entity or remote reference is ever resolved."""

from __future__ import annotations

import re
from typing import TypeAlias

from lxml import etree

from ..charsets import as_utf8
from ..errors import invalid

Node: TypeAlias = etree._Element

XSI = "http://www.w3.org/2001/XMLSchema-instance"
XSI_NIL = f"{{{XSI}}}nil"
XSI_TYPE = f"{{{XSI}}}type"

_DECLARED_ENCODING = re.compile(rb"\s*<\?xml[^>]*?encoding\s*=\s*[\"']([\w.-]+)")


def parse(data: bytes | str, charset: str | None = None) -> Node:
    if charset is None and isinstance(data, bytes) and (found := _DECLARED_ENCODING.match(data)):
        charset = found[1].decode()
    parser = etree.XMLParser(
        encoding="utf-8",
        resolve_entities=False,
        no_network=True,
        remove_comments=True,
        remove_pis=True,
        collect_ids=False,
    )
    try:
        root = etree.fromstring(as_utf8(data, charset).lstrip(), parser)
    except etree.XMLSyntaxError as error:
        raise invalid(f"the message is not well-formed XML: {error.msg}") from None
    if root.getroottree().docinfo.doctype:
        raise invalid("the message has a DOCTYPE, which is never read: is it an HTML page?")
    return root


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
