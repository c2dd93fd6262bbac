"""Holds an XML tree to the limits on nesting, attributes and namespaces.

`parse` checks them all. Decoding spares itself the walk for nesting, which costs half a parse: most
types never stand deep, the readers of the others call `check_level` as they go, and `serialize`
checks the elements that no reader goes into.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from functools import cache
from typing import Any

from lxml import etree

from ..errors import invalid
from ..limits import LIMITS, too_deep
from ..schema.records import XmlRecord
from ..schema.types import models_of

SHALLOW = 20
"""The levels that the readers may go down without counting them."""
DEEPEST = 2048
"""The most levels that libxml2 parses."""
_LONGEST_NAMESPACE = 1000
"""lxml repeats a namespace in each of its names, so a long one would make a short message slow."""
_LONG_VALUE = re.compile(rb"""=\s*(?:"[^"]{%d}|'[^']{%d})""" % ((_LONGEST_NAMESPACE + 1,) * 2))
_AROUND = 5
"""The levels that are not models: envelope, body, fault and detail above, plain values below."""


def check_limits(node: etree._Element, *, nesting: bool = True, attributes: bool = True) -> None:
    """Raises if an element, or anything in it, is beyond a limit."""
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


def _check_declarations(node: etree._Element) -> None:
    events: Any = etree.iterwalk(node, events=("start-ns", "start"))
    count = 0
    for event, found in events:
        count = 0 if event == "start" else count + 1
        if count > LIMITS.namespaces:
            limit = f"LIMITS.namespaces, which is {LIMITS.namespaces}"
            raise invalid(f"an element declares more namespaces than {limit}")
        if count and len(found[1]) > _LONGEST_NAMESPACE:
            raise invalid(f"a namespace is over the limit of {_LONGEST_NAMESPACE} characters")


def levels_left(node: etree._Element) -> int:
    """How many levels an element may have, its own included."""
    return min(LIMITS.nesting, DEEPEST) - len(list(node.iterancestors()))


def has_crowded_tag(data: bytes) -> bool:
    """Whether a tag may have too many attributes or namespaces. It is far quicker than the check.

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


def deep_models(records: Mapping[type, XmlRecord], roots: Iterable[type]) -> set[type]:
    """The models that can stand deeper than `SHALLOW`, such as one that holds its own kind."""
    level = set(roots)
    for _ in range(SHALLOW - _AROUND):
        level = {inner for model in level for inner in _models_within(records[model])}
    deep: set[type] = set()
    while level:
        deep |= level
        level = {inner for model in level for inner in _models_within(records[model])} - deep
    return deep


@cache
def _models_within(record: XmlRecord) -> set[type]:
    return {model for member in record.members for model in models_of(member.each)}


def check_level(node: etree._Element) -> None:
    """Raises if an element or its children stand too deep. The readers of deep models call it."""
    if levels_left(node) < (2 if len(node) else 1):
        raise too_deep()
