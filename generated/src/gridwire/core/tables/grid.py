"""The cells of a file before anything is known of their meaning, and how headings are compared."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Collection
from dataclasses import dataclass
from decimal import Decimal
from functools import lru_cache
from typing import TypeAlias

from ..errors import Fault, InvalidMessage
from ..limits import LIMITS

ROWS_IN_A_SHEET = 1_048_576
"""Excel's limit, which holds for a CSV file too."""
BYTES_IN_A_ROW = 200
"""About the size of one row as a message."""
DIGITS_KEPT = 15
"""The digits that Excel keeps of a number. Any further ones come from binary arithmetic."""
NO_BREAK_SPACE = "\xa0"
"""Text pasted from a web page has these. Each is read as the space that it looks like."""

Line: TypeAlias = tuple[int, list[object]]
"""A row's number, as a spreadsheet shows it, and its cells.

A cell is a text without spaces around it, which is empty for a blank one. A workbook also has
`Decimal`, `bool`, `datetime`, `time` and `Unreadable`.
"""

_BETWEEN_WORDS = re.compile(r"[\s_()./\-\u200b\ufeff]+")


class Formatted(Decimal):
    """A workbook's number that is shown as more than its digits, such as 1.10 or $1.1."""

    style: str
    """Excel's number format."""


@dataclass(frozen=True, slots=True)
class Grid:
    name: str
    """The name of the file, and of the sheet."""
    lines: list[Line]
    """The rows that are not blank."""
    delimiter: str | None = None
    """The character between a CSV file's cells, or None in a workbook."""
    sheet: str = ""
    is_active: bool = False
    """Whether the workbook opens at this sheet."""
    hidden_rows: Collection[int] = ()
    hidden_columns: Collection[int] = ()
    """The indexes of the hidden columns."""


def text_of(cell: object) -> str:
    return f"{cell:f}" if isinstance(cell, Decimal) else str(cell)


def refusal(where: str, why: str) -> InvalidMessage:
    return InvalidMessage([Fault(where, why)])


def too_large(name: str, subject: str = "is") -> InvalidMessage:
    limit = f"LIMITS.table_bytes, which is {LIMITS.table_bytes}"
    return refusal(name, f"{subject} over {limit}: split the table, or raise the limit")


def too_many_rows(name: str) -> InvalidMessage:
    return refusal(name, f"has more than {ROWS_IN_A_SHEET:,} rows: split the table")


@lru_cache(maxsize=1024)
def simplified(heading: str) -> str:
    """The same for `Cleared MW`, `ClearedMW` and `cleared_mw`."""
    return _BETWEEN_WORDS.sub("", unicodedata.normalize("NFKC", heading).casefold())
