"""Text in a CSV file or a workbook: never a formula or a terminal escape, and read back whole."""

from __future__ import annotations

import re

# C0 and C1 controls, but for tabs and the ends of lines, and what XML or UTF-8 cannot hold.
_CONTROL = r"[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]"
_LIKE_AN_ESCAPE = r"_(?=x[0-9A-Fa-f]{4})"
_NOT_IN_CSV = re.compile(rf"{_CONTROL}|\r(?!\n)|{_LIKE_AN_ESCAPE}")
_NOT_IN_A_WORKBOOK = re.compile(rf"{_CONTROL}|\r|{_LIKE_AN_ESCAPE}")
_ESCAPE = re.compile(r"_x([0-9A-Fa-f]{4})_")
_FORMULA = re.compile(r"'*(?:\s*[=+\-@＝＋－＠]|[\t\r])")
_NUMBER = re.compile(r"[+-]?[0-9]+(?:\.[0-9]+)?(?:[eE][+-]?[0-9]+)?")


def is_like_a_formula(text: str) -> bool:
    return bool(_FORMULA.match(text)) and not _NUMBER.fullmatch(text)


def for_csv(text: str) -> str:
    """A text for a CSV cell. An apostrophe goes before what a spreadsheet would compute."""
    text = _NOT_IN_CSV.sub(_escaped, text)
    return f"'{text}" if is_like_a_formula(text) else text


def from_csv(text: str) -> str:
    is_marked = text.startswith("'") and is_like_a_formula(text[1:])
    return from_workbook(text[1:] if is_marked else text)


def for_workbook(text: str) -> str:
    """A text for a workbook's cell. Control characters are spelled `_x001B_`, as in Excel."""
    return _NOT_IN_A_WORKBOOK.sub(_escaped, text)


def from_workbook(text: str) -> str:
    return _ESCAPE.sub(lambda found: chr(int(found[1], 16)), text) if "_x" in text else text


def _escaped(found: re.Match[str]) -> str:
    return f"_x{ord(found[0]):04X}_"
