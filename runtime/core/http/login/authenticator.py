"""Signs one client's requests with all the credentials that it was given as `auth`."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from ...errors import UsageError
from ..flow import Flow, RunFunction
from ..wire import Request
from .auth import ApiKeyAuth, Auth, BearerAuth, Login, LoginSession, Token


class Authenticator:
    def __init__(self, auth: object, key_places: Sequence[str]) -> None:
        """`key_places` are where the schema puts its API keys, such as "header X-Key"."""
        given = auth if isinstance(auth, list | tuple) else [] if auth is None else [auth]
        self.all = [_prepared(each, key_places) for each in given]
        logins = [each for each in self.all if isinstance(each, Login)]
        if len(logins) > 1:
            raise UsageError("auth can hold only one login that gets a token")
        self.login = logins[0] if logins else None
        if not all(isinstance(secret, str) for secret in self.secrets()):
            raise UsageError("the password, token or key in auth must be a str")

    @property
    def user(self) -> str | None:
        return next(filter(None, (getattr(each, "user", None) for each in self.all)), None)

    def secrets(self) -> list[str]:
        return [secret for each in self.all for secret in each.secrets()]

    def sign(self, request: Request, token: Token | None) -> Request:
        unsigned = request.headers
        for each in self.all:
            before = request.headers
            if isinstance(each, Auth):
                request = each.sign(request)
            elif token:
                request = each.sign(request, token.value)
            for name, value in before.items() if before is not unsigned else ():
                is_replaced = value not in (unsigned.get(name), request.headers.get(name))
                if is_replaced and name.lower() != "cookie":
                    raise UsageError(f"two of the credentials in auth set the header {name}")
        return request


def _prepared(auth: object, key_places: Sequence[str]) -> Auth | Login:
    if isinstance(auth, ApiKeyAuth):
        return auth.placed(key_places)
    if isinstance(auth, BearerAuth) and callable(auth.token):
        return _TokenFunction(auth.token)
    if not isinstance(auth, Auth | Login):
        raise UsageError("auth must be one of this package's credentials, such as BasicAuth")
    return auth


@dataclass(frozen=True, repr=False)
class _TokenFunction(Login):
    """Only the function knows how long its token lasts, so it is asked before each attempt."""

    function: Callable[[], object]

    def log_in(self, session: LoginSession) -> Flow[Token]:
        token = yield RunFunction(self.function)
        if not isinstance(token, str) or not token:
            raise UsageError("the function in BearerAuth must return the token as a str")
        return Token(token, lifetime=0)

    def sign(self, request: Request, token: str) -> Request:
        return BearerAuth(token).sign(request)

    def secrets(self) -> Sequence[str]:
        return ()
