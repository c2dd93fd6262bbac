"""Polling for new and changed instructions."""

from __future__ import annotations

import itertools
import math
from dataclasses import replace
from datetime import datetime, timedelta

from ...core.errors import Refused, UsageError
from ...core.http.calls.session import Session
from ...core.http.flow import Emit, Flow, Sleep, Stream
from .. import models
from .answers import confirm_receipt
from .codes import ErrorCode
from .cursor import Cursor
from .search import retrieve
from .time import EST

# A change can become visible after one with a later LAST_UPDATED has.
_OVERLAP = timedelta(minutes=1)
_SECOND = timedelta(seconds=1)
_LONG_AGO = datetime(2000, 1, 1, tzinfo=EST)
_ANSWERED = (models.DispatchState.ACCEPTED, models.DispatchState.REJECTED)


def watch(
    session: Session,
    cursor: Cursor | None,
    filters: models.Filters | None,
    interval: float,
    polls: int | None,
    confirm: bool,
) -> Stream[models.DispatchInstruction]:
    """Only the service's own times are compared, so the local clock can be wrong."""
    cursor, filters = Cursor() if cursor is None else cursor, filters or models.Filters()
    if not isinstance(cursor, Cursor) or not isinstance(filters, models.Filters):
        raise UsageError("watch takes a Cursor and Filters; Cursor.loads reads a saved cursor")
    if filters.last_updated_since is not None:
        raise UsageError("the watcher sets last_updated_since itself: pass Cursor(since=...)")
    if not 0 <= interval < math.inf or (polls is not None and polls < 1):
        raise UsageError("interval must be 0 or more, and polls 1 or more")
    if cursor._since is None:
        yield from _skip_history(session, cursor, filters)
    for number in itertools.count() if polls is None else range(polls):
        if number:
            yield Sleep(interval)
        yield from _poll(session, cursor, filters, confirm)


def _skip_history(session: Session, cursor: Cursor, filters: models.Filters) -> Flow[None]:
    """Move the cursor past all but what awaits an answer."""
    recent = yield from retrieve(session, replace(filters, history_days=1))
    recent = recent or (yield from retrieve(session, filters))
    waiting = yield from retrieve(session, replace(filters, state=[models.DispatchState.NEW]))
    since = min([_newest(recent) - _OVERLAP, *map(_updated, waiting)])
    past = [found for found in recent if found.state != models.DispatchState.NEW]
    cursor._move(since, (found for found in past if _updated(found) >= since - _SECOND))


def _poll(
    session: Session, cursor: Cursor, filters: models.Filters, confirm: bool
) -> Stream[models.DispatchInstruction]:
    since = cursor._since
    assert since is not None
    # The filter means "strictly after", in whole seconds. It is one request, not pages, so that
    # nothing can change between two parts of the result.
    after = max(since, _LONG_AGO).replace(microsecond=0) - _SECOND
    changed = yield from retrieve(session, replace(filters, last_updated_since=after))
    for instruction in sorted(changed, key=_updated):
        if not cursor._has_taken(instruction):
            # A copy, so that nothing the caller does to it can mislead the cursor.
            yield Emit(replace(instruction))
            yield from _take(session, cursor, instruction, confirm)
    cursor._move(max(since, _newest(changed) - _OVERLAP), changed)


def _take(
    session: Session, cursor: Cursor, instruction: models.DispatchInstruction, confirm: bool
) -> Flow[None]:
    try:
        if confirm and instruction.message_id and instruction.state not in _ANSWERED:
            yield from confirm_receipt(session, instruction.message_id)
    except Refused as refusal:
        # This refusal is final. Coming back to it would hold up every later instruction.
        if ErrorCode.INVALID_MESSAGE_ID in refusal.codes:
            cursor._take(instruction)
        raise
    cursor._take(instruction)


def _updated(instruction: models.DispatchInstruction) -> datetime:
    return instruction.last_updated or instruction.date_sent or _LONG_AGO


def _newest(instructions: list[models.DispatchInstruction]) -> datetime:
    return max(map(_updated, instructions), default=_LONG_AGO)
