"""What became of a call, as an exit code."""

from __future__ import annotations

from enum import IntEnum

from ...errors import (
    AuthenticationError,
    InvalidMessage,
    OutcomeUnknown,
    RateLimited,
    Refused,
    UsageError,
)
from ...http.wire import Exchange
from .api import Api


class Exit(IntEnum):
    SUCCESS = 0
    FAILED = 1
    INVALID = 2
    REFUSED = 3
    PARTIAL = 4
    UNKNOWN = 5
    INTERRUPTED = 130
    READER_LEFT = 141


class Submits:
    """An `on_exchange` hook that notes the requests which are not safe to repeat."""

    def __init__(self, api: Api) -> None:
        self._names = {operation.name for operation in api.client._operations if not operation.safe}
        self._was_last_taken = False
        self.were_sent = False
        self.took_effect = False
        """Whether a workflow went on after one, so that a later failure is not the whole story."""

    def __call__(self, exchange: Exchange) -> None:
        is_submit, response = exchange.operation in self._names, exchange.response
        self.were_sent |= is_submit
        self.took_effect |= self._was_last_taken
        self._was_last_taken = is_submit and response is not None and response.is_success


def exit_code(failure: BaseException, submits: Submits, *, is_partial: bool) -> Exit:
    if isinstance(failure, KeyboardInterrupt):
        return Exit.UNKNOWN if submits.were_sent else Exit.INTERRUPTED
    if isinstance(failure, OutcomeUnknown):
        return Exit.UNKNOWN
    if is_partial or submits.took_effect:
        return Exit.PARTIAL
    if isinstance(failure, UsageError | InvalidMessage):
        return Exit.INVALID
    is_refusal = isinstance(failure, Refused | AuthenticationError | RateLimited)
    return Exit.REFUSED if is_refusal else Exit.FAILED
