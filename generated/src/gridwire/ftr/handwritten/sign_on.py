"""PJM's single sign-on, and the page that it shows to those who are not signed in."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass, field

from ... import Request, Response, UsageError
from ...extend import (
    Flow,
    Headers,
    Login,
    LoginSession,
    Token,
    check_url,
    read_login_reply,
    with_cookie,
)

_LOGIN = "the single sign-on"
_IDLE_SECONDS = 600
"""A guess on the short side: a submit that meets a lapsed session has an unknown outcome."""
_JSON = Headers({"Content-Type": "application/json"})

_SIGN_IN = re.compile(rb"\b(?:sign|log)[ -]?(?:in|on)\b|type\s*=\s*[\"']?password", re.IGNORECASE)


@dataclass(frozen=True)
class SingleSignOn(Login):
    """Logs in on the first call and whenever the session has lapsed, and out on closing."""

    url: str
    """The login's URL. It ends in `/authenticate/`, or for a certificate in `/pjmauthcert`."""
    user: str
    password: str = field(repr=False)
    _: KW_ONLY
    cookie: str = "pjmauth"
    """The training system's is `pjmauthtrain`."""

    def __post_init__(self) -> None:
        check_url(self.url, "the single sign-on's url")
        if not re.fullmatch(r"[\w.-]+", self.cookie, re.ASCII):
            raise UsageError("cookie must be a cookie's name, such as pjmauth")

    def log_in(self, session: LoginSession) -> Flow[Token]:
        headers = _JSON | {"X-OpenAM-Username": self.user, "X-OpenAM-Password": self.password}
        request = Request("POST", self.url, headers, b"{}")
        return (yield from session.send_for_login(_LOGIN, request, _read_token))

    def log_out(self, session: LoginSession, token: str) -> Flow[None]:
        if found := re.match(r"(https?://[^/]+.*?)/authenticate\b", self.url):
            request = self.sign(Request("POST", f"{found[1]}/logout", _JSON, b"{}"), token)
            yield from session.send_for_login("the logout", request, lambda _: None, once=True)

    def sign(self, request: Request, token: str) -> Request:
        return with_cookie(request, self.cookie, token)

    def secrets(self) -> Sequence[str]:
        return (self.password,)


def _read_token(response: Response) -> Token:
    token, _ = read_login_reply(_LOGIN, response, "tokenId")
    return Token(token, idle_limit=_IDLE_SECONDS)


def is_sign_in_page(response: Response) -> bool:
    """A guess, which never proves that a submit had no effect."""
    return response.is_web_page and bool(_SIGN_IN.search(response.body))
