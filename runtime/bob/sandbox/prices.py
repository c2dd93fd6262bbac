"""Imbalance prices."""

from __future__ import annotations

from datetime import date, datetime, timedelta
from decimal import Decimal
from functools import lru_cache
from random import Random

from .. import models
from ..handwritten.days import STEP, count_steps, french_day
from .portfolio import cents

_FIRST_QUARTER_HOUR_DAY = date(2025, 1, 1)


def published_at(day: date) -> datetime:
    return french_day(day + timedelta(days=4)).start


def prices_of(day: date) -> models.Prea:
    def chronicle(side: int) -> list[models.PreaPoint]:
        points = [
            models.PreaPoint(position=position, value=pair[side], updated_date=published)
            for position, pair in enumerate(_pairs(day), start=1)
        ]
        return points[::-1]  # as in the guide

    (start, end), published = french_day(day), published_at(day)
    return models.Prea(
        start_date=start, end_date=end, preap_chronical=chronicle(0), prean_chronical=chronicle(1)
    )


def prices_at(day: date, position: int) -> tuple[Decimal, Decimal]:
    """For a positive and for a negative imbalance in a 5-minute step."""
    return _pairs(day)[(position - 1) * STEP // _step(day)]


def _step(day: date) -> timedelta:
    return timedelta(minutes=30 if day < _FIRST_QUARTER_HOUR_DAY else 15)


@lru_cache(maxsize=64)
def _pairs(day: date) -> list[tuple[Decimal, Decimal]]:
    chance = Random(f"prices {day}")
    lows = [chance.randrange(1800, 11000) for _ in range(count_steps(french_day(day), _step(day)))]
    return [(cents(low), cents(low + chance.randrange(600))) for low in lows]
