"""Credentials that any API may take. None shows its secret in a repr."""

from __future__ import annotations

import base64
import json
import re
from abc import ABC, abstractmethod
from collections.abc import Awaitable, Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field, replace
from typing import Any, Literal, Protocol, TypeAlias, TypeVar, cast
from urllib.parse import parse_qsl, quote, urlencode

from ...errors import AuthenticationError, ReplyError, UsageError
from ...secrecy import is_credential_header
from ..flow import Flow
from ..operations.operation import Call, Failures, unreadable
from ..wire import Headers, Request, Response

T = TypeVar("T")

_OAUTH2 = "the OAuth2 login"


class LoginSession(Protocol):
    """How a login makes its own requests, within the deadline of the call that needs it."""

    def send_for_login(
        self, name: str, request: Request, read: Callable[[Response], T], *, once: bool = False
    ) -> Flow[T]:
        """Talk to a login service that is not part of the API."""

    def exchange(self, call: Call[T], *, signed: bool) -> Flow[tuple[T, Response]]:
        """Call one of the API's operations."""


class Auth(ABC):
    """Credentials that go with each request as they are."""

    @abstractmethod
    def sign(self, request: Request) -> Request:
        """Adds the credentials to a request. It is called anew for each attempt."""

    @abstractmethod
    def secrets(self) -> Sequence[str]:
        """The texts to blank wherever they turn up."""


@dataclass(frozen=True, slots=True)
class Token:
    value: str = field(repr=False)
    lifetime: float | None = None
    """Seconds from the login after which it is renewed."""
    idle_limit: float | None = None
    """Seconds without a call after which it is renewed."""


class Login(ABC):
    """Credentials that are first exchanged for a token. The client keeps and renews it."""

    @abstractmethod
    def log_in(self, session: LoginSession) -> Flow[Token]: ...

    @abstractmethod
    def sign(self, request: Request, token: str) -> Request: ...

    @abstractmethod
    def secrets(self) -> Sequence[str]:
        """The texts to blank wherever they turn up."""

    def is_refusal(self, error: ReplyError) -> bool:
        """Whether a reply suggests that the token is no longer valid."""
        if isinstance(error, AuthenticationError):
            return error.status != 403
        return 300 <= error.status < 400 and error.status != 304  # To a sign-in page, most likely.

    def log_out(self, session: LoginSession, token: str) -> Flow[None]:
        """Ends the token's session, when the client is closed."""
        yield from ()


def _basic(user: str, password: str) -> str:
    return base64.b64encode(f"{user}:{password}".encode()).decode()


@dataclass(frozen=True)
class BasicAuth(Auth):
    """HTTP Basic authentication."""

    user: str
    password: str = field(repr=False)

    def __post_init__(self) -> None:
        if ":" in self.user:
            raise UsageError("a user name for Basic authentication cannot hold a colon")

    def sign(self, request: Request) -> Request:
        return request.with_headers({"Authorization": f"Basic {_basic(self.user, self.password)}"})

    def secrets(self) -> Sequence[str]:
        return self.password, _basic(self.user, self.password)


@dataclass(frozen=True)
class BearerAuth(Auth):
    """A bearer token that you obtained elsewhere, or a function that gives the current one.

    The function is called before each request. For `AsyncClient` it may be async.
    """

    token: str | Callable[[], str | Awaitable[str]] = field(repr=False)

    def sign(self, request: Request) -> Request:
        return request.with_headers({"Authorization": f"Bearer {self.token}"})

    def secrets(self) -> Sequence[str]:
        return () if callable(self.token) else (self.token,)


@dataclass(frozen=True)
class ApiKeyAuth(Auth):
    """A key in the header, query parameter or cookie called `name`, or where the schema says."""

    key: str = field(repr=False)
    name: str = ""
    location: Literal["header", "query", "cookie"] = "header"

    def placed(self, places: Sequence[str]) -> ApiKeyAuth:
        """The key, named as in the schema's `places`. A header is preferred, as URLs get logged."""
        if self.location not in ("header", "query", "cookie"):
            raise UsageError('the location of an API key must be "header", "query" or "cookie"')
        if self.name:
            return self
        fitting = [place for place in places if place.startswith(self.location)]
        if not fitting and self.location == "header":
            fitting = list(places)
        if len(fitting) != 1:
            known = " and ".join(places) or "no API key"
            raise UsageError(f"the API key needs a name and a location: the schema has {known}")
        location, _, name = fitting[0].partition(" ")
        return replace(self, name=name, location=cast(Any, location))

    def sign(self, request: Request) -> Request:
        if self.location == "header":
            return request.with_headers({self.name: self.key})
        if self.location == "cookie":
            return with_cookie(request, self.name, self.key)
        if (self.name, self.key) in parse_qsl(request.url.partition("?")[2]):
            return request  # A server's link to its next page may repeat the key.
        query = urlencode({self.name: self.key}, quote_via=quote)
        return replace(request, url=f"{request.url}{'&' if '?' in request.url else '?'}{query}")

    def secrets(self) -> Sequence[str]:
        return (self.key,)


def with_cookie(request: Request, name: str, value: str) -> Request:
    if ";" in value:
        raise UsageError(f"the value of the cookie {name} cannot hold a semicolon")
    cookies = [request.headers.get("Cookie"), f"{name}={value}"]
    return request.with_headers({"Cookie": "; ".join(filter(None, cookies))})


@dataclass(frozen=True)
class _OAuth2(Login):
    token_url: str
    _: KW_ONLY
    fields: Mapping[str, str] | None = field(default=None, repr=False, hash=False)
    """Further fields of the token request's form, such as `audience`."""
    secret_in: Literal["header", "body"] = "header"
    """Where the client's id and secret go."""
    token: str = field(default="access_token", metadata={"setting": "token_member"})
    """The member of the reply that holds the token."""

    def __post_init__(self) -> None:
        if self.secret_in not in ("header", "body"):
            raise UsageError('secret_in must be "header" or "body"')
        fields = self.fields or {}
        if not isinstance(fields, Mapping) or not all(isinstance(v, str) for v in fields.values()):
            raise UsageError("fields must be a dict of texts")

    def sign(self, request: Request, token: str) -> Request:
        return BearerAuth(token).sign(request)

    def _request_token(
        self, session: LoginSession, grant: Mapping[str, str], client: _Client
    ) -> Flow[Token]:
        form, scopes = dict(grant), client.scopes
        if scopes:
            form["scope"] = scopes if isinstance(scopes, str) else " ".join(scopes)
        headers = {
            "Content-Type": "application/x-www-form-urlencoded",
            "Accept": "application/json",
        }
        if client.client_secret and self.secret_in == "header":
            headers["Authorization"] = f"Basic {_client_basic(client)}"
        else:
            identity = {"client_id": client.client_id, "client_secret": client.client_secret}
            form |= {name: value for name, value in identity.items() if value}
        body = urlencode({**form, **(self.fields or {})}).encode()
        request = Request("POST", self.token_url, Headers(headers), body)
        return (yield from session.send_for_login(_OAUTH2, request, self._read_token))

    def _read_token(self, response: Response) -> Token:
        token, reply = read_login_reply(_OAUTH2, response, self.token)
        seconds = re.fullmatch(r"\d+(\.\d+)?", str(reply.get("expires_in")))
        # Early, so that a token does not lapse on its way.
        return Token(token, lifetime=0.9 * float(seconds[0]) if seconds else None)

    def _secrets(self, client: _Client) -> list[str]:
        fields = (self.fields or {}).items()
        found = [
            v for name, v in fields if is_credential_header(name) or name.endswith("assertion")
        ]
        return [*found, client.client_secret, _client_basic(client)]


@dataclass(frozen=True)
class OAuth2ClientCredentials(_OAuth2):
    """OAuth2's client credentials grant. The token is renewed before it expires."""

    client_id: str
    client_secret: str = field(repr=False)
    scopes: Sequence[str] = ()

    def log_in(self, session: LoginSession) -> Flow[Token]:
        return self._request_token(session, {"grant_type": "client_credentials"}, self)

    def secrets(self) -> Sequence[str]:
        return self._secrets(self)


@dataclass(frozen=True)
class OAuth2Password(_OAuth2):
    """OAuth2's password grant. The token is renewed before it expires."""

    user: str
    password: str = field(repr=False)
    _: KW_ONLY
    client_id: str = ""
    client_secret: str = field(default="", repr=False)
    scopes: Sequence[str] = ()

    def log_in(self, session: LoginSession) -> Flow[Token]:
        grant = {"grant_type": "password", "username": self.user, "password": self.password}
        return self._request_token(session, grant, self)

    def secrets(self) -> Sequence[str]:
        return self.password, *self._secrets(self)


_Client: TypeAlias = OAuth2ClientCredentials | OAuth2Password


def _client_basic(client: _Client) -> str:
    return _basic(quote(str(client.client_id), safe=""), quote(str(client.client_secret), safe=""))


def read_login_reply(name: str, response: Response, member: str) -> tuple[str, dict[str, object]]:
    """The token in a login's JSON reply, and the whole reply."""
    if response.status == 400:
        raise Failures().build(AuthenticationError, name, response, None)
    if not response.is_success:
        raise Failures().error(name, response)
    try:
        reply = json.loads(response.body)
    except (ValueError, RecursionError):
        reply = None
    token = reply.get(member) if isinstance(reply, dict) else None
    if not isinstance(token, str) or not token:
        # Without the body, which may hold the token under another name.
        raise unreadable(name, replace(response, body=b""), f"it has no {member}")
    return token, reply
