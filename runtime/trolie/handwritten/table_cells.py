"""The values in a table's cells, as text or as the objects of a data frame. Nothing is guessed."""

from __future__ import annotations

import re
from datetime import UTC, datetime, tzinfo
from decimal import Decimal
from enum import StrEnum
from numbers import Integral
from typing import NamedTuple, TypeVar

from ...core.place import Place, quoted, report, wrong_type
from .hours import pinned
from .layout import exact

E = TypeVar("E", bound=StrEnum)

_NUMBER = re.compile(r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]{1,3})?")
_HAS_TIME = re.compile(r"[0-9-]{8,10}[T ][0-9]")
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

    @property
    def at(self) -> Place:
        return self.top, f"{self.row}, column {self.column}"

    def text(self) -> str | None:
        if isinstance(self.value, str | Integral) and not isinstance(self.value, bool):
            return str(self.value).strip()
        wrong_type(self.value, "text", self.at)
        return None

    def number(self) -> Decimal | None:
        if isinstance(self.value, str) and _NUMBER.fullmatch(self.value.strip()):
            return Decimal(self.value)
        return exact(self.value, self.at)

    def member(self, enumeration: type[E]) -> E | None:
        given = str(self.value).strip()
        found = next((item for item in enumeration if item.casefold() == given.casefold()), None)
        if found is None:
            report(self.at, f"{quoted(given)} is not one of {', '.join(enumeration)}")
        return found

    def hour(self, zone: tzinfo | None) -> datetime | None:
        """In `zone` if there is one, and otherwise in the cell's own."""
        # As text, so that the times of pandas and NumPy are read alike.
        text = str(self.value).strip()
        try:
            time = datetime.fromisoformat(text if _HAS_TIME.match(text) else "")
            if isinstance(self.value, datetime) and time.tzinfo:
                zoned = time.replace(tzinfo=self.value.tzinfo)
                is_first = zoned.utcoffset() == time.utcoffset()
                time = zoned if is_first else zoned.replace(fold=1)
            why = _doubt(time, zone)
        except (ValueError, OverflowError):
            why = "is not a time such as 2027-01-05T14:00-06:00"
        if not why:
            time = time.astimezone(zone) if time.tzinfo and zone else time
            time = time if time.tzinfo else time.replace(tzinfo=zone)
            if not (time.minute or time.second or time.microsecond):
                return time
        report(self.at, f"{quoted(text)} {why or 'is not on the hour'}")
        return None


def _doubt(time: datetime, zone: tzinfo | None) -> str | None:
    """Why a time is not exactly one instant."""
    if time.tzinfo is None and zone is None:
        return "has no offset; add one, or give the table's zone"
    local = time if time.tzinfo else time.replace(tzinfo=zone)
    if local.astimezone(UTC).astimezone(local.tzinfo).utcoffset() != local.utcoffset():
        return f"is skipped by the clocks of {local.tzinfo}"
    second = local.replace(fold=1)
    if time.tzinfo is None and local.utcoffset() != second.utcoffset():
        first_text, second_text = (pinned(t).isoformat(timespec="minutes") for t in (local, second))
        return f"comes twice in {zone}; write {first_text} or {second_text}"
    return None
