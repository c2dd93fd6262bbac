"""WS-Addressing, for replies that come back on the same connection."""

from __future__ import annotations

from dataclasses import dataclass
from uuid import uuid4

from ...codec.place import Check
from ...scalars.escaping import escape_text

_ANONYMOUS = {
    "http://www.w3.org/2005/08/addressing": "/anonymous",
    "http://schemas.xmlsoap.org/ws/2004/08/addressing": "/role/anonymous",
}


@dataclass(frozen=True, slots=True)
class Addressing:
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
