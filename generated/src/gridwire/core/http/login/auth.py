"""Credentials that any API may take. None shows its secret in a repr."""

from __future__ import annotations

import base64
import json
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal, Protocol, TypeVar
from urllib.parse import quote, urlencode

from ...errors import AuthenticationError, ReplyError, UsageError
from ..flow import Flow
from ..operations.operation import Call, Failures, unreadable
from ..wire import Headers, Request, Response

T = TypeVar("T")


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
        """Called anew for each attempt."""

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
        """Whether the reply looks like the end of the token. It need not be a proof."""
        if isinstance(error, AuthenticationError):
            return error.status != 403
        return 300 <= error.status < 400 and error.status != 304  # To a sign-in page, most likely.

    def log_out(self, session: LoginSession, token: str) -> Flow[None]:
        """Called when the client is closed."""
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
    """A bearer token that you obtained elsewhere."""

    token: str = field(repr=False)

    def sign(self, request: Request) -> Request:
        return request.with_headers({"Authorization": f"Bearer {self.token}"})

    def secrets(self) -> Sequence[str]:
        return (self.token,)


@dataclass(frozen=True)
class ApiKeyAuth(Auth):
    """A key in the header, query parameter or cookie called `name`."""

    key: str = field(repr=False)
    name: str
    location: Literal["header", "query", "cookie"] = "header"

    def sign(self, request: Request) -> Request:
        if self.location == "header":
            return request.with_headers({self.name: self.key})
        if self.location == "cookie":
            return with_cookie(request, self.name, self.key)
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
class OAuth2ClientCredentials(Login):
    """OAuth2's client credentials grant. The token is renewed before it expires."""

    token_url: str
    client_id: str
    client_secret: str = field(repr=False)
    scopes: Sequence[str] = ()

    def log_in(self, session: LoginSession) -> Flow[Token]:
        form = {"grant_type": "client_credentials"}
        if self.scopes:
            form["scope"] = self.scopes if isinstance(self.scopes, str) else " ".join(self.scopes)
        headers = Headers(
            {
                "Authorization": f"Basic {self._credentials()}",
                "Content-Type": "application/x-www-form-urlencoded",
                "Accept": "application/json",
            }
        )
        request = Request("POST", self.token_url, headers, urlencode(form).encode())
        return (yield from session.send_for_login("the OAuth2 login", request, _read_token))

    def sign(self, request: Request, token: str) -> Request:
        return BearerAuth(token).sign(request)

    def secrets(self) -> Sequence[str]:
        return self.client_secret, self._credentials()

    def _credentials(self) -> str:
        return _basic(quote(self.client_id, safe=""), quote(self.client_secret, safe=""))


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


def _read_token(response: Response) -> Token:
    token, reply = read_login_reply("the OAuth2 login", response, "access_token")
    seconds = str(reply.get("expires_in", ""))
    # Early, so that a token does not lapse on its way.
    return Token(token, lifetime=0.9 * float(seconds) if seconds.isdecimal() else None)
