"""The sandbox's wording for each code."""

from __future__ import annotations

from ...core.sandbox.calls import SERVERS_FAULT, Refusal
from .. import models
from ..handwritten.codes import ErrorCode

_PAST = "The alternate sync time for {} has passed."
_AFTER_MLP = "The alternate sync time for {} is after the MLP time."
_TEXTS = {
    ErrorCode.SYSTEM_ERROR: "The service had a system error.",
    ErrorCode.INVALID_MESSAGE_ID: "Message ID {} is invalid, or this user may not act on it.",
    ErrorCode.AUTHORIZATION_FAILED: "Authorization failed for {}.",
    ErrorCode.INVALID_CREDENTIALS: "The user name or the password is invalid.",
    ErrorCode.PERMISSIONS_MISSING: "This user has no permissions.",
    ErrorCode.TOO_MANY_DAYS: "Too many days of history; the maximum is {}.",
    ErrorCode.PARTICIPANT_NOT_PERMITTED: "This user may not retrieve the dispatches of {}.",
    ErrorCode.RESPONSE_EXPIRED: "The time to respond to {} has expired.",
    ErrorCode.RECEIPT_NOT_CONFIRMED: "Receipt of {} has not been confirmed.",
    ErrorCode.MULTIPLE_ACTIONS: "The request has more than one action for {}.",
    ErrorCode.ALT_SYNC_OUT_OF_RANGE: (
        "The alternate sync time for {} must be from an hour before the sync time to the MLP time."
    ),
    ErrorCode.ALT_SYNC_IN_PAST: _PAST,
    ErrorCode.ALT_SYNC_AFTER_MLP: _AFTER_MLP,
    ErrorCode.ALT_SYNC_NOT_WITHIN_HOUR: (
        "The alternate sync time for {} must be within an hour of the sync time."
    ),
    ErrorCode.ALT_SYNC_IN_PAST_40: _PAST,
    ErrorCode.ALT_SYNC_AFTER_MLP_41: _AFTER_MLP,
    ErrorCode.ALT_SYNC_NOT_ALLOWED: "This action on {} takes no alternate sync time.",
}


def fault(*problems: models.ErrorWarningCode) -> Refusal:
    """The guide's fault, with the status that SOAP prescribes for one."""
    code = SERVERS_FAULT if problems[0].code == ErrorCode.SYSTEM_ERROR else ""
    detail = models.DispatchFault(error_codes=list(problems))
    return Refusal(500, code, "The call failed.", details=[detail])


def problem(code: ErrorCode, subject: object = "") -> models.ErrorWarningCode:
    return models.ErrorWarningCode(code=code.value, description=_TEXTS[code].format(subject))


def problem_with(message_id: str, code: ErrorCode) -> models.ErrorWarningCode:
    found = problem(code, message_id)
    found.message_id = message_id
    return found
