"""JSON merge patches (RFC 7396), in which null clears a member whatever its type."""

from __future__ import annotations

from contextlib import suppress
from copy import copy
from functools import partial, reduce
from operator import getitem
from typing import Any, cast

import msgspec

from ...codec.place import Place, check_of
from ...errors import InvalidMessage
from ...json import documents
from ...model import NULL, JsonModel
from ...schema.records import JsonRecord, record_of
from ...schema.types import ANYTHING, Type

MERGE_PATCH = "application/merge-patch+json"


def read_merge_patch(type_: Type, data: bytes | str, charset: str | None = None) -> object:
    """The schema need not allow the nulls, so the rest is read without them."""
    read = partial(documents.decode, strict=True, direction="request")
    with suppress(InvalidMessage):
        return read(type_, data, charset=charset)
    node = read(ANYTHING, data, charset=charset)
    return _with_nulls(read(type_, documents.encode(ANYTHING, _pruned(node), strict=False)), node)


def _pruned(node: object) -> object:
    if not isinstance(node, dict):
        return node
    return {key: _pruned(item) for key, item in node.items() if item is not None}


def _with_nulls(value: Any, node: Any) -> object:
    if isinstance(value, dict):
        return {key: _with_nulls(value.get(key), item) for key, item in node.items()}
    if isinstance(value, JsonModel):
        members = cast(JsonRecord, record_of(type(value))).properties
        for key, item in node.items():
            if member := members.get(key):
                setattr(value, member.name, _with_nulls(getattr(value, member.name), item))
            elif item is None or key in (value.extra or ()):
                value.extra = {**(value.extra or {}), key: item}
    return NULL if node is None else value


def write_merge_patch(type_: Type, value: object, at: Place) -> bytes:
    cleared: list[tuple[str, ...]] = []
    data = documents.write(type_, _without_nulls(value, (), cleared), at)
    if not cleared or check_of(at).faults:
        return data
    patch = msgspec.json.Decoder(float_hook=msgspec.Raw).decode(data)
    for *way, name in cleared:
        reduce(getitem, way, patch)[name] = None
    return msgspec.json.encode(patch)


def _without_nulls(value: Any, way: tuple[str, ...], cleared: list[tuple[str, ...]]) -> object:
    """Adds the wire names that lead to each `NULL` to `cleared`. A list is replaced, not merged."""
    if isinstance(value, dict):
        cleared += [(*way, key) for key, item in value.items() if item is NULL]
        kept = {key: item for key, item in value.items() if item is not NULL}
        return {key: _without_nulls(item, (*way, key), cleared) for key, item in kept.items()}
    if not isinstance(value, JsonModel):
        return value
    rest, record = copy(value), cast(JsonRecord, record_of(type(value)))
    for member in record.properties.values():
        item, here = getattr(value, member.name), (*way, member.wire_name)
        if item is NULL and not member.required:
            cleared.append(here)
            item = None
        setattr(rest, member.name, _without_nulls(item, here, cleared))
    return rest
