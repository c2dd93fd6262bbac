"""Replies that decode without a fault, yet whose result would pass for "no data"."""

from __future__ import annotations

import re
from dataclasses import fields

import msgspec

from ...codec.charsets import as_utf8
from ...codec.media_types import charset_of
from ...model import JsonModel, XmlAttribute, XmlElement, XmlModel, member_names, unknowns
from ...scalars.escaping import START_OF_TAG
from ...schema.names import local_name
from ...xml.parsing import parse, tag_of
from ..wire import Response, StreamedResponse

_NAMES_SHOWN = 5
_REFERENCE = re.compile(rb"""\s(?:href\s*=\s*["']#|[\w.-]+:ref\s*=\s*["'])([^"']+)""")
_ID = re.compile(rb"""[\s:]id\s*=\s*["']([^"']+)""")
_SOAP_12_REFERENCE = "{http://www.w3.org/2003/05/soap-encoding}ref"


def name_of(element: XmlElement) -> str:
    found = START_OF_TAG.search(element.xml)
    return found[1] if found else ""


def unrecognised_children(result: object, response: Response) -> str | None:
    """What is wrong, if an answer has child elements and the schema knows none of them."""
    if isinstance(response, StreamedResponse) and response.items:
        return None
    for answer in result if isinstance(result, list) else [result]:
        names = _unknown_children(answer) if isinstance(answer, XmlModel) else []
        # A model does not show which of its values were attributes, but the reply does.
        if names and any(
            len(node) == len(names) and [local_name(tag_of(c)) for c in node] == names
            for node in parse(response.body, charset_of(response.media_type)).iter()
        ):
            return f"none of its elements is known, by name and namespace: {_listed(names)}"
    return None


def _unknown_children(answer: XmlModel) -> list[str]:
    """The unknown children of an answer without records, or of the one element that it wraps."""
    values = _values_of(answer)
    names = [
        name_of(extra)
        for extra in answer.extra
        if isinstance(extra, XmlElement) and extra.position is not None
    ]
    if not names and len(values) == 1 and isinstance(values[0], XmlModel):
        return _unknown_children(values[0])
    return [] if any(isinstance(value, XmlModel | list) for value in values) else names


def unrecognised_members(result: object, response: Response) -> str | None:
    """What is wrong, if an object has members and the schema knows none of them."""
    if not isinstance(result, JsonModel) or not result.extra or _values_of(result):
        return None
    if len(fields(result)) == len(fields(JsonModel)):
        return None  # Its schema takes any object.
    data = as_utf8(response.body, charset_of(response.media_type))
    if msgspec.json.decode(data, type=dict[str, msgspec.Raw]).keys() - result.extra.keys():
        return None
    return f"none of its members is known: {_listed(list(result.extra))}"


def soap_reference(response: Response, result: object = None) -> str | None:
    """What is wrong, if an element stands for a value that SOAP encoding has put elsewhere."""
    body = response.body
    if b"ref" not in body or set(_REFERENCE.findall(body)).isdisjoint(_ID.findall(body)):
        return None
    if result is not None and not any(
        isinstance(extra, XmlAttribute) and extra.name in ("href", _SOAP_12_REFERENCE)
        for _, extra in unknowns(result)
    ):
        return None
    return "it points to values with href, as SOAP encoding does, and only literal XML is read"


def _values_of(model: XmlModel | JsonModel) -> list[object]:
    names = member_names(type(model))
    return [value for name in names if (value := getattr(model, name)) not in (None, [])]


def _listed(names: list[str]) -> str:
    distinct = list(dict.fromkeys(names))
    more = ", ..." if len(distinct) > _NAMES_SHOWN else ""
    return ", ".join(map(repr, distinct[:_NAMES_SHOWN])) + more
