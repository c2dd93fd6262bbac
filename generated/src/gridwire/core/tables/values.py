"""From a cell to a value of one of the schema's simple types."""

from __future__ import annotations

from dataclasses import dataclass
from datetime import date, time
from decimal import Decimal
from typing import Any

from ..codec.place import Check, Place, Unreadable, quoted, report
from ..scalars.base import Scalar
from ..scalars.compound import Either, OrBlank
from ..scalars.numbers import DecimalNumber, Float, Integer
from ..scalars.temporal import DateAndTime, Day, TimeOfDay
from ..scalars.text import Boolean, Enumerated
from ..times import DateTime, as_own
from .grid import Formatted
from .numbers import Numbers
from .options import Options
from .times import iso_clock, read_moment, written

NUMBERS = (Integer, DecimalNumber, Float)

_BOOLEANS = {"true": "1", "yes": "1", "1.0": "1", "false": "0", "no": "0", "0.0": "0"}
_NOT_FINITE = {"inf": "INF", "-inf": "-INF"}
_MIDNIGHT = "00:00:00"


def text_of(cell: object) -> str:
    return f"{cell:f}" if isinstance(cell, Decimal) else str(cell)


def is_text_as_typed(cell: object, at: Place) -> bool:
    """Reports a cell that Excel has made something else of, in a column of texts."""
    if isinstance(cell, date | time | bool | Formatted):
        report(at, f"Excel has turned this text into {text_of(cell)}; format the column as text")
        return False
    return True


def listed_value(text: str, values: list[str], at: Place) -> str | None:
    """In any case, where only one fits. An unknown text is returned as it is."""
    fitting = [value for value in values if value.casefold() == text.casefold()]
    if text in values or not fitting:
        return text
    if len(fitting) > 1:
        report(at, f"{quoted(text)} could be {' or '.join(fitting)}; write it in the same case")
        return None
    return fitting[0]


@dataclass(frozen=True, slots=True)
class Values:
    """Reads the cells of one table. The schema's limits are left to its writers."""

    options: Options
    numbers: Numbers

    def read(self, cell: object, scalar: Scalar[Any], at: Place) -> Any:
        """None for a cell that is reported."""
        if isinstance(cell, Unreadable):
            report(at, cell.why)
            return None
        if isinstance(scalar, OrBlank):
            return self.read(cell, scalar.filled, at)
        if isinstance(scalar, Either):
            return self._first_that_fits(cell, scalar, at)
        text = self._on_the_wire(cell, scalar, at)
        value = None if text is None else scalar.parse(text, at)
        return as_own(value) if isinstance(value, DateTime) else value

    def _first_that_fits(self, cell: object, union: Either[Any], at: Place) -> Any:
        for member in union.members:
            trial = Check(strict=False)
            value = self.read(cell, member, trial)
            trial.strict = True
            member.format(value, trial)
            if not trial.faults:
                return value
        return self.read(cell, union.members[0], at)

    def _on_the_wire(self, cell: object, scalar: Scalar[Any], at: Place) -> str | None:
        text = cell if type(cell) is str else text_of(cell)
        if isinstance(scalar, NUMBERS):
            if not self.numbers.is_in(scalar.facets.currency, cell, at):
                return None
            if isinstance(scalar, Float) and text.lower() in _NOT_FINITE:
                return _NOT_FINITE[text.lower()]
            number = text if isinstance(cell, Decimal) else self.numbers.plain(text, at)
            return _whole(number, at) if number and isinstance(scalar, Integer) else number
        if isinstance(scalar, DateAndTime):
            zone, rules = self.options.time_zone, scalar.rules
            zone = None if rules.is_wall_clock else zone or rules.tzinfo
            return read_moment(text, self.options.date_order, zone, at, naive=rules.takes_naive)
        if isinstance(scalar, Day):
            return self._day(text, scalar, at)
        if isinstance(scalar, TimeOfDay):
            return (iso_clock(text) if ":" in text else None) or text
        if isinstance(scalar, Boolean):
            return _BOOLEANS.get(text.lower(), text)
        if isinstance(scalar, Enumerated):
            values = list(map(str, scalar.known))
            is_unclear = isinstance(cell, Decimal) and _count_spellings(cell, values) > 1
            if is_unclear:
                report(at, f"Excel has turned this text into {text}; format the column as text")
            return None if is_unclear else listed_value(text, values, at)
        if not is_text_as_typed(cell, at):
            return None
        return listed_value(text, list(map(str, scalar.facets.allowed)), at)

    def _day(self, text: str, scalar: Day, at: Place) -> str | None:
        if scalar.parse(text, Check(strict=False)):
            return text
        parts = written(text, self.options.date_order, at, "a date such as 2027-01-05")
        if parts and parts.clock not in ("", _MIDNIGHT):
            report(at, f"{quoted(text)} has a time of day, but the column holds dates")
            return None
        return str(parts.day) if parts else None


def _count_spellings(number: Decimal, texts: list[str]) -> int:
    """How many of these Excel makes that number of, as it does of 1.1 and 1.10."""
    trial = Check(strict=False, is_reading=True)
    return sum(DecimalNumber().parse(text, trial) == number for text in texts)


def _whole(number: str, at: Place) -> str | None:
    """pandas writes 7.0 in a column with blanks, and Excel 1.23457E+11 for a long identifier."""
    if "e" in number.lower():
        if int(Decimal(number).as_tuple().exponent) > 0:
            report(at, f"{quoted(number)} may have lost digits; write the number in full")
            return None
        number = f"{Decimal(number):f}"
    whole, _, fraction = number.partition(".")
    return number if fraction.strip("0") else whole
