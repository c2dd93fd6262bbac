"""Logging in, and sending the token (section 2.1)."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass, field, replace
from datetime import timedelta

from ... import ReplyError, Request, SoapError
from ...extend import Flow, Login, LoginSession, Session, Token, with_header
from .. import _operations as operations
from .. import models
from .codes import ErrorCode
from .shapes import TOKEN_HEADER, token_header

IDLE_LIMIT = timedelta(minutes=15)
"""How long a token lasts without use."""

_MARGIN = timedelta(minutes=1)
_RULE_CODES = [code for code in ErrorCode if code != ErrorCode.SYSTEM_ERROR]


@dataclass(frozen=True)
class PasswordLogin(Login):
    """An IESO account. The client logs in when it has to, and sends the token with each call."""

    user: str
    password: str = field(repr=False)
    _: KW_ONLY
    http_header: bool = False
    """Send the token as an HTTP header as well as in the SOAP header."""

    def log_in(self, session: LoginSession) -> Flow[Token]:
        request = models.LoginRequest(username=self.user, password=self.password)
        reply, _ = yield from session.exchange(operations.LOGIN.call(body=request), signed=False)
        return _token_in(reply)

    def is_refusal(self, error: ReplyError) -> bool:
        """The guide has no code for a dead token, so any fault but a rule's may mean one."""
        is_unexplained = isinstance(error, SoapError) and not breaks_a_rule(error)
        return is_unexplained or super().is_refusal(error)

    def sign(self, request: Request, token: str) -> Request:
        signed = replace(request, body=with_header(request.body, token_header(token)))
        return signed.with_headers({TOKEN_HEADER: token}) if self.http_header else signed

    def secrets(self) -> Sequence[str]:
        return (self.password,)


def log_in(session: Session, request: models.LoginRequest) -> Flow[models.LoginResponse]:
    """The token replaces the client's, unless that would make it act as another user."""
    reply, _ = yield from session.exchange(operations.LOGIN.call(body=request), signed=False)
    auth = session.auth.login
    if isinstance(auth, PasswordLogin) and auth.user.casefold() == request.username.casefold():
        session.keep_token(_token_in(reply))
    return reply


def breaks_a_rule(error: ReplyError) -> bool:
    """Whether all its codes are those of the guide's rules for a request."""
    return bool(error.codes) and all(code in _RULE_CODES for code in error.codes)


def _token_in(reply: models.LoginResponse) -> Token:
    return Token(reply.auth_token, idle_limit=(IDLE_LIMIT - _MARGIN).total_seconds())
