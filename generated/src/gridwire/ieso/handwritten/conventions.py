"""What the guide asks of calls and replies beyond the WSDL."""

from __future__ import annotations

from typing import Any, TypeVar

from ... import Error, Fault, InvalidMessage, Refused, Response, SoapError
from ...extend import Call, Conventions, blames_sender
from .. import _errors as errors
from .. import _operations as operations
from .. import models
from .codes import ErrorCode, NotAuthorized, PartialSuccess
from .login import breaks_a_rule

T = TypeVar("T")

_LOGIN_CODES = (
    ErrorCode.AUTHORIZATION_FAILED,
    ErrorCode.INVALID_CREDENTIALS,
    ErrorCode.PERMISSIONS_MISSING,
)


class IesoConventions(Conventions):
    def check(self, call: Call[Any]) -> None:
        request = call.arguments["body"]
        if isinstance(request, models.DispatchActionRequest):
            ids = _message_ids(request)
            faults = [
                Fault(f"action[{index}].message_id", f"{message_id} is answered more than once")
                for index, message_id in enumerate(ids)
                if ids.index(message_id) != index
            ]
            if faults:
                raise InvalidMessage(faults)

    def is_transient(self, error: Error) -> bool:
        return isinstance(error, Refused) and ErrorCode.SYSTEM_ERROR in error.codes

    def leaves_doubt(self, error: Error) -> bool:
        """A system error, or a code that the guide lacks, may have come after the work."""
        if not isinstance(error, SoapError) or breaks_a_rule(error):
            return False
        return ErrorCode.SYSTEM_ERROR in error.codes or not blames_sender(error)

    def read(self, call: Call[T], response: Response) -> T:
        try:
            reply = call.read(response)
        except errors.DispatchFaultError as fault:
            if not all(code in _LOGIN_CODES for code in fault.codes):
                raise
            refusal = NotAuthorized(str(fault), status=fault.status, headers={}, body=b"")
            vars(refusal).update(vars(fault))
            raise refusal from None
        if isinstance(reply, models.ConfirmReceiptResponse | models.DispatchActionResponse):
            _require_full_success(call, reply, response)
        return reply


def _require_full_success(
    call: Call[Any],
    reply: models.ConfirmReceiptResponse | models.DispatchActionResponse,
    response: Response,
) -> None:
    asked, succeeded = _message_ids(call.arguments["body"]), _message_ids(reply)
    failed = [message_id for message_id in dict.fromkeys(asked) if message_id not in succeeded]
    if failed or reply.error_codes:
        summary = f"it took effect for {len(succeeded)} of {len(set(asked))} instructions"
        summary += f", not for {', '.join(failed)}" if failed else ""
        name = call.operation.name
        error = operations.FAILURES.build(PartialSuccess, name, response, reply, summary)
        error.succeeded, error.failed = tuple(succeeded), tuple(failed)
        raise error


def _message_ids(message: object) -> list[str]:
    if isinstance(message, models.DispatchActionRequest):
        return [row.message_id for row in message.action]
    if isinstance(message, models.DispatchActionResponse):
        return [row.message_id for row in message.action_response]
    assert isinstance(message, models.ConfirmReceiptRequest | models.ConfirmReceiptResponse)
    return message.message_id
