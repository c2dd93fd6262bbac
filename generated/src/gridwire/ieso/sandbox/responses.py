"""The rules of confirmReceipt and dispatchAction (sections 2.3, 2.4 and 4)."""

from __future__ import annotations

from collections import Counter
from datetime import datetime, timedelta

from .. import models
from ..handwritten.codes import ErrorCode
from ..handwritten.time import EST
from .accounts import User
from .ledger import Entry, Ledger
from .refusals import Refusal, problem_with

_HOUR = timedelta(hours=1)


def confirm(
    ledger: Ledger, user: User, request: models.ConfirmReceiptRequest, now: datetime
) -> models.ConfirmReceiptResponse:
    reply = models.ConfirmReceiptResponse()
    for message_id in dict.fromkeys(request.message_id):
        if entry := _own_entry(ledger, user, message_id, now):
            entry.confirm(now)
            reply.message_id.append(message_id)
        else:
            reply.error_codes.append(problem_with(message_id, ErrorCode.INVALID_MESSAGE_ID))
    if reply.error_codes and not reply.message_id:
        raise Refusal(*reply.error_codes)
    return reply


def act(
    ledger: Ledger, user: User, request: models.DispatchActionRequest, now: datetime
) -> models.DispatchActionResponse:
    reply = models.DispatchActionResponse()
    counts = Counter(row.message_id for row in request.action)
    for message_id, row in {row.message_id: row for row in request.action}.items():
        entry = _own_entry(ledger, user, message_id, now)
        code = ErrorCode.MULTIPLE_ACTIONS if counts[message_id] > 1 else _error_in(entry, row, now)
        if code is not None:
            reply.error_codes.append(problem_with(message_id, code))
        elif entry is not None:
            alt_sync_time = row.alt_sync_time and row.alt_sync_time.astimezone(EST)
            ledger.answer(entry, row.action, user.name, now, alt_sync_time)
            reply.action_response.append(_response_row(entry.instruction))
    if not reply.action_response:
        raise Refusal(*reply.error_codes)
    return reply


def _own_entry(ledger: Ledger, user: User, message_id: str, now: datetime) -> Entry | None:
    entry = ledger.entries.get(message_id)
    return entry if entry and entry.is_kept(now) and user.may_act_on(entry.instruction) else None


def _error_in(
    entry: Entry | None, row: models.DispatchActionRow, now: datetime
) -> ErrorCode | None:
    if entry is None:
        return ErrorCode.INVALID_MESSAGE_ID
    if entry.expires <= now:
        return ErrorCode.RESPONSE_EXPIRED
    if entry.confirmed is None:
        return ErrorCode.RECEIPT_NOT_CONFIRMED
    offered, scheduled = row.alt_sync_time, entry.instruction.sync_time
    if offered is None:
        return None
    if scheduled is None or row.action != models.DispatchActionType.ACCEPT:
        return ErrorCode.ALT_SYNC_NOT_ALLOWED
    # The guide has two sets of codes for the same faults. Here, starts get the first.
    is_start = entry.instruction.dispatch_type == models.DispatchType.START
    if offered < now:
        return ErrorCode.ALT_SYNC_IN_PAST if is_start else ErrorCode.ALT_SYNC_IN_PAST_40
    if entry.instruction.mlp_time is not None and offered > entry.instruction.mlp_time:
        return ErrorCode.ALT_SYNC_AFTER_MLP if is_start else ErrorCode.ALT_SYNC_AFTER_MLP_41
    if is_start and scheduled - offered > _HOUR:
        return ErrorCode.ALT_SYNC_OUT_OF_RANGE
    return ErrorCode.ALT_SYNC_NOT_WITHIN_HOUR if abs(offered - scheduled) > _HOUR else None


def _response_row(instruction: models.DispatchInstruction) -> models.DispatchActionResponseRow:
    assert instruction.message_id and instruction.participant_name and instruction.state
    return models.DispatchActionResponseRow(
        message_id=instruction.message_id,
        participant_name=instruction.participant_name,
        state=instruction.state,
        alt_sync_time=instruction.alt_sync_time,
        responder=instruction.responder or "",
    )
