"""The JSON codec of each type, which is made on first use and then kept."""

from __future__ import annotations

from typing import cast

from ..scalars.base import Scalar
from ..schema.records import JsonRecord, record_of
from ..schema.types import ListOf, MapOf, Nullable, OneOf, Type
from .records import ObjectCodec
from .source import Codec
from .unions import UnionCodec
from .values import ANY_VALUE, ListCodec, MapCodec, NullableCodec

_CODECS: dict[Type, Codec] = {}


def codec_of(type_: Type) -> Codec:
    # `setdefault`, so that threads which race get the same one: unions compare by identity.
    return _CODECS.get(type_) or _CODECS.setdefault(type_, _made(type_))


def _made(type_: Type) -> Codec:
    match type_:
        case Scalar():
            return type_
        case type():
            return ObjectCodec(cast(JsonRecord, record_of(type_)), codec_of)
        case ListOf():
            return ListCodec(type_, codec_of(type_.item))
        case MapOf():
            return MapCodec(type_, codec_of(type_.item))
        case Nullable():
            return NullableCodec(type_, codec_of(type_.filled))
        case OneOf():
            return UnionCodec(type_, codec_of)
    return ANY_VALUE
