"""The header blocks that a client adds to those of a call."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from uuid import uuid4

from ...codec.place import Check, Place
from ...errors import InvalidMessage, UsageError
from ...model import XmlElement, XmlMessage
from ...scalars.escaping import escape_text
from ...schema.names import namespace_of
from ...xml.extras import parse_payload, sequence
from ...xml.parsing import parse_own, tag_of
from ...xml.prefixes import serialize
from ...xml.soap import with_header
from ..wire import Request
from .security import SECURITY, WsSecurity

_ANONYMOUS = {
    "http://www.w3.org/2005/08/addressing": "/anonymous",
    "http://schemas.xmlsoap.org/ws/2004/08/addressing": "/role/anonymous",
}


@dataclass(frozen=True, slots=True)
class Addressing:
    """WS-Addressing, for replies that come back on the same connection."""

    namespace: str
    action: str

    def blocks(self, url: str) -> list[tuple[str, str]]:
        """The tag and XML of each header block, for one attempt: services refuse an id twice."""
        at, anonymous = Check(strict=False), self.namespace + _ANONYMOUS[self.namespace]
        required = ' env:mustUnderstand="1"'
        return [
            self._block("Action", escape_text(self.action, at), required),
            self._block("MessageID", uuid4().urn),
            self._block("ReplyTo", f"<wsa:Address>{anonymous}</wsa:Address>"),
            self._block("To", escape_text(url, at), required),
        ]

    def _block(self, name: str, content: str, attributes: str = "") -> tuple[str, str]:
        xml = f'<wsa:{name} xmlns:wsa="{self.namespace}"{attributes}>{content}</wsa:{name}>'
        return f"{{{self.namespace}}}{name}", xml


class SoapHeaders:
    def __init__(
        self,
        blocks: Sequence[XmlElement | XmlMessage],
        security: WsSecurity | None,
        *,
        strict: bool,
    ) -> None:
        def parsed(check: Place) -> list[tuple[str, str]]:
            at = (check, "soap_headers")
            nodes = [parse_payload(block, (at, i)) for i, block in enumerate(sequence(blocks, at))]
            return [(tag_of(node), serialize(node)) for node in nodes if node is not None]

        try:
            self._blocks = Check(strict).run(parsed)
        except InvalidMessage as error:
            raise UsageError(str(error)) from None
        if not isinstance(security, WsSecurity | None):
            raise UsageError("security must be a WsSecurity")
        self.security = security
        tags = [tag for tag, _ in self._blocks] + ([SECURITY] if security else [])
        self.namespaces = frozenset(map(namespace_of, tags))
        """The namespaces of the client's blocks, in which a reply may have blocks too."""

    def add_to(self, request: Request, addressing: Addressing | None) -> Request:
        """Adds the client's blocks, then WS-Addressing's, unless one of that name is there."""
        if not self._blocks and addressing is None:
            return request
        tags = {tag_of(block) for block in parse_own(request.body.decode())[0]}
        added = ""
        for blocks in (self._blocks, addressing.blocks(request.url) if addressing else []):
            added += "".join(xml for tag, xml in blocks if tag not in tags)
            tags.update(tag for tag, _ in blocks)
        return replace(request, body=with_header(request.body, XmlElement(added)))
