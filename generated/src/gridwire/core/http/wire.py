"""Requests and responses as plain values. Their reprs show no query, header or body."""

from __future__ import annotations

import re
import zlib
from collections.abc import ItemsView, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime
from importlib import import_module

from ..errors import Error, ReplyError

_PAGE = re.compile(rb"\W{0,200}<(?:html|!doctype html)", re.IGNORECASE)
_SPENT_QUOTA = r"\b(?:r|remaining)=0 *[;,] *(?:t|reset)=([0-9]+)"
_EPOCH_SECONDS = 10**9
"""A larger number is no wait, but a time since 1970, in seconds or milliseconds."""

_PIECE = 2**16


class Headers(Mapping[str, str]):
    """Header fields, found by name in any case."""

    def __init__(self, fields: Mapping[str, str] | Iterable[tuple[str, str]] = ()) -> None:
        pairs = fields.items() if isinstance(fields, Mapping) else fields
        self._fields = {name.lower(): (name, value) for name, value in pairs}

    def __getitem__(self, name: str) -> str:
        return self._fields[name.lower()][1]

    def __iter__(self) -> Iterator[str]:
        return (name for name, _ in self._fields.values())

    def __len__(self) -> int:
        return len(self._fields)

    def items(self) -> ItemsView[str, str]:
        return dict(self._fields.values()).items()

    def __or__(self, other: Mapping[str, str]) -> Headers:
        return Headers([*self.items(), *other.items()])

    def __repr__(self) -> str:
        return f"<Headers {', '.join(self)}>"


@dataclass(frozen=True, slots=True)
class Request:
    method: str
    url: str
    headers: Headers = field(default_factory=Headers, repr=False)
    body: bytes = field(default=b"", repr=False)

    def __repr__(self) -> str:
        """A path or a query may hold a secret, so only the server is shown."""
        server = "/".join(self.url.partition("?")[0].split("/")[:3])
        return f"Request(method={self.method!r}, url={server + '/...'!r})"

    def with_headers(self, headers: Mapping[str, str]) -> Request:
        return replace(self, headers=self.headers | headers) if headers else self


@dataclass(frozen=True, slots=True)
class Response:
    status: int
    headers: Headers = field(default_factory=Headers, repr=False)
    body: bytes = field(default=b"", repr=False)
    """The body, already decompressed."""

    @property
    def media_type(self) -> str:
        return self.headers.get("Content-Type", "")

    @property
    def is_success(self) -> bool:
        return 200 <= self.status < 300

    @property
    def is_web_page(self) -> bool:
        return "html" in self.media_type or bool(_PAGE.match(self.body))


@dataclass(frozen=True, slots=True)
class StreamedResponse(Response):
    """A response whose items went to the caller as they came. `body` is the rest."""

    items: int = 0


@dataclass(frozen=True, slots=True)
class Redirect:
    """The result of a call that the schema lets end in a redirect. It has not been followed."""

    status: int
    location: str = field(repr=False)
    """The address as the server gave it. It may be relative, and may hold a signature."""


@dataclass(frozen=True, slots=True)
class Exchange:
    """One request and what came of it, with passwords, tokens and keys blanked."""

    operation: str
    request: Request
    response: Response | None
    error: Error | None
    """Why there is no response."""
    started: datetime
    seconds: float


def response_in(error: ReplyError) -> Response:
    return Response(error.status, Headers(error.headers), error.body)


def retry_after(headers: Mapping[str, str]) -> float | None:
    """The seconds that a refusal asks for, in Retry-After or else in its quota's headers."""
    asked = _seconds_until(headers.get("Retry-After", ""))
    return until_quota_renews(headers, was_refused=True) if asked is None else asked


def until_quota_renews(headers: Mapping[str, str], *, was_refused: bool = False) -> float | None:
    """The seconds until a spent quota is renewed. None while some is left."""
    for prefix in ("RateLimit", "X-RateLimit", "X-Rate-Limit"):
        left = headers.get(f"{prefix}-Remaining", "0" if was_refused else "")
        if left == "0" and (reset := headers.get(f"{prefix}-Reset")):
            seconds = _seconds_until(reset)
            if seconds is None or seconds < _EPOCH_SECONDS:
                return seconds
            moment = seconds if seconds < 1000 * _EPOCH_SECONDS else seconds / 1000
            return max(0.0, moment - datetime.now(UTC).timestamp())
    waits = re.findall(_SPENT_QUOTA, headers.get("RateLimit", ""))
    return max(map(float, waits), default=None)


def _seconds_until(text: str) -> float | None:
    if re.fullmatch(r"[0-9]+(\.[0-9]+)?", text.strip()):
        return float(text)
    try:
        from email.utils import parsedate_to_datetime  # slow to import, and seldom needed

        moment = datetime.fromisoformat(text) if text[4:5] == "-" else parsedate_to_datetime(text)
    except (ValueError, OverflowError):
        return None
    moment = moment if moment.tzinfo else moment.replace(tzinfo=UTC)
    return max(0.0, (moment - datetime.now(UTC)).total_seconds())


def uncompressed(body: bytes, coding: str | None) -> Iterator[bytes]:
    """Undoes a request's Content-Encoding in pieces, since an upload may be too large to hold."""
    if coding in (None, "identity"):
        yield body
        return
    try:
        if coding == "br":
            decompress = import_module("brotli").Decompressor().process
        else:
            decompress = zlib.decompressobj(wbits=32 + zlib.MAX_WBITS).decompress
        for start in range(0, len(body), _PIECE):
            yield decompress(body[start : start + _PIECE])
    except Exception:  # brotli's errors cannot be named where it is not installed.
        raise ValueError(f"its Content-Encoding, {coding}, could not be undone") from None
