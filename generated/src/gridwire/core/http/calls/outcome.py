"""The outcome of a submit that failed is unknown, unless one of a few things proves otherwise."""

from __future__ import annotations

from ...errors import (
    AuthenticationError,
    Error,
    InconclusiveReply,
    OutcomeUnknown,
    ReplyError,
    SoapError,
    UnreadableOutcome,
    UnreadableReply,
)
from ..flow import NeverSent
from ..operations.operation import RATE_LIMITS

_NOT_PROCESSED = ("Client", "Sender", "VersionMismatch", "MustUnderstand", "DataEncodingUnknown")


def is_proof(error: Error, *, is_soap: bool) -> bool:
    """Whether the error shows what became of the request. This is the whole list."""
    if isinstance(error, NeverSent):
        return True
    if not isinstance(error, ReplyError) or isinstance(error, UnreadableReply):
        return False
    if 400 <= error.status < 500 or error.status in RATE_LIMITS:
        return True
    # SOAP sends every fault with status 500. Elsewhere that means a crash, at any stage.
    is_answer = 200 <= error.status < 300 or (is_soap and error.status == 500)
    return is_answer and (error.detail is not None or blames_sender(error))


def blames_sender(error: Error) -> bool:
    """Whether a SOAP fault blames the request. A Server fault may come after the work was done."""
    return isinstance(error, SoapError) and error.code.partition(".")[0] in _NOT_PROCESSED


def unknown_outcome(operation: str, error: Error, advice: str) -> OutcomeUnknown:
    if not isinstance(error, ReplyError):
        return OutcomeUnknown(operation, error, advice)
    is_page = isinstance(error, AuthenticationError) and error.status < 300
    if isinstance(error, UnreadableReply) or is_page:
        return UnreadableOutcome(operation, error, advice)
    return InconclusiveReply(operation, error, advice)
