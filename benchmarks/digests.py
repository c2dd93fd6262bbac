"""A fingerprint of every name and value in a message, whichever library's objects hold it."""

import json
import re
from collections.abc import Iterable, Iterator
from dataclasses import fields, is_dataclass
from datetime import date, datetime
from decimal import Decimal
from enum import Enum
from functools import cache
from hashlib import sha256
from typing import Any, NamedTuple

import msgspec
from lxml import etree

from .inputs.values import UNKNOWN


class Digest(NamedTuple):
    exact: str
    by_value: str
    """Blind to a decimal's trailing zeros."""
    known: str
    """Blind to what the schema does not know."""


def digest(message: object) -> Digest:
    """Bytes count as the document that they hold. The order of an object's members is ignored."""
    if isinstance(message, bytes):
        message = etree.fromstring(message) if message.startswith(b"<") else json.loads(message)
    exact, by_value, known = sha256(), sha256(), sha256()

    def add(name: str, value: object) -> None:
        if isinstance(value, str | int | float | Decimal | date | Enum) or _is_xsdata_time(value):
            text = _text(value)
            exact.update(f"{name}={text}\0".encode())
            if name != _plain(UNKNOWN):
                known.update(f"{name}={text}\0".encode())
            if isinstance(value, Decimal):
                text = f"{value.normalize():f}"
            by_value.update(f"{name}={text}\0".encode())
        elif isinstance(value, list | tuple | Iterator):
            # As in XML, a list is its name repeated.
            for item in value:
                add(name, item)
        elif value is not None and (members := _members(value)):
            add(name, "{")
            for member in sorted(members, key=lambda member: member[0]):
                add(*member)
            add(name, "}")

    add("", message)
    return Digest(exact.hexdigest(), by_value.hexdigest(), known.hexdigest())


def _is_xsdata_time(value: object) -> bool:
    return type(value).__name__ in ("XmlDate", "XmlDateTime")


def _text(value: object) -> str:
    if isinstance(value, Enum):
        return str(value.value)
    if isinstance(value, float):
        return repr(value).removesuffix(".0")
    if isinstance(value, datetime):
        return value.isoformat().replace("+00:00", "Z")
    return value.replace("+00:00", "Z") if isinstance(value, str) else str(value)


def _members(value: Any) -> list[tuple[str, object]]:
    pairs: Iterable[tuple[Any, object]]
    if isinstance(value, dict):
        pairs = value.items()
    elif is_dataclass(value):
        named = {field.name: getattr(value, field.name) for field in fields(value)}
        pairs = (*_kept(named.pop("extra", None)), *named.items())
    elif etree.iselement(value):
        children = (
            (child.tag, child if child.text is None or len(child) else child.text)
            for child in value
        )
        pairs = (*value.items(), *children)
    elif isinstance(value, msgspec.Struct):
        tag = value.__struct_config__
        pairs = (*msgspec.structs.asdict(value).items(), (tag.tag_field, tag.tag))
    elif hasattr(value, "__attrs_attrs__"):  # openapi-python-client
        pairs = ((field.name, getattr(value, field.name)) for field in value.__attrs_attrs__)
    else:  # zeep and pydantic
        pairs = getattr(value, "__values__", vars(value)).items()
        pairs = (*pairs, *_kept(getattr(value, "__pydantic_extra__", None)))
    return [(_plain(str(name)), member) for name, member in pairs]


def _kept(extra: Any) -> Iterable[tuple[Any, object]]:
    """What a model holds beyond its fields."""
    if isinstance(extra, dict):
        return extra.items()
    return [(node.tag, node.text) for node in (etree.fromstring(e.xml) for e in extra or ())]


@cache
def _plain(name: str) -> str:
    """One name for `{namespace}Class`, `class_` and xsdata's `class_value`."""
    return re.sub(r"^\{.*\}|_value$|[-_]", "", name).lower()
