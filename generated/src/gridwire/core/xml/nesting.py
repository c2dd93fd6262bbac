"""Holds a message to `LIMITS.nesting` without a walk of its tree, which costs half a parse.

Most types never stand deep, so their readers check nothing. The others check as they go, and what
no reader goes into is checked where it is kept as XML.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from functools import cache

from ..limits import too_deep
from ..schema.records import XmlRecord
from ..schema.types import models_of
from .parsing import SHALLOW, Node, levels_left

_AROUND = 5
"""Envelope, body, fault and detail above the models, and the plain values below them."""


def deep_models(records: Mapping[type, XmlRecord], roots: Iterable[type]) -> set[type]:
    """Those that can stand deeper than `SHALLOW`, as any that can hold itself does."""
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


def check_level(node: Node) -> None:
    """Of an element and its children."""
    if levels_left(node) < (2 if len(node) else 1):
        raise too_deep()
