"""The one place where XML is parsed. No DTD, entity or remote reference is ever resolved."""

from __future__ import annotations

from contextlib import suppress
from functools import cache
from typing import Any, TypeAlias

from lxml import etree

from ..charsets import as_utf8, declared_encoding
from ..errors import InvalidMessage, invalid
from ..limits import LIMITS, too_deep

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
    # Or libxml2's own limits, such as 10 MB for a text, would stand in for those of LIMITS.
    "huge_tree": True,
}

_DEEPEST = 2048
"""libxml2 parses no more levels."""


def to_utf8(data: bytes | str, charset: str | None = None) -> bytes:
    """An HTTP header's `charset` outranks the document's own declaration."""
    return as_utf8(data, charset or declared_encoding(data)).lstrip()


def parse(data: bytes | str, charset: str | None = None, *, nesting: bool = True) -> Node:
    """`nesting=False` leaves that limit to the caller: its check costs half as much as parsing."""
    data = to_utf8(data, charset)
    parser = etree.XMLParser(**PARSER_OPTIONS)
    try:
        root: Node = etree.fromstring(data, parser)
    except etree.XMLSyntaxError as error:
        raise malformed(error.msg) from None
    refuse_logged(parser.error_log)
    refuse_doctype(root)
    check_limits(root, nesting=nesting, attributes=has_long_tag(data))
    return root


def parse_own(xml: str) -> Node:
    """For what the writers have just made, to which no limit applies."""
    try:
        root: Node = etree.fromstring(xml.encode(), etree.XMLParser(**PARSER_OPTIONS))
    except etree.XMLSyntaxError as error:
        raise malformed(error.msg) from None
    return root


def malformed(cause: str) -> InvalidMessage:
    if "Excessive depth" in cause and LIMITS.nesting < _DEEPEST:
        return too_deep()
    if "entity amplification" in cause:
        return invalid("the message has a DOCTYPE with entities, which are never read")
    return invalid(f"the message is not well-formed XML: {cause}")


def refuse_logged(log: etree._ListErrorLog) -> None:
    """lxml parses on after some errors, such as an undefined entity in a stream."""
    for entry in log.filter_from_errors():
        raise malformed(f"{entry.message}, line {entry.line}, column {entry.column}")


def check_limits(node: Node, *, nesting: bool = True, attributes: bool = True) -> None:
    """Of an element and all that it holds."""
    try:
        if nesting and _finds("." + "/*" * max(levels_left(node), 0))(node):
            raise too_deep()
        if attributes and _finds(f"descendant-or-self::*/@*[{LIMITS.attributes + 1}]")(node):
            limit = f"LIMITS.attributes, which is {LIMITS.attributes}"
            raise invalid(f"an element has more attributes than {limit}")
    except etree.XPathEvalError:
        raise invalid("the message has more elements than libxml2 can hold; stream it") from None


def levels_left(node: Node) -> int:
    """How many levels an element may have, its own included."""
    return min(LIMITS.nesting, _DEEPEST) - len(list(node.iterancestors()))


def has_long_tag(data: bytes) -> bool:
    """Whether too many attributes would fit. Each takes five bytes or more, and none is a "<"."""
    size = max(LIMITS.attributes * 5 // 2, 1)
    return any(data.find(b"<", at, at + size) < 0 for at in range(0, len(data) - size + 1, size))


@cache
def _finds(path: str) -> etree.XPath:
    return etree.XPath(f"boolean({path})")


def refuse_doctype(node: Node) -> None:
    if node.getroottree().docinfo.doctype:
        raise invalid("the message has a DOCTYPE, which is never read: is it an HTML page?")


def tag_of(node: Node) -> str:
    return str(node.tag)


def local_name(tag: str) -> str:
    return tag.rpartition("}")[2]


def namespace_of(tag: str) -> str:
    return tag[1:].rpartition("}")[0]


def split_name(value: str) -> tuple[str, str]:
    """The parts of a `{namespace}name`. Unlike a tag, a value may only look like one."""
    namespace, brace, local = value[1:].partition("}")
    if value.startswith("{") and namespace and brace:
        with suppress(ValueError):
            etree.Element(f"{{{namespace}}}a")  # It takes the URIs that the parser takes.
            return namespace, local
    return "", value


def is_nil(node: Node) -> bool:
    return node.get(XSI_NIL, "").strip() in ("true", "1")
