"""Has one version's package make requests and replies that vary at a given place."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from importlib import import_module
from typing import Any

from lxml import etree

from ...project import NamedApi
from ...read.xsd.verify import compiled

_TEXT = re.compile(rb'>([^<]+)</| (?!xmlns|xsi:)[\w.:-]+="([^"]*)"')
"""Of an element or an attribute, as the codec writes them."""


@dataclass(frozen=True)
class Aim:
    symbol: str
    """Such as `Bid`, `Bid.mw` or `Client.get_bids(day)`."""
    hints: tuple[str, ...]


@dataclass(frozen=True)
class Message:
    type: Any
    """As the package describes it. None if there is no body, or none that has a schema."""
    operation: Any = None
    """The package's. None for a message that stands alone."""
    name: str = ""
    """Of the JSON schema, if there is no operation."""
    status: str = ""
    media_type: str = ""
    head: str = ""
    body: bytes = b""
    parameters: Mapping[tuple[str, str], bytes] = field(default_factory=dict)
    """As JSON, by location and name."""


class Side:
    """One version of an API, and the package that is generated from it."""

    def __init__(self, named: NamedApi, package: str) -> None:
        self.api, self._package = named.api, package
        self.is_xml = named.api.syntax == "xml"
        self.error = self.core("errors").Error
        self.models = import_module(f"{package}.{named.config.name}.models")
        self.codecs = import_module(f"{package}.{named.config.name}._codecs").MESSAGES
        generated = import_module(f"{package}.{named.config.name}._operations").ALL
        self.operations = {operation.method_name: operation for operation in generated}
        self._names, self._edges = named.names, self.core("samples.edges")

    def core(self, module: str) -> Any:
        return import_module(f"{self._package}.core.{module}")

    @cached_property
    def xml_schema(self) -> etree.XMLSchema:
        assert self.api.validation
        return compiled(self.api.validation.files)

    def messages(self, role: str, aim: Aim, seed: int) -> Iterator[Message]:
        holder, member, argument = [*re.findall(r"\w+", aim.symbol), "", "", ""][:3]
        if holder == "Client":
            called = self.operations.get(member)
            blanks = [each for each in self._blanks[role] if each.operation is called]
            # No type leads to `object`, so that gives the plainest body.
            goal: type | None = object if argument or not seed else None
        else:
            goal = self._goal(holder, member, seed)
            typed = [each for each in self._blanks[role] if each.type]
            blanks = [b for b in typed if b.type in self._edges.distances(b.type, goal)] or typed
            blanks = [each for each in blanks if each.operation] or blanks
        if not blanks:
            return
        blank = blanks[seed % len(blanks)]
        with suppress(self.error, RecursionError):
            value = blank.type and self._edges.edge_of(
                blank.type, seed, role, goal, member, aim.hints
            )
            if self.is_xml:
                yield from self._as_xml(blank, role, value, seed)
            elif blank.operation and role == "request":
                yield self._rest_request(blank, value, argument, aim, seed)
            else:
                head = f"{blank.status}\nContent-Type: {blank.media_type}" if blank.status else ""
                yield replace(blank, head=head, body=self._json(blank.type, value))

    def property_names(self, model: object) -> list[str]:
        return list(getattr(self.codecs.records.get(model), "properties", ()))

    def own_replies(self, messages: Iterable[Message]) -> Iterator[Message]:
        """Those of another version's JSON replies that hold only what this version declares."""
        blanks = {_sort(blank): blank for blank in self._blanks["reply"] if blank.type}
        for message in messages:
            if blank := blanks.get(_sort(message)):
                with suppress(self.error):
                    read = self.core("json.documents").decode(
                        blank.type, message.body, strict=False
                    )
                    if not self.core("model").unknowns(read):
                        yield replace(blank, head=message.head, body=message.body)

    def _goal(self, name: str, member: str, seed: int) -> type | None:
        """The other version may know a class that this one lacks, or has under another name."""
        alike = [model for model, record in self.codecs.records.items() if member in record.by_name]
        others = [*alike, None, object]
        return getattr(self.models, name, others[seed % len(others)])

    @cached_property
    def _blanks(self) -> dict[str, list[Message]]:
        """By role, each sort of message that there is, as yet without a body."""
        requests, replies = [], []
        for operation in self.operations.values():
            if self.is_xml:
                requests.append(Message(operation.request.value_type, operation))
                replies += [Message(operation.reply.root, operation)] if operation.reply else []
                continue
            requests += _bodies(operation, "", operation.request)
            requests += (
                []
                if operation.request_required and operation.request
                else [Message(None, operation)]
            )
            for status, content in operation.replies.items():
                replies += (
                    _bodies(operation, status, content)
                    if content
                    else [Message(None, operation, status=status)]
                )
        if self.is_xml:
            models = (self._names.types[root.record.key] for root in self.api.roots)
            alone = [Message(getattr(self.models, name)) for name in models]
        else:
            alone = [Message(self.codecs.type_called(name), name=name) for name in self.api.schemas]
        return {"request": requests + alone, "reply": replies + alone}

    def _json(self, type_: Any, value: object) -> bytes:
        return self.core("json.documents").encode(type_, value, strict=False) if type_ else b""

    def _rest_request(
        self, blank: Message, body: object, varied: str, aim: Aim, seed: int
    ) -> Message:
        arguments, parameters = {"body": body, "content_type": blank.media_type or None}, {}
        for each in blank.operation.parameters:
            if each.required or (each.name == varied and seed):
                goal = None if each.name == varied else object
                value = self._edges.edge_of(each.type, seed, "request", goal, "", aim.hints)
                arguments[each.name] = value
                parameters[each.location, each.wire_name] = self._json(each.type, value)
        return replace(self._built(blank, arguments), parameters=parameters)

    def _built(self, blank: Message, arguments: Mapping[str, object]) -> Message:
        operation, headers = blank.operation, self.core("http.wire").Headers()
        request = operation.build(arguments, "", operation.path, headers, strict=False)
        lines = [f"{name}: {value}" for name, value in request.headers.items() if name != "Accept"]
        head = "\n".join([f"{request.method} {request.url or '/'}", *lines])
        return replace(blank, head=head, body=request.body)

    def _as_xml(self, blank: Message, role: str, value: object, seed: int) -> Iterator[Message]:
        """A codec writes each value in one way, so texts and orders are also varied here."""
        if blank.operation and role == "request":
            blank, value = self._built(blank, {"body": value}), blank.operation.request.wrap(value)
        body = self.codecs.encode(value, strict=False).partition(b"\n")[2]
        yield replace(blank, body=body)
        if texts := list(_TEXT.finditer(body)):
            start, end = (text := texts[seed % len(texts)]).span(text.lastindex or 0)
            for spelling in (b"", b" %b\n" % body[start:end]):
                yield replace(blank, body=body[:start] + spelling + body[end:])
        root = etree.fromstring(body)
        if parents := [node for node in root.iter() if len(node) > 1]:
            parent = parents[seed % len(parents)]
            parent[:] = parent[::-1]
            yield replace(blank, body=etree.tostring(root, encoding="utf-8"))


def _sort(message: Message) -> tuple[str, ...]:
    method = message.operation.method_name if message.operation else ""
    return method, message.name, message.status, message.media_type


def _bodies(operation: Any, status: str, content: Mapping[str, Any]) -> list[Message]:
    typed = {media: type_ for media, type_ in content.items() if not isinstance(type_, str)}
    return [Message(type_, operation, "", status, media) for media, type_ in typed.items()]
