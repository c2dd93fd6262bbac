"""The server's side of generated SOAP operations: envelopes, faults and the WSDL."""

from __future__ import annotations

import re
import tomllib
from collections.abc import Sequence
from pathlib import Path
from typing import Any, ClassVar, TypeAlias
from urllib.parse import quote, unquote, urljoin
from xml.sax.saxutils import escape

from lxml import etree

from ..codec.media_types import charset_of, parameter_of
from ..errors import UsageError, invalid
from ..http.operations.soap import MessagePart, SoapOperation
from ..http.wire import Headers, Response
from ..model import XmlMessage
from ..samples.messages import sample_of
from ..xml.parsing import parse
from ..xml.soap import SoapFault, is_envelope, version_of
from .calls import SERVERS_FAULT, ReceivedCall, Refusal, Reply, SchemaOperator, only_post
from .operator import Received

Soap: TypeAlias = SoapOperation[Any]
SoapCall: TypeAlias = ReceivedCall[Soap]

_MEDIA_TYPES = {"1.1": "text/xml", "1.2": "application/soap+xml"}
_FAULT_CODES = {"1.1": ("Client", "Server"), "1.2": ("Sender", "Receiver")}


class SoapOperator(SchemaOperator[Soap]):
    """An operator for a SOAP API. A call's body and a reply's value are whole messages."""

    _checks_action: ClassVar[bool] = True
    """Whether a SOAPAction header, if there is one, must be the operation's."""

    def _route(self, request: Received) -> SoapCall:
        """Take the first operation at the address. `_read` then finds the one that is meant."""
        path = self._path_of(request).strip("/")
        operation = next((o for o in self._operations if o.path.strip("/") == path), None)
        if operation is None:
            raise Refusal(404, text="No operation has this address")
        if request.method != "POST":
            raise only_post()
        return ReceivedCall(operation, request)

    def _read(self, call: SoapCall) -> None:
        messages, data = call.operation.messages, call.request.body
        media_type = call.request.headers.get("Content-Type", "")
        root = parse(data, charset_of(media_type))
        if not is_envelope(root) or version_of(root) != messages.soap_version:
            raise invalid(f"the request must be a SOAP {messages.soap_version} envelope")
        call.body = messages.decode(data, media_type if "/" in media_type else None, strict=True)
        here = [o for o in self._operations if o.path == call.operation.path]
        fitting = [o for o in here if isinstance(call.body, o.request.root)]
        if not fitting:
            taken = " or ".join(dict.fromkeys(o.request.root.__name__ for o in here))
            raise invalid(f"this address takes a {taken}, not a {type(call.body).__name__}")
        action = call.request.headers.get("SOAPAction", "").strip('"')
        action = action or parameter_of(media_type, "action") or ""
        # Several operations may take one message, and differ only in their actions.
        meant = max(fitting, key=lambda o: (bool(o.request.pick(call.body)), o.action == action))
        call.operation = meant
        if self._checks_action and action not in ("", meant.action):
            raise invalid(f"the SOAPAction of {meant.name} is {meant.action!r}, not {action!r}")

    def _answer_from(self, call: SoapCall, examples: Sequence[Response]) -> Response:
        """Answers with one of the examples, which may lack its envelope."""
        response = super()._answer_from(call, examples)
        if response.body and b"Envelope" not in response.body:
            return self._write(call, Reply(200, call.operation.messages.decode(response.body)))
        return response

    def _sample(self, call: SoapCall, seed: int) -> Response:
        operation = call.operation
        message = operation.reply and sample_message(operation.reply, operation.errors, seed)
        return self._encoded(operation, message, None)

    def _encoded(self, operation: Soap, value: object, status: int | None) -> Response:
        """`value` is a method's result, a whole message, a fault, or what an error holds."""
        if value is None and operation.reply is None:
            return Response(status or 202)
        values: list[Any] = value if isinstance(value, list) else [value]
        part = operation.reply
        if values and type(values[0]) in operation.failures.exceptions:
            part = operation.errors
            code = _FAULT_CODES[operation.messages.soap_version][0]
            value = value if part else SoapFault(code=code, text="Set by a test", detail=values)
        if part and part.field and not isinstance(value, part.root | SoapFault):
            value = part.root(**{part.field: values if part.is_list else value})
        if not isinstance(value, (part.root, SoapFault) if part else SoapFault):
            raise UsageError(
                f"{operation.method_name} has no reply that is a {type(value).__name__}"
            )
        return self._write(None, Reply(status or (500 if type(value) is SoapFault else 200), value))

    def _write(self, call: SoapCall | None, reply: Reply) -> Response:
        messages = self._operations[0].messages
        headers = Headers({"Content-Type": f"{_MEDIA_TYPES[messages.soap_version]}; charset=utf-8"})
        value = reply.value
        body = value if isinstance(value, bytes) else messages.encode(value, envelope=True)
        return Response(reply.status, headers | reply.headers, body)

    def _write_refusal(self, call: SoapCall | None, refusal: Refusal) -> Response:
        callers, servers = _FAULT_CODES[self._operations[0].messages.soap_version]
        fault = SoapFault(
            code=servers if refusal.code == SERVERS_FAULT else callers,
            text=printable(refusal.text),
            detail=[entry for entry in refusal.details if isinstance(entry, XmlMessage)],
        )
        return self._write(call, Reply(refusal.status, fault, refusal.headers))

    def _wsdl(self, request: Received, spec: Path) -> Response | None:
        """The file in `spec` that a GET asks for, if any, with the sandbox's addresses in it."""
        if request.method not in ("GET", "HEAD"):
            return None
        path = self._path_of(request).strip("/")
        settings = tomllib.loads((spec / "api.toml").read_text(encoding="utf-8-sig"))
        if not path and request.query.lower() in ("wsdl", "wsdl="):
            path = quote(settings["schema"])
        files = {file.relative_to(spec).as_posix(): file for file in spec.rglob("*")}
        file = files.get(unquote(path))
        if file is None or not file.is_file() or file.suffix in (".toml", ".lock"):
            return None
        headers = Headers({"Content-Type": "text/xml; charset=utf-8"})
        data = file.read_bytes()
        for reference, copy in settings.get("locations", {}).items():
            named = f"""(?<=ocation=["']){re.escape(escape(reference))}(?=["'])"""
            data = re.sub(named.encode(), f"{self.url}/{quote(copy)}".encode(), data)
        if file.suffix == ".xsd":  # It has no address, and may have a DOCTYPE, as W3C's do.
            return Response(200, headers, data)
        root = parse(data)
        for address in root.iterfind("{*}service/{*}port/{*}address"):
            address.set("location", self.url)
        for link in root.iter("{*}import", "{*}include"):
            for name in {"location", "schemaLocation"}.intersection(link.keys()):
                link.set(name, urljoin(f"{self.url}/{path}", link.get(name)))
        body = etree.tostring(root, encoding="utf-8", xml_declaration=True)
        return Response(200, headers, body)


def sample_message(part: MessagePart, without: MessagePart | None, seed: int = 0) -> Any:
    """A whole message that holds `part`. A result and errors exclude each other."""
    given: dict[str, object] = {}
    if without and without.field and without.root is part.root:
        given[without.field] = [] if without.is_list else None
    if part.field:
        value = sample_of(part.value_type, seed)
        given[part.field] = [value] if part.is_list else value
    return sample_of(part.root, seed, given=given)


def printable(text: str) -> str:
    """An error's text, without the characters of a request that XML cannot hold."""
    return "".join(c if c.isprintable() else "?" for c in text)
