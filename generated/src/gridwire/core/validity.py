"""Holds a value to the schema without sending it, whichever syntax its API has."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from importlib import import_module
from typing import Any

from .codec.place import Place
from .json.codecs import codec_of
from .schema.records import XmlRecord, record_of
from .schema.types import Type


@cache
def messages_of(model: type) -> Any:
    """The `XmlMessages` or `JsonMessages` of the API that a model belongs to."""
    api = record_of(model).model.__module__.rpartition(".")[0]
    return import_module(f"{api}._codecs").MESSAGES


def checker_of(type_: Type) -> Callable[[object, Place], object]:
    """The function that reports all that the schema has against a value of this type."""
    if isinstance(type_, type) and isinstance(record := record_of(type_), XmlRecord):
        check: Callable[[object, Place], object] = messages_of(type_).checker(record.model)
        return check
    return codec_of(type_).dump
