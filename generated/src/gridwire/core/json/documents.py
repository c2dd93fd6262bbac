"""One body: bytes to value and back."""

from __future__ import annotations

from typing import Any

import msgspec

from ..charsets import as_utf8
from ..collector import paused_for
from ..errors import invalid
from ..limits import LIMITS, too_deep_for_python
from ..place import Check, Direction, Place, check_of
from .parsing import LARGE, LongArray, check_nesting, explain, parse, split_object
from .records import Record
from .source import Codec
from .unions import OneOf
from .values import ANYTHING, Array, without_null

_ENCODER = msgspec.json.Encoder()


def decode(
    codec: Codec,
    data: bytes | str,
    *,
    strict: bool,
    charset: str | None = None,
    direction: Direction | None = None,
) -> Any:
    text = as_utf8(data, charset)
    with paused_for(len(text)):
        return Check(strict, direction).read(lambda at: read(codec, text, at), codec.dump)


def read(codec: Codec, data: bytes, at: Place, outer: int = 0) -> Any:
    """`outer` counts the levels around `data`."""
    try:
        try:
            return codec.load(_parsed_for(codec, data, outer), at)
        except (msgspec.DecodeError, UnicodeError) as error:
            check_nesting(data, outer)
            explain(data)
            raise invalid(f"the message is not valid JSON: {error}") from None
    except RecursionError:
        check_nesting(data, outer)
        raise too_deep_for_python() from None


def _parsed_for(codec: Codec, data: bytes | msgspec.Raw, outer: int) -> object:
    """A node, in which long arrays are left for the codec to parse as it goes."""
    if len(data) > LARGE and outer < LIMITS.nesting:
        kind = {b"[": list, b"{": dict}.get(bytes(memoryview(data)[:64]).lstrip()[:1], str)
        codec = without_null(codec)
        if isinstance(codec, OneOf) and len(candidates := codec.candidates(kind)) == 1:
            codec = candidates[0]
        if isinstance(codec, Array) and kind is list:
            item = codec.item
            return LongArray(data, outer, lambda part: _parsed_for(item, part, outer + 1))
        if isinstance(codec, Record) and kind is dict:
            codecs = {member.wire_name: member.codec for member in codec.members}
            return {
                name: _parsed_for(codecs.get(name, ANYTHING), part, outer + 1)
                for name, part in split_object(data).items()
            }
    return parse(bytes(data), outer)


def encode(codec: Codec, value: object, *, strict: bool) -> bytes:
    return Check(strict).run(lambda at: write(codec, value, at))


def write(codec: Codec, value: object, at: Place) -> bytes:
    node = codec.dump(value, at)
    return b"" if check_of(at).faults else _ENCODER.encode(node)
