"""Decodes one JSON body into a value of a given type, and encodes one."""

from __future__ import annotations

from dataclasses import fields
from json import JSONDecodeError
from typing import Any

import msgspec

from ..codec.charsets import as_utf8
from ..codec.collector import paused_for
from ..codec.place import Check, Direction, Place, Unreadable, check_of, report
from ..limits import LIMITS, out_of_memory, too_deep_for_python
from ..model import JsonModel
from ..schema.types import ANYTHING, Type
from .codecs import codec_of
from .parsing import LARGE, Parser, check_nesting, explain
from .records import ObjectCodec
from .source import Codec
from .unions import UnionCodec
from .values import ListCodec, NullableCodec

_ENCODER = msgspec.json.Encoder()


def decode(
    type_: Type,
    data: bytes | str,
    *,
    strict: bool,
    charset: str | None = None,
    direction: Direction | None = None,
) -> Any:
    text = as_utf8(data, charset)
    with paused_for(len(text)):
        return Check(strict, direction).read(lambda at: read(type_, text, at), codec_of(type_).dump)


def read(type_: Type, data: bytes, at: Place, outer: int = 0) -> Any:
    """Parses and reads a value. `outer` counts the levels of nesting around `data`."""
    parser = Parser()
    try:
        try:
            value = _load(codec_of(type_), data, at, outer, parser)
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
        codec = codec.filled if isinstance(codec, NullableCodec) else codec
        if isinstance(codec, UnionCodec) and len(candidates := codec.candidates(kind)) == 1:
            codec = candidates[0]
        if isinstance(codec, ListCodec) and kind is list:
            item = codec.item
            return parser.items(data, outer, lambda x: _parsed_for(item, x, outer + 1, parser))
        if isinstance(codec, ObjectCodec) and kind is dict and (members := parser.members(data)):
            types = {name: member.type for name, member in codec.record.properties.items()}
            return {
                name: _parsed_for(codec_of(types.get(name, ANYTHING)), part, outer + 1, parser)
                for name, part in members.items()
            }
    return parser.whole(bytes(data), outer)


def _report_unreadable(value: object, at: Place) -> None:
    """Reports the unreadable values that no codec has met, in `extra` and in untyped members."""
    if isinstance(value, Unreadable):
        report(at, value.why)
    elif isinstance(value, JsonModel):
        for member in fields(value):
            here = at if member.name == "extra" else (at, member.name)
            _report_unreadable(getattr(value, member.name), here)
    elif isinstance(value, dict | list):
        for step, part in value.items() if isinstance(value, dict) else enumerate(value):
            _report_unreadable(part, (at, step))


def encode(type_: Type, value: object, *, strict: bool) -> bytes:
    return Check(strict).run(lambda at: write(type_, value, at))


def write(type_: Type, value: object, at: Place) -> bytes:
    node = codec_of(type_).dump(value, at)
    return b"" if check_of(at).faults else _ENCODER.encode(node)
