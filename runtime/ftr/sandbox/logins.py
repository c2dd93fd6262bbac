"""The users, and which one is calling: by Basic credentials, or the cookie of a single sign-on."""

from __future__ import annotations

from dataclasses import dataclass
from datetime import timedelta
from typing import Literal, TypeAlias

from ...core.http.wire import Response
from ...core.sandbox.logins import Tokens, basic_credentials, json_reply
from ...core.sandbox.operator import DEMO, Clock, Received
from .refusals import refused

_COOKIES = ("pjmauth", "pjmauthtrain")
_IDLE_LIMIT = timedelta(minutes=30)


Permission: TypeAlias = Literal["public", "read", "write"]


@dataclass(frozen=True, slots=True)
class User:
    password: str
    participant: str
    permission: Permission

    @property
    def private_to(self) -> str | None:
        """The participant whose private data this user sees."""
        return None if self.permission == "public" else self.participant

    def require(self, permission: Literal["read", "write"]) -> None:
        if self.permission not in (permission, "write"):
            raise refused(f"User has no permission to {permission} private data")


_USERS = {
    DEMO: User(DEMO, "DEMO", "write"),
    "reader": User(DEMO, "DEMO", "read"),
    "public": User(DEMO, "DEMO", "public"),
    "alder": User(DEMO, "ALDER", "write"),
    "birch": User(DEMO, "BIRCH", "write"),
}


class Logins:
    def __init__(self, clock: Clock) -> None:
        self.users = dict(_USERS)
        self._sessions = Tokens(clock, _IDLE_LIMIT, renewed_by_use=True)

    def caller(self, request: Received) -> User | None:
        if credentials := basic_credentials(request):
            return self._user(*credentials)
        name = self._sessions.user_of(_token(request))
        return None if name is None else self.users[name]

    def log_in(self, request: Received) -> Response:
        name = request.headers.get("X-OpenAM-Username", "")
        if self._user(name, request.headers.get("X-OpenAM-Password", "")) is None:
            return _unauthorized("Authentication Failed")
        token = self._sessions.issue(name)
        return json_reply(200, {"tokenId": token, "successUrl": "/access/console", "realm": "/"})

    def log_out(self, request: Received) -> Response:
        if not self._sessions.revoke(_token(request)):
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
