"""What the sandbox asks of a stand-in operator, and what it gives to one."""

from __future__ import annotations

import threading
from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import UTC, datetime, timedelta
from typing import ClassVar
from urllib.parse import parse_qsl

from ..errors import UsageError
from ..http.wire import Headers, Response

DEMO = "demo"
"""The default user, password and bearer token."""


@dataclass(frozen=True, slots=True)
class Received:
    """A request as it arrived."""

    api: str | None
    """The API's name, or None if the path is no operator's."""
    method: str
    path: str
    """The path, still percent-encoded."""
    query: str
    headers: Headers = field(repr=False)
    body: bytes = field(repr=False)
    time: datetime
    """The time of arrival, by the sandbox's clock."""

    @property
    def parameters(self) -> list[tuple[str, str]]:
        """The query's names and values, decoded."""
        return parse_qsl(self.query, keep_blank_values=True)

    @property
    def cookies(self) -> dict[str, str]:
        pairs = (pair.strip().partition("=") for pair in self.headers.get("Cookie", "").split(";"))
        return {name: value for name, _, value in pairs if name}


@dataclass(frozen=True, slots=True)
class Example:
    """A reply to answer with. An empty text stands for any operation or media type that fits."""

    operation: str
    status: int
    media_type: str
    body: bytes
    request: tuple[str, bytes] | None = None
    """The URL and the body that it answered, if it is a recording."""
    headers: Mapping[str, str] = field(default_factory=dict)


class Clock:
    """The clock runs with the real time until it is set, and then moves only when told to."""

    def __init__(self, start: datetime | None = None) -> None:
        self._stopped_at: datetime | None = None
        self._ahead = timedelta(0)
        if start is not None:
            self.set(start)

    def now(self) -> datetime:
        """The sandbox's time, in UTC."""
        return (self._stopped_at or datetime.now(UTC)) + self._ahead

    def set(self, moment: datetime) -> None:
        if not isinstance(moment, datetime) or moment.utcoffset() is None:
            raise UsageError("the clock needs a time with an offset or a tzinfo")
        self._stopped_at, self._ahead = moment.astimezone(UTC), timedelta(0)

    def advance(
        self, *, days: float = 0, hours: float = 0, minutes: float = 0, seconds: float = 0
    ) -> None:
        self._ahead += timedelta(days=days, hours=hours, minutes=minutes, seconds=seconds)


@dataclass(frozen=True, slots=True)
class Setting:
    """What an operator is started with."""

    origin: str
    """The sandbox's address, such as http://127.0.0.1:8000."""
    clock: Clock
    lenient: bool
    lock: threading.RLock
    """The lock is held while a request is answered, and while a test uses a control."""
    keeps_requests: bool = True
    examples: Sequence[Example] = ()
    """This API's, from the folder that the sandbox was given."""


class Operator(ABC):
    """One operator's business rules and state."""

    _base_path: ClassVar[str]
    """The base URL's path. Each path under its first segment comes to this operator."""
    _credentials: ClassVar[str]

    def __init__(self, setting: Setting) -> None:
        self._setting = setting
        self._clock = setting.clock
        self._lock = setting.lock

    @property
    def url(self) -> str:
        """The `base_url` for a client."""
        return self._setting.origin + self._base_path

    def _how_to_log_in(self) -> str:
        """A hint on how to log in, for the command to print."""
        return self._credentials

    @abstractmethod
    def _answer(self, request: Received) -> Response:
        """Answer a request. A bad one gets the API's own error, and changes nothing."""


def text_reply(status: int, text: str, headers: Mapping[str, str] | None = None) -> Response:
    fields = Headers({"Content-Type": "text/plain; charset=utf-8", **(headers or {})})
    return Response(status, fields, text.encode(errors="replace"))
