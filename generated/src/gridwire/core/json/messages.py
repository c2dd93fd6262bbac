"""Whole JSON messages of one API, found by media type, schema name or class."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from difflib import get_close_matches
from functools import cache
from typing import Any

from ..errors import UsageError, invalid
from ..media_types import best_match, charset_of
from ..place import Check, named
from ..streams.files import Source, stream_file
from ..streams.items import Items
from . import documents
from .records import Record
from .source import Codec
from .streaming import JsonSplitter, JsonStreamable
from .unions import OneOf
from .values import Array

# Kept, since each compiles or learns on first use.
_one_of: Callable[..., Codec] = cache(OneOf)
_array_of = cache(Array)


class KnowsItsMediaType:
    """A model whose values would mean something else under some of its media types."""

    __slots__ = ()

    def check_media_type(self, media_type: str) -> None:
        """Raise `UsageError` for one of those."""
        raise NotImplementedError


class JsonMessages:
    def __init__(
        self,
        *,
        records: Sequence[Record],
        schemas: Mapping[str, Codec],
        media_types: Mapping[str, Sequence[str]],
        streamables: Sequence[JsonStreamable],
    ) -> None:
        """`media_types` lists the schemas that each can mean: those of replies, if any."""
        self._schemas = schemas
        self._media_types = media_types
        self.streamables = {streamable.message: streamable for streamable in streamables}
        self.records = {record.model: record for record in records}
        """The description of each model."""

    def decode(self, data: bytes | str, kind: type | str | None, *, strict: bool = False) -> Any:
        charset = charset_of(kind) if isinstance(kind, str) else None
        return documents.decode(self.codec(kind), data, strict=strict, charset=charset)

    def encode(
        self, message: object, kind: type | str | None = None, *, strict: bool = True
    ) -> bytes:
        codec = self._codec_of(message) if kind is None else self.codec(kind)
        if isinstance(kind, str) and "/" in kind:
            if isinstance(message, KnowsItsMediaType):
                message.check_media_type(kind)
            if not codec.takes(message):
                # The media type may name a request too, and then the class tells which is meant.
                codec = self._record_of(type(message)) or codec
        return documents.encode(codec, message, strict=strict)

    def stream(self, source: Source, kind: type | str) -> Items[Any, Any]:
        streamable = self._streamable(self.codec(kind), kind)
        splitter = JsonSplitter(streamable, charset_of(kind) if isinstance(kind, str) else None)
        return stream_file(source, splitter, lambda rest: None)

    def encode_stream(
        self, message: object, items: Iterable[object], *, strict: bool
    ) -> Iterator[bytes]:
        streamable = self._streamable(self.codec(type(message)), type(message))
        return streamable.encode(message, items, Check(strict))

    def _streamable(self, codec: Codec, kind: object) -> JsonStreamable:
        if codec not in self.streamables:
            raise UsageError(f"{named(kind)} is not a header and one long list")
        return self.streamables[codec]

    def echo(self, data: bytes, kind: str | None, *, strict: bool) -> bytes:
        return self.encode(self.decode(data, kind, strict=strict), kind, strict=strict)

    def codec(self, kind: type | str | None) -> Codec:
        if kind is None:
            raise UsageError("JSON does not say what it is: name its media type or schema")
        if not isinstance(kind, str):
            if not isinstance(kind, type) or not (record := self._record_of(kind)):
                raise UsageError(f"{named(kind)} is not a model of this API")
            return record
        if kind in self._schemas:
            return self._schemas[kind]
        by_class_name = {model.__name__: codec for model, codec in self.records.items()}
        if kind in by_class_name:
            return by_class_name[kind]
        media_type = best_match(kind, self._media_types) if "/" in kind else None
        if media_type is None:
            close = get_close_matches(kind, [*self._schemas, *self._media_types], n=3)
            hint = f"; did you mean {' or '.join(map(repr, close))}?" if close else ""
            raise UsageError(f"this API has no media type or schema {named(kind)}{hint}")
        names = self._media_types[media_type]
        codecs = [self._schemas[name] for name in names]
        if len(codecs) == 1:
            return codecs[0]
        others = [codec for codec in codecs if not isinstance(codec, Record)]
        if len(others) > 1 or not all(isinstance(codec, Array) for codec in others):
            raise UsageError(f"{media_type} can be several things; name one: {', '.join(names)}")
        return _one_of(*codecs)

    def _record_of(self, model: type) -> Record | None:
        return next((self.records[base] for base in model.__mro__ if base in self.records), None)

    def _codec_of(self, message: object) -> Codec:
        if record := self._record_of(type(message)):
            return record
        # A list or a null has no class to go by. Whole bodies come before their parts.
        bodies = [self._schemas[name] for names in self._media_types.values() for name in names]
        fitting = [codec for codec in [*bodies, *self._schemas.values()] if codec.takes(message)]
        if fitting:
            return fitting[0]
        if isinstance(message, list) and message and (record := self._record_of(type(message[0]))):
            return _array_of(record)
        raise invalid(f"a {type(message).__name__} is not a message of this API")
