"""One body: bytes to value and back."""

from __future__ import annotations

from dataclasses import fields
from json import JSONDecodeError
from typing import Any

import msgspec

from ..charsets import as_utf8
from ..collector import paused_for
from ..limits import LIMITS, out_of_memory, too_deep_for_python
from ..model import JsonModel
from ..place import Check, Direction, Place, Unreadable, check_of, report
from .parsing import LARGE, Parser, check_nesting, explain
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
    parser = Parser()
    try:
        try:
            value = _load(codec, data, at, outer, parser)
        except (msgspec.DecodeError, JSONDecodeError, UnicodeError) as error:
            check_nesting(data, outer)
            raise explain(data, error) from None
        if parser.has_unreadable:
            _report_unreadable(value, at)
    except RecursionError:
        check_nesting(data, outer)
        raise too_deep_for_python() from None
    except MemoryError:
        raise out_of_memory() from None
    return value


def _load(codec: Codec, data: bytes, at: Place, outer: int, parser: Parser) -> Any:
    try:
        return codec.load(_parsed_for(codec, data, outer, parser), at)
    except msgspec.DecodeError:
        if b"NaN" not in data and b"Infinity" not in data:
            raise
    # msgspec looks over all the text before it gives any of it, so no fault is reported twice.
    check_nesting(data, outer)
    return codec.load(parser.slowly(data), at)


def _parsed_for(codec: Codec, data: bytes | msgspec.Raw, outer: int, parser: Parser) -> object:
    """A node, in which long arrays are left for the codec to parse as it goes."""
    if len(data) > LARGE and outer < LIMITS.nesting:
        kind = {b"[": list, b"{": dict}.get(bytes(memoryview(data)[:64]).lstrip()[:1], str)
        codec = without_null(codec)
        if isinstance(codec, OneOf) and len(candidates := codec.candidates(kind)) == 1:
            codec = candidates[0]
        if isinstance(codec, Array) and kind is list:
            item = codec.item
            return parser.items(data, outer, lambda x: _parsed_for(item, x, outer + 1, parser))
        if isinstance(codec, Record) and kind is dict and (members := parser.members(data)):
            codecs = {member.wire_name: member.codec for member in codec.members}
            return {
                name: _parsed_for(codecs.get(name, ANYTHING), part, outer + 1, parser)
                for name, part in members.items()
            }
    return parser.whole(bytes(data), outer)


def _report_unreadable(value: object, at: Place) -> None:
    """Those that no codec has met: in `extra`, and in members that may be anything."""
    if isinstance(value, Unreadable):
        report(at, value.why)
    elif isinstance(value, JsonModel):
        for member in fields(value):
            here = at if member.name == "extra" else (at, member.name)
            _report_unreadable(getattr(value, member.name), here)
    elif isinstance(value, dict | list):
        for step, part in value.items() if isinstance(value, dict) else enumerate(value):
            _report_unreadable(part, (at, step))


def encode(codec: Codec, value: object, *, strict: bool) -> bytes:
    return Check(strict).run(lambda at: write(codec, value, at))


def write(codec: Codec, value: object, at: Place) -> bytes:
    node = codec.dump(value, at)
    return b"" if check_of(at).faults else _ENCODER.encode(node)
