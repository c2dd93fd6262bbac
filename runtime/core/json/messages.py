"""Whole JSON messages of one API, found by media type, schema name or class."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from difflib import get_close_matches
from functools import cache
from typing import Any

from ..codec.media_types import best_match, charset_of
from ..codec.place import Check, named
from ..errors import UsageError, invalid
from ..schema.records import JsonRecord
from ..schema.types import ListOf, OneOf, Type
from ..streams.items import Items, Source, stream_file
from . import documents
from .codecs import codec_of
from .streaming import JsonSplitter, JsonStreamable

# Kept, since the codec of each compiles or learns on first use.
_one_of: Callable[[tuple[Type, ...]], Type] = cache(OneOf)
_list_of: Callable[[type], Type] = cache(ListOf)


class KnowsItsMediaType:
    """A model whose values would mean something else under some of its media types."""

    __slots__ = ()

    def check_media_type(self, media_type: str) -> None:
        """Raises `UsageError` if the values would mean something else under this media type."""
        raise NotImplementedError


class JsonMessages:
    def __init__(
        self,
        records: Mapping[type, JsonRecord],
        *,
        schemas: Mapping[str, Type],
        media_types: Mapping[str, Sequence[str]],
        streamables: Sequence[JsonStreamable],
    ) -> None:
        """`media_types` lists the schemas that each can mean: those of replies, if any."""
        self._schemas = schemas
        self._media_types = media_types
        self.streamables = {streamable.message: streamable for streamable in streamables}
        self.records = records

    def decode(self, data: bytes | str, kind: type | str | None, *, strict: bool = False) -> Any:
        charset = charset_of(kind) if isinstance(kind, str) else None
        return documents.decode(self.type_called(kind), data, strict=strict, charset=charset)

    def encode(
        self, message: object, kind: type | str | None = None, *, strict: bool = True
    ) -> bytes:
        type_ = self._type_of(message) if kind is None else self.type_called(kind)
        if isinstance(kind, str) and "/" in kind:
            if isinstance(message, KnowsItsMediaType):
                message.check_media_type(kind)
            if not codec_of(type_).takes(message):
                # The media type may name a request too, and then the class tells which is meant.
                type_ = self._described(type(message)) or type_
        return documents.encode(type_, message, strict=strict)

    def stream(self, source: Source, kind: type | str) -> Items[Any, Any]:
        streamable = self._streamable(self.type_called(kind), kind)
        splitter = JsonSplitter(streamable, charset_of(kind) if isinstance(kind, str) else None)
        return stream_file(source, splitter, lambda rest: None)

    def encode_stream(
        self, message: object, items: Iterable[object], *, strict: bool
    ) -> Iterator[bytes]:
        streamable = self._streamable(self.type_called(type(message)), type(message))
        return streamable.encode(message, items, Check(strict))

    def _streamable(self, type_: Type, kind: object) -> JsonStreamable:
        if type_ not in self.streamables:
            raise UsageError(f"{named(kind)} is not a header and one long list")
        return self.streamables[type_]

    def echo(self, data: bytes, kind: str | None, *, strict: bool) -> bytes:
        return self.encode(self.decode(data, kind, strict=strict), kind, strict=strict)

    def type_called(self, kind: type | str | None) -> Type:
        if kind is None:
            raise UsageError("JSON does not say what it is: name its media type or schema")
        if not isinstance(kind, str):
            if not isinstance(kind, type) or not (model := self._described(kind)):
                raise UsageError(f"{named(kind)} is not a model of this API")
            return model
        if kind in self._schemas:
            return self._schemas[kind]
        by_class_name = {model.__name__: model for model in self.records}
        if kind in by_class_name:
            return by_class_name[kind]
        media_type = best_match(kind, self._media_types) if "/" in kind else None
        if media_type is None:
            close = get_close_matches(kind, [*self._schemas, *self._media_types], n=3)
            hint = f"; did you mean {' or '.join(map(repr, close))}?" if close else ""
            raise UsageError(f"this API has no media type or schema {named(kind)}{hint}")
        names = self._media_types[media_type]
        types = [self._schemas[name] for name in names]
        if len(types) == 1:
            return types[0]
        others = [type_ for type_ in types if not isinstance(type_, type)]
        if len(others) > 1 or not all(isinstance(type_, ListOf) for type_ in others):
            raise UsageError(f"{media_type} can be several things; name one: {', '.join(names)}")
        return _one_of(tuple(types))

    def _described(self, model: type) -> type | None:
        """The generated model that a class is or inherits from."""
        for base in model.__mro__:
            if base in self.records:
                return base
        return None

    def _type_of(self, message: object) -> Type:
        if model := self._described(type(message)):
            return model
        # A list or a null has no class to go by. Whole bodies come before their parts.
        bodies = [self._schemas[name] for names in self._media_types.values() for name in names]
        fitting = [
            type_ for type_ in [*bodies, *self._schemas.values()] if codec_of(type_).takes(message)
        ]
        if fitting:
            return fitting[0]
        if isinstance(message, list) and message and (model := self._described(type(message[0]))):
            return _list_of(model)
        raise invalid(f"a {type(message).__name__} is not a message of this API")
