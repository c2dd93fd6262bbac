"""The header blocks that a client adds to those of a call."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from ...codec.place import Check, Place
from ...errors import InvalidMessage, UsageError
from ...model import XmlElement, XmlMessage
from ...schema.names import namespace_of
from ...xml.extras import parse_payload, sequence
from ...xml.parsing import parse_own, tag_of
from ...xml.prefixes import serialize
from ...xml.soap import with_header
from ..wire import Request
from .addressing import Addressing
from .security import SECURITY, WsSecurity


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
