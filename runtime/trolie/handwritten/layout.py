"""Limits as a row of bare numbers: the continuous one, then one for each emergency duration."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from decimal import Decimal
from numbers import Integral, Rational, Real
from typing import Literal, SupportsFloat, TypeAlias, TypedDict, TypeGuard

from ... import InvalidMessage, UsageError
from ...extend import Place, beyond_schema, parameter_of, report, wrong_type
from .. import models
from .._codecs import MESSAGES
from .shapes import Header, Rated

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
Number: TypeAlias = SupportsFloat
"""Python's numbers, and NumPy's."""

KINDS: dict[LimitType, tuple[Callable[..., models.Limit], tuple[str, ...]]] = {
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
MAIN_FIELDS = {model: fields[0] for model, fields in KINDS.values()}
"""Each model's field that holds the limit itself."""
_FLOORS = ("kv_min", "voltage_pu_min")
_DECIMAL_FIELDS = ("kv_max", "kv_min")


class Limits(TypedDict):
    continuous_operating_limit: models.Limit
    emergency_operating_limits: list[models.EmergencyLimit]


def limit_type_in(media_type: str) -> str | None:
    return parameter_of(media_type, "limit-type")


def longest_first(durations: Iterable[models.EmergencyDuration]) -> list[models.EmergencyDuration]:
    """The order of a slim row, whatever that of its header."""
    return sorted(durations, key=lambda duration: -duration.duration_minutes)


class Layout:
    def __init__(self, limit_type: str | None, durations: Iterable[models.EmergencyDuration]):
        kind = next((kind for name, kind in KINDS.items() if name == limit_type), None)
        if kind is None:
            raise UsageError(f"bare numbers need a limit_type, one of {', '.join(KINDS)}")
        self.limit_type = str(limit_type)
        self.model, self.fields = kind
        self._names = [duration.name for duration in durations]
        self._width = len(self.fields) * (1 + len(self._names))
        self._valid: dict[str, tuple[Decimal, ...]] = {}
        """The least and the greatest number that were found in bounds, for each field."""

    def numbers(self, row: Sequence[Number], at: Place) -> list[Decimal]:
        """A row's values as decimals, or an empty list if the row has a fault."""
        if len(row) != self._width:
            each = f"{' and '.join(self.fields)} for {', '.join(['continuous', *self._names])}"
            report(at, f"needs {self._width} numbers ({each}), but has {len(row)}")
            return []
        found = [exact(number, (at, index)) for index, number in enumerate(row)]
        numbers = [number for number in found if number is not None]
        return numbers if len(numbers) == len(found) else []

    def limits(self, numbers: Sequence[Decimal]) -> Limits:
        each = iter(numbers or [Decimal(0)] * self._width)
        if len(self.fields) == 1:
            continuous, *emergency = [
                self.model(**{self.fields[0]: _typed(self.fields[0], n)}) for n in each
            ]
        else:
            continuous, *emergency = (
                self.model(**{name: _typed(name, next(each)) for name in self.fields})
                for _ in range(1 + len(self._names))
            )
        return Limits(
            continuous_operating_limit=continuous,
            emergency_operating_limits=[
                models.EmergencyLimit(duration_name=name, limit=limit)
                for name, limit in zip(self._names, emergency, strict=True)
            ],
        )

    def check_row(self, row: Sequence[Decimal], at: Place) -> None:
        """Checks a slim row that has already met its schema."""
        if len(row) != self._width or not self._is_surely_valid(row):
            self.check(self.numbers(row, at), lambda index: (at, index))

    def _is_surely_valid(self, row: Sequence[Decimal]) -> bool:
        """Whether the continuous limit is the lowest, and all are among the known valid."""
        valid = self._valid.get(self.fields[0]) if row and len(self.fields) == 1 else None
        return bool(valid and valid[0] <= row[0] == min(row) and max(row) <= valid[1])

    def check(self, numbers: Sequence[Decimal], place: Callable[[int], Place]) -> None:
        """Check a whole row by the full form's rules. `place` takes a number's index."""
        if self._is_surely_valid(numbers):
            return
        step, in_bounds = len(self.fields), True
        for index, number in enumerate(numbers):
            if faults := self._bounds_broken(self.fields[index % step], number):
                beyond_schema(place(index), faults[0])
                in_bounds = False
        for index in range(step, len(numbers) if in_bounds else 0, step):
            if numbers[index] < numbers[0]:
                check_emergency(self.fields[0], numbers[0], numbers[index], place(index))

    def _bounds_broken(self, field: str, number: Decimal) -> list[str]:
        """The bounds that a number breaks. One between two valid numbers needs no check."""
        valid = self._valid.get(field, ())
        if valid and valid[0] <= number <= valid[1]:
            return []
        limit = self.model(**{name: _typed(name, Decimal(number)) for name in self.fields})
        try:
            MESSAGES.encode(limit)
        except InvalidMessage as error:
            if faults := [fault.message for fault in error.faults if fault.path == field]:
                return faults
        self._valid[field] = min([*valid, number]), max([*valid, number])
        return []

    def write(self, entry: Rated, at: Place) -> list[Decimal]:
        given = [emergency.duration_name for emergency in entry.emergency_operating_limits]
        if sorted(given) != sorted(self._names):
            report((at, "emergency_operating_limits"), f"has {given}, the header {self._names}")
            return []
        by_name = {e.duration_name: e.limit for e in entry.emergency_operating_limits}
        limits = [entry.continuous_operating_limit, *(by_name[name] for name in self._names)]
        if any(type(limit) is not self.model for limit in limits):
            report(at, f"has a limit that is not {self.limit_type}")
            return []
        numbers = (getattr(limit, name) for limit in limits for name in self.fields)
        return [exact(number, at) or Decimal(0) for number in numbers]


def slim_layout(header: Header, limit_type: str | None) -> Layout:
    return Layout(limit_type, longest_first(header.default_emergency_durations))


def check_emergency(field: str, continuous: Number, emergency: Number, at: Place) -> None:
    """A floor is loosened downwards, and so is a limit on reactive power that is negative."""
    if field not in _FLOORS and float(continuous) >= 0 and float(emergency) < float(continuous):
        report(
            at, f"{float(emergency):.15g} is below the continuous limit of {float(continuous):.15g}"
        )


def is_number(value: object) -> TypeGuard[Number]:
    return isinstance(value, float | Decimal | Real) and not isinstance(value, bool)


def exact(number: object, at: Place) -> Decimal | None:
    """The digits that a number prints as: NumPy's `float32(150.1)` is 150.1."""
    if isinstance(number, Decimal):
        digits = number
    elif isinstance(number, float):
        digits = Decimal(repr(float(number)).removesuffix(".0"))
    elif not is_number(number):
        wrong_type(number, "a number", at, may_quote=True)
        return None
    elif isinstance(number, Integral):
        digits = Decimal(int(number))
    else:
        return exact(float(number if isinstance(number, Rational) else str(number)), at)
    if not digits.is_finite():
        report(at, f"expected a number, got {digits}")
        return None
    return digits


def _typed(field: str, number: Decimal) -> Decimal | float:
    # From a Decimal, so that an integer too large for a float is out of bounds, not a crash.
    return number if field in _DECIMAL_FIELDS else float(number)
