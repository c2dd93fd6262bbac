"""SOAP over HTTP, all by way of the generated operations and the WSDL that ships with them."""

from __future__ import annotations

import tomllib
from pathlib import Path
from urllib.parse import quote, unquote, urljoin

from lxml import etree

from ...core.errors import invalid
from ...core.http.wire import Headers, Response
from ...core.model import XmlMessage
from ...core.sandbox.operator import Received
from ...core.sandbox.soap import read_envelope
from ...core.xml.parsing import parse
from ...core.xml.soap import SoapFault
from .. import _codecs as codecs
from .. import _operations as operations
from .. import models
from ..handwritten.codes import ErrorCode
from ..handwritten.shapes import token_header

_SPEC = Path(__file__).parents[1] / "spec"
_MEDIA_TYPE, _CLIENTS_FAULT, _SERVERS_FAULT = {
    "1.1": ("text/xml", "Client", "Server"),
    "1.2": ("application/soap+xml", "Sender", "Receiver"),
}[codecs.MESSAGES.soap_version]


def read(request: Received) -> XmlMessage:
    """The message of one of the operations, held to the schema."""
    message = read_envelope(codecs.MESSAGES, request)
    operation = next((o for o in operations.ALL if isinstance(message, o.request.root)), None)
    if operation is None:
        raise invalid("the message is not the request of any operation")
    action = request.headers.get("SOAPAction", "").strip('"')
    if action not in ("", operation.action):
        raise invalid(f"the SOAPAction of {operation.name} is {operation.action!r}, not {action!r}")
    return message


def tokens_in(message: XmlMessage) -> list[str]:
    name = parse(token_header("any").xml.encode()).tag
    headers = [parse(header.xml.encode()) for header in message.soap_headers]
    return [(header.text or "").strip() for header in headers if header.tag == name]


def reply(message: XmlMessage, status: int = 200) -> Response:
    headers = Headers({"Content-Type": f"{_MEDIA_TYPE}; charset=utf-8"})
    return Response(status, headers, codecs.MESSAGES.encode(message, envelope=True))


def refusal(problems: list[models.ErrorWarningCode]) -> Response:
    """The guide's fault, with the status that SOAP prescribes for one."""
    first = problems[0]
    code = _SERVERS_FAULT if first.code == ErrorCode.SYSTEM_ERROR else _CLIENTS_FAULT
    detail = models.DispatchFault(error_codes=problems)
    return reply(SoapFault(code=code, text="The call failed.", detail=[detail]), 500)


def bad_request(text: str, status: int = 400) -> Response:
    """For what never reaches an operation. The guide has no code for it."""
    printable = "".join(c if c.isprintable() else " " for c in text)
    return reply(SoapFault(code=_CLIENTS_FAULT, text=printable), status)


def wsdl_path() -> str:
    settings = tomllib.loads((_SPEC / "api.toml").read_text(encoding="utf-8"))
    return quote(settings["schema"])


def document(path: str, url: str) -> Response | None:
    """The WSDL or a file that it imports, with the sandbox's `url` in its addresses."""
    files = {file.relative_to(_SPEC).as_posix(): file for file in _SPEC.rglob("*")}
    file = files.get(unquote(path))
    if file is None or not file.is_file() or file.suffix in (".toml", ".lock"):
        return None
    root = parse(file.read_bytes())
    for address in root.iterfind("{*}service/{*}port/{*}address"):
        address.set("location", url)
    for link in root.iter("{*}import", "{*}include"):
        for name in {"location", "schemaLocation"}.intersection(link.keys()):
            link.set(name, urljoin(f"{url}/{path}", link.get(name)))
    body = etree.tostring(root, encoding="utf-8", xml_declaration=True)
    return Response(200, Headers({"Content-Type": "text/xml; charset=utf-8"}), body)
