"""Blanks passwords, tokens and keys in what is shown to audit hooks and in exceptions."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import replace
from urllib.parse import quote

from ..errors import Error, ReplyError
from ..model import JsonModel, XmlModel, walk
from .wire import Headers, Request, Response

BLANK = "[redacted]"

_SECRET_HEADER = re.compile("authorization|cookie|password|secret|token|api-?key", re.IGNORECASE)
# A shorter secret is blanked only where it belongs: elsewhere it may well be an ordinary word.
_SHORTEST_SOUGHT = 6


class Redactor:
    def __init__(self, members: Iterable[str], secrets: Iterable[str]) -> None:
        """`members` are the names on the wire of elements and JSON members that hold secrets."""
        names = "|".join(map(re.escape, members)) or "(?!)"
        self._in_element = re.compile(
            rf"(<((?:[\w.-]+:)?(?:{names}))(?:\s[^>]*)?(?<!/)>).*?(</\2)".encode(), re.S
        )
        self._in_member = re.compile(rf'("(?:{names})"\s*:\s*")(?:[^"\\]|\\.)*'.encode())
        spellings = {
            spelling
            for secret in secrets
            if len(secret) >= _SHORTEST_SOUGHT
            for spelling in (secret, quote(secret, safe=""), _as_in_xml(secret))
        }
        self._secrets = sorted(spellings, key=len, reverse=True)

    def text(self, text: str) -> str:
        for secret in self._secrets:
            text = text.replace(secret, BLANK)
        return text

    def body(self, body: bytes) -> bytes:
        blank = BLANK.encode()
        body = self._in_element.sub(rb"\1" + blank + rb"\3", body)
        body = self._in_member.sub(rb"\1" + blank, body)
        for secret in self._secrets:
            body = body.replace(secret.encode(errors="replace"), blank)
        return body

    def headers(self, headers: Iterable[tuple[str, str]]) -> Headers:
        return Headers((n, BLANK if _SECRET_HEADER.search(n) else self.text(v)) for n, v in headers)

    def request(self, request: Request) -> Request:
        headers, body = self.headers(request.headers.items()), self.body(request.body)
        return replace(request, url=self.text(request.url), headers=headers, body=body)

    def response(self, response: Response) -> Response:
        headers, body = self.headers(response.headers.items()), self.body(response.body)
        return replace(response, headers=headers, body=body)

    def scrub(self, error: Error) -> None:
        """Blank an error in place: operators quote the credentials that they refuse."""
        message = self.body(str(error).encode(errors="replace")).decode(errors="replace")
        error.args = (message,)
        if isinstance(error.__cause__, Error):
            self.scrub(error.__cause__)
        if isinstance(error, ReplyError):
            error.headers, error.body = self.headers(error.headers.items()), self.body(error.body)
            error.texts = tuple(map(self.text, error.texts))
            models = [m for _, m in walk(error.detail) if isinstance(m, XmlModel | JsonModel)]
            for holder in (error, *models):
                for name in getattr(holder, "__dataclass_fields__", ("text", "detail")):
                    if isinstance(value := getattr(holder, name, None), str | list | dict):
                        setattr(holder, name, self._value(value))

    def _value(self, value: object) -> object:
        if isinstance(value, list):
            return [self._value(item) for item in value]
        if isinstance(value, dict):
            return {name: self._value(item) for name, item in value.items()}
        return self.text(value) if type(value) is str else value


def _as_in_xml(text: str) -> str:
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
