"""Who is calling: Basic credentials, or the cookie of a single sign-on."""

from __future__ import annotations

import secrets
from datetime import datetime, timedelta

from ...core.http.wire import Response
from ...core.sandbox.clock import Clock
from ...core.sandbox.operator import Received, basic_credentials, json_reply
from . import seed
from .records import User

_COOKIES = ("pjmauth", "pjmauthtrain")
_IDLE_LIMIT = timedelta(minutes=30)


class Logins:
    def __init__(self, clock: Clock) -> None:
        self.users = dict(seed.USERS)
        self._clock = clock
        self._sessions: dict[str, tuple[str, datetime]] = {}
        """By token: the user's name, and when the token was last used."""

    def caller(self, request: Received) -> User | None:
        if credentials := basic_credentials(request):
            return self._user(*credentials)
        token, now = _token(request), self._clock.now()
        if token not in self._sessions:
            return None
        name, last_used = self._sessions.pop(token)
        if now - last_used >= _IDLE_LIMIT:
            return None
        self._sessions[token] = (name, now)
        return self.users[name]

    def log_in(self, request: Received) -> Response:
        name = request.headers.get("X-OpenAM-Username", "")
        if self._user(name, request.headers.get("X-OpenAM-Password", "")) is None:
            return _unauthorized("Authentication Failed")
        token = secrets.token_urlsafe()
        self._sessions[token] = (name, self._clock.now())
        return json_reply(200, {"tokenId": token, "successUrl": "/access/console", "realm": "/"})

    def log_out(self, request: Received) -> Response:
        if self._sessions.pop(_token(request), None) is None:
            return _unauthorized("No such session")
        return json_reply(200, {"result": "Successfully logged out"})

    def _user(self, name: str, password: str) -> User | None:
        user = self.users.get(name)
        return user if user and user.password == password else None


def _unauthorized(message: str) -> Response:
    return json_reply(401, {"code": 401, "reason": "Unauthorized", "message": message})


def _token(request: Received) -> str:
    pairs = (part.strip().partition("=") for part in request.headers.get("Cookie", "").split(";"))
    return next((value for name, _, value in pairs if name in _COOKIES), "")
