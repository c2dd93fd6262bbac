"""Whole XML messages of one API: bytes to model and back."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from ..collector import paused_for
from ..errors import InvalidMessage, UsageError, invalid
from ..media_types import charset_of
from ..model import XmlElement, XmlMessage, walk
from ..place import Check, Place, beyond_schema, check_of, named, wrong_type
from ..quick import Unusual
from ..streams.files import Source, stream_file
from ..streams.items import Items
from ..streams.xml import XmlListing, XmlSplitter
from . import soap
from .elements import Branch, Choice, read_anything
from .escaping import escape_text
from .extras import parse_element, with_attributes
from .layout import wrong_namespace
from .parsing import Node, local_name, namespace_of, parse, serialize, tag_of, to_utf8
from .quick import Lane, lift

_DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n'
_ROOTS_SHOWN = 8
_WORTH_LIFTING = 4096


class XmlMessages:
    def __init__(
        self,
        *roots: Branch,
        namespaces: str,
        soap_version: soap.Version,
        listings: Mapping[type, XmlListing],
    ) -> None:
        """`namespaces` declares, as attributes, every prefix that the writers use."""
        self._roots: Choice[XmlMessage] = Choice(*roots)
        self._namespaces = namespaces
        self.soap_version = soap_version
        self.listings = listings
        self.lanes: list[Lane] = []

    def decode(
        self, data: bytes | str, kind: type | str | None = None, *, strict: bool = False
    ) -> XmlMessage:
        """`kind` is the model or root element that is expected, or a media type."""
        is_media_type = isinstance(kind, str) and "/" in kind
        expected = None if kind is None or is_media_type else self._root_called(kind)
        data = to_utf8(data, charset_of(str(kind)) if is_media_type else None)
        with paused_for(len(data)):
            message = self._decode_quickly(data, strict) or self._decode(data, Check(strict))
        if expected is not None and not isinstance(message, expected):
            raise invalid(f"expected {expected.__name__}, got {type(message).__name__}")
        return message

    def encode(self, message: object, *, envelope: bool = False, strict: bool = True) -> bytes:
        return self._encode(message, self.soap_version if envelope else None, strict)

    def stream(self, source: Source, kind: type) -> Items[Any, Any]:
        if not isinstance(kind, type) or kind not in self.listings:
            raise UsageError(f"{named(kind)} is not a header and one long list")

        def verify(rest: bytes) -> None:
            # What was streamed may have stood in an unknown element, or in the SOAP header.
            if not any(isinstance(part, kind) for _, part in walk(self.decode(rest))):
                raise invalid(f"the message has no {kind.__name__} where the schema has it")

        return stream_file(source, XmlSplitter(self.listings[kind], None), verify)

    def echo(self, data: bytes, kind: str | None, *, strict: bool) -> bytes:
        """Decode a message and encode it again, in the kind of envelope that it came in."""
        message = self.decode(data, kind, strict=strict)
        root = parse(data, charset_of(kind) if kind and "/" in kind else None)
        return self._encode(
            message, soap.version_of(root) if soap.is_envelope(root) else None, strict
        )

    def as_element(self, message: object, *, strict: bool = True) -> XmlElement:
        """A model as a block for `soap_headers`."""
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

    def _decode_quickly(self, data: bytes, strict: bool) -> XmlMessage | None:
        if len(data) < _WORTH_LIFTING:
            return None
        with suppress(Unusual, InvalidMessage, UnicodeDecodeError):
            rest, runs = lift(data, self.lanes)
            lifted = max((lane.pattern.count("</") for lane in self.lanes), default=0)
            message = self._decode(rest, Check(strict, runs=runs), lifted) if runs else None
            return None if runs else message
        return None

    def _decode(self, data: bytes, check: Check, lifted: int = 0) -> XmlMessage:
        root = parse(data, "utf-8", lifted=lifted)
        headers, node = soap.open_envelope(root) if soap.is_envelope(root) else ((), root)
        message = check.read(lambda at: self._read(node, at), self._write)
        message.soap_headers = headers
        return message

    def _encode(self, message: object, envelope: soap.Version | None, strict: bool) -> bytes:
        def write(at: Place) -> str:
            body = self._write(message, at, envelope)
            if envelope is None or not isinstance(message, XmlMessage):
                return body
            return soap.wrap(body, message.soap_headers, envelope, at)

        return (_DECLARATION + Check(strict).run(write)).encode()

    def _read(self, node: Node, at: Place) -> XmlMessage:
        tag = tag_of(node)
        if soap.version_of(node) and local_name(tag) == "Fault":
            return soap.read_fault(node, at, self._read_detail)
        root = self._roots.of_tag(tag)
        if root is None:
            raise invalid(f"<{tag}> is not a message of this API; {self._known_roots()}")
        if root.name != tag:
            if namespace_of(tag):
                raise invalid(f"expected <{root.name}>, got <{tag}>: the namespace differs")
            beyond_schema(at, wrong_namespace(tag, root.name))
        return self._roots.read(node, at)

    def _read_detail(self, node: Node, at: Place) -> soap.Detail:
        root = self._roots.of_tag(tag_of(node))
        if root is None or namespace_of(tag_of(node)) not in ("", namespace_of(root.name)):
            return read_anything(node, at)
        # A detail that cannot be read must not hide the fault around it.
        trial = Check(strict=False)
        self._read(node, trial)
        is_readable = check_of(at).strict or not trial.faults
        return self._read(node, at) if is_readable else read_anything(node, at)

    def _write(self, message: object, at: Place, version: soap.Version | None = None) -> str:
        if isinstance(message, soap.SoapFault):
            return soap.write_fault(message, version or self.soap_version, at, self._write_detail)
        if self._roots.of_value(message) is None:
            wrong_type(message, f"a message of this API ({self._known_roots()})", at)
            return ""
        return with_attributes(self._roots.write(message, at), self._namespaces)

    def _write_detail(self, detail: soap.Detail, at: Place) -> str:
        if isinstance(detail, str):
            return escape_text(detail, at)
        if isinstance(detail, XmlElement):
            node = parse_element(detail, at)
            return "" if node is None else serialize(node)
        return self._write(detail, at)
