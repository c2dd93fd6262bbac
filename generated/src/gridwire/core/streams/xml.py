"""Lets lxml build a message's tree, and takes each row out of it once it is complete."""

from __future__ import annotations

from copy import deepcopy
from dataclasses import dataclass
from typing import Any

from lxml import etree

from ..charsets import Transcoder
from ..errors import invalid
from ..limits import LIMITS, too_large
from ..place import Check
from ..scalars.base import SPACE
from ..xml.elements import Reader
from ..xml.parsing import (
    PARSER_OPTIONS,
    Node,
    check_limits,
    declared_encoding,
    local_name,
    malformed,
    namespace_of,
    refuse_doctype,
    refuse_logged,
)


@dataclass(frozen=True, slots=True)
class XmlListing:
    containers: tuple[str, ...]
    """The names of the elements that can be the message."""
    read: Reader[Any]
    field: str
    row: str
    read_row: Reader[Any]


class XmlSplitter:
    def __init__(self, listing: XmlListing, charset: str | None) -> None:
        self._listing = listing
        self._transcoder = Transcoder(charset, declared_encoding)
        # Tolerant reading takes names that lack their namespace, or have their parent's.
        self._row_tags = {listing.row, local_name(listing.row)}
        tags = [*listing.containers, *map(local_name, listing.containers)]
        self._parser = etree.XMLPullParser(events=("start",), tag=tags, **PARSER_OPTIONS)
        self._root: Node | None = None
        self._container: Node | None = None
        self._has_begun = False
        self._passed = 0
        """How many of the container's children are complete, and no rows."""
        self._count = 0
        self._held = 0

    def feed(self, chunk: bytes) -> list[object]:
        data = self._transcoder.feed(chunk)
        data = data if self._has_begun else data.lstrip()
        self._has_begun |= bool(data)
        try:
            if data:
                self._parser.feed(data)
                refuse_logged(self._parser.feed_error_log)
            if not chunk:
                self._root = self._parser.close()
                refuse_doctype(self._root)
                check_limits(self._root)
        except etree.XMLSyntaxError as error:
            raise malformed(error.msg) from None
        for _, node in self._parser.read_events():
            self._note(node)
        rows = [] if self._container is None else self._take_rows(self._container, not chunk)
        self._held = 0 if rows else self._held + len(data)
        if self._held > LIMITS.message_bytes:
            raise too_large()
        return rows

    def _note(self, node: Any) -> None:
        refuse_doctype(node)
        if self._container is None:
            self._container = node
            self._row_tags.add(f"{{{namespace_of(node.tag)}}}{local_name(self._listing.row)}")
        elif self._container not in node.iterancestors():
            raise invalid(f"the message has a second <{local_name(node.tag)}>; a stream reads one")

    def _take_rows(self, container: Node, is_whole: bool) -> list[object]:
        rows: list[object] = []
        check = Check(strict=False)
        # The parser may still be in the last child.
        complete = container[self._passed : None if is_whole else -1]
        if any(node.tag in self._row_tags for node in complete):
            check_limits(container.getroottree().getroot())
        for node in complete:
            if node.tag not in self._row_tags:
                self._passed += 1
                continue
            at = ((check, self._listing.field), self._count + len(rows))
            rows.append(self._listing.read_row(node, at))
            if node.tail and node.tail.strip(SPACE):
                container.text = (container.text or "") + node.tail
            node.clear()
            container.remove(node)
        check.raise_faults()
        self._count += len(rows)
        return rows

    def rest(self) -> bytes:
        assert self._root is not None
        return etree.tostring(self._root, encoding="utf-8")

    def header(self) -> object:
        if self._container is None:
            raise invalid(f"the message has no <{local_name(self._listing.containers[0])}>")
        check_limits(self._container)
        container = deepcopy(self._container)
        del container[self._passed :]
        return Check(strict=False).run(lambda at: self._listing.read(container, at))
