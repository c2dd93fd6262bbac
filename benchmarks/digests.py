"""A fingerprint of every name and value in a message, whichever library's objects hold it."""

import json
import re
from collections.abc import Iterable, Iterator
from dataclasses import fields, is_dataclass
from datetime import datetime
from decimal import Decimal
from enum import Enum
from functools import cache
from hashlib import sha256
from typing import Any, NamedTuple

from lxml import etree


class Digest(NamedTuple):
    exact: str
    by_value: str
    """Blind to a decimal's trailing zeros."""


def digest(message: object) -> Digest:
    """Bytes count as the document that they hold. The order of an object's members is ignored."""
    if isinstance(message, bytes):
        message = etree.fromstring(message) if message.startswith(b"<") else json.loads(message)
    exact, by_value = sha256(), sha256()

    def add(name: str, value: object) -> None:
        if isinstance(value, str | int | float | Decimal | datetime | Enum):
            text = _text(value)
            exact.update(f"{name}={text}\0".encode())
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
    return Digest(exact.hexdigest(), by_value.hexdigest())


def _text(value: object) -> str:
    if isinstance(value, Enum):
        return str(value.value)
    if isinstance(value, float):
        return repr(value).removesuffix(".0")
    if isinstance(value, datetime):
        return value.isoformat().replace("+00:00", "Z")
    return str(value)


def _members(value: Any) -> list[tuple[str, object]]:
    pairs: Iterable[tuple[Any, object]]
    if isinstance(value, dict):
        pairs = value.items()
    elif is_dataclass(value):
        pairs = ((field.name, getattr(value, field.name)) for field in fields(value))
    elif etree.iselement(value):
        children = (
            (child.tag, child if child.text is None or len(child) else child.text)
            for child in value
        )
        pairs = (*value.items(), *children)
    elif hasattr(value, "__attrs_attrs__"):  # openapi-python-client
        pairs = ((field.name, getattr(value, field.name)) for field in value.__attrs_attrs__)
    else:  # zeep and pydantic
        pairs = getattr(value, "__values__", vars(value)).items()
    return [(_plain(str(name)), member) for name, member in pairs]


@cache
def _plain(name: str) -> str:
    """One name for `{namespace}Class`, `class_` and xsdata's `class_value`."""
    return re.sub(r"^\{.*\}|_value$|[-_]", "", name).lower()
