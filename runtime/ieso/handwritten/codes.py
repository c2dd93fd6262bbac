"""The codes of section 4, and the errors that they become."""

from __future__ import annotations

from enum import IntEnum

from ... import AuthenticationError, Refused
from .. import _errors as errors
from .. import models


class ErrorCode(IntEnum):
    """Each equals its number, as in `ErrorWarningCode.code`, and its text, as in `error.codes`."""

    SYSTEM_ERROR = -1
    INVALID_MESSAGE_ID = -2
    """There is no such instruction, or the user may not act on it."""
    AUTHORIZATION_FAILED = -12
    INVALID_CREDENTIALS = -13
    PERMISSIONS_MISSING = -14
    TOO_MANY_DAYS = -21
    PARTICIPANT_NOT_PERMITTED = -23
    RESPONSE_EXPIRED = -33
    RECEIPT_NOT_CONFIRMED = -34
    MULTIPLE_ACTIONS = -35
    ALT_SYNC_OUT_OF_RANGE = -36
    """Not from an hour before the sync time up to the MLP time."""
    ALT_SYNC_IN_PAST = -37
    ALT_SYNC_AFTER_MLP = -38
    ALT_SYNC_NOT_WITHIN_HOUR = -39
    ALT_SYNC_IN_PAST_40 = -40
    """The guide does not say how it differs from -37."""
    ALT_SYNC_AFTER_MLP_41 = -41
    """The guide does not say how it differs from -38."""
    ALT_SYNC_NOT_ALLOWED = -42

    def __eq__(self, other: object) -> bool:
        return other in (self.value, str(self.value))

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __hash__(self) -> int:
        return hash(self.value)


class NotAuthorized(AuthenticationError, errors.DispatchFaultError):
    """A fault that turns away the user, the password or the token: code -12, -13 or -14."""


class PartialSuccess(Refused):
    """A reply came without a fault, but reports errors or leaves out an instruction."""

    detail: models.ConfirmReceiptResponse | models.DispatchActionResponse
    """The whole reply."""
    succeeded: tuple[str, ...]
    """The message ids for which the call took effect."""
    failed: tuple[str, ...]
    """The other message ids of the call."""
