"""One client's login, shared by all its threads or tasks."""

from __future__ import annotations

import os
import re
import time
from collections.abc import Callable
from copy import copy
from typing import cast

from ...errors import Error, RateLimited, ReplyError, UnreadableReply
from ..flow import Deadline, Exclusively, Flow, ForgetCookies, NeverSent
from ..wire import response_in
from .auth import Token

_ABOUT_LOGINS = re.compile(r"token|session|authenticat|\b(?:log|sign)(?:ged|ed)?.?[io]n\b", re.I)


class TokenCache:
    def __init__(self, log_in: Callable[[Deadline], Flow[Token]]) -> None:
        self._log_in = log_in
        self._token: Token | None = None
        self._process = 0
        self._issued = self._used = 0.0
        self._has_worked = True
        self._failed_calls = 0
        self._logins = 0
        self._failure: Error | None = None

    @property
    def token(self) -> Token | None:
        """This process's token. A fork logs in anew, so that its logout ends no other's session."""
        return self._token if self._process == os.getpid() else None

    def current(self, deadline: Deadline) -> Flow[Token]:
        """A token that should work, after logging in if need be."""
        token = self._fresh_token()
        if token is None:
            token = cast(Token, (yield Exclusively(self._renew(self._logins, deadline), deadline)))
        return token

    def keep(self, token: Token, issued: float) -> None:
        self._issued = self._used = issued
        self._has_worked, self._failed_calls, self._failure = False, 0, None
        self._token, self._process = token, os.getpid()

    def worked(self, token: Token, since: float) -> None:
        """Note that the operator took the token in a call that began at `since`."""
        if self._token is token:
            self._used = max(self._used, since)
            self._has_worked, self._failed_calls = True, 0

    def failed(self, token: Token, error: Error) -> None:
        """Counts a failed call, and drops the token after several: a refusal can take any form."""
        if self._token is token and (most := _failures_allowed(error)) is not None:
            self._failed_calls += 1
            if self._failed_calls > most:
                self.forget(token)

    def forget(self, token: Token) -> None:
        """Drop a refused token, unless another caller has already replaced it."""
        if self._token is token:
            self._token = None

    def _fresh_token(self) -> Token | None:
        token, now = self.token, time.monotonic()
        if token is None:
            return None
        is_old = token.lifetime is not None and now - self._issued >= token.lifetime
        is_idle = token.idle_limit is not None and now - self._used >= token.idle_limit
        return None if is_old or is_idle else token

    def _renew(self, logins_seen: int, deadline: Deadline) -> Flow[Token]:
        # Those who waited share a login's outcome: a wrong password, tried once for each of
        # them, would lock the account.
        if self._logins != logins_seen and self._failure is not None:
            raise copy(self._failure)  # Each caller adds its own traceback and notes.
        if token := self._fresh_token():
            return token
        if (self._token is None and not self._has_worked) or self._failure is not None:
            yield ForgetCookies()  # A new login did not help, so one of them may be what is dead.
        started = time.monotonic()
        try:
            token = yield from self._log_in(deadline)
        except Error as error:
            self._failure = copy(error)
            self._logins += 1
            raise
        self.keep(token, started)
        self._logins += 1
        return token


def _failures_allowed(error: Error) -> int | None:
    """How many failed calls in a row a token survives. None if this one is not its fault."""
    if isinstance(error, NeverSent | RateLimited):
        return None
    if not isinstance(error, ReplyError):
        return 1
    if error.status == 304 or (isinstance(error, UnreadableReply) and error.partial is not None):
        return None
    is_page = response_in(error).is_web_page
    if is_page or error.status == 403 or _ABOUT_LOGINS.search(" ".join(error.texts)):
        return 0
    return 1 if error.detail is None else 9
