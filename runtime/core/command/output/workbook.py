"""Rows as an Excel workbook."""

from __future__ import annotations

import errno
import math
from datetime import date
from decimal import Decimal
from itertools import chain
from typing import Any

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.utils import get_column_letter

from ...cell_text import for_workbook, is_like_a_formula
from ...rows import Row
from .backlog import Backlog
from .cells import is_number, text_of
from .destination import Destination

# Excel's limits.
ROWS_IN_A_SHEET = 1_048_576
_DIGITS = 15
_LONGEST_TEXT = 32_767
_FIRST_SOUND_DAY = date(1900, 3, 1)

_WIDEST_COLUMN = 40


class WorkbookWriter:
    def __init__(self, destination: Destination) -> None:
        self._destination = destination
        self._backlog = Backlog()
        self._widths: dict[str, int] = {}

    def write(self, rows: list[Row]) -> None:
        storable = [{name: _storable(name, value) for name, value in r.items()} for r in rows]
        for name, value in storable[0].items() if rows else ():
            self._widths[name] = max(self._widths.get(name, 0), len(text_of(value)))
        self._backlog.add(storable)

    def close(self) -> None:
        book = Workbook(write_only=True)
        sheet = self._new_sheet(book)
        for number, row in enumerate(chain.from_iterable(self._backlog.take())):
            if number and not number % (ROWS_IN_A_SHEET - 1):
                sheet = self._new_sheet(book)
            sheet.append([_cell(sheet, row.get(name)) for name in self._backlog.columns])
        self._backlog.close()
        book.save(self._destination.file)

    def _new_sheet(self, book: Workbook) -> Any:
        sheet = book.create_sheet(f"Sheet{len(book.sheetnames) + 1}")
        sheet.freeze_panes = "A2"
        for index, name in enumerate(self._backlog.columns, 1):
            width = min(max(len(name), self._widths.get(name, 0), _DIGITS), _WIDEST_COLUMN)
            sheet.column_dimensions[get_column_letter(index)].width = width + 2
        sheet.append([_cell(sheet, for_workbook(name)) for name in self._backlog.columns])
        return sheet


def _storable(column: str, value: Any) -> object:
    """Excel would round a long number and drop an offset, so those become text."""
    if value is None or isinstance(value, bool):
        return value
    if is_number(value) and _fits(number := Decimal(text_of(value))):
        return number
    if type(value) is date and value >= _FIRST_SOUND_DAY:
        return value
    text = for_workbook(text_of(value))
    if len(text) > _LONGEST_TEXT:
        why = f"a text in {column} is longer than the {_LONGEST_TEXT} characters of a cell"
        raise OSError(errno.EFBIG, why)
    return text


def _fits(number: Decimal) -> bool:
    digits = len(number.as_tuple().digits)
    return math.isfinite(number) and digits <= _DIGITS and abs(number.adjusted()) < _DIGITS


def _cell(sheet: Any, value: Any) -> object:
    if not isinstance(value, str | Decimal):
        return value
    cell = WriteOnlyCell(sheet, float(value) if isinstance(value, Decimal) else value)
    if isinstance(value, Decimal):
        places = -int(value.as_tuple().exponent)
        cell.number_format = f"0.{'0' * places}" if places > 0 else "0"
    else:
        cell.data_type = "s"  # openpyxl takes = for a formula, and #N/A for an error.
        if is_like_a_formula(value):
            cell.quotePrefix = True  # It stays text when someone edits the cell.
    return cell
