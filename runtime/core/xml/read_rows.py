"""What stands in a message's tree for the rows that `read_ahead` has taken out of it."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from itertools import repeat

from lxml import etree

from ..model import XmlExtra
from ..schema.members import Element
from .parsing import Node, tag_of


class ReadRows(etree.CommentBase):
    """Neighbouring rows of one name. No message can forge it, since the parser drops comments."""

    member: Element
    row_tag: str
    rows: list[object]
    is_collected = False

    @classmethod
    def of(cls, member: Element, row_tag: str) -> ReadRows:
        run = cls("")  # lxml allows no `__init__`.
        run.member, run.row_tag, run.rows = member, row_tag, []
        return run


def child_tags(node: Node) -> Iterator[str]:
    """As the message has them."""
    for child in node:
        if isinstance(child, ReadRows):
            yield from repeat(child.row_tag, len(child.rows))
        else:
            yield tag_of(child)


def repositioned(found: list[XmlExtra | ReadRows]) -> list[XmlExtra]:
    """The extras with their positions in the message. In the tree, many rows count as one."""
    extras, shift = [], 0
    for each in found:
        if isinstance(each, ReadRows):
            shift += len(each.rows) - 1
        elif shift and each.position is not None:
            extras.append(replace(each, position=each.position + shift))
        else:
            extras.append(each)
    return extras
