"""The values in a table's cells, as text or as the objects of a data frame. Nothing is guessed."""

from __future__ import annotations

from datetime import UTC, datetime
from decimal import Decimal
from enum import StrEnum
from numbers import Integral
from typing import NamedTuple, TypeVar

from ...core.codec.place import Place, Unreadable, quoted, report, wrong_type
from ...core.tables.times import read_moment
from ...core.tables.values import Values, is_text_as_typed, listed_value
from .layout import exact

E = TypeVar("E", bound=StrEnum)

_MISSING = ("None", "nan", "NaT", "<NA>")
"""How Python, NumPy and pandas print a cell without a value."""


def is_blank(value: object) -> bool:
    return not value.strip() if isinstance(value, str) else str(value) in _MISSING


class Cell(NamedTuple):
    """Each method reports a value that it cannot read, and returns None for it."""

    value: object
    row: str
    column: str
    top: Place
    values: Values

    @property
    def at(self) -> Place:
        return self.beside(self.column)

    def beside(self, column: str) -> Place:
        """The place of another cell in the same row."""
        return self.top, f"{self.row}, column {column}"

    def text(self) -> str | None:
        if isinstance(self.value, str | Integral | Decimal) and not isinstance(self.value, bool):
            return str(self.value).strip() if is_text_as_typed(self.value, self.at) else None
        wrong_type(self.value, "text", self.at, may_quote=True)
        return None

    def number(self) -> Decimal | None:
        if type(self.value) is str and self.values.numbers.is_plain(self.value):
            return Decimal(self.value)
        if not self.values.numbers.is_in(None, self.value, self.at):
            return None
        if isinstance(self.value, str):
            digits = self.values.numbers.plain(self.value.strip(), self.at)
            return Decimal(digits) if digits else None
        number = exact(self.value, self.at)
        return None if number is None else Decimal(number)  # Without a workbook's format.

    def member(self, enumeration: type[E]) -> E | None:
        given = self.text()
        value = given and listed_value(given, list(enumeration), self.at)
        if value and value not in list(enumeration):
            report(self.at, f"{quoted(value)} is not one of {', '.join(enumeration)}")
            return None
        return enumeration(value) if value else None

    def hour(self) -> datetime | None:
        """The cell's hour, in the table's zone if there is one, and otherwise in its own."""
        if isinstance(self.value, Unreadable):
            wrong_type(self.value, "a time", self.at, may_quote=True)
            return None
        # As text, so that the times of pandas and NumPy are read alike.
        text, options = str(self.value).strip(), self.values.options
        iso = read_moment(text, options.date_order, options.time_zone, self.at)
        if iso is None:
            return None
        written = datetime.fromisoformat(iso)
        own = self.value.tzinfo if isinstance(self.value, datetime) else None
        why = "is not on the hour"
        try:
            if own and written.astimezone(UTC).astimezone(own).utcoffset() != written.utcoffset():
                why = f"is skipped by the clocks of {own}"
            else:
                time = written.astimezone(options.time_zone or own or written.tzinfo)
                if not (time.minute or time.second or time.microsecond):
                    return time
        except OverflowError:
            why = "is outside the years 1 to 9999"
        report(self.at, f"{quoted(text)} {why}")
        return None
