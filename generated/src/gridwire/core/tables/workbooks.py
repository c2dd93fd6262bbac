"""Excel's .xlsx files."""

from __future__ import annotations

import io
import re
import shutil
import warnings
from collections.abc import Iterator
from datetime import timedelta
from decimal import Decimal
from importlib.util import find_spec
from itertools import islice
from typing import Any
from zipfile import ZIP_DEFLATED, ZIP_STORED, ZipFile

from ..cell_text import from_workbook
from ..errors import Error, UsageError
from ..lazy import cached_property
from ..limits import LIMITS
from ..place import Unreadable, quoted
from .grid import (
    DIGITS_KEPT,
    NO_BREAK_SPACE,
    ROWS_IN_A_SHEET,
    Formatted,
    Grid,
    Line,
    refusal,
    too_large,
    too_many_rows,
)

_BYTES_FOR_A_CELL = 8
"""Counted for the empty cells between others too, which the file leaves out."""
_FORMULA = re.compile(rb"<(?:\w+:)?f[\s>/]")
_MERGED = re.compile(rb"<(?:\w+:)?mergeCell\s+ref=[\"']([A-Z]+[0-9]+:[A-Z]+[0-9]+)")
_NEVER_CALCULATED = re.compile(rb"fullCalcOnLoad=[\"'](?:1|true)")
_LITERAL_IN_A_FORMAT = re.compile(r'"[^"]*"|\\.')
_IN_THOUSANDS = re.compile(r"[0#?],+(?![0#?,])")

_NO_VALUE = Unreadable("is a formula without a value; open the workbook in Excel and save it")
_IN_A_MERGED_CELL = Unreadable("is part of a merged cell; unmerge it, and fill in each cell")


def needs_extra(what: str) -> str:
    return f'{what} needs an extra: pip install "{__name__.partition(".")[0]}[cli]"'


def read_sheets(name: str, data: bytes, sheet: str | None) -> list[Grid]:
    """The sheet of that name, or else all that are visible."""
    # openpyxl refuses XML entities only if defusedxml is there.
    if not (find_spec("openpyxl") and find_spec("defusedxml")):
        raise UsageError(needs_extra("a workbook"))
    try:
        with warnings.catch_warnings():
            # They are about what would be lost in saving the workbook again.
            warnings.filterwarnings("ignore", module="openpyxl")
            return _Workbook(name, _unpacked(name, data)).grids(sheet)
    except (Error, MemoryError):
        raise
    except Exception as error:  # openpyxl has no error of its own for a damaged file.
        why = f"is not an .xlsx workbook, or is damaged ({quoted(str(error))})"
        raise refusal(name, why) from error


def _unpacked(name: str, data: bytes) -> bytes:
    """The archive without compression. Read in chunks, no part outgrows the size that it states."""
    unpacked = io.BytesIO()
    with ZipFile(io.BytesIO(data)) as source, ZipFile(unpacked, "w") as target:
        if sum(part.file_size for part in source.infolist()) > LIMITS.table_bytes:
            raise too_large(name, "unpacks to")
        for part in source.infolist():
            if part.compress_type not in (ZIP_STORED, ZIP_DEFLATED):
                raise refusal(name, "is compressed in a way that no workbook is")
            with source.open(part) as packed, target.open(part.filename, "w") as plain:
                shutil.copyfileobj(packed, plain)
    return unpacked.getvalue()


class _Workbook:
    def __init__(self, name: str, data: bytes) -> None:
        self._name = name
        self._data = data
        self._cells_left = LIMITS.table_bytes // _BYTES_FOR_A_CELL
        self._values = self._load(data_only=True)

    def _load(self, *, data_only: bool) -> Any:
        from openpyxl import load_workbook

        file = io.BytesIO(self._data)
        return load_workbook(file, read_only=True, data_only=data_only, keep_links=False)

    @cached_property
    def _formulas(self) -> Any:
        return self._load(data_only=False)

    @cached_property
    def _was_calculated(self) -> bool:
        """Some libraries store 0 for every formula, and ask Excel to calculate on opening."""
        return not _NEVER_CALCULATED.search(self._data)

    def grids(self, wanted: str | None) -> list[Grid]:
        sheets = self._values.worksheets
        if wanted is None:
            return [self._grid(sheet) for sheet in sheets if sheet.sheet_state == "visible"]
        for sheet in sheets:
            if sheet.title.casefold() == wanted.casefold():
                return [self._grid(sheet)]
        titles = ", ".join(quoted(sheet.title) for sheet in sheets)
        raise refusal(self._name, f"has no sheet {quoted(wanted)}; it has {titles}")

    def _grid(self, sheet: Any) -> Grid:
        with sheet._get_source() as source:  # openpyxl does not give merged cells in this mode.
            xml = source.read()
        formulas = _rows(self._formulas[sheet.title]) if _FORMULA.search(xml) else None
        lines: list[Line] = []
        for number, row in enumerate(_rows(sheet), 1):
            if number > ROWS_IN_A_SHEET:
                raise too_many_rows(self._name)
            self._count(len(row))
            cells = list(map(_value_of, row))
            for index, written in enumerate(next(formulas) if formulas else ()):
                if written.data_type == "f" and self._lacks_value(row[index]):
                    cells[index] = _NO_VALUE
            if any(cell != "" for cell in cells):
                lines.append((number, cells))
        self._mark_merged(dict(lines), _MERGED.findall(xml))
        return Grid(f"{self._name}, sheet {quoted(sheet.title)}", lines)

    def _lacks_value(self, cell: Any) -> bool:
        if cell.value is None:
            return bool(cell.data_type != "str")  # Else its result is the empty text.
        return cell.value == 0 and not self._was_calculated

    def _mark_merged(self, rows: dict[int, list[object]], areas: list[bytes]) -> None:
        """Only the first cell holds the value. The others are blank, or keep one that is hidden."""
        from openpyxl.worksheet.cell_range import CellRange

        for area in (CellRange(text.decode()) for text in areas):
            self._count(area.size["rows"] * area.size["columns"])
            first = rows.get(area.min_row, [])[area.min_col - 1 : area.min_col]
            for number, column in islice(area.cells, 1, None):
                if cells := rows.get(number):
                    cells += [""] * (column - len(cells))
                    if cells[column - 1] != "" or first not in ([], [""]):
                        cells[column - 1] = _IN_A_MERGED_CELL

    def _count(self, cells: int) -> None:
        self._cells_left -= cells
        if self._cells_left < 0:
            raise too_large(self._name, "has cells that would take")


def _rows(sheet: Any) -> Iterator[Any]:
    sheet.reset_dimensions()  # Some programs state too small a size, which would cut rows off.
    yield from sheet.iter_rows()


def _value_of(cell: Any) -> object:
    value = cell.value
    if value is None:
        return ""
    if cell.data_type == "e":
        return Unreadable(f"holds the error {quoted(str(value))}")
    if isinstance(value, str):
        return from_workbook(value.strip().replace(NO_BREAK_SPACE, " "))
    if isinstance(value, timedelta):
        return Unreadable("is formatted as a duration; format it as a number, a time or text")
    return _number(value, cell.number_format) if type(value) in (int, float) else value


def _number(value: float, style: str) -> object:
    if not abs(value) < 10**DIGITS_KEPT:
        why = f"has more than the {DIGITS_KEPT} digits that Excel keeps; enter it as text"
        return Unreadable(why)
    if "%" in style and "%" in _LITERAL_IN_A_FORMAT.sub("", style):
        return Unreadable(f"is a percentage; enter {value * 100:g} or {value:g} as a plain number")
    if "," in style and _IN_THOUSANDS.search(_LITERAL_IN_A_FORMAT.sub("", style)):
        return Unreadable(f"holds {value}, but shows thousands or millions; give it a plain format")
    if len(style) > 1 and not style.strip("0") and type(value) is int:
        return str(value).zfill(len(style))  # An identifier such as 00123.
    digits = f"{value:.{DIGITS_KEPT}g}"
    if style in ("General", "@") or (style == "0" and value % 1 == 0):
        return Decimal(digits)
    number = Formatted(digits)
    number.style = style
    return number
