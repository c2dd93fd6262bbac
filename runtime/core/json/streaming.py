"""Finds where each item of a long JSON array ends, and leaves all else to the usual decoder."""

from __future__ import annotations

import json
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cache, partial
from typing import cast

import msgspec

from ..codec.charsets import Transcoder
from ..codec.place import Check, Place, check_count
from ..errors import InvalidMessage, invalid
from ..lazy import cached_property
from ..limits import LIMITS, too_large
from ..model import JsonModel
from ..partial import UNREAD_RECORD
from ..schema.members import Member
from ..schema.records import JsonRecord, record_of
from ..schema.types import ListOf, Type
from . import documents
from .codecs import codec_of
from .parsing import check_nesting
from .written import members_of

_DEEPEST = 100
"""The most levels in an item, whatever LIMITS.nesting says: a deeper pattern would not compile."""
_LARGE = 2**14
_SPACE = r"[ \t\r\n]*+"
_STRING = r'"[^"\\]*+(?:\\.[^"\\]*+)*+"'
_HOLE = b'"\0"'
"""Stands for the items in a header. No encoder writes that byte."""


@cache
def _value_then(followers: str) -> re.Pattern[bytes]:
    """A value and the character after it. It balances brackets, and judges nothing else."""
    plain, nested = r'[^"\[\]{}]*+', "(?!)"
    for _ in range(_DEEPEST):
        nested = rf"[\[{{]{plain}(?:(?:{_STRING}|{nested}){plain})*+[\]}}]"
    value = rf'{_STRING}|{nested}|[^"\[\]{{}}, \t\r\n]++'
    return re.compile(rf"{_SPACE}({value}){_SPACE}([{followers}])".encode(), re.DOTALL)


_KEY = re.compile(rf"{_SPACE}({_STRING}){_SPACE}:{_SPACE}(?=[^ \t\r\n])".encode(), re.DOTALL)
_NEXT = re.compile(rf"{_SPACE}(.)".encode(), re.DOTALL)


@dataclass(frozen=True)
class JsonStreamable:
    """A message that is a header and one long list."""

    message: Type
    key: str | None = None
    """The list's name on the wire. None if the message is the list itself."""

    @cached_property
    def _member(self) -> Member | None:
        if self.key is None:
            return None
        return cast(JsonRecord, record_of(cast(type, self.message))).properties[self.key]

    @cached_property
    def field(self) -> str | None:
        return self._member.name if self._member else None

    @cached_property
    def array(self) -> ListOf:
        return cast(ListOf, self._member.type if self._member else self.message)

    def place(self, top: Place) -> Place:
        return (top, self.field) if self.field else top

    def encode(self, header: object, items: Iterable[object], check: Check) -> Iterator[bytes]:
        """The message in pieces. An invalid item raises before the message is complete."""
        start, end = self._frame(header, check)
        yield start
        count = 0
        for count, item in enumerate(items, 1):
            data = check.run(partial(self._write, item, count - 1))
            yield b"," + data if count > 1 else data
        check_count(count, self.array.min_items, self.array.max_items, "item", self.place(check))
        check.raise_faults()
        yield end

    def _write(self, item: object, index: int, at: Place) -> bytes:
        return documents.write(self.array.item, item, (self.place(at), index))

    def _frame(self, header: object, check: Check) -> tuple[bytes, bytes]:
        """What comes before the items, and after."""
        if (getattr(header, self.field, None) if self.field else header) != []:
            raise invalid(f"the message's own {self.field or 'list'} must be an empty list")
        if self.key is None:
            return b"[", b"]"
        trial = Check(check.strict, check.direction)
        node = members_of(codec_of(self.message).dump(header, trial)) or {}
        check.faults += [fault for fault in trial.faults if fault.path != self.field]
        check.raise_faults()
        node[self.key] = [msgspec.Raw(_HOLE)]
        start, _, end = msgspec.json.encode(node).partition(_HOLE)
        return start, end


class JsonSplitter:
    def __init__(
        self, streamable: JsonStreamable, charset: str | None, *, strict: bool = False
    ) -> None:
        """`strict` holds each item to the schema."""
        self._streamable = streamable
        self._transcoder = Transcoder(charset)
        self._pending = bytearray()
        self._kept = bytearray()
        self._next_try = 0
        self._count = 0
        self._found: list[object] = []
        self._step = self._start
        self._check = Check(strict, "reply", is_reading=True)
        self._is_broken = False

    def feed(self, chunk: bytes) -> list[object]:
        self._found = []
        if self._is_broken:
            self._check.raise_faults()
        try:
            self._split(chunk)
        except InvalidMessage as error:
            # Raised at the next call, once the items before the break are handed over.
            self._check.faults += error.faults
            self._is_broken = True
        return self._found

    def _split(self, chunk: bytes) -> None:
        self._pending += self._transcoder.feed(chunk)
        if len(self._pending) + len(self._kept) > LIMITS.message_bytes:
            raise too_large()
        if not chunk and self._step == self._start and self._is_lone_message():
            self._pending[:] = b"[%b]" % bytes(self._pending)
        if not chunk or len(self._pending) >= self._next_try:
            while self._step():
                pass
            if not chunk or len(self._pending) > _LARGE:
                check_nesting(bytes(self._pending))
            # Scanning a large unfinished value anew for each chunk would take quadratic time.
            self._next_try = 2 * len(self._pending) if len(self._pending) > _LARGE else 0
        if not chunk and self._step in (self._first_item, self._item):
            raise invalid(f"the message is cut short or malformed after {self._count} items")
        if not chunk and self._has_missed_the_list():
            raise invalid(f"a stream cannot pass a member that has over {_DEEPEST} levels")

    def _has_missed_the_list(self) -> bool:
        field = self._streamable.field
        try:
            return bool(field and getattr(self.header(), field))
        except InvalidMessage:
            if self._count and not self._check.faults:
                return False  # Whoever reads `rest` judges the header, and may know more.
            raise

    def rest(self) -> bytes:
        self._check.raise_faults()
        return bytes(self._kept + self._pending)

    def header(self) -> object:
        is_open = self._step in (self._first_item, self._item)
        end = (b"]}" if self._streamable.key else b"]") if is_open else self._pending
        return documents.decode(self._streamable.message, bytes(self._kept + end), strict=False)

    def _keep(self, end: int) -> None:
        self._kept += self._pending[:end]
        del self._pending[:end]

    def _is_lone(self, start: int) -> bool:
        """Whether the value there is one item that stands for the list: no array, and not null."""
        found = _NEXT.match(self._pending, start)
        return self._streamable.array.lone and found is not None and found[1] not in b"[n"

    def _is_lone_message(self) -> bool:
        return self._streamable.key is None and self._is_lone(0)

    def _start(self) -> bool:
        found = None if self._is_lone_message() else _NEXT.match(self._pending)
        if found:
            is_list = self._streamable.key is None
            is_expected = found[1] == (b"[" if is_list else b"{")
            self._step = (
                (self._first_item if is_list else self._member) if is_expected else self._after
            )
            self._keep(found.end())
        return bool(found)

    def _member(self) -> bool:
        key = _KEY.match(self._pending)
        is_lone = key and self._is_lone(key.end()) and self._is_the_list(key[1])
        if key and is_lone and (item := _value_then(",}").match(self._pending, key.end())):
            self._pending[item.start(1) : item.end(1)] = b"[%b]" % item[1]
        if key and self._is_the_list(key[1]) and self._pending[key.end()] == ord("["):
            self._step = self._first_item
            self._keep(key.end() + 1)
            return True
        value = key and _value_then(",").match(self._pending, key.end())
        if value:
            self._keep(value.end())
        return bool(value)

    def _is_the_list(self, key: bytes) -> bool:
        try:
            return bool(json.loads(key) == self._streamable.key)
        except ValueError:
            return False

    def _first_item(self) -> bool:
        found = _NEXT.match(self._pending)
        if found:
            self._step = self._after if found[1] == b"]" else self._item
            return True
        return False

    def _item(self) -> bool:
        found = _value_then(r",\]").match(self._pending)
        if found:
            data, is_last, end = bytes(found[1]), found[2] == b"]", found.end()
            self._read(data, (self._streamable.place(self._check), self._count))
            self._count += 1
            del self._pending[: end - is_last]
            self._step = self._after if is_last else self._item
        return bool(found)

    def _read(self, data: bytes, at: Place) -> None:
        check, outer = self._check, 1 if self._streamable.key is None else 2
        type_ = self._streamable.array.item
        item = documents.read(type_, data, at, outer)
        if check.strict:
            check.verify(item, codec_of(type_).dump, at)
        if not check.faulty:
            self._found.append(item)
        elif item is not UNREAD_RECORD and not isinstance(item, JsonModel):
            # A bare value's position is its meaning, so none may follow a gap.
            raise invalid("the items after that one were not read")
        elif (readable := check.readable(item, at)) is not None:
            self._found.append(readable)

    def _after(self) -> bool:
        return False
