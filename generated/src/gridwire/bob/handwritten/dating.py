"""Which French day a record is for.

An offer's record is for one day, but does not name it: its dates are those of the window for
which the offer was posted (RG_S_09 and RG_S_10 of section 5.2), and that may cross midnight.
"""

from __future__ import annotations

from datetime import date, timedelta
from itertools import islice
from typing import TypeAlias

from ...extend import lacks_items
from .. import models
from .days import STEP, Interval, date_in_france, days_touched, french_day

Dated: TypeAlias = models.Activation | models.ActivatedOffer | models.Schedule | models.Prea

# Power ramps up before an order's period, and down after it.
_RAMP = timedelta(minutes=15)
# In a window of more days than this, every position fits several.
_MOST_DAYS = 4


def day_of(record: Dated) -> date | None:
    """A record's day, or None for an offer whose points fit several days of its window, or none."""
    if not isinstance(record, models.ActivatedOffer):
        return date_in_france(record.start_date)
    positions = _positions_in(record)
    # A point that could not be read may be one of a ramp, and rule out the nearest fit.
    for margin in (_RAMP,) if lacks_items(record) else (timedelta(0), _RAMP):
        window = Interval(record.start_date - margin, record.end_date + margin)
        days = islice(days_touched(window), _MOST_DAYS)
        if fitting := [day for day in days if _fit(positions, french_day(day), window)]:
            return fitting[0] if len(fitting) == 1 else None
    return None


def _positions_in(offer: models.ActivatedOffer) -> list[int]:
    return [
        *(point.position for point in offer.vc_chronical or ()),
        *(point.position for point in offer.prices_chronical or ()),
        *(point.position for point in offer.effective_prices_chronical or ()),
        *(point.position for point in offer.remuneration_chronical or ()),
        *(point.position for point in offer.remuneration_startingup_chronical or ()),
    ]


def _fit(positions: list[int], day: Interval, window: Interval) -> bool:
    """Whether each position's step on that day overlaps the window."""
    earliest = (max(window.start, day.start) - day.start) / STEP
    latest = (min(window.end, day.end) - day.start) / STEP
    return not positions or (earliest < min(positions) and max(positions) - 1 < latest)
