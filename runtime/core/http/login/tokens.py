"""One client's login, shared by all its threads or tasks."""

from __future__ import annotations

import time
from collections.abc import Callable
from copy import copy
from typing import cast

from ...errors import Error
from ..flow import Exclusively, Flow
from .auth import Token


class TokenCache:
    def __init__(self, log_in: Callable[[], Flow[Token]]) -> None:
        self._log_in = log_in
        self.token: Token | None = None
        self._issued = self._used = 0.0
        self._logins = 0
        self._failure: Error | None = None

    def current(self) -> Flow[Token]:
        """A token that should work, after logging in if need be."""
        token = self._fresh_token()
        if token is None:
            token = cast(Token, (yield Exclusively(self._renew(self._logins))))
        return token

    def used(self, since: float) -> None:
        """Note that the operator took the token in a call that began at `since`."""
        self._used = max(self._used, since)

    def forget(self, token: Token) -> None:
        """Drop a refused token, unless another caller has already replaced it."""
        if self.token is token:
            self.token = None

    def _fresh_token(self) -> Token | None:
        token, now = self.token, time.monotonic()
        if token is None:
            return None
        is_old = token.lifetime is not None and now - self._issued >= token.lifetime
        is_idle = token.idle_limit is not None and now - self._used >= token.idle_limit
        return None if is_old or is_idle else token

    def _renew(self, logins_seen: int) -> Flow[Token]:
        # Those who waited share a login's outcome: a wrong password, tried once for each of
        # them, would lock the account.
        if self._logins != logins_seen and self._failure is not None:
            raise copy(self._failure)  # Each caller adds its own traceback and notes.
        if token := self._fresh_token():
            return token
        started = time.monotonic()
        try:
            token = yield from self._log_in()
        except Error as error:
            self._failure = copy(error)
            self._logins += 1
            raise
        self._issued = self._used = started
        self.token, self._failure = token, None
        self._logins += 1
        return token
