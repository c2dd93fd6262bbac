"""Numbers as people write them: with either decimal mark, thousands marks and a currency."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from numbers import Number

from ..codec.place import Place, Unreadable, quoted, report
from ..lazy import cached_property
from .grid import Formatted
from .options import DecimalMark

_CURRENCY = r"(?:(?:US|CA?)?\$|[€£]|USD|CAD|EUR|GBP|CHF)"
_BEFORE = re.compile(rf"([+-]?)\s*{_CURRENCY}\s*(.*)")
_AFTER = re.compile(rf"(.*[0-9)]) ?{_CURRENCY}")
_ANY_CURRENCY = re.compile(rf"(?<![A-Z])(?:[A-Z]{{1,2}}\$|{_CURRENCY}(?![A-Z]))|[¥\u20a0-\u20bf]")
_CODES = {"€": "EUR", "£": "GBP", "US$": "USD", "C$": "CAD", "CA$": "CAD"}
_DOLLARS = {"409": "USD", "1009": "CAD", "C0C": "CAD", "C09": "AUD", "1409": "NZD"}
"""Which dollar a number format means, by its locale."""
_IN_A_FORMAT = re.compile(r"\[\$([^\]-]+)(?:-0*(\w+))?")
_NOT_SHOWN_OF_A_FORMAT = re.compile(r'\[\$|_.|["\\]')
"""`[$€-407]` shows a euro sign, `[$-409]` nothing, and `_€` a space as wide as the sign."""
_LITERALS = re.compile(r'"[^"]*"|(?:\\.)+')
_UNIT = re.compile(r"(?<![a-z])(?:[kmg]?(?:wh?|var?h?|v|a)|amps)(?![a-z])")
_UNCLEAR_FOR_EACH_CLEAR = 4
_FIX = "set decimal to '.' or ','"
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
    """Reads one table's numbers. The clear ones may settle what one such as 1,200 means."""

    decimal: DecimalMark | None
    cells: Iterable[object] = ()
    """All that the columns of numbers hold. It is read once, and only if a number is unclear."""
    has_commas_between: bool = False

    def is_in(self, currency: str | None, cell: object, at: Place) -> bool:
        """Reports a cell in another currency, since the sign is dropped and nothing converted."""
        if other := other_currency(cell, currency):
            own = f"is in {currency}" if currency else "has no currency in the API"
            report(at, f"is in {other}, but the column {own}; check the column and the amount")
        return not other

    def is_plain(self, text: str) -> bool:
        """Whether it is spelled as Python spells it, and can mean nothing else."""
        return self.decimal != "," and _PLAIN.fullmatch(text) is not None

    def plain(self, text: str, at: Place) -> str | None:
        """The number as Python spells it, with all its digits."""
        if self.is_plain(text):
            return text
        readings = _readings(text)
        if not readings:
            report(at, f"{quoted(text)} is not a number")
        elif self.decimal:
            if self.decimal in readings:
                return readings[self.decimal]
            report(at, f"{quoted(text)} is not a number with the decimal mark {self.decimal!r}")
        elif "." not in readings and (sign := self._sign_of_points(text)):
            report(at, f"{quoted(text)} has a decimal comma, despite {sign}; correct it, or {_FIX}")
        elif len(set(readings.values())) == 1:
            return next(iter(readings.values()))
        elif mark := self._settled_mark(text):
            return readings[mark]
        else:
            report(at, f"{quoted(text)} could be {readings['.']} or {readings[',']}; {_FIX}")
        return None

    def _sign_of_points(self, text: str) -> str | None:
        """What makes a number such as 1,20 look like a typo."""
        if self.has_commas_between and "$" in text:
            return "the dollar sign and the commas between cells"
        return self._with_a_point and quoted(self._with_a_point)

    def _settled_mark(self, text: str) -> DecimalMark | None:
        """One cell may be a typo, so it takes several, or one and another sign."""
        points, commas, unclear = (self._marks_shown[mark] for mark in (".", ",", "either"))
        # Where the comma is the decimal mark, it seldom parts cells or follows a dollar sign.
        currency = currency_of(text)
        if (self.has_commas_between and currency != "EUR") or currency in ("$", "USD", "GBP"):
            is_usual = self.has_commas_between and "," not in text
            return "." if not commas and (points or is_usual) else None
        is_enough = points + commas >= max(2, unclear / _UNCLEAR_FOR_EACH_CLEAR)
        return None if (points and commas) or not is_enough else "." if points else ","

    @cached_property
    def _texts(self) -> Counter[str]:
        return Counter(cell for cell in self.cells if isinstance(cell, str))

    @cached_property
    def _with_a_point(self) -> str | None:
        return next((t for t in self._texts if "." in t and _mark_of(t) == "."), None)

    @cached_property
    def _marks_shown(self) -> Counter[str]:
        marks = {text: _mark_of(text) for text in self._texts}
        return Counter(marks[text] for text in self._texts.elements())


def is_figure(cell: object) -> bool:
    """Whether a cell holds a number, or a formula that may give one."""
    return bool(_readings(cell)) if isinstance(cell, str) else isinstance(cell, Number | Unreadable)


def check_unit(cell: Formatted, column: str, at: Place) -> None:
    """Reports a format such as `0 "kW"` in a column whose name has another unit."""
    literals = " ".join(_LITERALS.findall(cell.style)).replace("\\", "")
    # One letter in a name, as in `phase_a`, is seldom a unit.
    own = {unit.replace("amps", "a") for unit in _UNIT.findall(column.lower()) if len(unit) > 1}
    shown = {unit.replace("amps", "a") for unit in _UNIT.findall(literals.lower())}
    if own and shown and own.isdisjoint(shown):
        unit = quoted(literals.strip('" '))
        report(at, f"is shown in {unit}, but the column is {column}; check the amount")


def _mark_of(text: str) -> str:
    """The decimal mark that a number shows, or "either", or "" if it needs none."""
    readings = _readings(text)
    if len(readings) == 1:
        return next(iter(readings))
    return "either" if len(set(readings.values())) > 1 else ""


def currency_of(cell: object) -> str | None:
    """A cell's currency: its code where that is clear, and otherwise its sign."""
    if isinstance(cell, Formatted):
        if found := _IN_A_FORMAT.search(cell.style):
            if found[1] == "$" and found[2]:
                return _DOLLARS.get(found[2].upper(), "$")
            return _CODES.get(found[1], found[1])
        cell = _NOT_SHOWN_OF_A_FORMAT.sub("", cell.style)
    found = _ANY_CURRENCY.search(cell) if isinstance(cell, str) else None
    return _CODES.get(found[0], found[0]) if found else None


def other_currency(cell: object, own: str | None) -> str | None:
    """The cell's currency, unless it is `own`. A bare `$` is whichever dollar is expected."""
    shown = currency_of(cell)
    return None if shown == own or (shown == "$" and own in _DOLLARS.values()) else shown


def _readings(text: str) -> dict[DecimalMark, str]:
    """What the text means under each decimal mark that fits it."""
    if "," in text and _PLAIN.fullmatch(with_a_point := text.replace(",", ".")):
        return {",": with_a_point}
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
