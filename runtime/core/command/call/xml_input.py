"""An argument of an XML API from a file: in XML, or in JSON with the same members."""

from __future__ import annotations

from typing import Any

from ...codec.place import Check, Place, report, wrong_type
from ...errors import invalid
from ...model import XmlModel, walk
from ...schema.names import local_name
from ...schema.types import Choice
from ...tables.records import required_fields
from ...xml.messages import XmlMessages
from ...xml.parsing import parse, tag_of
from ..output.cells import text_of
from ..terminal import suggestion
from .shapes import Shape, members_of
from .values import value_of


def read_xml(
    messages: XmlMessages, data: bytes, name: str, shape: Shape
) -> tuple[object, dict[str, object]]:
    """The argument, and the members beside it if the file holds a whole request."""
    message = _decoded(messages, data, shape)
    if isinstance(message, tuple(shape.models)):
        return message if shape.one else [message], {}
    holders = [
        part
        for _, part in walk(message)
        if isinstance(part, XmlModel) and _has_member(type(part), name, shape)
    ]
    if len(holders) != 1:
        found = f"{len(holders)} times" if holders else "nowhere"
        raise invalid(f"it is a {type(message).__name__}, which has {name} {found}, not once")
    model: type = type(holders[0])
    members = {member: getattr(holders[0], member) for member in members_of(model)}
    return members.pop(name), members


def _has_member(model: type, name: str, shape: Shape) -> bool:
    member = members_of(model).get(name)
    return member is not None and member.models == shape.models


def _decoded(messages: XmlMessages, data: bytes, shape: Shape) -> object:
    root = parse(data, None)
    models = _models_called(messages, local_name(tag_of(root)))
    models = [model for model in models if model in shape.models] or models
    if len(models) != 1:
        return messages.decode(data, strict=True)
    return messages.decode_part(root, models[0])


def _models_called(messages: XmlMessages, name: str) -> list[type]:
    """The models that an element of this name can have inside a message."""
    found: list[object] = []
    for member in (member for record in messages.records.values() for member in record.members):
        if isinstance(member.item, Choice):
            found += [b.model for b in member.item.branches if local_name(b.name) == name]
        elif local_name(member.wire_name) == name:
            found.append(member.item)
    return [model for model in dict.fromkeys(found) if isinstance(model, type)]


def read_json(messages: XmlMessages, node: object, shape: Shape) -> object:
    return Check(strict=True).run(lambda at: _value(messages, node, shape, at))


def _value(messages: XmlMessages, node: object, shape: Shape, at: Place) -> object:
    if isinstance(node, list) and shape.many:
        return [_item(messages, item, shape, (at, index)) for index, item in enumerate(node)]
    item = _item(messages, node, shape, at)
    return item if shape.one else [item]


def _item(messages: XmlMessages, node: object, shape: Shape, at: Place) -> object:
    if isinstance(node, dict) and len(shape.models) == 1:
        return _model(messages, node, shape.models[0], at)
    if shape.is_text and not isinstance(node, dict | list | None):
        return value_of(text_of(node), shape, at)
    if shape.is_text or len(shape.models) == 1:
        wrong_type(node, "a single value" if shape.is_text else "an object", at)
    else:
        report(at, "can be one of several elements, which JSON cannot tell apart: use XML")
    return None


def _model(messages: XmlMessages, node: dict[str, object], model: Any, at: Place) -> object:
    shapes, members = members_of(model), messages.records[model].members
    names = {local_name(member.wire_name): member.name for member in members if member.wire_name}
    names |= {spelling: name for name in shapes for spelling in (name, name.rstrip("_"))}
    values: dict[str, object] = {}
    for key, item in node.items():
        if key not in names:
            report((at, key), f"is not a member of {model.__name__}{suggestion(key, shapes)}")
        elif names[key] in values:
            report((at, key), f"repeats {names[key]}")
        elif item is not None:
            values[names[key]] = _value(messages, item, shapes[names[key]], (at, key))
    for name in required_fields(model):
        if name not in values:
            report((at, name), "is required, but missing")
    return model(**required_fields(model) | values)
