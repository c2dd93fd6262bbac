"""Polling for new and changed instructions."""

from __future__ import annotations

import itertools
import math
import time
from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import datetime, timedelta

from ... import AuthenticationError, Error, Refused, UsageError
from ...extend import Emit, Flow, Outages, Session, Sleep, Stream, deferred_errors, gather
from .. import models
from .answers import confirm_receipt
from .codes import ErrorCode
from .cursor import Cursor
from .search import key_of, read_pages
from .time import EST

# A change can become visible after one with a later LAST_UPDATED has.
_OVERLAP = timedelta(minutes=1)
_SECOND = timedelta(seconds=1)
_LONG_AGO = datetime(2000, 1, 1, tzinfo=EST)
_FAR_AHEAD = datetime(9000, 1, 1, tzinfo=EST)
_SECONDS_BETWEEN_SWEEPS = 60.0
_DAYS_KEPT = 60
_PAGE_SIZE = 500
_NEW = models.DispatchState.NEW
_ANSWERED = (models.DispatchState.ACCEPTED, models.DispatchState.REJECTED)


def watch(
    session: Session,
    cursor: Cursor | None,
    filters: models.Filters | None,
    interval: float,
    polls: int | None,
    confirm: bool,
) -> Stream[models.DispatchInstruction]:
    """Emits each new or changed instruction. The local clock only measures pauses."""
    cursor, filters = Cursor() if cursor is None else cursor, filters or models.Filters()
    if not isinstance(cursor, Cursor) or not isinstance(filters, models.Filters):
        raise UsageError("watch takes a Cursor and Filters; Cursor.loads reads a saved cursor")
    if filters.last_updated_since is not None:
        raise UsageError("the watcher sets last_updated_since itself: pass Cursor(since=...)")
    if not 0 <= interval < math.inf or (polls is not None and polls < 1):
        raise UsageError("interval must be 0 or more, and polls 1 or more")
    outages, next_sweep = Outages(session.conventions), -math.inf
    for number in itertools.count(1) if polls is None else range(1, polls + 1):
        if number > 1:
            yield Sleep(interval)
        with outages.poll(is_last=number == polls), deferred_errors() as errors:
            if cursor._since is None:
                yield from _skip_history(session, cursor, filters)
            sweeps = time.monotonic() >= next_sweep
            yield from _Poll(session, cursor, filters, confirm, errors).run(sweeps=sweeps)
            if sweeps and not errors:
                next_sweep = time.monotonic() + _SECONDS_BETWEEN_SWEEPS


def _skip_history(session: Session, cursor: Cursor, filters: models.Filters) -> Flow[None]:
    """Move the cursor past all but what awaits an answer."""
    recent: list[models.DispatchInstruction] = []
    for asked in (_of_the_last(1, filters), filters):
        if not recent:
            # What cannot be read is history, or else the first poll meets it again.
            yield from gather(read_pages(session, asked, _PAGE_SIZE, errors=[]), recent)
    since = _newest(recent) - _OVERLAP
    past = [found for found in recent if found.state != _NEW]
    cursor._move(since, (found for found in past if _updated(found) >= since - _SECOND))


@dataclass
class _Poll:
    """Hands over all that it can. The cursor's time advances only if nothing went wrong."""

    session: Session
    cursor: Cursor
    filters: models.Filters
    confirm: bool
    errors: list[Error]

    def run(self, *, sweeps: bool) -> Stream[models.DispatchInstruction]:
        since, began = self.cursor._since, time.monotonic()
        assert since is not None
        # Asked for by state, not by time, so that no step of the service's clock can hide one.
        is_wanted = not self.filters.state or _NEW in self.filters.state
        waiting = (yield from self._find(replace(self.filters, state=[_NEW]))) if is_wanted else []
        swept_at, swept = time.time(), (yield from self._sweep()) if sweeps else None
        hidden = (
            [] if swept is None else self.cursor._missed(swept, lambda one: _is_history(one, since))
        )
        missed = {key_of(one): one for one in hidden}
        awaited = {key_of(one): one for one in waiting} | missed
        start = min([since, *_times(awaited.values())])
        changed = yield from self._find(replace(self.filters, last_updated_since=_before(start)))
        # An early page may have changed while the later ones were read.
        overlap = _OVERLAP + timedelta(seconds=int(time.monotonic() - began))

        rereads = set(map(key_of, changed))
        found = changed + [one for key, one in awaited.items() if key not in rereads]
        if start < since:
            self._go_back(since, start, (one for one in changed if key_of(one) not in awaited))
        due = [one for one in found if key_of(one) in missed or not self.cursor._has_taken(one)]
        due.sort(key=_updated)
        yield from self._hand_over(due)
        if not self.errors:
            # By what is due alone: an old instruction may bear a time that has yet to come again.
            reached = max(start, _newest(due) - overlap)
            # It stays behind what waits, so that it sees what becomes of each.
            times_of_waiting = _times(one for one in found if one.state == _NEW)
            self.cursor._move(min([reached, *times_of_waiting]), found)
            if swept is not None:
                self.cursor._swept = swept_at
                self.cursor._active = [
                    one.message_id for one in swept if one.active and one.message_id
                ]

    def _sweep(self) -> Flow[list[models.DispatchInstruction] | None]:
        """What to compare by content, since a wrong time may hide a change. None after a failure.

        That is all since the day of the last sweep, and what is or was in force, however old.
        """
        errors, pause = len(self.errors), time.time() - (self.cursor._swept or time.time())
        days = min(max(timedelta(seconds=pause).days, 0) + 1, _DAYS_KEPT)
        # What cannot be read is history, or else the other searches meet it too.
        found = yield from self._find(_of_the_last(days, self.filters), unreadable=[])
        if self.filters.active is not False:
            found += yield from self._find(replace(self.filters, active=True), unreadable=[])
        if ended := sorted(set(self.cursor._active).difference(map(key_of, found))):
            found += yield from self._find(replace(self.filters, message_id=ended), unreadable=[])
        return None if len(self.errors) > errors else list({key_of(o): o for o in found}.values())

    def _find(
        self, filters: models.Filters, unreadable: list[Error] | None = None
    ) -> Flow[list[models.DispatchInstruction]]:
        found: list[models.DispatchInstruction] = []
        unreadable = self.errors if unreadable is None else unreadable
        try:
            yield from gather(read_pages(self.session, filters, _PAGE_SIZE, unreadable), found)
        except AuthenticationError:
            raise  # Each further call would try the password again.
        except Error as error:
            self.errors.append(error)
        return found

    def _go_back(
        self, since: datetime, start: datetime, others: Iterable[models.DispatchInstruction]
    ) -> None:
        """Returns to an instruction behind the cursor, and skips the history between."""
        for other in others:
            if _is_history(other, since) and not self.cursor._knows(other):
                self.cursor._pass_over(other)
        self.cursor._since = start

    def _hand_over(
        self, instructions: list[models.DispatchInstruction]
    ) -> Stream[models.DispatchInstruction]:
        postponed, is_service_slow = [], False
        for instruction in instructions:
            # A copy, so that nothing the caller does to it can mislead the cursor.
            yield Emit(replace(instruction))
            if is_service_slow:
                postponed.append(instruction)
            elif not (yield from self._take(instruction)):
                # More such failures would use up the time in which the rest must be answered.
                is_service_slow = True
        for instruction in postponed:
            if isinstance(self.errors[-1], AuthenticationError):
                break
            yield from self._take(instruction)

    def _take(self, instruction: models.DispatchInstruction) -> Flow[bool]:
        """Confirm receipt and move the cursor. False leaves it for the next poll to try again."""
        try:
            if self.confirm and instruction.message_id and instruction.state not in _ANSWERED:
                yield from confirm_receipt(self.session, instruction.message_id)
        except Error as error:
            self.errors.append(error)
            is_final = isinstance(error, Refused) and ErrorCode.INVALID_MESSAGE_ID in error.codes
            if not is_final:
                return False
        self.cursor._take(instruction)
        return True


def _of_the_last(days: int, filters: models.Filters) -> models.Filters:
    limit = filters.history_days if isinstance(filters.history_days, int) else days
    return replace(filters, history_days=min(days, limit))


def _is_history(instruction: models.DispatchInstruction, since: datetime) -> bool:
    return instruction.state != _NEW and _updated(instruction) <= _before(since)


def _before(moment: datetime) -> datetime:
    """LAST_UPDATED_SINCE means "strictly after", in whole seconds."""
    return _bounded(moment).replace(microsecond=0) - _SECOND


def _updated(instruction: models.DispatchInstruction) -> datetime:
    return _bounded(instruction.last_updated or instruction.date_sent or _LONG_AGO)


def _bounded(moment: datetime) -> datetime:
    """Arithmetic overflows at the ends of the calendar."""
    return min(max(moment, _LONG_AGO), _FAR_AHEAD)


def _newest(instructions: list[models.DispatchInstruction]) -> datetime:
    return max(map(_updated, instructions), default=_LONG_AGO)


def _times(instructions: Iterable[models.DispatchInstruction]) -> list[datetime]:
    return [moment for moment in map(_updated, instructions) if moment > _LONG_AGO]
