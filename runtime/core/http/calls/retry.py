"""When a failed call is tried again."""

from __future__ import annotations

import math
import random
from dataclasses import dataclass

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
from ..operations.operation import RATE_LIMITS
from ..wire import retry_after
from .pace import Pace

_TRANSIENT_STATUSES = (408, 500, 502, 503, 504, *RATE_LIMITS)


@dataclass(frozen=True, kw_only=True)
class Retry:
    """How calls that are safe to repeat are repeated. `Retry(attempts=1)` turns that off."""

    attempts: int = 4
    """In all, the first included."""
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
