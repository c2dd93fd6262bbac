"""Users, their roles and their tokens (section 2.1)."""

from __future__ import annotations

import secrets
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime

from ...core.sandbox.operator import DEMO
from .. import models
from ..handwritten.codes import ErrorCode
from ..handwritten.login import IDLE_LIMIT
from .refusals import Refusal, problem
from .shapes import login_reply

PARTICIPANT = "EXAMPLEPOWER"
OTHER_PARTICIPANT = "OTHERPOWER"

_ACTING_ROLES = (models.AccessRole.API, models.AccessRole.OPERATOR)


@dataclass(frozen=True)
class User:
    name: str
    password: str
    roles: Mapping[str, models.AccessRole]
    """By participant."""
    is_enabled: bool = True

    def may_act_on(self, instruction: models.DispatchInstruction) -> bool:
        return self.roles.get(instruction.participant_name or "") in _ACTING_ROLES


_USERS = (
    User(DEMO, DEMO, {PARTICIPANT: models.AccessRole.API}),
    User("operator", DEMO, {PARTICIPANT: models.AccessRole.OPERATOR}),
    User("viewer", DEMO, {PARTICIPANT: models.AccessRole.VIEWER}),
    User("other", DEMO, {OTHER_PARTICIPANT: models.AccessRole.API}),
    User("unassigned", DEMO, {}),
    User("disabled", DEMO, {}, is_enabled=False),
)


class Accounts:
    def __init__(self) -> None:
        self.users = {user.name: user for user in _USERS}
        self.sessions: dict[str, tuple[str, datetime]] = {}
        """The user's name and the time of last use, by token."""

    def log_in(self, request: models.LoginRequest, now: datetime) -> models.LoginResponse:
        user = self.users.get(request.username)
        if user is None or user.password != request.password:
            raise Refusal(problem(ErrorCode.INVALID_CREDENTIALS))
        if not user.is_enabled:
            raise Refusal(problem(ErrorCode.AUTHORIZATION_FAILED, f"user {user.name}"))
        if not user.roles:
            raise Refusal(problem(ErrorCode.PERMISSIONS_MISSING))
        token = secrets.token_hex(16)
        self.sessions[token] = (user.name, now)
        return login_reply(token, user.roles)

    def user_of(self, tokens: list[str], now: datetime) -> User:
        """Whose request this is, given the tokens in its header."""
        if len(tokens) != 1:
            raise _unauthorized(f"a request with {len(tokens)} tokens in its SOAP header")
        if tokens[0] not in self.sessions:
            raise _unauthorized("an unknown token")
        name, last_used = self.sessions[tokens[0]]
        if now - last_used >= IDLE_LIMIT:
            raise _unauthorized(f"user {name}, whose token has expired")
        self.sessions[tokens[0]] = (name, now)
        return self.users[name]


def _unauthorized(subject: str) -> Refusal:
    return Refusal(problem(ErrorCode.AUTHORIZATION_FAILED, subject))
