"""Limits as a row of bare numbers: the continuous one, then one for each emergency duration."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from decimal import Decimal
from numbers import Real
from typing import Literal, TypeAlias, TypedDict

from ...core.errors import UsageError
from ...core.media_types import MediaType
from ...core.place import Place, report, wrong_type
from .. import models
from .shapes import Rated

LimitType: TypeAlias = Literal[
    "active-power",
    "active-power-with-power-factor",
    "apparent-power",
    "current",
    "overvoltage-threshold",
    "overvoltage-threshold-pu",
    "reactive-power",
    "undervoltage-threshold",
    "undervoltage-threshold-pu",
]
"""The values of a slim media type's `limit-type`."""
Number: TypeAlias = float | Decimal

_KINDS: dict[str, tuple[Callable[..., models.Limit], tuple[str, ...]]] = {
    "active-power": (models.ActivePower, ("mw",)),
    "active-power-with-power-factor": (models.ActivePowerWithPowerFactor, ("mw", "pf")),
    "apparent-power": (models.ApparentPower, ("mva",)),
    "current": (models.Current, ("amps",)),
    "overvoltage-threshold": (models.OvervoltageThreshold, ("kv_max",)),
    "overvoltage-threshold-pu": (models.OvervoltageThresholdPu, ("voltage_pu_max",)),
    "reactive-power": (models.ReactivePower, ("mvar",)),
    "undervoltage-threshold": (models.UndervoltageThreshold, ("kv_min",)),
    "undervoltage-threshold-pu": (models.UndervoltageThresholdPu, ("voltage_pu_min",)),
}
_DECIMAL_FIELDS = ("kv_max", "kv_min")


class Limits(TypedDict):
    continuous_operating_limit: models.Limit
    emergency_operating_limits: list[models.EmergencyLimit]


def limit_type_in(media_type: str) -> str | None:
    return dict(MediaType.of(media_type).parameters).get("limit-type")


def longest_first(durations: Iterable[models.EmergencyDuration]) -> list[models.EmergencyDuration]:
    """The order of a slim row, whatever that of its header."""
    return sorted(durations, key=lambda duration: -duration.duration_minutes)


class Layout:
    def __init__(self, limit_type: str | None, durations: Iterable[models.EmergencyDuration]):
        if limit_type not in _KINDS:
            raise UsageError(f"bare numbers need a limit_type, one of {', '.join(_KINDS)}")
        self._limit_type = limit_type
        self._model, self.fields = _KINDS[limit_type]
        self._names = [duration.name for duration in durations]
        self._width = len(self.fields) * (1 + len(self._names))

    def fits(self, row: Sequence[object], at: Place) -> bool:
        if len(row) != self._width:
            each = f"{' and '.join(self.fields)} for {', '.join(['continuous', *self._names])}"
            report(at, f"needs {self._width} numbers ({each}), but has {len(row)}")
        return len(row) == self._width

    def read(self, row: Sequence[Number], at: Place) -> Limits:
        numbers = enumerate(row if self.fits(row, at) else [0] * self._width)
        continuous, *emergency = (
            self._model(**{name: _typed(name, *next(numbers), at) for name in self.fields})
            for _ in range(1 + len(self._names))
        )
        return Limits(
            continuous_operating_limit=continuous,
            emergency_operating_limits=[
                models.EmergencyLimit(duration_name=name, limit=limit)
                for name, limit in zip(self._names, emergency, strict=True)
            ],
        )

    def write(self, entry: Rated, at: Place) -> list[Decimal]:
        given = [emergency.duration_name for emergency in entry.emergency_operating_limits]
        if sorted(given) != sorted(self._names):
            report((at, "emergency_operating_limits"), f"has {given}, the header {self._names}")
            return []
        by_name = {e.duration_name: e.limit for e in entry.emergency_operating_limits}
        limits = [entry.continuous_operating_limit, *(by_name[name] for name in self._names)]
        if any(type(limit) is not self._model for limit in limits):
            report(at, f"has a limit that is not {self._limit_type}")
            return []
        numbers = (getattr(limit, name) for limit in limits for name in self.fields)
        return [_decimal(number, at) for number in numbers]


def is_number(value: object) -> bool:
    return isinstance(value, float | Decimal | Real) and not isinstance(value, bool)


def _typed(field: str, index: int, number: Number, at: Place) -> Number:
    # Through Decimal, so that an integer too large for a float is out of bounds, not a crash.
    exact = _decimal(number, (at, index))
    return exact if field in _DECIMAL_FIELDS else float(exact)


def _decimal(number: Number, at: Place) -> Decimal:
    if not is_number(number):
        wrong_type(number, "a number", at)
        return Decimal(0)
    if isinstance(number, Decimal | int):
        return Decimal(number)
    return Decimal(repr(float(number)).removesuffix(".0"))
