"""The one place where XML is parsed. No DTD, entity or remote reference is ever resolved."""

from __future__ import annotations

import re
from contextlib import suppress
from functools import cache
from typing import Any, TypeAlias

from lxml import etree

from ..codec.charsets import as_utf8, declared_encoding
from ..errors import InvalidMessage, invalid
from ..limits import LIMITS, out_of_memory, too_deep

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

SHALLOW = 20
"""So many levels the readers go down without counting."""
_DEEPEST = 2048
"""libxml2 parses no more levels."""
_LONGEST_NAMESPACE = 1000
"""Each name in it repeats it, so a long one would make a short message take long."""
_LONG_VALUE = re.compile(rb"""=\s*(?:"[^"]{%d}|'[^']{%d})""" % ((_LONGEST_NAMESPACE + 1,) * 2))


class KeepsScopes:
    """A parser, in which `prefixes` keeps the declarations around the last element it saw."""

    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        self.scopes: dict[Node, dict[str | None, str]] = {}


class _Parser(KeepsScopes, etree.XMLParser):
    pass


class PullParser(KeepsScopes, etree.XMLPullParser):
    pass


def to_utf8(data: bytes | str, charset: str | None = None) -> bytes:
    """An HTTP header's `charset` outranks the document's own declaration."""
    return as_utf8(data, charset or declared_encoding(data)).lstrip()


def parse(data: bytes | str, charset: str | None = None, *, nesting: bool = True) -> Node:
    """`nesting=False` leaves that limit to the caller: its check costs half as much as parsing."""
    data = to_utf8(data, charset)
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
    """For what the writers have just made, to which no limit applies."""
    try:
        root: Node = etree.fromstring(xml.encode(), _Parser(**PARSER_OPTIONS))
    except etree.XMLSyntaxError as error:
        raise malformed(error.msg) from None
    return root


def malformed(cause: str) -> InvalidMessage:
    if "Excessive depth" in cause and LIMITS.nesting < _DEEPEST:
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
    if attributes:
        _check_declarations(node)


def _check_declarations(node: Node) -> None:
    events: Any = etree.iterwalk(node, events=("start-ns", "start"))
    count = 0
    for event, found in events:
        count = 0 if event == "start" else count + 1
        if count > LIMITS.namespaces:
            limit = f"LIMITS.namespaces, which is {LIMITS.namespaces}"
            raise invalid(f"an element declares more namespaces than {limit}")
        if count and len(found[1]) > _LONGEST_NAMESPACE:
            raise invalid(f"a namespace is over the limit of {_LONGEST_NAMESPACE} characters")


def levels_left(node: Node) -> int:
    """How many levels an element may have, its own included."""
    return min(LIMITS.nesting, _DEEPEST) - len(list(node.iterancestors()))


def has_crowded_tag(data: bytes) -> bool:
    """False proves that no tag is beyond a limit, at a small part of what checking costs.

    An attribute takes five bytes or more and holds no "<", so only long runs without one matter.
    """
    most = min(LIMITS.attributes, LIMITS.namespaces)
    step, at = max(min(most * 5, _LONGEST_NAMESPACE) // 2, 1), 0
    while at < len(data):
        if data.find(b"<", at, at + step) >= 0:
            at += step
            continue
        start, end = data.rfind(b"<", 0, at) + 1, data.find(b"<", at)
        at = len(data) if end < 0 else end
        if data.count(b"=", start, at) > most or _LONG_VALUE.search(data, start, at):
            return True
    return False


@cache
def _finds(path: str) -> etree.XPath:
    return etree.XPath(f"boolean({path})")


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
