"""Users, their roles and their tokens (section 2.1)."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

from ...core.model import XmlMessage
from ...core.sandbox.logins import Tokens
from ...core.sandbox.operator import DEMO, Clock
from ...core.xml.parsing import parse
from .. import models
from ..handwritten.codes import ErrorCode
from ..handwritten.login import IDLE_LIMIT
from ..handwritten.shapes import token_header
from .refusals import fault, problem
from .shapes import login_reply

PARTICIPANT = "EXAMPLEPOWER"
OTHER_PARTICIPANT = "OTHERPOWER"

_ACTING_ROLES = (models.AccessRole.API, models.AccessRole.OPERATOR)


@dataclass(frozen=True)
class User:
    name: str
    password: str
    roles: Mapping[str, models.AccessRole]
    """The user's role for each participant."""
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
    def __init__(self, clock: Clock) -> None:
        self.users = {user.name: user for user in _USERS}
        self.tokens = Tokens(clock, IDLE_LIMIT, renewed_by_use=True)

    def log_in(self, request: models.LoginRequest) -> models.LoginResponse:
        user = self.users.get(request.username)
        if user is None or user.password != request.password:
            raise fault(problem(ErrorCode.INVALID_CREDENTIALS))
        if not user.is_enabled:
            raise fault(problem(ErrorCode.AUTHORIZATION_FAILED, f"user {user.name}"))
        if not user.roles:
            raise fault(problem(ErrorCode.PERMISSIONS_MISSING))
        return login_reply(self.tokens.issue(user.name), user.roles)

    def user_of(self, message: XmlMessage) -> User:
        """Whose request this is, by the token in its SOAP header."""
        tag = parse(token_header("any").xml.encode()).tag
        headers = [parse(header.xml.encode()) for header in message.soap_headers]
        tokens = [(header.text or "").strip() for header in headers if header.tag == tag]
        if len(tokens) != 1:
            subject = f"a request with {len(tokens)} tokens in its SOAP header"
            raise fault(problem(ErrorCode.AUTHORIZATION_FAILED, subject))
        name = self.tokens.user_of(tokens[0])
        if name is None:
            raise fault(problem(ErrorCode.AUTHORIZATION_FAILED, "an unknown or expired token"))
        return self.users[name]
