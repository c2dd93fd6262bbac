"""When a failed call is tried again, and when a watcher polls on through an outage."""

from __future__ import annotations

import math
import random
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from datetime import datetime

from ...errors import (
    AuthenticationError,
    Error,
    RateLimited,
    ReplyError,
    SoapError,
    TransportError,
    UnreadableReply,
    UsageError,
)
from ...logger import LOGGER
from ..operations.conventions import Conventions
from ..operations.operation import RATE_LIMITS
from ..wire import retry_after
from .pace import Pace

_TRANSIENT_STATUSES = (408, 500, 502, 503, 504, *RATE_LIMITS)

OUTLIVES_OUTAGES = ContextVar("outlives_outages", default=False)
"""Set by the command. In Python an outage raises, and the caller's loop decides."""


@dataclass(frozen=True, kw_only=True)
class Retry:
    """How calls that are safe to repeat are repeated. `Retry(attempts=1)` turns that off."""

    attempts: int = 4
    """How many attempts there are in all, the first included."""
    backoff: float = 0.5
    """Seconds before the second attempt. It doubles each time, less up to half at random."""
    max_wait: float = 60.0
    """Seconds of waiting for one call. A Retry-After beyond it raises at once."""

    def __post_init__(self) -> None:
        if not (self.attempts >= 1 and self.backoff >= 0 and 0 <= self.max_wait < math.inf):
            raise UsageError("Retry needs at least one attempt, and times that are 0 or more")


def pause_before_retry(
    retry: Retry, error: Error, pace: Pace | None, *, attempts: int, waited: float
) -> float | None:
    """The seconds to wait before another attempt, or None if there is to be none."""
    if attempts >= retry.attempts:
        return None
    asked = retry_after(error.headers) if isinstance(error, ReplyError) else None
    if asked is None:
        # Another program has used up the rate, and its requests count for one period at most.
        asked = pace.period if pace and isinstance(error, RateLimited) else 0
    left = retry.max_wait - waited
    if asked > left or (waited and left <= 0):
        return None
    backoff = retry.backoff * 2.0 ** min(attempts - 1, 30) * random.uniform(0.5, 1)
    return max(asked, min(backoff, left))


def is_transient(error: Error) -> bool:
    """Whether the same call could well succeed a little later."""
    if isinstance(error, SoapError | AuthenticationError | UnreadableReply):
        return False
    if isinstance(error, ReplyError):
        return error.status in _TRANSIENT_STATUSES
    return isinstance(error, TransportError)


class Outages:
    """Logs a watcher's failed polls instead of raising, while the failure may yet end."""

    def __init__(self, conventions: Conventions) -> None:
        self._conventions = conventions
        self._began: str | None = None

    @contextmanager
    def poll(self, *, is_last: bool = False) -> Iterator[None]:
        try:
            yield
        except Error as error:
            # Such as the page that a gateway shows during maintenance.
            is_no_message = isinstance(error, UnreadableReply) and error.partial is None
            may_end = is_no_message or is_transient(error) or self._conventions.is_transient(error)
            if not (may_end and OUTLIVES_OUTAGES.get()):
                raise
            self._began = self._began or datetime.now().astimezone().isoformat(timespec="seconds")
            outage = f"polls have failed since {self._began}"
            if is_last:  # Not as a refusal, whose exit code is that of a bad password.
                raise TransportError(f"{outage}: {error}") from error
            LOGGER.warning("%s, and the watcher goes on: %s", outage, error)
        else:
            if self._began:
                LOGGER.warning("the outage that began at %s is over", self._began)
            self._began = None
