"""Numbers as people write them: with either decimal mark, thousands marks and a currency."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import dataclass

from ..lazy import cached_property
from ..place import Place, quoted, report
from .grid import Formatted
from .options import DecimalMark

_CURRENCY = r"(?:(?:US|CA?)?\$|[€£]|USD|CAD|EUR|GBP|CHF)"
_BEFORE = re.compile(rf"([+-]?)\s*{_CURRENCY}\s*(.*)")
_AFTER = re.compile(rf"(.*[0-9)]) ?{_CURRENCY}")
_ANY_CURRENCY = re.compile(_CURRENCY)
_CODES = {"€": "EUR", "£": "GBP", "US$": "USD", "C$": "CAD", "CA$": "CAD"}
_NOT_SHOWN_OF_A_FORMAT = re.compile(r'\[\$|_.|["\\]')
"""`[$€-407]` shows a euro sign, `[$-409]` nothing, and `_€` a space as wide as the sign."""
_PLAIN = re.compile(r"-?[0-9]+(?:\.(?:[0-9]{1,2}|[0-9]{4,}))?")
"""Most numbers. They can mean only one thing."""
_SAME_MEANING = str.maketrans("\u2212\u2013\xa0\u202f\u2009\u2019", "--   '")


def _grammar(mark: str, other: str) -> re.Pattern[str]:
    grouped = rf"[1-9][0-9]{{0,2}}(?P<group>[{other} '])[0-9]{{3}}(?:(?P=group)[0-9]{{3}})*"
    return re.compile(
        rf"(?P<sign>[+-]?)(?=[{mark}]?[0-9])(?P<whole>{grouped}|[0-9]*)"
        rf"(?:[{mark}](?P<fraction>[0-9]*))?(?P<exponent>[eE][+-]?[0-9]{{1,3}})?"
    )


_GRAMMARS: dict[DecimalMark, re.Pattern[str]] = {".": _grammar(".", ","), ",": _grammar(",", ".")}


@dataclass(frozen=True)
class Numbers:
    """Those of one table, whose clear numbers may settle what one such as 1,200 means."""

    decimal: DecimalMark | None
    cells: Iterable[object] = ()
    """All that the columns of numbers hold. It is read once, and only if a number is unclear."""
    has_commas_between: bool = False

    def plain(self, text: str, at: Place) -> str | None:
        """The number as Python spells it, with all its digits."""
        if self.decimal != "," and _PLAIN.fullmatch(text):
            return text
        readings = _readings(text)
        if not readings:
            report(at, f"{quoted(text)} is not a number")
        elif self.decimal:
            if self.decimal in readings:
                return readings[self.decimal]
            report(at, f"{quoted(text)} is not a number with the decimal mark {self.decimal!r}")
        elif len(set(readings.values())) == 1:
            return next(iter(readings.values()))
        elif len(self._marks_shown) == 1:
            return readings[self._marks_shown[0]]
        elif self.has_commas_between and not (self._marks_shown or _may_be_european(text)):
            return readings["."]  # Where the comma is the decimal mark, it does not part cells.
        else:
            either = f"{readings['.']} or {readings[',']}"
            report(at, f"{quoted(text)} could be {either}; set decimal to '.' or ','")
        return None

    @cached_property
    def _marks_shown(self) -> list[DecimalMark]:
        all_readings = map(_readings, {cell for cell in self.cells if isinstance(cell, str)})
        return list({mark for readings in all_readings if len(readings) == 1 for mark in readings})


def currency_of(cell: object) -> str | None:
    """A bare `$` is a currency of its own, since it may be either dollar."""
    if isinstance(cell, Formatted):
        cell = _NOT_SHOWN_OF_A_FORMAT.sub("", cell.style)
    found = _ANY_CURRENCY.search(cell) if isinstance(cell, str) else None
    return _CODES.get(found[0], found[0]) if found else None


def _may_be_european(text: str) -> bool:
    return "," in text or currency_of(text) == "EUR"


def _readings(text: str) -> dict[DecimalMark, str]:
    """What the text means under each decimal mark that fits it."""
    text = _without_currency(text.strip().translate(_SAME_MEANING))
    if text.startswith("(") and text.endswith(")"):
        text = "-" + _without_currency(text[1:-1].strip())
    elif text.endswith("-"):
        text = "-" + text[:-1]
    readings = {}
    for mark, grammar in _GRAMMARS.items():
        if found := grammar.fullmatch(text):
            whole = found["whole"].replace(found["group"] or " ", "") or "0"
            fraction = f".{found['fraction']}" if found["fraction"] else ""
            readings[mark] = found["sign"].strip("+") + whole + fraction + (found["exponent"] or "")
    return readings


def _without_currency(text: str) -> str:
    if found := _BEFORE.fullmatch(text):
        return found[1] + found[2]
    return found[1] if (found := _AFTER.fullmatch(text)) else text
