"""Finds a WSDL's messages, port types, bindings and ports."""

from __future__ import annotations

from typing import Any, Literal, TypeAlias

from xsdata.models import wsdl

from ... import ir
from ...errors import InputError
from .binding import bind, origin_of
from .documents import Documents
from .nodes import Node, Origin, namespace_of

SoapVersion: TypeAlias = Literal["1.1", "1.2"]

_SOAP: dict[str, SoapVersion] = {
    "http://schemas.xmlsoap.org/wsdl/soap/": "1.1",
    "http://schemas.xmlsoap.org/wsdl/soap12/": "1.2",
}


class Definitions:
    def __init__(self, documents: Documents) -> None:
        self._lacks = documents.lacks
        parsed = [bind(document, wsdl.Definitions) for document in documents.definitions]
        self.bindings = [binding for d in parsed for binding in d.bindings]
        self.port_types = [port_type for d in parsed for port_type in d.port_types]
        self.ports = [port for d in parsed for service in d.services for port in service.ports]
        messages = [message for d in parsed for message in d.messages]
        kinds: dict[str, list[Any]] = {
            "message": messages,
            "port type": self.port_types,
            "binding": self.bindings,
        }
        self._named = {
            (kind, qualified_name(entry)): entry
            for kind, entries in kinds.items()
            for entry in reversed(entries)
        }

    def find(self, kind: str, reference: str | None, at: Origin) -> Any:
        found = self._named.get((kind, at.resolve(reference or "")))
        if found is None:
            raise self.missing(kind, reference or "", at)
        return found

    def message(self, use: wsdl.PortTypeMessage) -> wsdl.Message:
        message: wsdl.Message = self.find("message", use.message, origin_of(use))
        return message

    def missing(self, kind: str, reference: str, at: Origin) -> InputError:
        """An error without problems, if an earlier one is the cause."""
        if self._lacks(at.resolve(reference)):
            return InputError.of(())
        remedy = "correct the name, or import the file that declares it"
        return InputError(at.position, f"there is no {kind} {reference}", remedy)


def qualified_name(entry: wsdl.WsdlElement) -> str:
    return ir.qualified(origin_of(entry).document.namespace, entry.name)


def soap_nodes(holder: object, name: str) -> list[Node]:
    """The `soap:name` elements in a binding, an operation, a message or a port."""
    if holder is None:
        return []
    return list(origin_of(holder).node.iterchildren(*(f"{{{ns}}}{name}" for ns in _SOAP)))


def soap_version_of(binding: wsdl.Binding) -> SoapVersion | None:
    markers = soap_nodes(binding, "binding")
    return _SOAP[namespace_of(markers[0])] if markers else None
