"""What became of a call, as an exit code."""

from __future__ import annotations

from collections.abc import Sequence
from enum import IntEnum

from ...errors import (
    AuthenticationError,
    InvalidMessage,
    RateLimited,
    Refused,
    UsageError,
)
from ...http.flow import Change, Outcome


class Exit(IntEnum):
    SUCCESS = 0
    FAILED = 1
    INVALID = 2
    REFUSED = 3
    PARTIAL = 4
    UNKNOWN = 5
    INTERRUPTED = 130
    READER_LEFT = 141


def exit_code(
    failure: BaseException, changes: Sequence[Change] = (), *, is_partial: bool = False
) -> Exit:
    outcomes = [change.outcome for change in changes]
    if Outcome.UNKNOWN in outcomes:
        return Exit.UNKNOWN
    if Outcome.DONE in outcomes:
        return Exit.PARTIAL
    if isinstance(failure, KeyboardInterrupt):
        return Exit.INTERRUPTED
    if is_partial:
        return Exit.PARTIAL
    if isinstance(failure, UsageError | InvalidMessage):
        return Exit.INVALID
    is_refusal = isinstance(failure, Refused | AuthenticationError | RateLimited)
    return Exit.REFUSED if is_refusal else Exit.FAILED
