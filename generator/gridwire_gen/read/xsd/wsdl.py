"""The operations of a WSDL's SOAP ports, document/literal and RPC/literal."""

from __future__ import annotations

from typing import Any, Literal

from lxml import etree
from xsdata.models import wsdl, xsd

from ... import ir
from ...errors import InputError
from ...inputs.config import ApiConfig
from ..sources import Sources
from .complex_types import ComplexTypes
from .documents import Documents, Node

_SOAP: dict[str, Literal["1.1", "1.2"]] = {
    "http://schemas.xmlsoap.org/wsdl/soap/": "1.1",
    "http://schemas.xmlsoap.org/wsdl/soap12/": "1.2",
}


class Service:
    def __init__(
        self, documents: Documents, types: ComplexTypes, sources: Sources, config: ApiConfig
    ) -> None:
        self._definitions = documents.definitions
        self._origin = documents.origin
        self._types = types
        self._sources = sources
        self._config = config
        self.soap_version: Literal["1.1", "1.2"] = "1.1"
        self.wrappers: list[ir.Branch] = []
        """The elements that RPC style implies."""

    def operations(self) -> tuple[ir.SoapOperation, ...]:
        operations: dict[str, ir.SoapOperation] = {}
        for binding in self._bindings():
            port_type = self._find("port_types", binding.type, binding)
            bound = {operation.name: operation for operation in binding.operations}
            for abstract in port_type.operations:
                position = self._origin(abstract).position
                if abstract.name in operations:
                    raise InputError(position, f"two operations are called {abstract.name}")
                if abstract.name not in bound:
                    raise InputError(position, f"{binding.name} does not bind {abstract.name}")
                if abstract.input is None:
                    self._sources.unsupported("operation without input", position)
                else:
                    operations[abstract.name] = self._operation(
                        abstract, bound[abstract.name], binding
                    )
        return tuple(operations.values())

    def addresses(self) -> tuple[str, ...]:
        ports = [port for d in self._definitions for s in d.services for port in s.ports]
        chosen = [port for port in ports if self._config.port in ("", port.name)]
        nodes = [node for port in chosen for node in self._soap(port, "address")]
        return tuple(sorted({node.get("location", "") for node in nodes}))

    def _bindings(self) -> list[wsdl.Binding]:
        """One SOAP binding for each port type: the chosen port's, or else SOAP 1.1 first."""
        bindings = [binding for document in self._definitions for binding in document.bindings]
        if self._config.port:
            ports = {p.name: p for d in self._definitions for s in d.services for p in s.ports}
            if self._config.port not in ports:
                cause = f"the WSDL has no port {self._config.port}; it has {', '.join(ports)}"
                raise InputError(self._config.position_of("port"), cause)
            port = ports[self._config.port]
            bindings = [self._find("bindings", port.binding, port)]
        by_version: dict[Literal["1.1", "1.2"], dict[str, wsdl.Binding]] = {}
        for binding in bindings:
            for marker in self._soap(binding, "binding"):
                version = _SOAP[etree.QName(marker).namespace or ""]
                port_type = self._origin(binding).resolve(binding.type or "")
                by_version.setdefault(version, {}).setdefault(port_type, binding)
        self.soap_version = min(by_version, default="1.1")
        chosen = by_version.get(self.soap_version, {})
        for document in [] if self._config.port else self._definitions:
            for declared in document.port_types:
                if ir.qualified(document.target_namespace, declared.name) not in chosen:
                    construct = f"port type without a SOAP {self.soap_version} binding"
                    self._sources.unsupported(construct, self._origin(declared).position)
        return list(chosen.values())

    def _operation(
        self, abstract: wsdl.PortTypeOperation, bound: wsdl.BindingOperation, binding: wsdl.Binding
    ) -> ir.SoapOperation:
        origin = self._origin(abstract)
        settings = {
            str(name): value
            for node in (*self._soap(binding, "binding"), *self._soap(bound, "operation"))
            for name, value in node.items()
        }
        action = settings.get("soapAction", "")
        if not (action.isascii() and action.isprintable()) or '"' in action:
            raise InputError(
                self._origin(bound).position, "the soapAction cannot be sent in a header"
            )
        wrapper = abstract.name if settings.get("style") == "rpc" else None
        request = self._body(abstract.input, bound.input, wrapper)
        reply = None
        if abstract.output:
            reply = self._body(abstract.output, bound.output, wrapper and f"{wrapper}Response")
        faults = [self._element(part) for fault in abstract.faults for part in self._parts(fault)]
        return ir.SoapOperation(
            name=abstract.name,
            path="",
            position=origin.position,
            doc=origin.doc,
            action=action,
            request=ir.Part(request),
            reply=ir.Part(reply) if reply else None,
            headers=tuple(dict.fromkeys(map(self._element, self._header_parts(bound.input)))),
            faults=tuple(dict.fromkeys(faults)),
            reply_headers=tuple(
                self._origin(part).resolve(part.element) if part.element else part.name
                for part in self._header_parts(bound.output if abstract.output else None)
            ),
        )

    def _body(
        self, message: wsdl.PortTypeMessage, bound: wsdl.BindingMessage | None, wrapper: str | None
    ) -> ir.Branch:
        position = self._origin(bound or message).position
        body = next(iter(self._soap(bound, "body")), None)
        if body is None:
            raise InputError(
                position, "the message has no soap:body; attachments are not supported"
            )
        if body.get("use", "literal") != "literal":
            self._sources.unsupported("SOAP encoding", position)
        in_header = [id(part) for part in self._header_parts(bound)]
        parts = [part for part in self._parts(message) if id(part) not in in_header]
        if (listed := body.get("parts")) is not None:
            parts = [part for part in parts if part.name in listed.split()]
        if wrapper:
            namespace = body.get("namespace") or self._origin(message).document.namespace
            return self._rpc_wrapper(ir.qualified(namespace, wrapper), parts, message)
        if len(parts) != 1:
            raise InputError(
                position, f"a document-style body of {len(parts)} parts is not supported"
            )
        return self._element(parts[0])

    def _rpc_wrapper(self, name: str, parts: list[wsdl.Part], message: object) -> ir.Branch:
        fields = []
        for part in parts:
            origin = self._origin(part)
            if not part.type:
                raise InputError(origin.position, "an RPC-style part needs a type, not an element")
            type_ = self._types.named(part.type, part)
            fields.append(
                ir.Field(part.name, ir.Role.ELEMENT, type_, True, origin.position, origin.doc)
            )
        position, key = self._origin(message).position, f"message {name}"
        if self._types.components.get(xsd.Element, name):
            raise InputError(position, f"the RPC wrapper {name} is also an element of the schema")
        self._types.definitions[key] = ir.Record(
            key=key, place=(ir.local_name(name),), position=position, fields=tuple(fields)
        )
        self.wrappers.append(ir.Branch(name, ir.Ref(key)))
        return self.wrappers[-1]

    def _parts(self, message: wsdl.PortTypeMessage) -> list[wsdl.Part]:
        return list(self._find("messages", message.message, message).parts)

    def _header_parts(self, bound: wsdl.BindingMessage | None) -> list[wsdl.Part]:
        parts = []
        for header in self._soap(bound, "header"):
            origin = self._origin(bound)
            origin = type(origin)(origin.document, header, origin.order)
            message = self._named("messages", origin.resolve(header.get("message", "")))
            found = [p for p in message.parts if p.name == header.get("part")] if message else []
            if not found:
                raise InputError(origin.position, "the header names no part of a known message")
            parts += found
        return parts

    def _element(self, part: wsdl.Part) -> ir.Branch:
        if not part.element:
            raise InputError(self._origin(part).position, "the part needs an element, not a type")
        element = self._types.components.referenced(xsd.Element, part.element, part)
        if element.abstract:
            raise InputError(self._origin(part).position, "the part's element is abstract")
        return self._types.branch(element)

    def _soap(self, holder: object, name: str) -> list[Node]:
        if holder is None:
            return []
        return list(self._origin(holder).node.iterchildren(*(f"{{{ns}}}{name}" for ns in _SOAP)))

    def _named(self, kind: str, name: str) -> Any:
        for document in self._definitions:
            for entry in getattr(document, kind):
                if ir.qualified(document.target_namespace, entry.name) == name:
                    return entry
        return None

    def _find(self, kind: str, reference: str | None, holder: object) -> Any:
        origin = self._origin(holder)
        found = self._named(kind, origin.resolve(reference or ""))
        if found is None:
            raise InputError(
                origin.position, f"there is no {kind[:-1].replace('_', ' ')} {reference}"
            )
        return found
