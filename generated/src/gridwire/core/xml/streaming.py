"""Lets lxml build a message's tree, and takes each row out of it once it is complete."""

from __future__ import annotations

from collections.abc import Sequence
from copy import copy
from dataclasses import dataclass
from typing import Any

from lxml import etree

from ..codec.charsets import Transcoder, declared_encoding
from ..codec.place import Check
from ..errors import Fault, InvalidMessage, invalid
from ..limits import LIMITS, memory_to_read, too_deep_for_python, too_large
from ..scalars.base import SPACE
from ..schema.members import Member
from ..schema.names import local_name, namespace_of
from ..streams.items import SecondList
from .codecs import Codec, fill_in
from .limits import SHALLOW, check_limits, has_crowded_tag, levels_left
from .parsing import PARSER_OPTIONS, Node, PullParser, malformed, refuse_doctype, refuse_logged

_LONGEST_RUN = 2**16
"""The most bytes without a "<" that are held back, to be checked with the next chunk."""


@dataclass(frozen=True, slots=True)
class XmlStreamable:
    """A message that is a header and one long list."""

    containers: Sequence[str]
    """The names of the elements that can be the message."""
    rows: Member
    codec: Codec
    row_codec: Codec


class _Held:
    """A part of the message that stays in memory, to which the limits of a whole one apply."""

    def __init__(self) -> None:
        self._bytes = self._memory = 0

    def add(self, data: bytes) -> None:
        self._bytes += len(data)
        self._memory += memory_to_read(b"<" + data)
        if self._bytes > LIMITS.message_bytes:
            raise too_large()
        if self._memory > LIMITS.memory_bytes:
            raise invalid(
                "what the stream has to hold beside its rows would take more than "
                f"LIMITS.memory_bytes, which is {LIMITS.memory_bytes}"
            )


class XmlSplitter:
    def __init__(self, streamable: XmlStreamable, charset: str | None, *, strict: bool) -> None:
        self._streamable = streamable
        self._transcoder = Transcoder(charset, declared_encoding)
        # Tolerant reading takes names that lack their namespace, or have their parent's.
        row, aliases = streamable.rows.wire_name, streamable.rows.aliases
        self._row_tags = {row, local_name(row), *aliases}
        self._container_tags = {*streamable.containers, *map(local_name, streamable.containers)}
        tags = [*self._container_tags, *aliases, "{*}" + local_name(row)]
        self._parser = PullParser(events=("start", "end"), tag=tags, **PARSER_OPTIONS)
        self._check = Check(strict, is_reading=True)
        self._failure: InvalidMessage | None = None
        self._root: Node | None = None
        self._container: Node | None = None
        self._kept: Node | None = None
        """The container's last child that is complete, and no row."""
        self._taken: Node | None = None
        """A row that has been read. It stays until the parser has left it and its tail."""
        self._stray_texts: list[str] = []
        self._has_begun = False
        self._last_bytes = b""
        self._has_crowded_tag = False
        self._count = 0
        self._unfinished = _Held()
        """The bytes that have come since the last row."""
        self._beside_rows = _Held()

    def feed(self, chunk: bytes) -> list[object]:
        """Returns the rows that are now complete. An error after them waits for the next call."""
        self._raise_failure()
        rows: list[object] = []
        try:
            self._feed(chunk, rows)
        except InvalidMessage as error:
            self._failure = error
        except RecursionError:
            self._failure = too_deep_for_python()
        if not rows:
            self._raise_failure()
        return rows

    def _raise_failure(self) -> None:
        if self._failure:
            self._check.faults += self._failure.faults
            if isinstance(self._failure, SecondList):
                raise SecondList(self._check.faults)
            self._check.raise_faults()

    def _feed(self, chunk: bytes, rows: list[object]) -> None:
        data = self._transcoder.feed(chunk)
        data = data if self._has_begun else data.lstrip()
        self._has_begun |= bool(data)
        # A tag may begin in the chunks before this one.
        recent = self._last_bytes + data
        self._has_crowded_tag = self._has_crowded_tag or has_crowded_tag(recent)
        self._has_crowded_tag |= len(self._last_bytes) > _LONGEST_RUN
        self._last_bytes = b"" if self._has_crowded_tag else recent[max(recent.rfind(b"<"), 0) :]
        stopped = self._parse(data, is_last=not chunk)
        failure, count, ended = stopped, self._count, None
        for event, node in self._parser.read_events():
            if event == "end":
                if ended is None or ended is not self._container:
                    ended = node
            elif node.tag in self._container_tags:
                failure = self._note(node) or failure
        if self._container is not None:
            # A parser that stops says that the open elements have ended.
            self._take_rows(self._container, None if stopped else ended, rows)
        if failure:
            raise failure
        if self._count > count:
            self._unfinished = _Held()
        else:
            self._unfinished.add(data)

    def _parse(self, data: bytes, *, is_last: bool) -> InvalidMessage | None:
        """Return the error at which the parser stopped. What it had built by then is sound."""
        try:
            if data:
                self._parser.feed(data)
                refuse_logged(self._parser.feed_error_log)
            if is_last:
                self._root = self._parser.close()
                refuse_doctype(self._root)
                check_limits(self._root)
        except etree.XMLSyntaxError as error:
            first = next(iter(self._parser.feed_error_log.filter_from_errors()), None)
            if first is not None and first.level != etree.ErrorLevels.FATAL:
                raise malformed(error.msg) from None
            return malformed(error.msg)
        return None

    def _note(self, node: Any) -> InvalidMessage | None:
        refuse_doctype(node)
        if self._container is None:
            check_limits(
                node.getroottree().getroot(), nesting=False, attributes=self._has_crowded_tag
            )
            self._container = node
            row = local_name(self._streamable.rows.wire_name)
            self._row_tags.add(f"{{{namespace_of(node.tag)}}}{row}")
        elif self._container not in node.iterancestors():
            why = f"the message has a second <{local_name(node.tag)}>; a stream reads one"
            return SecondList([Fault("", why)])
        return None

    def _take_rows(self, container: Node, ended: object, rows: list[object]) -> None:
        nodes = container[:] if self._kept is None else list(self._kept.itersiblings())
        unfinished = nodes[-1] if nodes and ended is not container else None
        may_be_deep = levels_left(container) < SHALLOW
        kept: list[bytes] = []
        for node in nodes:
            is_row = node.tag in self._row_tags
            if node is unfinished and not (is_row and (node is ended or node.tail)):
                break
            if may_be_deep or self._has_crowded_tag:
                check_limits(node, nesting=may_be_deep, attributes=self._has_crowded_tag)
            if not is_row:
                self._kept = node
                kept.append(etree.tostring(copy(node)))
                continue
            if node is not self._taken and (row := self._read_row(node)) is not None:
                rows.append(row)
            self._taken = node if node is unfinished else None
            if node is not unfinished:
                if (tail := node.tail) and tail.strip(SPACE):
                    self._stray_texts.append(f"\n{tail}")  # Or 1 and 2 would become 12.
                    kept.append(tail.encode())
                node.clear()
                container.remove(node)
        if kept:
            self._beside_rows.add(b"".join(kept))

    def _read_row(self, node: Node) -> object:
        """Returns the row's value, or None if it cannot be read."""
        check, member, codec = self._check, self._streamable.rows, self._streamable.row_codec
        at = ((check, member.name), self._count)
        self._count += 1
        if member.default:
            fill_in(member.default, node)
        row = codec.read(node, at)
        if check.strict:
            check.verify(row, lambda row, at: codec.write(row, at, "row"), at)
        return check.readable(row, at) if check.faulty else row

    def rest(self) -> bytes:
        """Returns the message without its rows, or raises the faults of the unreadable ones."""
        self._raise_failure()
        self._check.raise_faults()
        assert self._root is not None
        if self._container is not None:
            self._container.text = (self._container.text or "") + "".join(self._stray_texts)
            self._stray_texts.clear()
        return etree.tostring(self._root, encoding="utf-8")

    def header(self) -> object:
        if self._container is None:
            raise invalid(f"the message has no <{local_name(self._streamable.containers[0])}>")
        check_limits(self._container)
        container = copy(self._container)
        container.text = (container.text or "") + "".join(self._stray_texts)
        del container[0 if self._kept is None else self._container.index(self._kept) + 1 :]
        return Check(strict=False).run(lambda at: self._streamable.codec.read(container, at))
