"""Making instructions: from a test's draft, and those that the sandbox issues by itself."""

from __future__ import annotations

from dataclasses import replace
from datetime import datetime, timedelta
from typing import Any

from .. import models
from ..handwritten.message_ids import MessageId
from ..handwritten.time import EST
from .accounts import OTHER_PARTICIPANT, PARTICIPANT
from .ledger import HISTORY, Ledger
from .shapes import delivery_date

WINDOW = timedelta(minutes=5)
"""The time to answer in."""
GENERATOR = "EXAMPLE-LT.G1"
DEACTIVATION = models.DispatchType.unlisted("ORD")
"""Section 3.1 leaves it out, so the WSDL may too."""

_INTERVAL = timedelta(minutes=5)
_HOUR = timedelta(hours=1)
_ID_LETTERS = {
    models.DispatchType.ENG: "E",
    models.DispatchType.RESV: "R",
    models.DispatchType.ORA: "A",
    DEACTIVATION: "A",
}


def with_defaults(
    draft: models.DispatchInstruction, now: datetime, sequence: int
) -> models.DispatchInstruction:
    """The draft, with what an instruction of its type would have where it has nothing."""
    kind = draft.dispatch_type or models.DispatchType.ENG
    sent = (draft.date_sent or now).astimezone(EST)
    defaults: dict[str, Any] = _defaults_for(kind, sent, sequence) | {
        "participant_name": PARTICIPANT,
        "resource_id": GENERATOR,
        "dispatch_type": kind,
        "state": models.DispatchState.NEW,
        "active": False,
        "date_sent": sent,
        "last_updated": sent.replace(microsecond=0),
        "expires_at": sent + WINDOW,
    }
    missing = {
        name: value for name, value in defaults.items() if getattr(draft, name) in (None, "")
    }
    instruction = replace(draft, **missing)
    instruction.message_id = draft.message_id or _message_id(instruction, kind, sequence)
    return instruction


def _defaults_for(kind: models.DispatchType, sent: datetime, sequence: int) -> dict[str, Any]:
    this_hour = sent.replace(minute=0, second=0, microsecond=0)
    delivery = this_hour + (sent.minute // 5 + 1) * _INTERVAL
    interval = {
        "delivery_date": delivery_date(delivery),
        "delivery_hour": delivery.hour + 1,
        "delivery_interval": delivery.minute // 5 + 1,
    }
    contract = {
        "delivery_date": delivery_date(this_hour + _HOUR),
        "delivery_start_time": this_hour + _HOUR,
        "delivery_stop_time": this_hour + 5 * _HOUR,
    }
    # Highest in the late afternoon, and never quite the same twice.
    output = (1800 - 50 * abs(delivery.hour - 17) + sequence * 37 % 100) / 10
    match kind:
        case models.DispatchType.ENG:
            return interval | {"amount": output}
        case models.DispatchType.RESV:
            return interval | {"amount": 25.0, "reserve_class": ("10S", "10N", "30R")[sent.day % 3]}
        case models.DispatchType.ORA:
            return interval | {"amount": 25.0}
        case _ if kind == DEACTIVATION:
            return interval | {"amount": 0.0}
        case models.DispatchType.RGR:
            return contract | {"regulation_range": 12.5}
        case models.DispatchType.RGS:
            return contract | {"amount": output}
        case models.DispatchType.START:
            return {
                "effective_time": this_hour + 2 * _HOUR,
                "sync_time": this_hour + 3 * _HOUR,
                "mlp_time": this_hour + 5 * _HOUR,
            }
        case _:
            return {"effective_time": this_hour + 2 * _HOUR}


def _message_id(
    instruction: models.DispatchInstruction, kind: models.DispatchType, sequence: int
) -> str:
    if kind not in _ID_LETTERS:
        return f"EXAMPLE-{kind}-{sequence:06}"
    day = instruction.delivery_date
    assert day and instruction.delivery_hour and instruction.delivery_interval
    parts = MessageId(
        kind=_ID_LETTERS[kind],
        sequence=sequence,
        month=day.month,
        day=day.day,
        year_digit=day.year % 10,
        hour=instruction.delivery_hour,
        interval=instruction.delivery_interval,
        resource_type="L" if "LOAD" in (instruction.resource_id or "") else "G",
    )
    return str(parts)


_Draft = models.DispatchInstruction
_GAS_UNIT = "EXAMPLE-LT.G2"

LIVE = (_Draft(), _Draft(dispatch_type=models.DispatchType.START, resource_id=_GAS_UNIT))
"""These are issued anew when the last ones expire, so that there is always something to do."""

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
        """Add an instruction that last changed as it appears, so that no poll passes over it."""
        times_out, is_rejected = number % 23 == 0, number % 19 == 0
        sent = closed - (WINDOW if times_out else _TIME_TO_ANSWER)
        sequence = FIRST_SEQUENCE + number % FIRST_SEQUENCE
        entry = self._ledger.add(with_defaults(draft, sent, sequence))
        if not times_out:
            entry.confirm(closed)
            responder = "other" if draft.participant_name else "operator"
            self._ledger.answer(entry, _REJECT if is_rejected else _ACCEPT, responder, closed)
