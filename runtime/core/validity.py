"""Holds a value to the schema without sending it, whichever syntax its API has."""

from __future__ import annotations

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


def check_value(type_: Type, value: object, at: Place) -> None:
    if isinstance(type_, type) and isinstance(record := record_of(type_), XmlRecord):
        messages_of(type_).check(value, record.model, at)
    else:
        codec_of(type_).dump(value, at)
