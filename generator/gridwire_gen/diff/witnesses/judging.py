"""What the receiver holds against a message that the sender's schema accepts.

libxml2 or jsonschema says what a schema accepts. The old package says what it can read.
"""

from __future__ import annotations

import json
import re
from collections.abc import Iterator
from contextlib import suppress
from datetime import date, time
from decimal import Decimal
from enum import Enum
from importlib import import_module
from typing import Any, NamedTuple, cast

from lxml import etree

from ...errors import InputError
from ...read.openapi.endpoints import Endpoint
from ...read.openapi.references import followed
from ...read.openapi.validating import validator_of
from ..operations import without_names
from .messages import Message, Side

_UNDECIDED = (InputError, ArithmeticError, RecursionError, re.error, etree.XMLSyntaxError)
_UNLISTED = "UnlistedObject"
_SORTS = (str, bytes, int | Decimal, date, time)
"""Values of two sorts, such as a date and its text, cannot be compared."""


class Objection(NamedTuple):
    text: str
    is_of_head: bool = False
    """Whether it is about the address, a parameter, a header or the status, and not the body."""


def objections_to_request(message: Message, old: Side, new: Side) -> list[Objection]:
    with suppress(*_UNDECIDED):
        objections = list(_refusals(message, new))
        if objections and not any(_refusals(message, old)):
            return objections
    return []


def objections_to_reply(message: Message, old: Side, new: Side) -> list[Objection]:
    with suppress(new.error, *_UNDECIDED):
        meant, is_called = _read(message, new), message.operation is not None
        if is_called and message.operation.method_name not in old.operations:
            return []
        try:
            objections = list(map(Objection, _losses(_read(message, old), meant, "", old)))
        except old.error as error:
            faults = [f"{fault.path}: {fault.message}" for fault in getattr(error, "faults", ())]
            is_of_head = bool(re.search(r"^: (status|expected \S+/)", "".join(faults)))
            objections = [Objection(text.lstrip(": "), is_of_head) for text in faults]
        if objections and not any(_body_refusals(message, new, message.operation)):
            return objections
    return []


def _refusals(message: Message, side: Side) -> Iterator[Objection]:
    operation = message.operation
    if operation:
        alike = (o for o in side.operations.values() if _address(o) == _address(message.operation))
        if (operation := next(alike, None)) is None:
            address = f"{message.operation.name} at {_address(message.operation)}"
            yield Objection(f"there is no operation {address}", True)
            return
    if operation and not side.is_xml:
        yield from (Objection(text, True) for text in _head_refusals(message, side, operation))
    yield from map(Objection, _body_refusals(message, side, operation))


def _address(operation: Any) -> str:
    if hasattr(operation, "action"):
        return f'the address {operation.path or "/"} with SOAPAction "{operation.action}"'
    return f"the address {operation.method} {without_names(operation.path)}"


def _endpoint(side: Side, operation: Any) -> Endpoint:
    described = next(each for each in side.api.rest_operations if each.name == operation.name)
    return Endpoint(side.api.document["paths"], described.path, described.method.lower())


def _head_refusals(message: Message, side: Side, operation: Any) -> Iterator[str]:
    def key(location: str, name: str) -> tuple[str, str]:
        return location, name.lower() if location == "header" else name

    document = side.api.document
    nodes = (followed(document, node) for node in _endpoint(side, operation).parameters(document))
    schemas = {key(node["in"], node["name"]): node.get("schema", {}) for node in nodes}
    given = {key(*place): _parsed(data) for place, data in message.parameters.items()}
    declared = {key(each.location, each.wire_name): each for each in operation.parameters}
    for place in sorted({*given, *declared}):
        what = "the {} parameter {}".format(*place)
        if place in given and place in schemas:
            # Outside a body all is text, which the receiver reads as the type that it expects.
            validator, value = validator_of(document, schemas[place]), given[place]
            if not any(map(validator.is_valid, _readings(value))):
                yield f"{what}: {next(validator.iter_errors(value)).message}"
        elif place[0] != "path" and place not in declared:
            yield f"{what} is unknown"
        elif place[0] not in ("path", "form") and place not in given and declared[place].required:
            yield f"{what} is required"
    if message.media_type and message.media_type not in operation.request:
        yield f"a body of the media type {message.media_type} is not taken"
    if operation.request_required and not message.body:
        yield "a body is required"


def _readings(value: object) -> Iterator[object]:
    yield from (value, [value])
    if isinstance(value, list):
        yield [str(item) for item in value]
        yield from value[:1]
        return
    text = str(value).lower() if isinstance(value, bool) else str(value)
    yield from (text, [text])
    with suppress(ValueError):
        yield from (_parsed(text), [_parsed(text)])


def _parsed(data: bytes | str) -> object:
    """To JSON Schema, 1.0 is an integer."""
    return json.loads(data, parse_float=lambda t: int(n) if (n := Decimal(t)) == int(n) else n)


def _body_refusals(message: Message, side: Side, operation: Any) -> Iterator[str]:
    if side.is_xml:
        if not side.xml_schema.validate(etree.fromstring(message.body)):
            yield from (entry.message for entry in side.xml_schema.error_log)
        return
    document, schema = side.api.document, None
    if operation:
        endpoint = _endpoint(side, operation)
        node = endpoint.item[endpoint.method]
        holder = (
            node["responses"][message.status] if message.status else node.get("requestBody", {})
        )
        schema = (
            followed(document, holder).get("content", {}).get(message.media_type, {}).get("schema")
        )
    elif message.name:
        schema = document["components"]["schemas"].get(message.name)
    if schema is not None and message.body:
        unwanted = "writeOnly" if message.status else "readOnly" if operation else ""
        for error in validator_of(document, schema, unwanted).iter_errors(_parsed(message.body)):
            yield f"{error.json_path}: {error.message}"


def _read(message: Message, side: Side) -> object:
    if message.operation is None:
        return side.codecs.decode(message.body, message.name or None)
    operation, wire = side.operations[message.operation.method_name], side.core("http.wire")
    status = int(message.status.replace("XX", "00").replace("default", "500") or 200)
    headers = wire.Headers({"Content-Type": message.media_type or "text/xml"})
    if status < 300:
        return operation.call().read(wire.Response(status, headers, message.body))
    body = (operation.content_for(status) or {}).get(message.media_type, "bytes")
    return side.core("http.operations.rest").read_body(body, message.body, "", "reply")


def _losses(read: Any, meant: Any, path: str, old: Side) -> Iterator[str]:
    """Where the old package's value is not the new one's, in what both have a place for."""
    ours, theirs = type(read).__name__, type(meant).__name__
    if hasattr(read, "extra") and hasattr(meant, "extra"):
        # A class that both versions have is the wrong one for a JSON object of a new class.
        is_another = not old.is_xml and hasattr(import_module(type(meant).__module__), ours)
        if ours != theirs and (hasattr(old.models, theirs) or (is_another and ours != _UNLISTED)):
            yield f"{path or 'the reply'}: a {theirs} is read as a {ours}"
        for name in old.core("model").member_names(type(read)):
            below = f"{path}.{name}".lstrip(".")
            yield from _losses(*_in_both(read, meant, name, old), below, old)
            if getattr(meant, name, "") is None and (text := _lost_default(read, meant, name, old)):
                yield f"{below}: its absence is taken for the old default, {text}"
    elif sorted(_object_sort(each) for each in (read, meant)) == ["dict", "model"]:
        if _is_known(meant, old):
            yield f"{path or 'the reply'}: a {theirs} is read as a {ours}"
    elif _are_words(read) and hasattr(meant, "extra") and hasattr(meant, "value"):
        yield from _losses(read, meant.value, path, old)  # Words that have gained attributes.
    elif isinstance(read, dict) and isinstance(meant, dict):
        for key in meant:
            yield from _losses(read.get(key), meant[key], f"{path}.{key}", old)
    elif isinstance(read, list) and isinstance(meant, list):
        if len(read) == 1 and isinstance(read[0], list) and meant and _are_words(meant):
            meant = [meant]  # An element of words that no longer repeats.
        # What the old package has no class for, it keeps in `extra`.
        known = [item for item in meant if _is_known(item, old) and not hasattr(item, "xml")]
        known = meant if len(read) == len(meant) else known
        for index, item in enumerate(known if len(read) <= len(known) else []):
            yield from _losses(read[index] if read[index:] else None, item, f"{path}[{index}]", old)
    elif read in (None, []) and not _is_empty(meant) and _is_known(meant, old):
        yield from [] if theirs == "Null" else [f"{path}: its value is missed"]
    elif _differ(read, meant):
        yield f"{path}: {str(meant)!r} is read as {str(read)!r}"


def _in_both(read: object, meant: object, name: str, old: Side) -> tuple[object, object]:
    """A member's two values, without any elements that only one of two lists is for."""
    ours, theirs = getattr(read, name), cast(Any, getattr(meant, name, None))
    records = map(old.core("schema.records").record_of, (type(read), type(meant)))
    types = [getattr(record.by_name.get(name), "type", None) for record in records]
    choices: list[Any] = [getattr(type_, "item", None) for type_ in types]
    if not all(isinstance(each, old.core("schema.types").Choice) for each in choices):
        return ours, theirs
    was, now = ({branch.model.__name__ for branch in each.branches} for each in choices)
    ours, theirs = (
        [v for v in side if type(v).__name__ not in was ^ now] for side in (ours, theirs)
    )
    return ours, theirs


def _is_empty(value: object) -> bool:
    return value in (None, [], "", b"") and not isinstance(value, Enum)


def _are_words(value: object) -> bool:
    """Whether it is a list of simple values."""
    return isinstance(value, list) and not any(
        isinstance(item, list) or hasattr(item, "extra") for item in value
    )


def _object_sort(value: object) -> str:
    return "dict" if isinstance(value, dict) else "model" if hasattr(value, "extra") else ""


def _lost_default(read: object, meant: object, name: str, old: Side) -> str | None:
    """The old package's default for an attribute, if the new one's is not the same value."""
    record_of, at = old.core("schema.records").record_of, old.core("codec.place").Check(False)
    was, now = (record_of(type(each)).by_name.get(name) for each in (read, meant))
    if not (isinstance(was, old.core("schema.members").Attribute) and was.default and now):
        return None
    values = [each.default and each.scalar.parse(each.default, at) for each in (was, now)]
    return was.default if was.default != now.default and values[0] != values[1] else None


def _differ(read: Any, meant: Any) -> bool:
    """White space to which the new schema gives no meaning is no loss, unless it hides a value."""
    read, meant = (Decimal(str(each)) if type(each) is float else each for each in (read, meant))
    is_hidden = isinstance(read, Enum) and meant in list(type(read))
    tidied = " ".join(read.split()) if isinstance(read, str) and not is_hidden else read
    is_comparable = any(isinstance(read, sort) and isinstance(meant, sort) for sort in _SORTS)
    is_comparable &= isinstance(read, bool) == isinstance(meant, bool)
    return is_comparable and meant not in (read, tidied) and str(meant) != str(read)


def _is_known(value: object, old: Side) -> bool:
    return not hasattr(value, "extra") or hasattr(old.models, type(value).__name__)
