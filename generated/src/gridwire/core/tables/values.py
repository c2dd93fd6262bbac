"""The one place where text becomes a value: a table's cell, or a word given to the command."""

from __future__ import annotations

import json
from dataclasses import dataclass
from datetime import date, time, tzinfo
from decimal import Decimal
from typing import Any

from ..codec.place import Check, Place, Unreadable, quoted, report
from ..json.codecs import codec_of
from ..json.source import Codec
from ..scalars.base import Scalar
from ..scalars.compound import Either, OrBlank
from ..scalars.numbers import DecimalNumber, Float, Integer, bounded_decimal
from ..scalars.temporal import DateAndTime, Day, TimeOfDay
from ..scalars.text import Boolean, Enumerated
from ..schema.types import Type
from ..times import DateTime, as_own
from .grid import Formatted, text_of
from .numbers import Numbers
from .options import Options
from .times import iso_clock, read_moment, written

NUMBERS = (Integer, DecimalNumber, Float)
NOT_JSON = object()

_BOOLEANS = {"true": "1", "yes": "1", "1.0": "1", "false": "0", "no": "0", "0.0": "0"}
_NOT_FINITE = {"inf": "INF", "-inf": "-INF"}
_MIDNIGHT = "00:00:00"


def is_text_as_typed(cell: object, at: Place) -> bool:
    """Reports a cell that Excel has made something else of, in a column of texts."""
    if isinstance(cell, date | time | bool | Formatted):
        report(at, f"Excel has turned this text into {text_of(cell)}; format the column as text")
        return False
    return True


def listed_value(text: str, values: list[str], at: Place) -> str | None:
    """The listed value that a text means, in any case. An unknown text is returned as it is."""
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
    assumes_the_apis_zone: bool = True
    """Whether a time without an offset is in the API's zone, if `options` names none."""

    def read(self, cell: object, type_: Type, at: Place) -> Any:
        """The cell's value, or None if a fault is reported."""
        if isinstance(cell, Unreadable):
            report(at, cell.why)
            return None
        if not isinstance(type_, Scalar):
            return _from_json(cell, codec_of(type_), at)
        if isinstance(type_, OrBlank):
            return self.read(cell, type_.filled, at)
        if isinstance(type_, Either):
            return self._first_that_fits(cell, type_, at)
        text = self._on_the_wire(cell, type_, at)
        value = None if text is None else type_.parse(text, at)
        return as_own(value) if isinstance(value, DateTime) else value

    def zone_of(self, scalar: DateAndTime) -> tzinfo | None:
        """The zone of a time without an offset."""
        if scalar.rules.is_wall_clock:
            return None
        apis = scalar.rules.tzinfo if self.assumes_the_apis_zone else None
        return self.options.time_zone or apis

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
            order, is_naive = self.options.date_order, scalar.rules.takes_naive
            return read_moment(text, order, self.zone_of(scalar), at, naive=is_naive)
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


def _from_json(cell: object, codec: Codec, at: Place) -> object:
    """A union, a map or any JSON. A cell that is no JSON of that type is taken as text."""
    node = json_in(cell) if isinstance(cell, str) else cell
    if isinstance(node, Decimal):
        node = int(node) if node.as_tuple().exponent == 0 else Decimal(node)
    if node is not NOT_JSON:
        trial = Check(strict=False)
        value = codec.load(node, trial)
        if not trial.faults:
            return value
    return codec.load(node if isinstance(node, dict | list) else text_of(cell), at)


def json_in(text: str) -> object:
    try:
        return json.loads(
            text, parse_float=bounded_decimal, parse_constant=str, object_pairs_hook=_object_of
        )
    except (ValueError, RecursionError):
        return NOT_JSON


def _object_of(pairs: list[tuple[str, object]]) -> dict[str, object]:
    members: dict[str, object] = {}
    for name, value in pairs:
        members[name] = Unreadable("is given more than once") if name in members else value
    return members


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
