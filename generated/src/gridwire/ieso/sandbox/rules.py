"""The rules of retrieveDispatch, confirmReceipt and dispatchAction (sections 2.2 to 2.4 and 4)."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from dataclasses import fields
from datetime import date, datetime, timedelta
from typing import Any

from .. import models
from ..handwritten.codes import ErrorCode
from ..handwritten.shapes import paging_of
from ..handwritten.time import EST, as_moment, is_whole_day
from .accounts import User
from .ledger import HISTORY, Entry, Ledger
from .refusals import fault, problem, problem_with
from .shapes import retrieve_reply

_DAY = timedelta(days=1)


def retrieve(
    ledger: Ledger, user: User, request: models.RetrieveDispatchRequest, now: datetime
) -> models.RetrieveDispatchResponse:
    filters = request.filters or models.Filters()
    if (filters.history_days or 0) > HISTORY.days:
        raise fault(problem(ErrorCode.TOO_MANY_DAYS, HISTORY.days))
    if forbidden := [name for name in filters.participant_name if name not in user.roles]:
        raise fault(problem(ErrorCode.PARTICIPANT_NOT_PERMITTED, ", ".join(forbidden)))
    entries = [e for e in ledger.kept(now) if e.instruction.participant_name in user.roles]
    for member in fields(filters):
        given = getattr(filters, member.name)
        if member.name not in ("extra", "offset", "limit") and given not in (None, []):
            values = given if isinstance(given, list) else [given]
            matches = _matcher(member.name, now)
            entries = [entry for entry in entries if any(matches(entry, v) for v in values)]
    paging = paging_of(request, filters)
    limit = None if paging.limit == -1 else paging.limit
    return retrieve_reply([entry.instruction for entry in entries[paging.offset :][:limit]])


def _matcher(name: str, now: datetime) -> Callable[[Entry, Any], bool]:
    """Whether an entry meets one value of the filter with this name."""
    match name:
        case "date_sent":
            return lambda entry, day: (
                _falls_on(entry.sent, day) if is_whole_day(day) else entry.sent == day
            )
        case "delivery_date":
            return lambda entry, day: _falls_on(day, entry.instruction.delivery_date)
        case "last_updated_since":
            return lambda entry, moment: entry.instruction.last_updated > moment
        case "sent_since" | "since":
            return lambda entry, moment: entry.sent >= moment
        case "history_days":
            return lambda entry, days: entry.sent >= as_moment(now.date() - days * _DAY)
        case _:
            return lambda entry, value: getattr(entry.instruction, name, None) == value


def _falls_on(moment: date, day: date | None) -> bool:
    return day is not None and timedelta(0) <= as_moment(moment) - as_moment(day) < _DAY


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
        raise fault(*reply.error_codes)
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
        raise fault(*reply.error_codes)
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
