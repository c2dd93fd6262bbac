"""What depends on the prefixes in scope: names in values, and elements that are kept as XML."""

from __future__ import annotations

import re
from collections import ChainMap
from collections.abc import Mapping
from copy import copy
from itertools import takewhile
from typing import Any

from lxml import etree

from ..codec.place import Check
from ..scalars.escaping import escape_attribute, with_attributes
from .limits import check_limits, levels_left
from .parsing import KeepsScopes, Node

_FEW = 32
_WORD_BEFORE_COLON = re.compile(r"(?<![\w.-])([\w.-]+):")


def _in_scope(node: Node, text: str) -> dict[str | None, str]:
    """The default namespace, and those whose prefix stands in a text."""
    parser = node.getroottree().parser
    scopes = getattr(parser, "scopes", None)
    namespaces: Mapping[str | None, str] = {} if scopes else node.nsmap
    if isinstance(parser, KeepsScopes) and (scopes or len(namespaces) > _FEW):
        # `nsmap` collects all of them anew, so n prefixes over n elements would cost n².
        line = (node, *node.iterancestors())
        known = parser.scopes
        parser.scopes = {each: known[each] if each in known else _declared(each) for each in line}
        namespaces = ChainMap(*parser.scopes.values())
    elif len(namespaces) == (None in namespaces):
        return dict(namespaces)
    prefixes = (None, *_WORD_BEFORE_COLON.findall(text))
    return {prefix: namespaces[prefix] for prefix in prefixes if prefix in namespaces}


def _declared(node: Node) -> dict[str | None, str]:
    events: Any = etree.iterwalk(node, events=("start-ns", "start"))
    own = takewhile(lambda event: event[0] == "start-ns", events)
    return {prefix or None: namespace for _, (prefix, namespace) in own}


def resolve(name: str, node: Node) -> str:
    """A `prefix:name` that stands in a value, as `{namespace}name`."""
    name = name.strip()
    prefix, colon, local = name.partition(":")
    namespace = _in_scope(node, name).get(prefix if colon else None)
    return f"{{{namespace}}}{local if colon else name}" if namespace else name


def resolve_each(text: str, node: Node) -> str:
    """Resolves each name in a member's text, which may be a list of names."""
    return " ".join(resolve(name, node) for name in text.split())


def serialize(node: Node) -> str:
    """An element as text that means the same wherever it is put.

    No reader goes into such an element, so it is here that its nesting is held to the limit.
    """
    # A copy has only those declarations from around it that its names use.
    alone = copy(node)
    text, own = etree.tostring(alone, encoding="unicode", with_tail=False), alone.nsmap
    if len(node) and text.count("<") > levels_left(node):
        check_limits(node, attributes=False)
    # The default is always declared, or unprefixed names would fall into the one around it. And
    # a value may hold a prefix, as an `xsi:type` does.
    needed = {None: "", **_in_scope(node, text)}
    added = "".join(declaration(prefix, needed[prefix]) for prefix in needed if prefix not in own)
    return with_attributes(text, added) if added else text


def declaration(prefix: str | None, namespace: str) -> str:
    name = f"xmlns:{prefix}" if prefix else "xmlns"
    return f' {name}="{escape_attribute(namespace, Check(strict=False))}"'
