"""An argument from a file. Its name, or else its first character, says what kind of file it is."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

from ...codec.charsets import as_utf8, declared_encoding
from ...codec.media_types import best_match
from ...codec.place import Check, Place, report
from ...errors import Fault, InvalidMessage, invalid
from ...http.operations.patches import MERGE_PATCH, read_merge_patch
from ...http.operations.rest import Body, RestOperation
from ...http.operations.soap import SoapOperation
from ...json import documents
from ...schema.types import ANYTHING, MapOf, OneOf, Type
from ...tables.delimited import text_in
from ...xml.messages import XmlMessages
from ..terminal import suggestion
from ..user_files import read_bytes
from . import xml_input
from .api import Api, Method
from .options import MethodOptions, Option
from .values import typed_value

TABLE_SUFFIXES = (".csv", ".tsv", ".xlsx", ".xlsm", ".xls")
SUFFIXES = (*TABLE_SUFFIXES, ".json", ".xml", ".txt")


def body_kinds(method: Method, given: Mapping[str, object]) -> Mapping[str, Body]:
    """What a REST operation takes as its body, by media type, given any `content_type`."""
    operation = method.operation
    if not isinstance(operation, RestOperation):
        return {}
    chosen = best_match(str(given.get("content_type", "")), operation.request)
    return {chosen: operation.request[chosen]} if chosen else operation.request


def read_file(
    api: Api, option: Option, name: str, content: Mapping[str, Body]
) -> tuple[object, dict[str, object]]:
    """The argument, and any others that the file has a value for. Not for tables."""
    if option.takes_inline_json and name.startswith("{") and name.endswith("}"):
        with _faults_in(option.flag):
            return documents.decode(option.member.type, name, strict=True, direction="request"), {}
    data, is_json = read_bytes(name), name.lower().endswith(".json")
    kinds = [*dict.fromkeys(content.values())]
    types = [kind for kind in kinds if not isinstance(kind, str)]
    with _faults_in(name):
        if option.is_upload:
            return (Path(name).name, data), {}
        if not (types and is_json):
            if "text" in kinds:
                return _text(data), {}
            if "bytes" in kinds or option.takes_bytes:
                return data, {}
        text = _text(data)
        start = text.lstrip()[:1]
        if option.takes_words and option.takes_a_list and start not in ("[", "<"):
            return _lines(text, option), {}
        if isinstance(api.messages, XmlMessages):
            return xml_input.read(api.messages, text, option)
        if start == "<":
            raise invalid(f"it is XML, and {api.name} takes JSON or a table")
        types = types or [option.member.type]
        type_ = types[0] if len(types) == 1 else OneOf(types, overlapping=True)
        if next(iter(content), "").startswith(MERGE_PATCH):
            return read_merge_patch(type_, text), {}
        return documents.decode(type_, text, strict=True, direction="request"), {}


def read_request(options: MethodOptions, name: str) -> dict[str, object]:
    """All the arguments in a file: a SOAP request in XML, or else a JSON object of them."""
    data, operation = read_bytes(name), options.methods[-1].operation
    members = {option.name: option.member for option in options.arguments}
    with _faults_in(name):
        text = _text(data)
        if isinstance(operation, SoapOperation) and text.lstrip().startswith("<"):
            return xml_input.arguments_in(operation, text, options.arguments)
        nodes, check = documents.decode(MapOf(ANYTHING), text, strict=True), Check(True, "request")
        read = xml_input.from_json if isinstance(options.api.messages, XmlMessages) else _from_json
        for key in (key for key in nodes if key not in members):
            report((check, key), f"is not an argument{suggestion(key, members)}")
        given = [key for key in members if nodes.get(key) is not None]
        values = {key: read(nodes[key], members[key].type, (check, key)) for key in given}
        check.raise_faults()
        return values


def _from_json(node: object, type_: Type, at: Place) -> object:
    return documents.read(type_, documents.encode(ANYTHING, node, strict=False), at)


def _text(data: bytes) -> str:
    """An XML message keeps the encoding that it declares."""
    if declared := declared_encoding(data):
        try:
            return as_utf8(data, declared).decode()
        except UnicodeDecodeError as error:
            raise invalid(f"it is not in the encoding that it declares: {error}") from None
    return text_in("", data)


def _lines(text: str, option: Option) -> list[object]:
    lines = [(f"line {n}", line.strip()) for n, line in enumerate(text.splitlines(), 1)]
    if not any(line for _, line in lines):
        raise invalid("it is empty")
    return Check(strict=True).run(
        lambda at: [typed_value(line, option.item, (at, where)) for where, line in lines if line]
    )


@contextmanager
def _faults_in(name: str) -> Iterator[None]:
    try:
        yield
    except InvalidMessage as error:
        label = "standard input" if name == "-" else name
        raise InvalidMessage(Fault(label, str(fault)) for fault in error.faults) from None
