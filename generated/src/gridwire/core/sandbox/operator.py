"""The base class of a stand-in operator, and helpers for its requests and replies."""

from __future__ import annotations

import base64
import json
import threading
from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import datetime
from typing import ClassVar
from urllib.parse import parse_qsl

from ..http.wire import Headers, Response
from .clock import Clock

DEMO = "demo"
"""The default user, password and bearer token."""


@dataclass(frozen=True, slots=True)
class Received:
    """A request as it arrived."""

    api: str | None
    """None if the path is no operator's."""
    method: str
    path: str
    """Still percent-encoded."""
    query: str
    headers: Headers = field(repr=False)
    body: bytes = field(repr=False)
    time: datetime
    """By the sandbox's clock."""

    @property
    def parameters(self) -> list[tuple[str, str]]:
        """The query's names and values, decoded."""
        return parse_qsl(self.query, keep_blank_values=True)


@dataclass(frozen=True, slots=True)
class Setting:
    """What an operator is started with."""

    origin: str
    """Such as http://127.0.0.1:8000."""
    clock: Clock
    lenient: bool
    lock: threading.RLock
    """Held while a request is answered. A method that a test calls takes it too."""


class Operator(ABC):
    """One operator's business rules and state."""

    _base_path: ClassVar[str]
    """Of the clients' base URL. Each path under its first segment comes to this operator."""
    _credentials: ClassVar[str]
    """How to log in, for the command to print."""

    def __init__(self, setting: Setting) -> None:
        self._setting = setting
        self._clock = setting.clock
        self._lock = setting.lock

    @property
    def url(self) -> str:
        """The `base_url` for a client."""
        return self._setting.origin + self._base_path

    @abstractmethod
    def _answer(self, request: Received) -> Response:
        """Bad input gets the operator's own error, and changes nothing."""


def text_reply(status: int, text: str, headers: Mapping[str, str] | None = None) -> Response:
    fields = Headers({"Content-Type": "text/plain; charset=utf-8", **(headers or {})})
    return Response(status, fields, text.encode(errors="replace"))


def json_reply(status: int, members: Mapping[str, object]) -> Response:
    """For a login service, which no schema describes."""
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
