"""From JSON text to nodes, with the checks that msgspec lacks: depth, digits, repeated members.

Each check has a quick test on the bytes. The slow reading that names a fault runs on suspicion.
"""

from __future__ import annotations

import json
from collections.abc import Callable, Iterator
from decimal import Context, DecimalException
from functools import cache
from itertools import accumulate
from typing import Any, NoReturn

import msgspec

from ..errors import invalid
from ..limits import LIMITS, too_deep
from ..place import quoted
from ..scalars.numbers import bounded_decimal

LARGE = 2**20
"""Bytes from which a value is parsed in parts: its nodes would take ten times as many."""
_BATCH = 2**15

_STEPS = {ord("["): 1, ord("]"): -1}
_AS_SQUARE = bytes.maketrans(b"{}", b"[]")
_NO_STRUCTURE = bytes(set(range(256)) - set(b'"[]{}'))
_AS_ZEROS = bytes.maketrans(b"123456789", b"000000000")
_ENCODER = msgspec.json.Encoder()
_DECODER = msgspec.json.Decoder(float_hook=bounded_decimal)
_ITEMS = msgspec.json.Decoder(list[msgspec.Raw])
_MEMBERS = msgspec.json.Decoder(dict[str, msgspec.Raw])


def parse(data: bytes, outer: int) -> Any:
    """`outer` counts the levels around `data`. Malformed text raises msgspec's own errors."""
    check_nesting(data, outer)
    try:
        node = _decoder_within(LIMITS.digits).decode(data)
    except DecimalException:
        node = _DECODER.decode(data)
    if _has_long_number(data) or _may_repeat(data, node):
        explain(data)
    return node


@cache
def _decoder_within(digits: int) -> msgspec.json.Decoder[Any]:
    """Makes each `Decimal` without a call into Python, and raises if one is near the limit."""
    most = max(digits // 3, 1)
    context = Context(prec=most, Emin=-most, Emax=most, clamp=0, traps=list(Context().traps))
    return msgspec.json.Decoder(float_hook=context.create_decimal)


def split_object(data: bytes | msgspec.Raw) -> dict[str, msgspec.Raw]:
    """An object's members, each still as text."""
    members = _MEMBERS.decode(data)
    if _may_repeat(bytes(data), members):
        explain(bytes(data))
    return members


class LongArray:
    """An array whose items are parsed a few at a time, as they are taken."""

    def __init__(
        self, data: bytes | msgspec.Raw, outer: int, parse_large: Callable[[msgspec.Raw], object]
    ) -> None:
        self._items = _ITEMS.decode(data)
        self._outer = outer
        self._parse_large = parse_large

    def __iter__(self) -> Iterator[object]:
        batch: list[msgspec.Raw] = []
        size = 0
        for item in self._items:
            if size > _BATCH or len(item) > LARGE:
                yield from parse(_ENCODER.encode(batch), self._outer)
                batch, size = [], 0
            if len(item) > LARGE:
                yield self._parse_large(item)
            else:
                batch.append(item)
                size += len(item)
        yield from parse(_ENCODER.encode(batch), self._outer)


def as_read(written: object) -> Any:
    """A writer's node as a reader would get it. None if a fault left a gap in it."""
    try:
        return _DECODER.decode(_ENCODER.encode(written))
    except (ValueError, TypeError):
        return None


def check_nesting(data: bytes, outer: int = 0) -> None:
    """`outer` counts the levels around `data`, which need not be complete."""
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
    return all(
        b"0" * ((LIMITS.digits + 1) // stride) in data[::stride].translate(_AS_ZEROS)
        for stride in (32, 1)
    )


def _may_repeat(data: bytes, parsed: object) -> bool:
    """A member that was overwritten is a colon less, unless an escaped one makes up for it."""
    has_escaped_colon = b"\\" in data and b"\\u003" in data
    return has_escaped_colon or data.count(b":") != _ENCODER.encode(parsed).count(b":")


def explain(data: bytes) -> None:
    """A second, slower reading, which knows lines and sees every member and digit."""
    try:
        json.loads(
            data.decode(),
            parse_int=bounded_decimal,
            parse_float=bounded_decimal,
            parse_constant=_refuse_constant,
            object_pairs_hook=_refuse_repeats,
        )
    except UnicodeDecodeError as error:
        raise invalid(f"the message is not valid UTF-8, and names no charset: {error}") from None
    except json.JSONDecodeError as error:
        is_comment = error.doc.startswith(("//", "/*", "#"), error.pos)
        cause = "JSON has no comments" if is_comment else error.msg
        place = f"line {error.lineno}, column {error.colno}"
        raise invalid(f"the message is not valid JSON: {cause} ({place})") from None


def _refuse_constant(name: str) -> NoReturn:
    raise invalid(f"the message is not valid JSON: {name} is not a number that JSON has")


def _refuse_repeats(members: list[tuple[str, object]]) -> None:
    seen: set[str] = set()
    for name, _ in members:
        if name in seen:
            among = ", ".join(quoted(other) for other, _ in members[:4])
            raise invalid(f"the object that begins {among} has the member {quoted(name)} twice")
        seen.add(name)
