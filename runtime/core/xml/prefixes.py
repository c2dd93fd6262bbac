"""What depends on the prefixes in scope: names in values, and elements that are kept as XML."""

from __future__ import annotations

import re
from copy import copy

from lxml import etree

from ..errors import invalid
from ..limits import LIMITS
from ..place import Check
from .escaping import escape_attribute, with_attributes
from .parsing import Node, check_limits, levels_left

_LONGEST_NAMESPACE = 2048
_WORD_BEFORE_COLON = re.compile(r"(?<![\w.-])([\w.-]+):")


def in_scope(node: Node) -> dict[str | None, str]:
    """The namespaces by prefix. Without a limit, n of them over n elements would cost n²."""
    namespaces = node.nsmap
    if len(namespaces) > LIMITS.namespaces:
        limit = f"LIMITS.namespaces, which is {LIMITS.namespaces}"
        raise invalid(f"an element has more namespaces in scope than {limit}")
    if namespaces and max(map(len, namespaces.values())) > _LONGEST_NAMESPACE:
        raise invalid(f"a namespace is longer than the limit of {_LONGEST_NAMESPACE} characters")
    return namespaces


def resolve(name: str, node: Node) -> str:
    """A `prefix:name` that stands in a value, as `{namespace}name`."""
    name = name.strip()
    prefix, colon, local = name.partition(":")
    namespace = in_scope(node).get(prefix if colon else None)
    return f"{{{namespace}}}{local if colon else name}" if namespace else name


def resolve_each(text: str, node: Node) -> str:
    """The same for a member's text, which may be a list of names."""
    return " ".join(resolve(name, node) for name in text.split())


def serialize(node: Node) -> str:
    """An element as text that means the same wherever it is put.

    No reader goes into such an element, so it is here that its nesting is held to the limit.
    """
    namespaces = in_scope(node)
    # A copy has only those declarations from around it that its names use.
    alone = copy(node)
    text, own = etree.tostring(alone, encoding="unicode", with_tail=False), alone.nsmap
    if len(node) and text.count("<") > levels_left(node):
        check_limits(node, attributes=False)
    # The default is always declared, or unprefixed names would fall into the one around it.
    added = "" if None in own else declaration(None, namespaces.get(None, ""))
    if namespaces.keys() - own.keys() - {None}:
        # A value may hold a prefix too, as an `xsi:type` does.
        for prefix in dict.fromkeys(_WORD_BEFORE_COLON.findall(text)):
            if prefix in namespaces and prefix not in own:
                added += declaration(prefix, namespaces[prefix])
    return with_attributes(text, added) if added else text


def declaration(prefix: str | None, namespace: str) -> str:
    name = f"xmlns:{prefix}" if prefix else "xmlns"
    return f' {name}="{escape_attribute(namespace, Check(strict=False))}"'
