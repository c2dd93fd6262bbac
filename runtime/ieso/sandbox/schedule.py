"""The instructions that the sandbox issues by itself."""

from __future__ import annotations

from datetime import datetime, timedelta

from .. import models
from ..handwritten.time import EST
from .accounts import OTHER_PARTICIPANT
from .drafts import DEACTIVATION, WINDOW, with_defaults
from .ledger import HISTORY, Ledger

_Draft = models.DispatchInstruction
_GAS_UNIT = "EXAMPLE-LT.G2"

LIVE = (_Draft(), _Draft(dispatch_type=models.DispatchType.START, resource_id=_GAS_UNIT))
"""Issued anew whenever the last ones have expired, so that there is always something to do."""

_BY_HOUR = {
    1: _Draft(resource_id="EXAMPLE-LT.WIND1", amount=48.2, vg_oi="Mandatory"),
    3: _Draft(resource_id="EXAMPLE-LT.WIND1", amount=60.0, vg_oi="Release"),
    4: _Draft(dispatch_type=models.DispatchType.START, resource_id=_GAS_UNIT),
    6: _Draft(dispatch_type=models.DispatchType.RGR),
    8: _Draft(participant_name=OTHER_PARTICIPANT, resource_id="OTHER-LT.G1"),
    10: _Draft(resource_id="EXAMPLE-LT.LOAD1", amount=20.5, limit_type=models.LimitType.MAX),
    12: _Draft(dispatch_type=models.DispatchType.RGS, resource_id=_GAS_UNIT),
    14: _Draft(dispatch_type=models.DispatchType.EXTEND, resource_id=_GAS_UNIT),
    16: _Draft(dispatch_type=models.DispatchType.RESV),
    17: _Draft(dispatch_type=models.DispatchType.ORA),
    18: _Draft(dispatch_type=DEACTIVATION if DEACTIVATION.is_listed else None),
    21: _Draft(dispatch_type=models.DispatchType.DECOM, resource_id=_GAS_UNIT),
}
"""What each day has beside the energy instruction of every hour."""

FIRST_SEQUENCE = 500_000
"""Past instructions are numbered from here, and all others below."""

_ACCEPT, _REJECT = models.DispatchActionType.ACCEPT, models.DispatchActionType.REJECT
_SECONDS_AN_HOUR = 3600
_TIME_TO_ANSWER = timedelta(seconds=20)


class History:
    """Fills the last 60 days with closed instructions, which depend on their hour alone."""

    def __init__(self, ledger: Ledger) -> None:
        self._ledger = ledger
        self._filled: set[int] = set()

    def fill(self, now: datetime) -> None:
        last = int(now.timestamp()) // _SECONDS_AN_HOUR
        for hour in range(last - HISTORY.days * 24, last + 1):
            if hour not in self._filled:
                self._filled.add(hour)
                closed = datetime.fromtimestamp(hour * _SECONDS_AN_HOUR, EST)
                self._add(_Draft(), closed, 2 * hour)
                if closed.hour in _BY_HOUR:
                    self._add(_BY_HOUR[closed.hour], closed, 2 * hour + 1)

    def _add(self, draft: models.DispatchInstruction, closed: datetime, number: int) -> None:
        """Its last change is at `closed`, when it appears, so that no poll can pass over it."""
        times_out, is_rejected = number % 23 == 0, number % 19 == 0
        sent = closed - (WINDOW if times_out else _TIME_TO_ANSWER)
        sequence = FIRST_SEQUENCE + number % FIRST_SEQUENCE
        entry = self._ledger.add(with_defaults(draft, sent, sequence))
        if not times_out:
            entry.confirm(closed)
            responder = "other" if draft.participant_name else "operator"
            self._ledger.answer(entry, _REJECT if is_rejected else _ACCEPT, responder, closed)
