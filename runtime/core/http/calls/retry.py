"""When a failed call is tried again, and when its outcome is unknown."""

from __future__ import annotations

import math
import random
from dataclasses import dataclass

from ...errors import (
    AuthenticationError,
    Error,
    InconclusiveReply,
    OutcomeUnknown,
    ReplyError,
    SoapError,
    TransportError,
    UnreadableOutcome,
    UnreadableReply,
    UsageError,
)
from ..flow import NeverSent
from ..operations.operation import RATE_LIMITS
from ..wire import retry_after

_PASSING_STATUSES = (408, 500, 502, 503, 504, *RATE_LIMITS)
_GATEWAY_STATUSES = (502, 504)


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
    retry: Retry, error: Error, *, safe: bool, attempts: int, waited: float
) -> float | None:
    """The seconds to wait before another attempt, or None if there is to be none."""
    if attempts >= retry.attempts or not (
        isinstance(error, NeverSent) or (safe and may_pass(error))
    ):
        return None
    asked = (retry_after(error.headers) if isinstance(error, ReplyError) else None) or 0
    left = retry.max_wait - waited
    if asked > left or (waited and left <= 0):
        return None
    backoff = retry.backoff * 2.0 ** min(attempts - 1, 30) * random.uniform(0.5, 1)
    return max(asked, min(backoff, left))


def may_pass(error: Error) -> bool:
    """Whether the same call could well succeed a little later."""
    if isinstance(error, SoapError | AuthenticationError):
        return False
    if isinstance(error, ReplyError):
        return error.status in _PASSING_STATUSES
    return isinstance(error, TransportError)


def unknown_outcome(operation: str, error: Error, advice: str) -> OutcomeUnknown | None:
    """The error to raise instead, if this one leaves open whether the call took effect."""
    if isinstance(error, UnreadableReply):
        return UnreadableOutcome(operation, error, advice)
    if isinstance(error, ReplyError):
        # A bare Server fault may be a gateway's, sent after the work was done.
        is_senders_fault = isinstance(error, SoapError) and error.code.startswith(
            ("Client", "Sender")
        )
        is_operators_word = error.detail is not None or is_senders_fault
        is_open = error.status >= 500 and error.status not in RATE_LIMITS and not is_operators_word
        # 302 and 303 are also how a server says "done, now look there".
        if is_open or error.status in (302, 303, *_GATEWAY_STATUSES):
            return InconclusiveReply(operation, error, advice)
    elif isinstance(error, TransportError) and not isinstance(error, NeverSent):
        return OutcomeUnknown(operation, error, advice)
    return None
