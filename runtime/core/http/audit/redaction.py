"""Blanks passwords, tokens and keys in what is shown to audit hooks and in exceptions."""

from __future__ import annotations

import gzip
import html
import json
import re
from base64 import b64decode
from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from urllib.parse import quote, unquote, unquote_plus

from ...errors import Error, Fault, InvalidMessage, ReplyError, UnreadableReply
from ...model import JsonModel, XmlModel, walk
from ...secrecy import BLANK, blanked, is_credential_header, places
from ..operations.operation import excerpt
from ..wire import Headers, Request, Response, response_in, uncompressed
from . import escapes

# A shorter secret is blanked only where it belongs: elsewhere it may well be an ordinary word.
_SHORTEST_SOUGHT = 6
_SHORTEST_SESSION_COOKIE = 16
# A signed link, as in a redirect to a download, lets anyone who has it in.
_LINK_SIGNATURES = (
    "sig",
    "Signature",
    "X-Amz-Signature",
    "X-Amz-Security-Token",
    "X-Goog-Signature",
)
_OVERLAP = 2**14
_JSON_STRING = re.compile(r'("(?:[^"\\]|\\.)*+")(\s*:)?')


class Redactor:
    def __init__(
        self,
        declared: Collection[str],
        secrets: Iterable[str],
        request: Request,
        arguments: Collection[str] = (),
    ) -> None:
        """What `request` has under a secret name is sought along with `secrets`.

        `declared` are the API's secret names: a member's alone, a parameter's as "query key".
        `arguments` are the secrets that may stand in the path, where they have no name.
        """
        self._members = [name for name in declared if not name.startswith("query ")]
        self._in_urls = [name.removeprefix("query ") for name in declared]
        self._in_headers = {re.sub("^(header|cookie) ", "", name).lower() for name in declared}
        self._in_path = {quote(text, safe=":") for text in arguments}
        self._secrets: set[bytes] = set()
        self._add_secrets([*secrets, *arguments])
        own = [
            *self._secrets_in_headers(request.headers),
            *_secrets_in(request.url.encode(errors="replace"), self._in_urls),
        ]
        self._add_secrets(own)
        self._body = self._readable_body(request)
        own += _secrets_in(self._body, self._members)
        self._add_secrets(own)
        self.request_has_secrets = any(own) or any(arguments)

    def _add_secrets(self, secrets: Iterable[str]) -> None:
        for secret in secrets:
            for text in (secret, " ".join(secret.split())):  # The second is how an excerpt has it.
                if len(text) >= _SHORTEST_SOUGHT and text != BLANK:
                    self._secrets.update(_spellings(text))

    def _is_secret_header(self, name: str) -> bool:
        return name.lower() in self._in_headers or is_credential_header(name)

    def _secrets_in_headers(self, headers: Mapping[str, str]) -> Iterator[str]:
        for name, value in headers.items():
            if name.lower() == "cookie":
                for cookie, _, text in (pair.strip().partition("=") for pair in value.split(";")):
                    if self._is_secret_header(cookie) or len(text) >= _SHORTEST_SESSION_COOKIE:
                        yield from (text, unquote(text))
            if self._is_secret_header(name):
                yield from credentials_in(value)

    def _readable_body(self, request: Request) -> bytes:
        """The plain body. A compressed one without secrets may be huge, and comes back empty."""
        if not (coding := request.headers.get("Content-Encoding")):
            return request.body
        window = b""
        try:
            for piece in uncompressed(request.body, coding):
                window = window[-_OVERLAP:] + piece
                if self.body(window) != window:
                    return b"".join(uncompressed(request.body, coding))
        except ValueError:  # The header is wrong, so it may be plain text.
            return request.body if self.body(request.body) != request.body else b""
        return b""

    def text(self, text: str) -> str:
        data = text.encode(errors="replace")
        shown = self._without_secrets(data)
        return text if shown is data else shown.decode(errors="replace")

    def body(self, body: bytes) -> bytes:
        return self._without_secrets(blanked(body, self._members))

    def url(self, url: str) -> str:
        url = re.sub(
            r"(?<=/)[^/?]+", lambda part: BLANK if part[0] in self._in_path else part[0], url
        )
        names = [*self._in_urls, *_LINK_SIGNATURES]
        return self.text(blanked(url.encode(errors="replace"), names).decode())

    def _without_secrets(self, data: bytes) -> bytes:
        kept, done = [], 0
        for start, end in sorted(escapes.find(data, self._secrets)):
            if start >= done:
                kept.append(data[done:start])
            done = max(done, end)
        return BLANK.encode().join([*kept, data[done:]]) if kept else data

    def headers(self, headers: Mapping[str, str]) -> Headers:
        return Headers(
            (name, BLANK if self._is_secret_header(name) else self.url(value))
            for name, value in headers.items()
        )

    def request(self, request: Request) -> Request:
        """`request` has the body of the one that the redactor was made for."""
        headers, body = self.headers(request.headers), self.body(self._body)
        if "Content-Encoding" in headers and body:
            headers, body = headers | {"Content-Encoding": "gzip"}, gzip.compress(body, 1, mtime=0)
        return replace(
            request, url=self.url(request.url), headers=headers, body=body or request.body
        )

    def response(self, response: Response) -> Response:
        headers, body = self.headers(response.headers), self.body(response.body)
        return replace(response, headers=headers, body=body)

    def scrub(self, error: Error) -> None:
        """Blank an error in place: operators quote the credentials that they refuse."""
        text = str(error)
        if isinstance(error, ReplyError) and (link := Headers(error.headers).get("Location")):
            text = text.replace(link, self.url(link))
        error.args = (self._message(text, error),)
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
        self._add_secrets(_secrets_in(body, self._members))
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


def credentials_in(header: str) -> Iterator[str]:
    """A header's value, the token after a word such as Bearer, and the password in Basic."""
    scheme, _, token = header.partition(" ")
    yield from (header, token)
    if scheme.lower() == "basic":
        with suppress(ValueError):
            yield b64decode(token).decode().partition(":")[2]


def _secrets_in(body: bytes, declared: Collection[str]) -> Iterator[str]:
    for start, end, _ in places(body, declared):
        whole = body[start:end].decode(errors="replace")
        texts = [whole]
        if whole.startswith(("[", "{")):
            texts += [text[1:-1] for text, is_name in _JSON_STRING.findall(whole) if not is_name]
        elif "<" in whole:
            texts += map(str.strip, re.split(r"<!\[CDATA\[|\]\]>|<[^<>]*>", whole))
        for text in texts:
            yield from (html.unescape(text), unquote(text), unquote_plus(text))
            with suppress(ValueError):
                yield json.loads(f'"{text}"')


def _spellings(secret: str) -> Iterator[bytes]:
    """A secret's bytes, plain and as a form has them, in each charset that replies come in."""
    for text in (secret, secret.replace(" ", "+")):
        for charset in ("utf-8", "latin-1", "utf-16-le", "utf-16-be"):
            with suppress(UnicodeError):
                yield text.encode(charset)
