"""The two kinds of limit that this exchange takes, and how they compare."""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import Final

from ...core.sandbox.calls import Refusal
from .. import models
from ..handwritten.layout import LimitType
from ..handwritten.shapes import Rated, limits_of

MVA: Final = "apparent-power"
AMPS: Final = "current"
LIMIT_TYPES: tuple[LimitType, ...] = (MVA, AMPS)

_KV = 138
"""The voltage of every facility."""
_MVA_PER_AMP = math.sqrt(3) * _KV / 1000
MOST_MVA, _MOST_AMPS = 10_000, 100_000


def require_our_units(entries: Iterable[Rated]) -> None:
    limits = (limit for entry in entries for limit in limits_of(entry))
    if not all(isinstance(limit, models.ApparentPower | models.Current) for limit in limits):
        raise wrong_units()


def wrong_units() -> Refusal:
    detail = f"This exchange takes only {MVA} (mva) and {AMPS} (amps)."
    return Refusal(422, "invalid-units", detail)


def type_of(limit: models.Limit) -> LimitType:
    return AMPS if isinstance(limit, models.Current) else MVA


def mva_of(limit: models.Limit) -> float:
    if isinstance(limit, models.Current):
        return limit.amps * _MVA_PER_AMP
    assert isinstance(limit, models.ApparentPower)
    return limit.mva


def converted(limit: models.Limit, limit_type: LimitType) -> models.Limit:
    """A limit keeps its digits in its own unit, and has one decimal in the other."""
    if limit_type == AMPS:
        if isinstance(limit, models.Current):
            return limit
        return models.Current(amps=_bounded(mva_of(limit) / _MVA_PER_AMP, _MOST_AMPS))
    mva = mva_of(limit)
    return models.ApparentPower(mva=mva if type_of(limit) == MVA else _bounded(mva, MOST_MVA))


def _bounded(number: float, most: float) -> float:
    return max(1.0, min(most, round(number, 1)))
