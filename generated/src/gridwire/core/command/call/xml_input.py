"""An argument of an XML API from a file: in XML, or in JSON with the same members."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from ...codec.place import Check, Place, report, wrong_type
from ...errors import invalid
from ...http.operations.soap import SoapOperation
from ...json import documents
from ...model import XmlElement, XmlModel, walk
from ...scalars.compound import Words
from ...schema.members import Member
from ...schema.names import local_name
from ...schema.records import record_of
from ...schema.types import ANYTHING, Choice, ListOf, Type, models_of
from ...tables.row_reader import required_fields
from ...xml.messages import XmlMessages
from ...xml.parsing import parse, tag_of
from ..output.cells import text_of
from ..terminal import suggestion
from .options import Option
from .values import forms_of, scalars_of, typed_value


def read(messages: XmlMessages, text: str, option: Option) -> tuple[object, dict[str, object]]:
    """The argument, and the members beside it if the file holds a whole request."""
    if not (option.models or option.takes_words):
        return XmlElement(text) if option.takes_one else [XmlElement(text)], {}
    if not text.lstrip().startswith("<"):
        node = documents.decode(ANYTHING, text, strict=True)
        return Check(strict=True).run(lambda at: from_json(node, option.member.type, at)), {}
    message, name = _decoded(messages, text, option.models), option.name
    if isinstance(message, tuple(option.models)):
        return message if option.takes_one else [message], {}
    holders = [part for _, part in walk(message) if _holds(part, option)]
    if len(holders) != 1:
        found = f"{len(holders)} times" if holders else "nowhere"
        raise invalid(f"it is a {type(message).__name__}, which has {name} {found}, not once")
    members = {each: getattr(holders[0], each) for each in record_of(type(holders[0])).by_name}
    return members.pop(name), members


def arguments_in(
    operation: SoapOperation[Any], text: str, options: Sequence[Option]
) -> dict[str, object]:
    """The arguments that make the operation send this request, with nothing left out."""
    part, models = operation.request, models_of(operation.request.value_type)
    message = _decoded(operation.messages, text, [*models, part.root])
    values = [message] if isinstance(message, tuple(models)) else part.pick(message)
    if len(values) != 1 or message not in (values[0], part.wrap(values[0])):
        raise invalid(f"it is not one request of {operation.name} and nothing else")
    if getattr(message, "soap_headers", ()):
        raise invalid("it has SOAP headers, which only options and a profile can give")
    [value], own = values, [member.name for member in operation.arguments]
    if not models or (options and options[0].name not in own):  # The method takes it whole.
        return {options[0].name: value}
    names = record_of(type(value)).by_name
    return {name: getattr(value, member) for name, member in zip(own, names, strict=False)}


def _holds(value: object, option: Option) -> bool:
    member = isinstance(value, XmlModel) and record_of(type(value)).by_name.get(option.name)
    return isinstance(member, Member) and models_of(member.each) == option.models


def _decoded(messages: XmlMessages, text: str, wanted: list[type]) -> object:
    root = parse(text, None)
    models = _models_called(messages, local_name(tag_of(root)))
    models = [model for model in models if model in wanted] or models
    if len(models) != 1:
        return messages.decode(text, strict=True)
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


def from_json(node: object, type_: Type, at: Place) -> object:
    forms, models = forms_of(type_), models_of(type_)
    lists = [form for form in forms if isinstance(form, ListOf | Words)]
    if lists and isinstance(node, list):
        return [from_json(item, lists[0].item, (at, index)) for index, item in enumerate(node)]
    if lists and len(forms) == 1:
        return [from_json(node, lists[0].item, at)]
    if isinstance(node, dict) and len(models) == 1:
        return _model(node, models[0], at)
    if scalars_of(type_) and not isinstance(node, dict | list | None):
        return typed_value(text_of(node), type_, at)
    if scalars_of(type_) or len(models) == 1:
        wrong_type(node, "a single value" if scalars_of(type_) else "an object", at)
    else:
        report(at, "can be one of several elements, which JSON cannot tell apart: use XML")
    return None


def _model(node: dict[str, object], model: Any, at: Place) -> object:
    members = record_of(model).by_name
    names = {local_name(m.wire_name): name for name, m in members.items() if m.wire_name}
    names |= {spelling: name for name in members for spelling in (name, name.rstrip("_"))}
    values: dict[str, object] = {}
    for key, item in node.items():
        if key not in names:
            report((at, key), f"is not a member of {model.__name__}{suggestion(key, members)}")
        elif names[key] in values:
            report((at, key), f"repeats {names[key]}")
        elif item is not None:
            values[names[key]] = from_json(item, members[names[key]].type, (at, key))
    for name in required_fields(model):
        if name not in values:
            report((at, name), "is required, but missing")
    return model(**required_fields(model) | values)
