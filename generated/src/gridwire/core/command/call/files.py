"""An argument from a file. Its name, or else its first character, says what kind of file it is."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

from ...codec.charsets import as_utf8
from ...codec.media_types import best_match
from ...codec.place import Check
from ...errors import Fault, InvalidMessage, invalid
from ...http.operations.rest import Body, RestOperation
from ...json import documents
from ...model import XmlElement
from ...schema.types import ANYTHING, ListOf, OneOf, Type
from ...xml.messages import XmlMessages
from ..user_files import read_bytes
from .api import Api, Method
from .options import Option
from .values import value_of
from .xml_input import read_json, read_xml

TABLE_SUFFIXES = (".csv", ".tsv", ".xlsx", ".xlsm", ".xls")
SUFFIXES = (*TABLE_SUFFIXES, ".json", ".xml", ".txt")


def body_kinds(method: Method, option: Option, given: Mapping[str, object]) -> list[Body]:
    """What a REST operation takes in an argument. Empty for any other."""
    operation = method.operation
    if not isinstance(operation, RestOperation):
        return []
    if option.name != "body":
        return [p.type for p in operation.parameters if p.name == option.name]
    chosen = best_match(str(given.get("content_type", "")), operation.request)
    return [operation.request[chosen]] if chosen else [*dict.fromkeys(operation.request.values())]


def read_file(
    api: Api, option: Option, name: str, kinds: list[Body]
) -> tuple[object, dict[str, object]]:
    """The argument, and any others that the file has a value for. Not for tables."""
    data, shape = read_bytes(name), option.shape
    types = [kind for kind in kinds if not isinstance(kind, str)]
    with _faults_in(name):
        if tuple in shape.others:  # A file in a form, which goes with its name.
            return (Path(name).name, data), {}
        if not (types and name.lower().endswith(".json")):
            if "text" in kinds:
                return _text(data), {}
            if "bytes" in kinds or bytes in shape.others:
                return data, {}
        if XmlElement in shape.others and not shape.models:
            element = XmlElement(_text(data))
            return element if shape.one else [element], {}
        start = as_utf8(data, None).lstrip()[:1]
        if isinstance(api.messages, XmlMessages) and start == b"<":
            return read_xml(api.messages, data, option.name, shape)
        if shape.is_text and shape.many and start != b"[":
            return _lines(_text(data), option), {}
        if start == b"<":
            raise invalid(f"it is XML, and {api.name} takes JSON or a table")
        if isinstance(api.messages, XmlMessages):
            node = documents.decode(ANYTHING, data, strict=True)
            return read_json(api.messages, node, shape), {}
        types = types or _types_for(option)
        type_ = types[0] if len(types) == 1 else OneOf(types, overlapping=True)
        return documents.decode(type_, data, strict=True, direction="request"), {}


def _types_for(option: Option) -> list[Type]:
    models: list[Type] = [*option.shape.models]
    lists: list[Type] = [ListOf(model) for model in models]
    return models * option.shape.one + lists * option.shape.many or [ANYTHING]


def _text(data: bytes) -> str:
    try:
        return as_utf8(data, None).decode()
    except UnicodeDecodeError as error:
        raise invalid(f"it is not text in UTF-8: {error}") from None


def _lines(text: str, option: Option) -> list[object]:
    lines = [(f"line {n}", line.strip()) for n, line in enumerate(text.splitlines(), 1)]
    if not any(line for _, line in lines):
        raise invalid("it is empty")
    return Check(strict=True).run(
        lambda at: [value_of(line, option.shape, (at, where)) for where, line in lines if line]
    )


@contextmanager
def _faults_in(name: str) -> Iterator[None]:
    try:
        yield
    except InvalidMessage as error:
        label = "standard input" if name == "-" else name
        raise InvalidMessage(Fault(label, str(fault)) for fault in error.faults) from None
