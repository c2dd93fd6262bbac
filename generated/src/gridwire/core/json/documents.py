"""One body: bytes to value and back."""

from __future__ import annotations

from contextlib import suppress
from typing import TypeVar, cast

import msgspec

from ..charsets import as_utf8
from ..collector import paused_for
from ..errors import invalid
from ..limits import too_deep_for_python
from ..place import Check, Direction, Place, check_of
from ..quick import Unusual
from ..scalars.numbers import bounded_decimal
from .quick import LANES
from .screening import check_nesting, check_parsed, explain
from .values import Codec

T = TypeVar("T")

_DECODER = msgspec.json.Decoder(float_hook=bounded_decimal)
_ENCODER = msgspec.json.Encoder()


def decode(
    codec: Codec[T],
    data: bytes | str,
    *,
    strict: bool,
    charset: str | None = None,
    direction: Direction | None = None,
) -> T:
    data = as_utf8(data, charset)
    with paused_for(len(data)):
        if lane := LANES.get(codec):
            with suppress(Unusual):
                return cast(T, lane.decode(data, strict=strict))
        node = parse(data)
        return Check(strict, direction).read(lambda at: codec.load(node, at), codec.dump)


def read(codec: Codec[T], data: bytes, at: Place, outer: int) -> T:
    """One item of a stream, tolerantly. `outer` counts the levels around it."""
    if lane := LANES.get(codec):
        with suppress(Unusual):
            return cast(T, lane.decode(data, strict=False, outer=outer))
    return codec.load(parse(data, outer=outer), at)


def encode(codec: Codec[object], value: object, *, strict: bool) -> bytes:
    return Check(strict).run(lambda at: write(codec, value, at))


def write(codec: Codec[object], value: object, at: Place) -> bytes:
    if lane := LANES.get(codec):
        with suppress(Unusual):
            return lane.encode(value)
    node = codec.dump(value, at)
    return b"" if check_of(at).faults else _ENCODER.encode(node)


def parse(data: bytes, *, outer: int = 0) -> object:
    check_nesting(data, outer)
    try:
        try:
            node = _DECODER.decode(data)
        except (msgspec.DecodeError, UnicodeError) as error:
            explain(data)
            raise invalid(f"the message is not valid JSON: {error}") from None
        check_parsed(data, node)
    except RecursionError:
        raise too_deep_for_python() from None
    return node
