"""Reads one example with a generated package, writes it back, and says what differs."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, fields, replace
from enum import StrEnum
from functools import partial
from typing import Any

from lxml import etree

from .. import ir
from ..errors import Position
from ..project import SECRECY, NamedApi
from . import comparing
from .comparing import Mismatch
from .examples import INDEX, Example
from .locating import Location, Step, locate, steps_of
from .package import Package


class Finding(StrEnum):
    UNREADABLE = "cannot be read"
    BEYOND_SCHEMA = "is read, but departs from the schema"
    UNLISTED = "is allowed, but the schema does not list it"
    REWRITTEN = "is written back differently"
    NO_VIEW = "does not survive the pydantic models"
    OTHER_VALUE = "is not what the index states"


@dataclass(frozen=True)
class Difference:
    place: str
    finding: Finding
    detail: str
    example: Position
    schema: tuple[Position, ...]
    at: Location | None = None


@dataclass(frozen=True)
class Outcome:
    example: Example
    differences: tuple[Difference, ...] = ()
    operations: frozenset[str] = frozenset()
    """The operations that the example covers."""
    unchecked: frozenset[str] = frozenset()
    """The elements that it holds as plain XML, because the schema takes anything there."""


@dataclass(frozen=True)
class _Message:
    """One example's bytes, with the means to read and write them as their type."""

    top: Location
    decode: Callable[[bool], Any]
    """Takes `strict`."""
    changes: Callable[[Any], Iterable[Mismatch]]
    """Takes the decoded message."""
    unlisted: Callable[[], Iterable[tuple[Step, ...]]] = tuple
    """Where its JSON objects have members without a field, in unreadable records too."""


class _NotInSchema(Exception):
    """The schema has no place for an example as a whole."""

    def __init__(self, detail: str, *schema: Position) -> None:
        self.detail, self.schema = detail, schema


class RoundTrip:
    def __init__(self, named: NamedApi, package: Package) -> None:
        self._named, self._package = named, package
        self._module = package.module(named.config.name)
        self._core = partial(package.module, "core")
        self._invalid_message = package.module().InvalidMessage
        self._records = package.module(named.config.name, "_codecs").RECORDS
        self._described = {operation.name: operation for operation in named.api.operations}
        generated = package.module(named.config.name, "_operations").ALL
        self._operations = {operation.name: operation for operation in generated}
        self._aliases = {a: f.name for r in named.api.records for f in r.fields for a in f.aliases}

    def run_all(self, examples: Iterable[Example]) -> list[Outcome]:
        return [outcome for outcome in map(self.run, examples) if outcome]

    def run(self, example: Example) -> Outcome | None:
        """Returns None for what is no message of this API, such as a gateway's error page."""
        name, where = example.operation, example.position
        is_unknown = bool(name) and name not in self._described
        # What is no operation is recorded under a description, such as "the OAuth2 login".
        if _is_web_page(example) or (is_unknown and " " in (name or "")):
            return None
        covered, is_xml = frozenset([name] if name else []), self._named.api.syntax == "xml"
        try:
            if is_unknown:
                schema = Position(self._named.config.schema)
                raise _NotInSchema("the schema has no such operation", schema)
            message = self._xml(example) if is_xml else self._json(example)
        except _NotInSchema as error:
            place = " ".join(filter(None, [name, example.role])) or where.file.name
            found = Difference(place, Finding.UNREADABLE, error.detail, where, error.schema)
            return Outcome(example, (found,), covered)
        if message is None:
            return None if example.data else Outcome(example, (), covered)
        decoded, faults = self._read(message, strict=False)
        if is_xml and not name:
            covered = self._operations_of(decoded)
        differences = self._differences(example, message, decoded, faults)
        return Outcome(example, tuple(differences), covered, self._plain_xml_in(decoded))

    def _plain_xml_in(self, message: object) -> frozenset[str]:
        model = self._core("model")
        kept = (each.xml for _, each in model.walk(message) if isinstance(each, model.XmlElement))
        return frozenset(etree.QName(etree.fromstring(xml)).localname for xml in kept)

    def _read(self, message: _Message, *, strict: bool) -> tuple[Any, list[Mismatch]]:
        try:
            return message.decode(strict), []
        except self._invalid_message as error:
            return error.partial, [(tuple(steps_of(f.path)), f.message) for f in error.faults]

    def _differences(
        self, example: Example, message: _Message, decoded: Any, faults: list[Mismatch]
    ) -> Iterator[Difference]:
        found: dict[Finding, list[Mismatch]] = {Finding.UNREADABLE: faults}
        if not example.beyond_schema:
            beyond = self._read(message, strict=True)[1]
            found[Finding.BEYOND_SCHEMA] = [c for c in beyond if c not in faults]
            known = {steps for steps, _ in faults + beyond}
            why = "it is kept in `extra`, and a client warns of it"
            found[Finding.UNLISTED] = [(s, why) for s in message.unlisted() if s not in known]
        if not any(found.values()):
            try:
                found[Finding.REWRITTEN] = list(message.changes(decoded))
            except self._invalid_message as error:
                found[Finding.REWRITTEN] = [((), f"it cannot be written: {error}")]
        if self._named.config.pydantic and not (any(found.values()) or example.beyond_schema):
            found[Finding.NO_VIEW] = self._lost_in_view(decoded)
        if not faults:
            is_fault = isinstance(decoded, self._package.module().SoapFault)
            stated = decoded.detail[0] if is_fault and decoded.detail else decoded
            found[Finding.OTHER_VALUE] = list(comparing.unmet_values(stated, example.values))
        for finding, changes in found.items():
            for steps, detail in changes:
                at, where = locate(self._named, message.top, steps), example.position
                if self._was_blanked(example, at):
                    continue
                where = where if where.line else Position(where.file, at.line)
                schema = tuple(filter(None, (at.position, at.type_position)))
                yield Difference("/".join(at.path), finding, detail, where, schema, at)

    def _was_blanked(self, example: Example, at: Location) -> bool:
        """What a recording has in place of a secret need not fit the secret's type."""
        blank, secrets = SECRECY["BLANK"], self._named.config.secrets
        is_secret = any(step.lstrip("@") in secrets for step in at.path)
        is_blank = getattr(at.node, "text", at.node) == blank
        return is_blank or (is_secret and blank.encode() in example.data)

    def _lost_in_view(self, decoded: Any) -> list[Mismatch]:
        if not isinstance(decoded, list) and type(decoded) not in self._records:
            return []
        view = self._package.module(self._named.config.name, "pydantic")
        try:
            is_same = view.to_message(view.from_message(decoded)) == decoded
        except self._invalid_message as error:
            return [(tuple(steps_of(fault.path)), fault.message) for fault in error.faults]
        return [] if is_same else [((), "it comes back with other values")]

    def _xml(self, example: Example) -> _Message | None:
        media_type = example.media_type or "text/xml"
        if not example.data or (example.role == "error" and "xml" not in media_type):
            return None
        if media_type.lower().startswith("multipart/related"):
            example = self._unpacked(example, media_type)
        node = comparing.xml_message(example.data)
        name = "(the message)" if node is None else etree.QName(node).localname
        listed = self._named.config.aliases.items()
        aliases = [(alias, key.rpartition(".")[2]) for key, given in listed for alias in given]
        roots = {ir.local_name(root.name): root for root in self._named.api.roots}
        root = roots.get(name) or roots.get(dict(aliases).get(name, ""))
        operation = self._described.get(example.operation or "")
        if isinstance(operation, ir.SoapOperation) and root and example.role != "error":
            parts = {"request": operation.request, "reply": operation.reply}
            expected = [part for role, part in parts.items() if example.role in (role, None)]
            if root not in [part.root for part in expected if part]:
                raise _NotInSchema(f"the schema has no <{name}> there", operation.position)

        def changes(decoded: Any) -> Iterable[Mismatch]:
            written = self._module.encode(decoded, envelope=True, strict=False)
            # A SOAP fault is no message of the schema's, and has no one way to be written.
            return (
                comparing.xml_changes(node, comparing.xml_message(written), aliases) if root else ()
            )

        return _Message(
            Location((name,), None, root.record if root else None, node),
            lambda strict: self._module.decode(example.data, example.media_type, strict=strict),
            changes,
        )

    def _unpacked(self, example: Example, media_type: str) -> Example:
        """The envelope of an MTOM message, as a client reads it."""
        mtom = self._core("http.envelopes.mtom")
        try:
            data, unused = mtom.unpack(example.data, media_type)
        except self._invalid_message as error:
            raise _NotInSchema(str(error)) from None
        if unused:
            raise _NotInSchema(mtom.describe_unused(unused))
        return replace(example, data=data, media_type=mtom.UNPACKED)

    def _operations_of(self, message: object) -> frozenset[str]:
        """A request covers each operation that it calls; a reply, the one that alone can get it."""
        every = self._operations.items()
        asked = [name for name, operation in every if operation.request.pick(message)]
        answered = [name for name, o in every if o.reply and o.reply.pick(message)]
        return frozenset(asked or (answered if len(answered) == 1 else []))

    def _json(self, example: Example) -> _Message | None:
        if example.schema:
            return self._of_schema(example, example.schema)
        operation = self._described.get(example.operation or "")
        if not isinstance(operation, ir.RestOperation) or not example.role:
            remedy = f"give its schema, or its operation and role, in {INDEX}"
            raise _NotInSchema(f"JSON does not say what it is: {remedy}")
        if not example.data:
            return None
        reply, bodies = None, operation.request
        if example.role != "request":
            reply = documented_reply(operation, example)
            bodies = reply.bodies if reply else ()
        by_type = {body.media_type: body.type for body in bodies}
        best_match = self._core("codec.media_types").best_match
        media_type = best_match(example.media_type or next(iter(by_type), ""), by_type)
        if media_type is None:
            if example.role == "error" and "json" not in (example.media_type or "json"):
                return None
            what = " with ".join(filter(None, [example.status, example.media_type or "a body"]))
            raise _NotInSchema(f"the schema does not document {what}", operation.position)
        type_ = by_type[media_type]
        if isinstance(type_, str) or "json" not in media_type:
            return _Message(Location((), None), lambda _: None, lambda _: ())
        generated = self._operations[operation.name]
        codecs = generated.replies[reply.status] if reply else generated.request
        direction = "reply" if reply else "request"
        name = self._named.names.types.get(type_.key) if isinstance(type_, ir.Ref) else None
        top = Location((name or f"{operation.name} {direction}",), operation.position, type_)
        return self._json_message(example, top, codecs[media_type], direction)

    def _of_schema(self, example: Example, name: str) -> _Message:
        if name not in self._named.api.schemas:
            raise _NotInSchema(f"there is no schema {name}", Position(self._named.config.schema))
        wire_type = self._package.module(self._named.config.name, "_codecs").MESSAGES.type_called(
            name
        )
        top = Location((name,), None, self._named.api.schemas[name])
        return self._json_message(example, top, wire_type)

    def _json_message(
        self, example: Example, top: Location, wire_type: object, direction: str | None = None
    ) -> _Message:
        documents = self._core("json.documents")
        node = comparing.json_message(example.data)

        def decode(strict: bool) -> object:
            return documents.decode(wire_type, example.data, strict=strict, direction=direction)

        def changes(decoded: Any) -> Iterable[Mismatch]:
            written = comparing.json_message(documents.encode(wire_type, decoded, strict=False))
            return comparing.json_changes(node, written, self._aliases)

        return _Message(
            replace(top, node=node),
            decode,
            changes,
            lambda: self._unlisted(wire_type, example.data),
        )

    def _unlisted(self, wire_type: object, data: bytes) -> Iterator[tuple[Step, ...]]:
        """Most OpenAPI objects are open, so strict reading lets a new member pass."""
        check = self._core("codec.place").Check(strict=False, is_reading=True)
        try:
            text = self._core("codec.charsets").as_utf8(data, None)
            value = self._core("json.documents").read(wire_type, text, check)
        except self._invalid_message:
            return
        for path, model in self._core("model").walk(value):
            # A model without fields is for an object of any members.
            if isinstance(model, self._core("model").JsonModel) and len(fields(model)) > 1:
                is_open = self._core("schema.records").record_of(type(model)).open
                yield from ((*steps_of(path), name) for name in model.extra or () if not is_open)


def _is_web_page(example: Example) -> bool:
    """A sign-in or maintenance page, which often comes with status 200."""
    start = example.data[:200].lower()
    is_html_reply = example.role != "request" and "html" in (example.media_type or "")
    return is_html_reply and (b"<html" in start or b"doctype html" in start)


def documented_reply(operation: ir.RestOperation, example: Example) -> ir.Reply | None:
    """An example without a status is the first success, or the first error."""
    replies = operation.failures if example.role == "error" else operation.successes
    if example.status == "default":
        replies = operation.replies
    by_status, given = {reply.status: reply for reply in replies}, example.status
    wanted = [given, f"{given[0]}XX", "default"] if given else list(by_status)
    return next((by_status[status] for status in wanted if status in by_status), None)
