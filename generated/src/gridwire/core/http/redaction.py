"""Blanks passwords, tokens and keys in what is shown to audit hooks and in exceptions."""

from __future__ import annotations

import html
import json
import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from urllib.parse import quote, quote_plus

from ..errors import Error, Fault, InvalidMessage, ReplyError
from ..model import JsonModel, XmlModel, walk
from .wire import Headers, Request, Response

BLANK = "[redacted]"

_SECRET_HEADER = re.compile("authorization|cookie|password|secret|token|api-?key", re.IGNORECASE)
# A shorter secret is blanked only where it belongs: elsewhere it may well be an ordinary word.
_SHORTEST_SOUGHT = 6


class Redactor:
    def __init__(self, members: Iterable[str], secrets: Iterable[str], request: Request) -> None:
        """`members` are the names on the wire of elements and JSON members that hold secrets.

        What `request` has in those, or in a secret header, is sought along with `secrets`.
        """
        names = "|".join(map(re.escape, members))
        element = rf"(<((?:[\w.-]+:)?(?:{names}))(?:\s[^>]*)?(?<!/)>)(?P<secret>.*?)(?=</\2|\Z)"
        member = rf'("(?:{names})"\s*:\s*")(?P<secret>(?:[^"\\]|\\.)*)'
        self._places = [re.compile(p.encode(), re.DOTALL) for p in (element, member) if names]
        spellings = {
            spelling
            for secret in (*secrets, *self._secrets_in(request))
            if len(secret) >= _SHORTEST_SOUGHT
            for spelling in _spellings(secret)
        }
        self._secrets = sorted(spellings, key=len, reverse=True)

    def _secrets_in(self, request: Request) -> Iterator[str]:
        yield from (v for name, v in request.headers.items() if _SECRET_HEADER.search(name))
        for place in self._places:
            for found in place.finditer(request.body):
                yield html.unescape(found["secret"].decode(errors="replace"))

    def text(self, text: str) -> str:
        for secret in self._secrets:
            text = text.replace(secret, BLANK)
        return text

    def body(self, body: bytes) -> bytes:
        blank = BLANK.encode()
        for place in self._places:
            body = place.sub(rb"\1" + blank, body)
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
        error.args = (self._message(str(error)),)
        # Even a hidden context can be reached, and httpx2's errors hold the whole request.
        error.__context__ = None
        if isinstance(error.__cause__, Error):
            self.scrub(error.__cause__)
        if isinstance(error, InvalidMessage):
            error.faults = tuple(Fault(f.path, self._message(f.message)) for f in error.faults)
        if isinstance(error, ReplyError):
            error.headers, error.body = self.headers(error.headers.items()), self.body(error.body)
            error.texts = tuple(map(self.text, error.texts))
            models = [m for _, m in walk(error.detail) if isinstance(m, XmlModel | JsonModel)]
            for holder in (error, *models):
                for name in getattr(holder, "__dataclass_fields__", ("text", "detail")):
                    if isinstance(value := getattr(holder, name, None), str | list | dict):
                        setattr(holder, name, self._value(value))

    def _message(self, text: str) -> str:
        text = self.body(text.encode(errors="replace")).decode(errors="replace")
        # An excerpt may end in the middle of a secret.
        for secret in self._secrets if "..." in text else ():
            for length in range(len(secret), _SHORTEST_SOUGHT - 1, -1):
                text = text.replace(f"{secret[:length]}...", f"{BLANK}...")
        return text

    def _value(self, value: object) -> object:
        if isinstance(value, list):
            return [self._value(item) for item in value]
        if isinstance(value, dict):
            return {name: self._value(item) for name, item in value.items()}
        return self.text(value) if type(value) is str else value


def _spellings(secret: str) -> Iterator[str]:
    """As it is, and as a URL, a form, XML, HTML and JSON have it."""
    in_xml = html.escape(secret, quote=False)
    yield from (
        secret,
        quote(secret, safe="", errors="replace"),
        quote_plus(secret, errors="replace"),
    )
    yield from (in_xml, in_xml.replace('"', "&quot;"), html.escape(secret))
    yield from (json.dumps(secret, ensure_ascii=only)[1:-1] for only in (True, False))
