"""Rows as an Excel workbook."""

from __future__ import annotations

import errno
import math
from collections.abc import Collection, Iterable, Mapping, Sequence
from contextlib import closing
from datetime import date
from decimal import Decimal
from functools import cache, partial
from itertools import chain
from tempfile import TemporaryDirectory
from typing import Any, BinaryIO

from xlsxwriter import Workbook  # type: ignore[import-untyped]
from xlsxwriter.exceptions import FileCreateError  # type: ignore[import-untyped]
from xlsxwriter.worksheet import Worksheet  # type: ignore[import-untyped]

from ...rows.table import Table
from ...tables.cell_text import for_workbook, is_like_a_formula
from ...tables.grid import DIGITS_KEPT, ROWS_IN_A_SHEET
from .backlog import Backlog
from .cells import cells_of, is_number, text_of
from .destination import Destination

# Excel's limits.
_LONGEST_TEXT = 32_767
_MOST_COLUMNS = 16_384
_DIGITS_SHOWN = 11
"""Without a format, Excel shows a longer number with an exponent."""
_FIRST_DAY = date(1900, 3, 1)
"""Excel takes 1900 for a leap year."""

_WIDEST_VALUE = 40
_STYLES: dict[str, dict[str, object]] = {
    "heading": {"bold": True},
    "quoted": {"quote_prefix": True},  # It stays text when someone edits the cell.
}


class WorkbookWriter:
    def __init__(self, destination: Destination) -> None:
        self._destination = destination
        self._backlog = Backlog()
        self._widths: dict[str, int] = {}

    def write(self, table: Table) -> None:
        columns = {name: cells_of(c, partial(_cell, name)) for name, c in table.columns.items()}
        for name, cells in columns.items():
            width = len(text_of(cells[0][1])) if cells and cells[0] else 0
            self._widths[name] = max(self._widths.get(name, 0), width)
        self._backlog.add(table.length, columns)

    def close(self) -> None:
        if len(self._widths) > _MOST_COLUMNS:
            why = f"there are more than the {_MOST_COLUMNS} columns of a sheet"
            raise OSError(errno.EFBIG, why)
        with closing(self._backlog):
            rows = chain.from_iterable(self._backlog.take_rows(list(self._widths), None))
            _save(self._destination.file, self._widths, rows)


def write_headings(file: BinaryIO, headings: Collection[str], texts: Collection[str]) -> None:
    """A workbook to fill in, whose columns of `texts` keep what is typed."""
    _save(file, dict.fromkeys(headings, 0), [], texts)


class _Sheet(Worksheet):  # type: ignore[misc]
    @staticmethod
    def _escape_control_characters(text: str) -> str:
        """`for_workbook` has done it. xlsxwriter's own would spoil `_x0041_x0042_`."""
        return text


def _save(
    file: BinaryIO,
    widths: Mapping[str, int],
    rows: Iterable[Sequence[Any]],
    texts: Collection[str] = (),
) -> None:
    """`widths` has that of each column's values, by its heading."""
    with TemporaryDirectory() as folder:
        book = Workbook(file, {"constant_memory": True, "tmpdir": folder, "use_zip64": True})
        style = cache(lambda name: book.add_format(_STYLES.get(name, {"num_format": name})))

        def new_sheet() -> Any:
            sheet = book.add_worksheet(worksheet_class=_Sheet)
            sheet.freeze_panes(1, 0)
            for index, (name, width) in enumerate(widths.items()):
                wide = max(len(name), min(width, _WIDEST_VALUE), DIGITS_KEPT) + 2
                # Or Excel makes a date of JUN-27, and 7 of 007.
                sheet.set_column(index, index, wide, style("@") if name in texts else None)
                sheet.write_string(0, index, for_workbook(name), style("heading"))
            return sheet

        sheet, number = new_sheet(), 0
        for row in rows:
            if (number := number + 1) == ROWS_IN_A_SHEET:
                sheet, number = new_sheet(), 1
            for index, cell in enumerate(row):
                if cell:
                    write, value, look = cell
                    write(sheet, number, index, value, look and style(look))
        try:
            book.close()
        except FileCreateError as error:
            raise error.args[0] from None


def _cell(column: str, value: Any) -> tuple[Any, object, str | None] | None:
    """The method that writes a value, what it takes, and the name of a style or a number format.

    Excel would round a long number and drop an offset, so those become text.
    """
    if value is None:
        return None
    if isinstance(value, bool):
        return Worksheet.write_boolean, value, None
    text = text_of(value)
    if is_number(value) and math.isfinite(number := float(text)):
        whole, _, fraction = (f"{Decimal(text):f}" if "e" in text else text).partition(".")
        digits = (whole + fraction).lstrip("-0")
        if len(digits) <= DIGITS_KEPT and len(fraction) - len(digits) < DIGITS_KEPT - 1:
            look = f"0.{'0' * len(fraction)}" if fraction else "0" * (len(whole) > _DIGITS_SHOWN)
            return Worksheet.write_number, number, look or None
    if type(value) is date and value >= _FIRST_DAY:
        return Worksheet.write_datetime, value, "yyyy-mm-dd"
    text = for_workbook(text)
    if len(text.encode("utf-16-le")) > 2 * _LONGEST_TEXT:
        why = f"a text in {column} is longer than the {_LONGEST_TEXT} characters of a cell"
        raise OSError(errno.EFBIG, why)
    return Worksheet.write_string, text, "quoted" if is_like_a_formula(text) else None
