"""SPP's two-factor signature."""

from __future__ import annotations

import base64
import hmac
import uuid
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import UTC, datetime
from urllib.parse import unquote, urlsplit

from ... import BearerAuth, Request, UsageError
from ...extend import Auth

HEADER = "X-SPP-API-Token"


@dataclass(frozen=True)
class SppAuth(Auth):
    """Signs each attempt with the screen name and the API key that SPP issued."""

    screen_name: str
    api_key: str = field(repr=False)
    """The key in Base64, as issued."""
    bearer_token: str | None = field(default=None, repr=False, kw_only=True)
    """Sent beside the signature."""

    def __post_init__(self) -> None:
        if not isinstance(self.screen_name, str) or not self.screen_name:
            raise UsageError("SppAuth needs a screen name")
        try:
            key = base64.b64decode(self.api_key, validate=True)
        except (ValueError, TypeError):
            key = b""
        if not key:
            raise UsageError("api_key must be standard Base64, as SPP issues it")

    def sign(self, request: Request) -> Request:
        token = api_token(self, urlsplit(request.url).path, datetime.now(UTC), str(uuid.uuid4()))
        signed = request.with_headers({HEADER: token})
        return BearerAuth(self.bearer_token).sign(signed) if self.bearer_token else signed

    def secrets(self) -> Sequence[str]:
        return [self.api_key, self.bearer_token] if self.bearer_token else [self.api_key]


def api_token(credentials: SppAuth, path: str, moment: datetime, nonce: str) -> str:
    """The header's value for a path that is still percent-encoded."""
    timestamp = f"{moment.astimezone(UTC):%Y-%m-%dT%H:%M:%SZ}"
    signed = nonce + timestamp + credentials.screen_name.lower() + unquote(path).lower()
    digest = hmac.digest(base64.b64decode(credentials.api_key), signed.encode(), "sha512")
    return f"{timestamp}-{nonce}-{base64.b64encode(digest).decode()}"
