"""Logging in, and sending the token (section 2.1)."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass, field, replace
from datetime import timedelta

from ...core.http.calls.session import Session
from ...core.http.flow import Flow
from ...core.http.login.auth import Login, Token
from ...core.http.operations.operation import Call
from ...core.http.wire import Request
from ...core.xml.soap import with_header
from .. import _operations as operations
from .. import models
from .shapes import TOKEN_HEADER, token_header

IDLE_LIMIT = timedelta(minutes=15)
"""How long a token lasts without use."""

_MARGIN = timedelta(minutes=1)


@dataclass(frozen=True)
class PasswordLogin(Login):
    """An IESO account. The client logs in when it has to, and sends the token with each call."""

    user: str
    password: str = field(repr=False)
    _: KW_ONLY
    http_header: bool = False
    """Send the token as an HTTP header as well as in the SOAP header."""

    def log_in(self, session: Session) -> Flow[Token]:
        reply = yield from log_in(
            session, models.LoginRequest(username=self.user, password=self.password)
        )
        return Token(reply.auth_token, idle_limit=(IDLE_LIMIT - _MARGIN).total_seconds())

    def sign(self, request: Request, token: str) -> Request:
        signed = replace(request, body=with_header(request.body, token_header(token)))
        return signed.with_headers({TOKEN_HEADER: token}) if self.http_header else signed

    def secrets(self) -> Sequence[str]:
        return (self.password,)


def log_in(session: Session, request: models.LoginRequest) -> Flow[models.LoginResponse]:
    reply, _ = yield from session.exchange(Call(operations.LOGIN, {"body": request}), signed=False)
    return reply
