"""The instructions, and how their state, ACTIVE and LAST_UPDATED move (section 2.2)."""

from __future__ import annotations

from dataclasses import dataclass
from datetime import datetime, timedelta

from .. import models

HISTORY = timedelta(days=60)


@dataclass(eq=False)
class Entry:
    instruction: models.DispatchInstruction
    sent: datetime
    expires: datetime
    confirmed: datetime | None = None

    @property
    def series(self) -> tuple[object, ...]:
        """Each series has one active instruction at most."""
        instruction = self.instruction
        return instruction.participant_name, instruction.resource_id, instruction.dispatch_type

    def is_kept(self, now: datetime) -> bool:
        return now - HISTORY <= self.sent <= now

    def confirm(self, now: datetime) -> None:
        if self.confirmed is None:
            self.confirmed = self.instruction.last_updated = now


class Ledger:
    def __init__(self) -> None:
        self.entries: dict[str, Entry] = {}
        """The instructions, by message id."""
        self._active: dict[tuple[object, ...], Entry] = {}

    def add(self, instruction: models.DispatchInstruction) -> Entry:
        assert instruction.message_id and instruction.date_sent and instruction.expires_at
        entry = Entry(instruction, instruction.date_sent, instruction.expires_at)
        self.entries[instruction.message_id] = entry
        return entry

    def kept(self, now: datetime) -> list[Entry]:
        """What can be retrieved, oldest first."""
        kept = (entry for entry in self.entries.values() if entry.is_kept(now))
        return sorted(kept, key=lambda entry: entry.sent)

    def time_out(self, now: datetime) -> None:
        for entry in self.entries.values():
            if entry.instruction.state is models.DispatchState.NEW and entry.expires <= now:
                entry.instruction.state = models.DispatchState.TIMED_OUT
                entry.instruction.last_updated = entry.expires

    def answer(
        self,
        entry: Entry,
        action: models.DispatchActionType,
        responder: str,
        now: datetime,
        alt_sync_time: datetime | None = None,
    ) -> None:
        is_accepted = action == models.DispatchActionType.ACCEPT
        instruction, active = entry.instruction, self._active.get(entry.series)
        instruction.state = (
            models.DispatchState.ACCEPTED if is_accepted else models.DispatchState.REJECTED
        )
        instruction.responder, instruction.alt_sync_time = responder, alt_sync_time
        instruction.last_updated = now
        if is_accepted and (active is None or active.sent <= entry.sent):
            self._activate(entry.series, entry, now)
        elif not is_accepted and active is entry:
            self._activate(entry.series, self._last_accepted(entry.series, now), now)

    def _last_accepted(self, series: tuple[object, ...], now: datetime) -> Entry | None:
        for entry in reversed(self.kept(now)):
            if entry.series == series and entry.instruction.state is models.DispatchState.ACCEPTED:
                return entry
        return None

    def _activate(self, series: tuple[object, ...], entry: Entry | None, now: datetime) -> None:
        if before := self._active.pop(series, None):
            before.instruction.active, before.instruction.last_updated = False, now
        if entry:
            entry.instruction.active, entry.instruction.last_updated = True, now
            self._active[series] = entry
