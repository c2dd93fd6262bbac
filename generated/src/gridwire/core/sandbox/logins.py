"""Reading a caller's credentials, and keeping the tokens that a login hands out."""

from __future__ import annotations

import base64
import json
import secrets
from collections.abc import Container, Mapping
from datetime import datetime, timedelta
from urllib.parse import parse_qsl, unquote_plus

from ..http.wire import Headers, Response
from .calls import only_post
from .operator import Clock, Received

TOKEN_LIFETIME = timedelta(hours=1)
"""How long an OAuth2 token lasts."""


class Tokens:
    """Tokens that lapse by the sandbox's clock: `lifetime` after their issue, or their last use."""

    def __init__(self, clock: Clock, lifetime: timedelta, *, renewed_by_use: bool) -> None:
        self._clock, self._lifetime, self._renewed_by_use = clock, lifetime, renewed_by_use
        self._issued: dict[str, tuple[str, datetime]] = {}

    def issue(self, user: str) -> str:
        token = secrets.token_hex(16)
        self._issued[token] = user, self._clock.now()
        return token

    def user_of(self, token: str) -> str | None:
        """The name of the token's user, or None if the token is unknown or has lapsed."""
        now = self._clock.now()
        user, since = self._issued.get(token, (None, now))
        if user is None or now - since >= self._lifetime:
            return None
        if self._renewed_by_use:
            self._issued[token] = user, now
        return user

    def revoke(self, token: str) -> bool:
        """Forget a token, and say whether it was known."""
        return self._issued.pop(token, None) is not None

    def revoke_all(self) -> None:
        self._issued.clear()


def grant_token(
    request: Received, tokens: Tokens, users: Container[str], grants: Container[str]
) -> Response:
    """OAuth2's token endpoint (RFC 6749, 4.3 and 4.4). Each user's name is also its secret."""
    if request.method != "POST":
        return only_post().as_text()
    form = dict(parse_qsl(request.body.decode(errors="replace")))
    given = basic_credentials(request) or (form.get("client_id"), form.get("client_secret"))
    name, secret = (unquote_plus(part or "") for part in given)
    if form.get("grant_type") == "password" and "password" in grants:
        name = form.get("username", "")
        if name not in users or form.get("password") != name:
            return json_reply(400, {"error": "invalid_grant"})
    elif name not in users or secret != name:
        return json_reply(401, {"error": "invalid_client"})
    if form.get("grant_type") not in grants:
        return json_reply(400, {"error": "unsupported_grant_type"})
    reply = dict.fromkeys(("access_token", "id_token"), tokens.issue(name))
    seconds = int(TOKEN_LIFETIME.total_seconds())
    return json_reply(200, {**reply, "token_type": "Bearer", "expires_in": seconds})


def json_reply(status: int, members: Mapping[str, object]) -> Response:
    """A login service's reply, which no schema describes."""
    headers = Headers({"Content-Type": "application/json", "Cache-Control": "no-store"})
    return Response(status, headers, json.dumps(members).encode())


def bearer_token(request: Received) -> str | None:
    scheme, _, token = request.headers.get("Authorization", "").partition(" ")
    return token.strip() if scheme.lower() == "bearer" else None


def basic_credentials(request: Received) -> tuple[str, str] | None:
    scheme, _, encoded = request.headers.get("Authorization", "").partition(" ")
    try:
        user, colon, password = base64.b64decode(encoded, validate=True).decode().partition(":")
    except ValueError:
        return None
    return (user, password) if scheme.lower() == "basic" and colon else None
