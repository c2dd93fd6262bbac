"""Reads a large message's rows while it is parsed, so that its whole tree is never held.

A row is a complex item of any list. Once read, it leaves the tree, and a `ReadRows` holds its place
until its parent's reader gets there. An odd row stays, for that reader to deal with as usual.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from itertools import groupby, repeat
from operator import itemgetter
from typing import Any

from lxml import etree

from ..codec.place import Check
from ..errors import InvalidMessage
from ..limits import LIMITS
from ..model import XmlExtra
from ..scalars.base import SPACE
from ..schema.members import Element
from ..schema.records import XmlRecord
from ..schema.types import Choice, Type
from .codecs import Codecs
from .limits import SHALLOW, has_crowded_tag
from .parsing import PARSER_OPTIONS, Node, PullParser, is_nil, refuse_doctype, refuse_logged, tag_of
from .soap import is_envelope

_LARGE = 2**20
_CHUNK = 2**15
# lxml walks a node's siblings to find or to free it, so more of these would take quadratic time.
_MOST_KEPT = 1000
_MOST_RUNS_IN_A_CHUNK = 64
_MOST_INSTRUCTIONS = 16


class ReadRows(etree.CommentBase):
    """Stands in the tree for a run of rows of one name, which were read and taken out.

    It is a comment, which no message can forge, since the parser drops those.
    """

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
    """The tags of an element's children, including the rows that were taken out."""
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


class ParseWhole(Exception):
    """The message is small, or broken, or its rows turn out to belong to something else."""


@contextmanager
def rows_read_ahead(
    data: bytes, roots: Choice, records: Mapping[type, XmlRecord], codecs: Codecs
) -> Iterator[Node]:
    """Gives the tree without its rows. Entering or leaving the block may raise `ParseWhole`."""
    if len(data) < _LARGE or LIMITS.nesting < SHALLOW or has_crowded_tag(data):
        raise ParseWhole
    reading, message = _Reading(records, codecs), None
    try:
        for root in _growing_tree(data):
            node = root.find("{*}Body/*") if is_envelope(root) else root
            if node is not None and (message := message or reading.open(node, roots)):
                message.read_rows()
    except (etree.XMLSyntaxError, InvalidMessage, RecursionError):
        raise ParseWhole from None  # So that a message's size has no say in its error.
    try:
        yield root
    finally:
        if not all(run.is_collected for run in reading.runs):
            raise ParseWhole


def _growing_tree(data: bytes) -> Iterator[Node]:
    """Parses the message in chunks, and yields its root after each.

    lxml shows an unfinished tree only through events, and those of elements cost a quarter of the
    parsing. So a processing instruction is put before the root, for the sake of its event.
    """
    parser = PullParser(events=("pi",), **PARSER_OPTIONS | {"remove_pis": False})
    after_declaration = data.find(b"?>") + 2 if data.startswith(b"<?") else 0
    parser.feed(data[:after_declaration] + b"<?handle?>")
    instructions: list[Any] = []
    for start in range(after_declaration, len(data) + 1, _CHUNK):
        parser.feed(data[start : start + _CHUNK])
        if start + _CHUNK > len(data):
            parser.close()
        refuse_logged(parser.feed_error_log)
        instructions += (instruction for _, instruction in parser.read_events())
        is_among_elements = any(each.getparent() is not None for each in instructions)
        if is_among_elements or len(instructions) > _MOST_INSTRUCTIONS:
            raise ParseWhole  # Whole parsing drops instructions, which no reader expects.
        if instructions and (root := instructions[0].getroottree().getroot()) is not None:
            refuse_doctype(root)
            yield root


@dataclass
class _Reading:
    records: Mapping[type, XmlRecord]
    codecs: Codecs
    runs: list[ReadRows] = field(default_factory=list)

    def open(self, node: Node, kind: Type) -> _Parent | None:
        """Starts to read an element's rows. Returns None if its name does not tell its type."""
        if isinstance(kind, Choice) and (branch := kind.of_tag(tag_of(node))):
            kind = branch.model
        return _Parent(node, self.records[kind], self) if isinstance(kind, type) else None


class _Parent:
    """An element that the parser may not have left yet. Only its last child can be unfinished."""

    def __init__(self, node: Node, record: XmlRecord, reading: _Reading) -> None:
        self._node = node
        self._aliases = record.tag_aliases
        self._members = record.by_tag | {a: record.by_tag[tag] for a, tag in self._aliases.items()}
        self._reading = reading
        self._row_codecs = {
            tag: reading.codecs.of(member.filled)
            for tag, member in record.by_tag.items()
            if member.many and not (member.scalar or member.default or record.mixed)
        }
        self._nillable = {tag for tag, member in record.by_tag.items() if member.nullable}
        self._kept = 0
        """How many children are dealt with, and stay."""
        self._last: Node | None = None
        self._inner: _Parent | None = None
        """The last child, once it has outlasted a chunk."""

    def read_rows(self, *, is_complete: bool = False) -> None:
        if self._kept > _MOST_KEPT or not len(self._node):
            return
        if self._row_codecs and not self._kept:
            # Reading fills in defaults, so even a row that stays must get to this record's reader.
            self._take_out(next(iter(self._row_codecs)), [])
        last = self._node[-1]
        if last is self._last and not self._inner and (member := self._members.get(tag_of(last))):
            self._inner = self._reading.open(last, member.filled)
        is_inner_complete, self._last = is_complete or last is not self._last, last
        if self._inner:
            self._inner.read_rows(is_complete=is_inner_complete)
            if is_inner_complete:
                self._inner, self._kept = None, self._kept + 1
        # lxml frees only what Python no longer refers to, so all are read before any is removed.
        found = list(self._tried(self._node[self._kept : None if is_complete else -1]))
        for number, (tag, group) in enumerate(groupby(found, itemgetter(0))):
            rows = [row for _, row in group]
            if tag and number < _MOST_RUNS_IN_A_CHUNK:
                self._take_out(tag, rows)
            else:
                self._kept += len(rows)

    def _tried(self, children: list[Any]) -> Iterator[tuple[str, object]]:
        """Each child's tag and value. The tag is empty for one that has to stay."""
        trial = Check(strict=False, is_reading=True)
        for child in children:
            tag, tail = child.tag, child.tail
            if tag in self._aliases:
                tag = child.tag = self._aliases[tag]
            codec = self._row_codecs.get(tag)
            is_odd = (tail and tail.strip(SPACE)) or (tag in self._nillable and is_nil(child))
            row = codec.read(child, trial) if codec and not is_odd else None
            if row is None or trial.faulty:
                trial.faulty.clear()
                tag = ""
            yield tag, row

    def _take_out(self, tag: str, rows: list[object]) -> None:
        del self._node[self._kept : self._kept + len(rows)]
        run = self._node[self._kept - 1] if self._kept else None
        if not (isinstance(run, ReadRows) and run.row_tag == tag):
            run = ReadRows.of(self._members[tag], tag)
            self._reading.runs.append(run)
            self._node.insert(self._kept, run)
            self._kept += 1
        run.rows += rows
