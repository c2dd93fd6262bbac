"""Rows as an Excel workbook."""

from __future__ import annotations

import errno
import math
from collections.abc import Collection, Iterator, Mapping
from contextlib import closing, contextmanager, suppress
from datetime import date
from decimal import Decimal
from itertools import chain
from typing import Any, BinaryIO

from lxml.etree import SerialisationError
from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Font
from openpyxl.utils import get_column_letter

from ...cell_text import for_workbook, is_like_a_formula
from ...rows import Row
from ...tables.grid import DIGITS_KEPT, ROWS_IN_A_SHEET
from .backlog import Backlog
from .cells import is_number, text_of
from .destination import Destination

# Excel's limits.
_LONGEST_TEXT = 32_767
_MOST_COLUMNS = 16_384
_FIRST_DAY = date(1900, 3, 1)
"""Excel takes 1900 for a leap year."""

_WIDEST_VALUE = 40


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
        widths = {name: self._widths.get(name, 0) for name in self._backlog.columns}
        if len(widths) > _MOST_COLUMNS:
            raise OSError(
                errno.EFBIG, f"there are more than the {_MOST_COLUMNS} columns of a sheet"
            )
        with closing(self._backlog), _saved_in(self._destination.file) as book:
            sheet = _new_sheet(book, widths)
            for number, row in enumerate(chain.from_iterable(self._backlog.take())):
                if number and not number % (ROWS_IN_A_SHEET - 1):
                    sheet = _new_sheet(book, widths)
                sheet.append([_cell(sheet, row.get(name)) for name in widths])


def write_headings(file: BinaryIO, headings: Collection[str], texts: Collection[str]) -> None:
    """A workbook to fill in, whose columns of `texts` keep what is typed."""
    with _saved_in(file) as book:
        _new_sheet(book, dict.fromkeys(headings, 0), texts)


@contextmanager
def _saved_in(file: BinaryIO) -> Iterator[Workbook]:
    book = Workbook(write_only=True)
    try:
        yield book
        book.save(file)
    except SerialisationError as error:  # openpyxl has lxml write each sheet to a temporary file.
        raise OSError(errno.EIO, f"a temporary file could not be written ({error})") from None
    finally:
        for sheet in book:
            with suppress(Exception):  # One that stays open prints a traceback at exit.
                sheet.close()


def _new_sheet(book: Workbook, widths: Mapping[str, int], texts: Collection[str] = ()) -> Any:
    """`widths` has that of each column's values, by its heading."""
    sheet = book.create_sheet(f"Sheet{len(book.sheetnames) + 1}")
    sheet.freeze_panes = "A2"
    headings = []
    for index, (name, width) in enumerate(widths.items(), 1):
        column = sheet.column_dimensions[get_column_letter(index)]
        column.width = max(len(name), min(width, _WIDEST_VALUE), DIGITS_KEPT) + 2
        if name in texts:
            column.number_format = "@"  # Or Excel makes a date of JUN-27, and 7 of 007.
        headings.append(_cell(sheet, for_workbook(name)))
        headings[-1].font = Font(bold=True)
    sheet.append(headings)
    return sheet


def _storable(column: str, value: Any) -> object:
    """Excel would round a long number and drop an offset, so those become text."""
    if value is None or isinstance(value, bool):
        return value
    if is_number(value) and _fits(number := Decimal(text_of(value))):
        return number
    if type(value) is date and value >= _FIRST_DAY:
        return value
    text = for_workbook(text_of(value))
    if len(text) > _LONGEST_TEXT:
        why = f"a text in {column} is longer than the {_LONGEST_TEXT} characters of a cell"
        raise OSError(errno.EFBIG, why)
    return text


def _fits(number: Decimal) -> bool:
    digits = len(number.as_tuple().digits)
    return math.isfinite(number) and digits <= DIGITS_KEPT and abs(number.adjusted()) < DIGITS_KEPT


def _cell(sheet: Any, value: Any) -> Any:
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
