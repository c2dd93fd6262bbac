"""One body: bytes to value and back."""

from __future__ import annotations

import json
from contextlib import suppress
from typing import NoReturn, TypeVar, cast

import msgspec

from ..charsets import as_utf8
from ..collector import paused_for
from ..errors import invalid
from ..limits import too_deep
from ..place import Check, Direction, Place, check_of
from ..quick import Unusual
from ..scalars.numbers import bounded_decimal
from .quick import LANES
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
        if strict:
            _inspect(data)
        if lane := LANES.get(codec):
            with suppress(Unusual):
                return cast(T, lane.decode(data, strict=strict))
        node = parse(data)
        return Check(strict, direction).read(lambda at: codec.load(node, at), codec.dump)


def read(codec: Codec[T], data: bytes, at: Place) -> T:
    """One item of a stream, tolerantly."""
    if lane := LANES.get(codec):
        with suppress(Unusual):
            return cast(T, lane.decode(data, strict=False))
    return codec.load(parse(data), at)


def encode(codec: Codec[object], value: object, *, strict: bool) -> bytes:
    return Check(strict).run(lambda at: write(codec, value, at))


def write(codec: Codec[object], value: object, at: Place) -> bytes:
    if lane := LANES.get(codec):
        with suppress(Unusual):
            return lane.encode(value)
    node = codec.dump(value, at)
    return b"" if check_of(at).faults else _ENCODER.encode(node)


def parse(data: bytes) -> object:
    try:
        return _DECODER.decode(data)
    except RecursionError:
        raise too_deep() from None
    except (msgspec.DecodeError, UnicodeError) as error:
        _inspect(data)
        raise invalid(f"the message is not valid JSON: {error}") from None


def _inspect(data: bytes) -> None:
    """A second, slower reading, which knows lines and sees repeated members."""
    try:
        json.loads(
            data.decode(),
            parse_int=str,
            parse_float=str,
            parse_constant=_refuse_constant,
            object_pairs_hook=_refuse_repeats,
        )
    except RecursionError:
        raise too_deep() from None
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
            raise invalid(f"an object has the member {name!r} twice")
        seen.add(name)
