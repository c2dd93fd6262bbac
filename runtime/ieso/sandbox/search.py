"""The rules of retrieveDispatch (section 2.2)."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import fields
from datetime import date, datetime, timedelta
from typing import Any

from .. import models
from ..handwritten.codes import ErrorCode
from ..handwritten.shapes import paging_of
from ..handwritten.time import as_moment, is_whole_day
from .accounts import User
from .ledger import HISTORY, Entry, Ledger
from .refusals import Refusal, problem
from .shapes import retrieve_reply

_DAY = timedelta(days=1)


def retrieve(
    ledger: Ledger, user: User, request: models.RetrieveDispatchRequest, now: datetime
) -> models.RetrieveDispatchResponse:
    filters = request.filters or models.Filters()
    if (filters.history_days or 0) > HISTORY.days:
        raise Refusal(problem(ErrorCode.TOO_MANY_DAYS, HISTORY.days))
    if forbidden := [name for name in filters.participant_name if name not in user.roles]:
        raise Refusal(problem(ErrorCode.PARTICIPANT_NOT_PERMITTED, ", ".join(forbidden)))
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
