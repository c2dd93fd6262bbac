"""Workflows without I/O.

A flow is a generator that yields the steps it needs done. The sync and the async client each
know how to do those steps, so every login, retry loop and pager is written once.
"""

from __future__ import annotations

import math
import time
from collections.abc import Callable, Generator, Iterator, Mapping, Sequence
from contextlib import closing, suppress
from dataclasses import dataclass
from enum import StrEnum
from typing import Any, Generic, Self, TypeAlias, TypeVar, cast

from ..errors import TransportError
from .wire import Request

T = TypeVar("T")


class Deadline:
    """When a call has to be over."""

    def __init__(self, seconds: float | None) -> None:
        """The time runs from now. A deadline of None never passes."""
        self.seconds = seconds
        self._end = math.inf if seconds is None else time.monotonic() + seconds

    @property
    def left(self) -> float:
        return max(0.0, self._end - time.monotonic())

    def __str__(self) -> str:
        return f"the deadline of {self.seconds} s has passed"


class Outcome(StrEnum):
    NOT_SENT = "not sent"
    UNKNOWN = "may or may not have taken effect"
    REFUSED = "refused"
    DONE = "went through"


@dataclass(slots=True)
class Change:
    """One call that changes the operator's data. The sender keeps its outcome up to date."""

    name: str
    deletes: Sequence[object] = ()
    """The messages that it removes, of which the caller may have no other copy."""
    deleted_rows: Sequence[Mapping[str, object]] = ()
    outcome: Outcome = Outcome.NOT_SENT

    @property
    def may_have_effect(self) -> bool:
        return self.outcome in (Outcome.UNKNOWN, Outcome.DONE)


@dataclass(frozen=True, slots=True)
class Ready:
    """A request has passed its checks, and no login has begun. A dry run ends here."""

    request: Request
    change: Change | None = None
    """What the request would change, or None for a call that only reads."""


@dataclass(frozen=True, slots=True)
class AddCookies:
    """Add the server's cookies to a request. The flow gets the new request."""

    request: Request


@dataclass(frozen=True, slots=True)
class ForgetCookies:
    """Drop the server's cookies, unless they are in the caller's own httpx2 client."""


@dataclass(frozen=True, slots=True)
class Send:
    """Send a request. The flow gets a `Response`, or has a `TransportError` thrown into it."""

    request: Request
    deadline: Deadline


@dataclass(frozen=True, slots=True)
class Open:
    """Send a request, and leave the body of its response for `Read`."""

    request: Request
    deadline: Deadline


@dataclass(frozen=True, slots=True)
class Read:
    """Read from the open response. The flow gets the next chunk, which is empty at the end."""

    everything: bool = False


@dataclass(frozen=True, slots=True)
class Sleep:
    seconds: float


@dataclass(frozen=True, slots=True)
class RunFunction:
    """Run a user's function, which may block or be async. The flow gets its result."""

    function: Callable[[], object]


@dataclass(frozen=True, slots=True)
class Exclusively:
    """Run a flow while no other thread or task of this client runs one this way."""

    flow: Flow[Any]
    deadline: Deadline
    """When to give up waiting for the others."""


@dataclass(frozen=True, slots=True)
class Emit(Generic[T]):
    """Hand an item to the caller's loop. The flow goes on when the caller asks for the next."""

    item: T


Step: TypeAlias = (
    Ready | AddCookies | ForgetCookies | Send | Open | Read | Sleep | RunFunction | Exclusively
)
Flow: TypeAlias = Generator[Step, Any, T]
"""A flow with one result."""
Stream: TypeAlias = Generator[Step | Emit[T], Any, None]
"""A flow that the caller iterates over."""


class Stepper(Generic[T]):
    """Steps through a flow, feeding it the answer or the error of the step before.

    A cancellation is fed to it too, so that it can say what was under way.
    """

    def __init__(self, flow: Flow[T] | Stream[Any]) -> None:
        self._flow = flow
        self.answer: object = None
        self.error: BaseException | None = None
        self.result = cast(T, None)

    def __iter__(self) -> Iterator[Step | Emit[Any]]:
        while True:
            answer, error, self.answer, self.error = self.answer, self.error, None, None
            try:
                step = self._flow.throw(error) if error else self._flow.send(answer)
            except StopIteration as stop:
                self.result = stop.value
                return
            yield step

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: object, error: BaseException | None, traceback: object) -> None:
        with closing(self._flow), suppress(StopIteration):
            # A signal can also come between two steps.
            if error is not None and not isinstance(error, GeneratorExit):
                self._flow.throw(error)


class NeverSent(TransportError):
    """No connection was made, so not a byte of the request left."""
