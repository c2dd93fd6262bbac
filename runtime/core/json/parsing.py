"""From JSON text to nodes, with the checks that msgspec lacks: depth, digits, repeated members.

Each check has a quick test on the bytes. The slow reading that finds the fault runs on suspicion.
"""

from __future__ import annotations

import json
from collections.abc import Callable, Iterator
from decimal import Context, Decimal, DecimalException
from functools import cache
from itertools import accumulate
from typing import Any

import msgspec

from ..codec.place import Unreadable, quoted
from ..errors import InvalidMessage, invalid
from ..limits import LIMITS, too_deep
from ..scalars.numbers import bounded_decimal

LARGE = 2**20
"""The size above which a value is parsed in parts: its nodes would take ten times its bytes."""
_BATCH = 2**15
_SMALL = 2**12

_STEPS = {ord("["): 1, ord("]"): -1}
_AS_SQUARE = bytes.maketrans(b"{}", b"[]")
_NO_STRUCTURE = bytes(set(range(256)) - set(b'"[]{}'))
_AS_ZEROS = bytes.maketrans(b"123456789", b"000000000")
_ENCODER = msgspec.json.Encoder()
_ITEMS = msgspec.json.Decoder(list[msgspec.Raw])
_MEMBERS = msgspec.json.Decoder(dict[str, msgspec.Raw])


class Parser:
    """Parses one message. Malformed text raises msgspec's errors, for `explain` to put in words.

    In each method, `outer` counts the levels around `data`.
    """

    has_unreadable = False
    """Whether an `Unreadable` stands for a repeated member, a NaN, or a number that is too long."""

    def whole(self, data: bytes, outer: int) -> Any:
        check_nesting(data, outer)
        try:
            node = _decoder_within(LIMITS.digits).decode(data)
        except (DecimalException, msgspec.ValidationError):
            return self.slowly(data)
        return self.slowly(data) if _has_long_number(data) or _may_repeat(data, node) else node

    def members(self, data: bytes | msgspec.Raw) -> dict[str, msgspec.Raw] | None:
        """An object's members, each still as text. None if one may be repeated."""
        members = _MEMBERS.decode(data)
        names = _ENCODER.encode(dict.fromkeys(members, msgspec.Raw(b" ")))
        unaccounted = len(data) - len(names) - sum(len(part) - 1 for part in members.values())
        has_room_for_more = unaccounted >= len('"":0,')
        return None if has_room_for_more and _may_repeat(bytes(data), members) else members

    def items(
        self, data: bytes | msgspec.Raw, outer: int, large: Callable[[msgspec.Raw], object]
    ) -> Iterator[Any]:
        """An array's items, parsed a few at a time. `large` parses one that is large itself."""
        batch: list[msgspec.Raw] = []
        size = 0
        for item in _ITEMS.decode(data):
            if size > _BATCH or len(item) > LARGE:
                yield from self.whole(_ENCODER.encode(batch), outer)
                batch, size = [], 0
            if len(item) > LARGE:
                yield large(item)
            else:
                batch.append(item)
                size += len(item)
        yield from self.whole(_ENCODER.encode(batch), outer)

    def slowly(self, data: bytes) -> object:
        """Parses with `json`, and puts an `Unreadable` for each NaN, repeat or overlong number."""
        node = json.loads(
            data.decode(),
            parse_int=lambda text: self._number(text, int),
            parse_float=lambda text: self._number(text, Decimal),
            parse_constant=lambda name: self._unreadable(f"{name} is not a number that JSON has"),
            object_pairs_hook=self._object,
        )
        # Raises for half of a surrogate pair, which json lets pass.
        _ENCODER.encode(node)
        return node

    def _number(self, text: str, kind: Callable[[str], object]) -> object:
        try:
            bounded_decimal(text)
            return kind(text)
        except ValueError as error:
            return self._unreadable(str(error))

    def _object(self, members: list[tuple[str, object]]) -> dict[str, object]:
        data: dict[str, object] = {}
        for name, node in members:
            if name in data:
                node = self._unreadable(f"the object has the member {quoted(name)} twice")
            data[name] = node
        return data

    def _unreadable(self, why: str) -> Unreadable:
        self.has_unreadable = True
        return Unreadable(why)


@cache
def _decoder_within(digits: int) -> msgspec.json.Decoder[Any]:
    """Makes each `Decimal` without a call into Python, and raises if one is near the limit."""
    most = max(digits // 3, 1)
    context = Context(prec=most, Emin=-most, Emax=most, clamp=0, traps=list(Context().traps))
    return msgspec.json.Decoder(float_hook=context.create_decimal)


def check_nesting(data: bytes, outer: int = 0) -> None:
    """Raises if `data`, which may be incomplete, nests too deep inside `outer` levels."""
    if len(data) < _SMALL and outer + data.count(b"{") + data.count(b"[") <= LIMITS.nesting:
        return
    if b"\\" in data:
        data = data.replace(b"\\\\", b"").replace(b'\\"', b"")
    marks = data.translate(_AS_SQUARE, _NO_STRUCTURE)
    # If every quote has its partner beside it, no text holds a bracket.
    if marks.count(b'""') * 2 == marks.count(b'"'):
        brackets = marks.translate(None, b'"')
    else:
        brackets = b"".join(marks.replace(b'""', b"").split(b'"')[::2])
    # Each round takes the innermost pairs away. A few settle nearly every message.
    rest = brackets
    for _ in range(min(LIMITS.nesting - outer, 8)):
        if not (rest := rest.replace(b"[]", b"")):
            return
    if max(accumulate(map(_STEPS.__getitem__, brackets), initial=outer)) > LIMITS.nesting:
        raise too_deep()


def _has_long_number(data: bytes) -> bool:
    # A look at one byte in 32 settles nearly every message.
    return len(data) > LIMITS.digits and all(
        b"0" * ((LIMITS.digits + 1) // stride) in data[::stride].translate(_AS_ZEROS)
        for stride in (32, 1)
    )


def _may_repeat(data: bytes, parsed: object) -> bool:
    """Whether an object may have a member twice. Written back, it would have a colon less."""
    has_escaped_colon = b"\\" in data and (b"\\u003a" in data or b"\\u003A" in data)
    return has_escaped_colon or data.count(b":") != _ENCODER.encode(parsed).count(b":")


def explain(data: bytes, error: Exception) -> InvalidMessage:
    """The error for malformed text, from a second reading that knows lines."""
    try:
        json.loads(data.decode(), parse_int=len, object_pairs_hook=len)
    except UnicodeDecodeError as found:
        return invalid(f"the message is not valid UTF-8, and names no charset: {found}")
    except json.JSONDecodeError as found:
        is_comment = found.doc.startswith(("//", "/*", "#"), found.pos)
        cause = "JSON has no comments" if is_comment else found.msg
        return _malformed(f"{cause} (line {found.lineno}, column {found.colno})")
    return _malformed(str(error))


def _malformed(cause: str) -> InvalidMessage:
    return invalid(f"the message is not valid JSON: {cause}")
