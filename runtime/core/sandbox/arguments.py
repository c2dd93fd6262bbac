"""Reads a REST request's parameters back from OpenAPI's styles, and holds them to the schema."""

from __future__ import annotations

import email.policy
import re
from collections.abc import Sequence
from typing import Any
from urllib.parse import parse_qsl, unquote

import msgspec

from ..codec.media_types import best_match
from ..codec.place import ABSENT, Check, Place, report, wrong_type
from ..http.operations.forms import is_multipart
from ..http.operations.parameters import DELIMITERS, Parameter
from ..http.operations.rest import RestOperation
from ..json import documents
from ..json.codecs import codec_of
from ..scalars.base import Scalar
from ..schema.members import Member
from ..schema.records import record_of
from ..schema.types import ANYTHING, ListOf, MapOf, Type, models_of, options_of, without_null
from .calls import ReceivedCall

Pairs = list[tuple[str, Any]]

_BARE_JSON = re.compile(r"true|false|-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?")


def read_arguments(call: ReceivedCall[RestOperation[Any]]) -> dict[str, Any]:
    """Each parameter by its argument's name, or None. Raises `InvalidMessage` with those names."""
    operation, request = call.operation, call.request
    given: dict[str, Pairs] = {
        "path": list(call.path_values.items()),
        "query": request.parameters,
        "header": [
            (p.wire_name, request.headers[p.wire_name])
            for p in operation.parameters
            if p.wire_name in request.headers
        ],
        "cookie": [(name, unquote(value)) for name, value in request.cookies.items()],
    }
    if has_form(call):
        given["form"] = _fields(request.headers["Content-Type"], request.body)

    def read(at: Place) -> dict[str, Any]:
        arguments: dict[str, Any] = dict.fromkeys(p.name for p in operation.parameters)
        for parameter in (p for p in operation.parameters if p.location in given):
            others = {p.wire_name for p in operation.parameters if p is not parameter}
            pairs = [
                (name, value)
                for name, value in given[parameter.location]
                if name == parameter.wire_name or name.partition("[")[0] not in others
            ]
            here = at, parameter.name
            if found := _sent(parameter, pairs):
                arguments[parameter.name] = _value(parameter, found, here)
            elif parameter.required:
                wrong_type(ABSENT, "a value", here)
        return arguments

    return Check(strict=True, direction="request").run(read)


def has_form(call: ReceivedCall[RestOperation[Any]]) -> bool:
    form, sent_as = call.operation.form, call.request.headers.get("Content-Type", "")
    return bool(form and best_match(sent_as, [form]))


def member_of(type_: Type, name: str) -> Member:
    """What a JSON object holds under a name on the wire, whether the schema knows that or not."""
    named = (m for model in models_of(type_) for m in record_of(model).members)
    other = Member(name, name, _item_of(type_, MapOf), required=False)
    return next((member for member in named if member.wire_name == name), other)


def _item_of(type_: Type, kind: type[ListOf | MapOf]) -> Type:
    return next((each.item for each in options_of(type_) if isinstance(each, kind)), ANYTHING)


def _fields(media_type: str, body: bytes) -> Pairs:
    """A file's content stays bytes."""
    if not is_multipart(media_type):
        return list(parse_qsl(body.decode(errors="replace"), keep_blank_values=True))
    head = f"Content-Type: {media_type}\r\n\r\n".encode()
    parts = email.message_from_bytes(head + body, policy=email.policy.HTTP).iter_parts()
    return [
        (str(part.get_param("name", header="Content-Disposition")), part.get_payload(decode=True))
        for part in parts
        if not part.is_multipart()
    ]


def _sent(parameter: Parameter, pairs: Pairs) -> list[Any]:
    """Each time that the parameter was given: as a text, or as a list or dict of texts."""
    name, style, options = parameter.wire_name, parameter.style, options_of(parameter.type)
    if style != "file":
        pairs = [(k, v.decode(errors="replace") if isinstance(v, bytes) else v) for k, v in pairs]
    texts = [text for key, text in pairs if key == name]
    if style in ("file", "json"):
        return texts
    is_list = any(isinstance(option, ListOf) for option in options)
    is_object = all(isinstance(option, type | MapOf) for option in options)
    if style == "deepObject":
        return _unbracketed(name, pairs)
    if parameter.explode and parameter.location not in ("path", "header"):
        if not is_object:
            return [texts] if is_list and texts else texts
        members = [(member_of(parameter.type, key), text) for key, text in pairs]
        known = [(m, t) for m, t in members if m.type is not ANYTHING or not models_of(options[0])]
        node = {m.wire_name: [t for o, t in known if o is m] if m.many else t for m, t in known}
        return [node] if node else []
    start = {"label": ".", "matrix": ";"}.get(style, "")
    delimiter = (parameter.explode and start) or DELIMITERS.get(style, ",")

    def split(text: str) -> object:
        if not text and any(isinstance(o, ListOf) and not o.min_items for o in options):
            return []
        pieces = text.split(delimiter) if is_list or is_object else [text]
        if is_object and parameter.explode:
            return dict(piece.partition("=")[::2] for piece in pieces)
        pieces = [piece.removeprefix(f"{name}=" if style == "matrix" else "") for piece in pieces]
        if is_object:
            return dict(zip(pieces[::2], pieces[1::2], strict=False))
        return pieces if is_list else pieces[0]

    return [split(text.removeprefix(start)) for text in texts]


def _unbracketed(name: str, pairs: Pairs) -> list[Any]:
    """Reads a deepObject's pairs. A list comes back as a dict, by position."""
    top: dict[str, Any] = {}
    for key, text in (pair for pair in pairs if pair[0].partition("[")[0] == name):
        node, (*way, last) = top, [name, *re.findall(r"\[([^\[\]]*)\]", key)]
        for step in way:
            if not isinstance(node.get(step), dict):
                node[step] = {}
            node = node[step]
        node[last or str(len(node))] = text
    return list(top.values())


def _value(parameter: Parameter, found: Sequence[Any], at: Place) -> object:
    type_, (node, *more) = without_null(parameter.type), found
    if parameter.style == "file":
        return list(found) if parameter.explode else node
    if parameter.style == "json" and parameter.location == "form" and parameter.many:
        node, more = f"[{','.join(found)}]", []
    if more:
        report(at, "is given twice")
    if isinstance(type_, Scalar) and parameter.style != "json":
        value = type_.parse(node, at)
    else:
        is_json = parameter.style == "json"
        data = node.encode() if is_json else msgspec.json.encode(_as_json(type_, node))
        value = documents.read(type_, data, at)
    if value is not None:
        codec_of(type_).dump(value, at)
    return value


def _as_json(type_: Type, node: Any) -> object:
    """Types a parameter's texts by the schema: one may spell a number, and a dict be a list."""
    options = options_of(type_)
    if isinstance(node, dict) and any(isinstance(option, ListOf) for option in options):
        node = list(node.values())
    if isinstance(node, dict):
        return {key: _as_json(member_of(type_, key).type, item) for key, item in node.items()}
    if isinstance(node, list):
        return [_as_json(_item_of(type_, ListOf), item) for item in node]
    is_bare = any(isinstance(o, Scalar) and (o.takes(1) or o.takes(True)) for o in options)
    return msgspec.Raw(node) if is_bare and _BARE_JSON.fullmatch(node) else node
