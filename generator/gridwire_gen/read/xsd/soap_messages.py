"""The elements that a WSDL's messages put into a SOAP envelope."""

from __future__ import annotations

import re
from contextlib import suppress
from dataclasses import dataclass

from xsdata.models import wsdl, xsd

from ... import ir
from ...errors import InputError
from ..problems import Problems
from .binding import origin_of
from .complex_types import ComplexTypes
from .components import name_of
from .content import default_of
from .definitions import Definitions, soap_nodes
from .nodes import Document
from .validation import declaration_of

_NAME = re.compile(r"[^\W\d][\w.-]*")


@dataclass(frozen=True)
class Implied:
    """A message that is no element of the schema: an RPC wrapper, or a whole body."""

    record: ir.Record
    declaration: Document
    is_body: bool


class SoapMessages:
    def __init__(self, definitions: Definitions, types: ComplexTypes, problems: Problems) -> None:
        self._definitions = definitions
        self._types = types
        self._problems = problems
        self.implied: dict[ir.Branch, Implied] = {}
        self._bodies: dict[tuple[str, ...], ir.Branch] = {}

    def body(
        self, message: wsdl.PortTypeMessage, bound: wsdl.BindingMessage | None, wrapper: str | None
    ) -> ir.Branch:
        """`wrapper` is the name of the element that RPC style puts around the parts."""
        position = origin_of(bound or message).position
        body = next(iter(soap_nodes(bound, "body")), None)
        if body is None:
            raise InputError(position, "the message has attachments, or else no soap:body")
        if body.get("use", "literal") != "literal":
            self._problems.unsupported("SOAP encoding", position, body.get("encodingStyle", ""))
        in_header = [id(part) for part in self._header_parts(bound)]
        parts = [p for p in self._definitions.message(message).parts if id(p) not in in_header]
        if (listed := body.get("parts")) is not None:
            parts = [part for part in parts if part.name in listed.split()]
        if wrapper:
            namespace = body.get("namespace") or origin_of(message).document.namespace
            return self._rpc_wrapper(ir.qualified(namespace, wrapper), parts, message)
        if len(parts) != 1:
            return self._whole_body(parts, message)
        return self._types.branch(self._element(parts[0]))

    def is_empty(self, body: ir.Branch) -> bool:
        return body == self._bodies.get(())

    def headers(self, bound: wsdl.BindingMessage | None) -> tuple[ir.Branch, ...]:
        elements = map(self._element, self._header_parts(bound))
        return tuple(dict.fromkeys(map(self._types.branch, elements)))

    def header_names(self, bound: wsdl.BindingMessage | None) -> tuple[str, ...]:
        """For a reply, whose headers are read whatever the WSDL says of them."""
        with suppress(InputError):
            return tuple(
                origin_of(part).resolve(part.element) if part.element else part.name
                for part in self._header_parts(bound)
            )
        return ()

    def faults(self, messages: list[wsdl.PortTypeMessage]) -> tuple[ir.Branch, ...]:
        elements = []
        for part in (part for use in messages for part in self._definitions.message(use).parts):
            if part.element:
                elements.append(self._element(part))
            else:
                cause = "the fault's part has no element, so its detail is read as an XmlElement"
                self._problems.warn(origin_of(part).position, cause)
        return tuple(dict.fromkeys(map(self._types.branch, elements)))

    def _rpc_wrapper(self, name: str, parts: list[wsdl.Part], message: object) -> ir.Branch:
        fields: list[ir.Field] = []
        for part in parts:
            origin = origin_of(part)
            if not part.type:
                raise InputError(origin.position, "an RPC-style part needs a type, not an element")
            if not _NAME.fullmatch(part.name or "") or part.name in (f.name for f in fields):
                raise InputError(origin.position, "an RPC-style part needs an XML name of its own")
            try:
                type_ = self._types.named(part.type, part)
            except InputError:
                raise self._definitions.missing("type", part.type, origin) from None
            fields.append(
                ir.Field(part.name, ir.Role.ELEMENT, type_, True, origin.position, origin.doc)
            )
        types = [origin_of(part).resolve(part.type or "") for part in parts]
        return self._imply(name, fields, message, types)

    def _whole_body(self, parts: list[wsdl.Part], message: wsdl.PortTypeMessage) -> ir.Branch:
        """Bodies with the same elements cannot be told apart, and so share a record."""
        elements = [self._element(part) for part in parts]
        names = tuple(map(name_of, elements))
        if len(set(names)) < len(names):
            raise InputError(origin_of(message).position, "two of its parts are one element")
        if names not in self._bodies:
            fields = [
                ir.Field(
                    name,
                    ir.Role.ELEMENT,
                    self._types.type_of(element),
                    True,
                    origin_of(part).position,
                    origin_of(element).doc,
                    default_of(element),
                )
                for name, element, part in zip(names, elements, parts, strict=True)
            ]
            stem = ir.local_name(origin_of(message).resolve(message.message)) if parts else "Empty"
            # In a namespace that messages use anyway, since each declares all those of the API.
            namespace = ir.namespace_of(names[0]) if parts else self._types.components.namespace
            name = ir.qualified(namespace, f"{stem}.Body")
            self._bodies[names] = self._imply(name, fields, message)
        return self._bodies[names]

    def _imply(
        self, name: str, fields: list[ir.Field], message: object, types: list[str] | None = None
    ) -> ir.Branch:
        """`types` are those of an RPC wrapper's parts."""
        position, key = origin_of(message).position, f"message {name}"
        if self._types.components.get(xsd.Element, name):
            raise InputError(position, f"its message {name} is also an element of the schema")
        branch = ir.Branch(name, ir.Ref(key))
        place = (ir.local_name(name),)
        record = ir.Record(key=key, place=place, position=position, fields=tuple(fields))
        declaration = declaration_of(record, name, types or [None] * len(fields))
        self.implied[branch] = Implied(record, declaration, is_body=types is None)
        return branch

    def _header_parts(self, bound: wsdl.BindingMessage | None) -> list[wsdl.Part]:
        parts = []
        for header in soap_nodes(bound, "header"):
            origin = origin_of(bound).at(header)
            message = self._definitions.find("message", header.get("message"), origin)
            found = [part for part in message.parts if part.name == header.get("part")]
            if not found:
                cause = f"{message.name} has no part {header.get('part')}"
                raise InputError(origin.position, cause)
            parts += found
        return parts

    def _element(self, part: wsdl.Part) -> xsd.Element:
        origin = origin_of(part)
        if not part.element:
            raise InputError(origin.position, "the part needs an element, not a type")
        element = self._types.components.find(xsd.Element, part.element, part)
        if element is None:
            raise self._definitions.missing("element", part.element, origin)
        if element.abstract:
            raise InputError(origin.position, "the part's element is abstract")
        return element
