"""The one place where XML is parsed. No DTD, entity or remote reference is ever resolved."""

from __future__ import annotations

from contextlib import suppress
from typing import Any, TypeAlias

from lxml import etree

from ..codec.charsets import as_utf8, declared_encoding
from ..errors import InvalidMessage, invalid
from ..limits import LIMITS, out_of_memory, too_deep
from .limits import DEEPEST, check_limits, has_crowded_tag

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


class KeepsScopes:
    """A parser on which prefixes.py caches the namespace declarations around one element."""

    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        self.scopes: dict[Node, dict[str | None, str]] = {}


class _Parser(KeepsScopes, etree.XMLParser):
    pass


class PullParser(KeepsScopes, etree.XMLPullParser):
    pass


def to_utf8(data: bytes | str, charset: str | None = None) -> bytes:
    """Checks a message's size and makes it UTF-8. An HTTP `charset` outranks its declaration."""
    return as_utf8(data, charset or declared_encoding(data)).lstrip()


def parse(data: bytes | str, charset: str | None = None) -> Node:
    """Parses XML from outside, and holds it to every limit."""
    return parse_utf8(to_utf8(data, charset), nesting=True)


def parse_utf8(data: bytes, *, nesting: bool) -> Node:
    """Parses what `to_utf8` has let in. `nesting=False` leaves that limit to the readers."""
    parser = _Parser(**PARSER_OPTIONS)
    try:
        root: Node = etree.fromstring(data, parser)
    except etree.XMLSyntaxError as error:
        raise malformed(error.msg) from None
    refuse_logged(parser.error_log)
    refuse_doctype(root)
    check_limits(root, nesting=nesting, attributes=has_crowded_tag(data))
    return root


def parse_own(xml: str) -> Node:
    """Parses XML that the writers have just made, to which no limit applies."""
    try:
        root: Node = etree.fromstring(xml.encode(), _Parser(**PARSER_OPTIONS))
    except etree.XMLSyntaxError as error:
        raise malformed(error.msg) from None
    return root


def malformed(cause: str) -> InvalidMessage:
    if "Excessive depth" in cause and LIMITS.nesting < DEEPEST:
        return too_deep()
    # Without memory, libxml2 may not even be able to word the error.
    if any(
        words in cause.lower() for words in ("out of memory", "allocation failed", "unknown error")
    ):
        return out_of_memory()
    if "entity amplification" in cause:
        return invalid("the message has a DOCTYPE with entities, which are never read")
    return invalid(f"the message is not well-formed XML: {cause}")


def refuse_logged(log: etree._ListErrorLog) -> None:
    """Raises the errors that lxml only logs, such as an undefined entity in a stream."""
    for entry in log.filter_from_errors():
        raise malformed(f"{entry.message}, line {entry.line}, column {entry.column}")


def refuse_doctype(node: Node) -> None:
    if node.getroottree().docinfo.doctype:
        raise invalid("the message has a DOCTYPE, which is never read: is it an HTML page?")


def tag_of(node: Node) -> str:
    return str(node.tag)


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
