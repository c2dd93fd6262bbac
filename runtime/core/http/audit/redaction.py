"""Blanks passwords, tokens and keys in what is shown to audit hooks and in exceptions."""

from __future__ import annotations

import html
import json
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from urllib.parse import unquote

from ...errors import Error, Fault, InvalidMessage, ReplyError, UnreadableReply
from ...model import JsonModel, XmlModel, walk
from ..operations.operation import excerpt
from ..wire import Headers, Request, Response, response_in
from . import escapes

BLANK = "[redacted]"

_SECRET_HEADER = re.compile("authorization|cookie|password|secret|token|api-?key", re.IGNORECASE)
# A shorter secret is blanked only where it belongs: elsewhere it may well be an ordinary word.
_SHORTEST_SOUGHT = 6
_JSON_NUMBER = r"-?\d[\d.eE+-]*"
_JSON_LIST = r'\[(?:[^\]"]|"(?:[^"\\]|\\.)*+")*+\]?'


class Redactor:
    def __init__(self, members: Sequence[str], secrets: Iterable[str], request: Request) -> None:
        """`members` are the names on the wire of the members and form fields that hold secrets.

        What `request` has in those, or in a secret header, is sought along with `secrets`.
        """
        names = "|".join(map(re.escape, members))
        element = rf"(<((?:[\w.-]+:)?(?:{names}))(?:\s[^>]*)?(?<!/)>)(?P<secret>.*?)(?=</\2|\Z)"
        attribute = rf"""([\s:](?:{names})\s*=\s*(["']))(?P<secret>.*?)(?=\2|\Z)"""
        member = rf'("(?:{names})"\s*:\s*")(?P<secret>(?:[^"\\]|\\.)*)'
        bare = rf'("(?:{names})"\s*:\s*)(?P<secret>{_JSON_NUMBER}|{_JSON_LIST})'
        pair = rf"((?:\A|&)(?:{names})=)(?P<secret>[^&]*)"
        part = rf'(; name="(?:{names})"[^\r]*\r\n(?:[^\r]+\r\n)*\r\n)(?P<secret>.*?)(?=\r\n--\w|\Z)'
        blanks = dict.fromkeys([element, attribute, member, pair, part], BLANK)
        blanks[bare] = f'"{BLANK}"'  # So that it stays JSON.
        self._members = [name.encode() for name in members]
        self._blanks = {place.encode(): blank.encode() for place, blank in blanks.items()}
        self._secrets: set[bytes] = set()
        in_headers = [v for n, v in request.headers.items() if _SECRET_HEADER.search(n)]
        self._add_secrets([*secrets, *in_headers, *self._secrets_in(request.body)])

    def _add_secrets(self, secrets: Iterable[str]) -> None:
        for secret in secrets:
            for text in (secret, " ".join(secret.split())):  # The second is how an excerpt has it.
                if len(text) >= _SHORTEST_SOUGHT and text != BLANK:
                    self._secrets.update(_spellings(text))

    def _places_in(self, body: bytes) -> Iterable[bytes]:
        """Most bodies name no secret member, which is far quicker to see than to match."""
        return self._blanks if any(name in body for name in self._members) else ()

    def _secrets_in(self, body: bytes) -> Iterator[str]:
        for place in self._places_in(body):
            for found in re.finditer(place, body, re.DOTALL):
                text = found["secret"].decode(errors="replace")
                yield html.unescape(text)
                yield unquote(text)
                with suppress(ValueError):
                    yield json.loads(f'"{text}"')

    def text(self, text: str) -> str:
        data = text.encode(errors="replace")
        blanked = self._without_secrets(data)
        return text if blanked is data else blanked.decode(errors="replace")

    def body(self, body: bytes) -> bytes:
        for place in self._places_in(body):
            body = re.sub(place, rb"\1" + self._blanks[place], body, flags=re.DOTALL)
        return self._without_secrets(body)

    def _without_secrets(self, data: bytes) -> bytes:
        kept, done = [], 0
        for start, end in sorted(escapes.find(data, self._secrets)):
            if start >= done:
                kept.append(data[done:start])
            done = max(done, end)
        return BLANK.encode().join([*kept, data[done:]]) if kept else data

    def headers(self, headers: Mapping[str, str]) -> Headers:
        return Headers(
            (name, BLANK if _SECRET_HEADER.search(name) else self.text(value))
            for name, value in headers.items()
        )

    def request(self, request: Request) -> Request:
        headers, body = self.headers(request.headers), self.body(request.body)
        return replace(request, url=self.text(request.url), headers=headers, body=body)

    def response(self, response: Response) -> Response:
        headers, body = self.headers(response.headers), self.body(response.body)
        return replace(response, headers=headers, body=body)

    def scrub(self, error: Error) -> None:
        """Blank an error in place: operators quote the credentials that they refuse."""
        error.args = (self._message(str(error), error),)
        # Even a hidden context can be reached, and httpx2's errors hold the whole request.
        error.__context__ = None
        if isinstance(error, InvalidMessage | UnreadableReply):
            faults = [Fault(f.path, self._message(f.message, error)) for f in error.faults]
            error.faults = tuple(faults)
        if isinstance(error, ReplyError):
            self._scrub_reply(error)
        if isinstance(cause := error.__cause__, InvalidMessage):
            cause.partial = None  # The error around it has the one that is blanked.
            # It may quote an excerpt that only the error around it can tell from a secret.
            error.__cause__ = cause if str(cause) in str(error) else None
        elif isinstance(cause, Error):
            self.scrub(cause)

    def _scrub_reply(self, error: ReplyError) -> None:
        body = error.body
        error.headers, error.body = self.headers(error.headers), self.body(body)
        error.texts = tuple(map(self.text, error.texts))
        self._add_secrets(self._secrets_in(body))
        # A partial result may be large, and holds a secret only if the body did.
        partial = getattr(error, "partial", None) if error.body != body else None
        models = [
            m for _, m in walk([error.detail, partial]) if isinstance(m, XmlModel | JsonModel)
        ]
        for holder in (error, *models):
            for name in getattr(holder, "__dataclass_fields__", ("text", "detail")):
                if isinstance(value := getattr(holder, name, None), str | list | dict):
                    setattr(holder, name, self._value(value))

    def _message(self, text: str, error: Error) -> str:
        if "..." in text and isinstance(error, ReplyError):
            # An excerpt may end in the middle of a secret, or of an escape in it.
            reply = response_in(error)
            if (start := excerpt(reply)) and start in text:
                text = text.replace(start, excerpt(self.response(reply)))
        data = self.body(text.encode(errors="replace"))
        for secret in self._secrets if b"..." in data else ():  # So may a quoted value.
            for length in range(len(secret), _SHORTEST_SOUGHT - 1, -1):
                for end in (b"...", b"'..."):
                    data = data.replace(secret[:length] + end, BLANK.encode() + end)
        return data.decode(errors="replace")

    def _value(self, value: object) -> object:
        if isinstance(value, list):
            return [self._value(item) for item in value]
        if isinstance(value, dict):
            return {name: self._value(item) for name, item in value.items()}
        return self.text(value) if type(value) is str else value


def _spellings(secret: str) -> Iterator[bytes]:
    """As it is and as a form has it, in the character sets that replies come in."""
    for text in (secret, secret.replace(" ", "+")):
        for charset in ("utf-8", "latin-1", "utf-16-le", "utf-16-be"):
            with suppress(UnicodeError):
                yield text.encode(charset)
