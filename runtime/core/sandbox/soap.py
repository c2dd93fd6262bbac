"""The server's side of SOAP."""

from __future__ import annotations

from ..errors import invalid
from ..media_types import charset_of
from ..model import XmlMessage
from ..xml.messages import XmlMessages
from ..xml.parsing import parse
from ..xml.soap import is_envelope, version_of
from .operator import Received


def read_envelope(messages: XmlMessages, request: Received) -> XmlMessage:
    """The message in a request, held to the schema and to the API's version of SOAP."""
    media_type = request.headers.get("Content-Type", "")
    root = parse(request.body, charset_of(media_type))
    if not is_envelope(root) or version_of(root) != messages.soap_version:
        raise invalid(f"the request must be a SOAP {messages.soap_version} envelope")
    return messages.decode(request.body, media_type if "/" in media_type else None, strict=True)
