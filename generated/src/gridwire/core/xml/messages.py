"""Whole XML messages of one API: bytes to model and back."""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping, Sequence
from contextlib import suppress
from typing import Any, cast

from ..codec.collector import paused_for
from ..codec.media_types import charset_of
from ..codec.place import Check, Place, beyond_schema, check_of, named, wrong_type
from ..errors import InvalidMessage, UsageError, invalid
from ..limits import LIMITS
from ..model import XmlElement, XmlMessage, walk
from ..scalars.escaping import escape_text, with_attributes
from ..schema.names import local_name, namespace_of
from ..schema.records import XmlRecord
from ..schema.types import Branch, Choice
from ..streams.items import Items, Source, stream_file
from . import soap
from .codecs import Codecs, Reader, Writer
from .extras import MESSAGE_WRITERS, parse_element
from .limits import SHALLOW, check_limits, deep_models
from .oddities import wrong_namespace
from .parsing import Node, parse, parse_own, parse_utf8, tag_of, to_utf8
from .prefixes import declaration, serialize
from .read_ahead import ParseWhole, rows_read_ahead
from .reader import compile_reader
from .streaming import XmlSplitter, XmlStreamable
from .validation import Rules, Validator
from .writer import compile_writer

_DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n'
_ROOTS_SHOWN = 8


class _ModelCodec:
    """The reader and the writer of a complex type. Each is compiled when it is first used."""

    def __init__(self, record: XmlRecord, codecs: Codecs, *, is_deep: bool) -> None:
        self._is_deep = is_deep
        self._record = record
        self._codecs = codecs
        self.read: Reader = self._first_read
        self.write: Writer = self._first_write

    def _first_read(self, node: Node, at: Place) -> Any:
        self.read = compile_reader(self._record, self._codecs, is_deep=self._is_deep)
        return self.read(node, at)

    def _first_write(self, value: object, at: Place, tag: str) -> str:
        self.write = compile_writer(self._record, self._codecs)
        return self.write(value, at, tag)


class XmlMessages:
    def __init__(
        self,
        records: Mapping[type, XmlRecord],
        *,
        roots: Sequence[Branch],
        prefixes: Mapping[str, str],
        soap_version: soap.Version,
        streamables: Mapping[type, tuple[str, Sequence[str]]],
        rules: Rules,
        bodies: Collection[type] = (),
    ) -> None:
        """`streamables` has, by model, its long list and the names of the elements it can be.

        `bodies` are the roots that stand for a whole SOAP body, of no element or of several.
        """
        self.records = records
        self.soap_version = soap_version
        self._codecs = codecs = Codecs(prefixes, self._write_payload)
        self._roots = Choice(roots)
        deep = deep_models(self.records, (root.model for root in self._roots.branches))
        for model, record in self.records.items():
            codecs.of_models[model] = _ModelCodec(record, codecs, is_deep=model in deep)
        self._root_codec = codecs.of(self._roots)
        MESSAGE_WRITERS.update({root.model: self._write for root in self._roots.branches})
        self._declarations = [
            declaration(prefix, braced[1:-1])
            for braced, prefix in prefixes.items()
            if prefix != "xml"
        ]
        self.streamables = streamables
        self._bodies = {
            root.name: [member.wire_name for member in self.records[root.model].members]
            for root in self._roots.branches
            if root.model in bodies
        }
        namespaces = {namespace_of(root.name) for root in self._roots.branches}
        self._validator = Validator(rules, self.records, namespaces)

    def decode(
        self,
        data: bytes | str | XmlElement,
        kind: type | str | None = None,
        *,
        strict: bool = False,
    ) -> XmlMessage:
        """Reads a message. `kind` is the expected model or root element, or a media type."""
        is_media_type = isinstance(kind, str) and "/" in kind
        expected = None if kind is None or is_media_type else self._root_called(kind)
        data = data.xml if isinstance(data, XmlElement) else data
        data = to_utf8(data, charset_of(str(kind)) if is_media_type else None)
        try:
            with paused_for(len(data)):
                message = self._decode(data, strict)
        except InvalidMessage as error:
            if not isinstance(error.partial, expected or XmlMessage):
                error.partial = None
            raise
        if expected is not None and not isinstance(message, expected):
            raise invalid(f"expected {expected.__name__}, got {type(message).__name__}")
        return message

    def checker(self, model: type) -> Callable[[object, Place], object]:
        """What holds a model to the schema. Rules that span types apply only to a whole message."""
        if any(issubclass(model, root.model) for root in self._roots.branches):
            return self._write
        codec = self._codecs.of(model)
        return lambda value, at: codec.write(value, at, "part")

    def decode_part(self, node: Node, model: type) -> object:
        """Reads an element that belongs inside a message, and holds it to the schema."""
        codec, tag = self._codecs.of(model), local_name(tag_of(node))
        return Check(strict=True).read(
            lambda at: codec.read(node, at), lambda value, at: codec.write(value, at, tag)
        )

    def encode(self, message: object, *, envelope: bool = False, strict: bool = True) -> bytes:
        return self._encode(message, self.soap_version if envelope else None, strict)

    def stream(self, source: Source, kind: type) -> Items[Any, Any]:
        if not isinstance(kind, type) or kind not in self.streamables:
            raise UsageError(f"{named(kind)} is not a header and one long list")

        def verify(rest: bytes) -> None:
            # What was streamed may have stood in an unknown element, or in the SOAP header.
            if not any(isinstance(part, kind) for _, part in walk(self.decode(rest))):
                raise invalid(f"the message has no {kind.__name__} where the schema has it")

        return stream_file(source, self.splitter(kind), verify)

    def splitter(
        self, model: type, charset: str | None = None, *, strict: bool = False
    ) -> XmlSplitter:
        """Makes the splitter of a streamable model. `strict` holds each row to the schema."""
        field, names = self.streamables[model]
        rows = next(member for member in self.records[model].members if member.name == field)
        codecs = self._codecs.of(model), self._codecs.of(rows.each)
        return XmlSplitter(XmlStreamable(names, rows, *codecs), charset, strict=strict)

    def echo(self, data: bytes, kind: str | None, *, strict: bool) -> bytes:
        """Decode a message and encode it again, in the kind of envelope that it came in."""
        message = self.decode(data, kind, strict=strict)
        root = parse(data, charset_of(kind) if kind and "/" in kind else None)
        return self._encode(
            message, soap.version_of(root) if soap.is_envelope(root) else None, strict
        )

    def as_element(self, message: object, *, strict: bool = True) -> XmlElement:
        """A model as XML, for an `xs:any` or for `soap_headers`."""
        return XmlElement(Check(strict).run(lambda at: self._write(message, at)))

    def _root_called(self, kind: type | str) -> type:
        if kind is soap.SoapFault:
            return soap.SoapFault
        for root in self._roots.branches:
            if kind in (root.model, root.model.__name__, local_name(root.name)):
                return root.model
        raise UsageError(f"{named(kind)} is not a message of this API; {self._known_roots()}")

    def _known_roots(self) -> str:
        names = [local_name(root.name) for root in self._roots.branches]
        more = ", ..." if len(names) > _ROOTS_SHOWN else ""
        return f"it has {', '.join(names[:_ROOTS_SHOWN])}{more}"

    def _decode(self, data: bytes, strict: bool) -> XmlMessage:
        if not strict:  # Strict mode may need the whole tree, for libxml2.
            ahead = rows_read_ahead(data, self._roots, self.records, self._codecs)
            with suppress(ParseWhole), ahead as root:
                return self._decode_tree(root, data, strict)
        root = parse_utf8(data, nesting=LIMITS.nesting < SHALLOW)
        return self._decode_tree(root, data, strict)

    def _decode_tree(self, root: Node, data: bytes, strict: bool) -> XmlMessage:
        node = root

        def read(at: Place) -> XmlMessage:
            nonlocal node
            headers: tuple[XmlElement, ...] = ()
            if soap.is_envelope(root):
                headers, node = soap.open_envelope(root, at, self._bodies)
            message = self._read(node, at)
            message.soap_headers = headers
            return message

        def verify(message: XmlMessage, at: Place) -> None:
            self._write(message, at)
            if not isinstance(message, soap.SoapFault) and self._validator.is_needed(data, at):
                self._validator.check(node, message, at)

        try:
            return Check(strict).read(read, verify)
        except InvalidMessage:
            check_limits(root, attributes=False)  # Some of it may have gone unread.
            raise

    def _encode(self, message: object, envelope: soap.Version | None, strict: bool) -> bytes:
        def write(at: Place) -> str:
            body = self._write(message, at, envelope)
            if envelope is None or not isinstance(message, XmlMessage):
                return body
            root = self._roots.of_value(message)
            if root and root.name in self._bodies and not check_of(at).faults:
                body = "".join(map(serialize, parse_own(body)))
            return soap.wrap(body, message.soap_headers, envelope, at)

        return (_DECLARATION + Check(strict).run(write)).encode()

    def _read(self, node: Node, at: Place) -> XmlMessage:
        tag = tag_of(node)
        if soap.version_of(node) and local_name(tag) == "Fault":
            check_limits(node, attributes=False)
            return soap.read_fault(node, at, self._read_detail)
        root = self._roots.of_tag(tag)
        if root is None:
            raise invalid(f"<{tag}> is not a message of this API; {self._known_roots()}")
        if tag in root.aliases:
            node.tag = root.name
        elif root.name != tag:
            if namespace_of(tag):
                raise invalid(f"expected <{root.name}>, got <{tag}>: the namespace differs")
            beyond_schema(at, wrong_namespace(tag, root.name))
        return cast(XmlMessage, self._root_codec.read(node, at))

    def _read_detail(self, node: Node, at: Place) -> soap.Detail:
        root = self._roots.of_tag(tag_of(node))
        if root is None or namespace_of(tag_of(node)) not in ("", namespace_of(root.name)):
            return XmlElement(serialize(node))
        # A detail that cannot be read must not hide the fault around it.
        trial = Check(strict=False, is_reading=True)
        self._read(node, trial)
        is_readable = check_of(at).strict or not trial.faults
        return self._read(node, at) if is_readable else XmlElement(serialize(node))

    def _write(self, message: object, at: Place, version: soap.Version | None = None) -> str:
        if isinstance(message, soap.SoapFault):
            return soap.write_fault(message, version or self.soap_version, at, self._write_detail)
        if self._roots.of_value(message) is None:
            wrong_type(message, f"a message of this API ({self._known_roots()})", at)
            return ""
        element = self._root_codec.write(message, at, "")
        # A message that is kept as XML has declarations of its own.
        start = element[: element.find(">")]
        lacking = (each for each in self._declarations if each.partition('"')[0] + '"' not in start)
        element = with_attributes(element, "".join(lacking))
        if not check_of(at).is_reading and self._validator.is_needed(element, at):
            self._validator.check(parse_own(element), message, at)
        return element

    def _write_payload(self, message: object, at: Place) -> str:
        element = self._write(message, at)
        if check_of(at).is_reading and self._validator.is_needed(element, at):
            self._validator.check(parse_own(element), message, at)
        return element

    def _write_detail(self, detail: soap.Detail, at: Place) -> str:
        if isinstance(detail, str):
            return escape_text(detail, at)
        if isinstance(detail, XmlElement):
            node = parse_element(detail, at)
            return "" if node is None else serialize(node)
        return self._write(detail, at)
