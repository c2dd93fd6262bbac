"""Excel's .xlsx files."""

from __future__ import annotations

import io
import re
import warnings
from collections.abc import Iterator
from datetime import timedelta
from decimal import Decimal
from importlib.util import find_spec
from itertools import islice
from typing import Any

from ..codec.place import Unreadable, quoted
from ..errors import Error, UsageError
from ..lazy import cached_property
from ..limits import LIMITS
from .archive import Archive
from .cell_text import from_workbook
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
from .options import Options

_BYTES_FOR_A_CELL = 8
"""Counted for the empty cells between others too, which the file leaves out."""
_FORMULA = re.compile(rb"<(?:\w+:)?f[\s>/]")
_MERGED = re.compile(rb"<(?:\w+:)?mergeCell\s+ref=[\"']([A-Z]+[0-9]+:[A-Z]+[0-9]+)")
_NEVER_CALCULATED = re.compile(rb"fullCalcOnLoad=[\"'](?:1|true)")
_NOT_KEPT_UP = re.compile(rb"calcMode=[\"']manual|calcCompleted=[\"'](?:0|false)")
_ROW_OR_COLUMNS = re.compile(rb"<(?:\w+:)?(row|col)(\s[^<>]*|/)?>")
_POSITION = re.compile(rb"\s(r|min|max)=[\"']([0-9]+)")
_HIDDEN = re.compile(rb"\s(?:hidden=[\"'](?:1|true)|(?:ht|width)=[\"']0(?:\.0*)?[\"'])")
_COLUMNS_IN_A_SHEET = 16_384
_LITERAL_IN_A_FORMAT = re.compile(r'"[^"]*"|\\.')
_IN_THOUSANDS = re.compile(r"[0#?],+(?![0#?,])")

_NO_VALUE = Unreadable("is a formula without a value; open the workbook in Excel and save it")
_STALE = Unreadable(
    "is a formula whose value may be out of date; save the workbook in Excel with automatic "
    "calculation, or set stale_formulas to 'read'"
)
_STRUCK_OUT = Unreadable("is struck through; delete it, or remove the line")
_IN_A_MERGED_CELL = Unreadable("is part of a merged cell; unmerge it, and fill in each cell")


def needs_extra(what: str) -> str:
    return f'{what} needs an extra: pip install "{__name__.partition(".")[0]}[cli]"'


def read_sheets(name: str, data: bytes, options: Options) -> list[Grid]:
    """The sheet that the options name, or else all that are visible."""
    # openpyxl refuses XML entities only if defusedxml is there.
    if not (find_spec("openpyxl") and find_spec("defusedxml")):
        raise UsageError(needs_extra("a workbook"))
    try:
        with warnings.catch_warnings():
            # They are about what would be lost in saving the workbook again.
            warnings.filterwarnings("ignore", module="openpyxl")
            return _Workbook(name, data, options).grids()
    except (Error, MemoryError):
        raise
    except Exception as error:  # openpyxl has no error of its own for a damaged file.
        if isinstance(error.__cause__, Error):
            raise error.__cause__ from None
        why = f"is not an .xlsx workbook, or is damaged ({quoted(str(error))})"
        raise refusal(name, why) from error


class _Workbook:
    def __init__(self, name: str, data: bytes, options: Options) -> None:
        self._name, self._data, self._options = name, data, options
        self._archive = Archive(name, data)
        self._cells_left = LIMITS.table_bytes // _BYTES_FOR_A_CELL
        reader = self._load(data_only=True)
        self._values = reader.wb
        self._paths = {sheet.name: link.target for sheet, link in reader.parser.find_sheets()}
        self._settings = self._archive.read(reader.parser.workbook_part_name)
        styles = "xl/styles.xml"
        self._has_strikes = styles in reader.valid_files and b"strike" in reader.archive.read(
            styles
        )

    def _load(self, *, data_only: bool) -> Any:
        from openpyxl.reader.excel import ExcelReader

        file = io.BytesIO(self._data)
        reader = ExcelReader(file, read_only=True, data_only=data_only, keep_links=False)
        reader.archive = self._archive
        reader.read()
        return reader

    @cached_property
    def _formulas(self) -> Any:
        return self._load(data_only=False).wb

    def grids(self) -> list[Grid]:
        sheets, wanted = self._values.worksheets, self._options.sheet
        if wanted is None:
            grids = [self._grid(sheet) for sheet in sheets if sheet.sheet_state == "visible"]
            if len(grids) == len(sheets) or any(grid.lines for grid in grids):
                return grids
        for sheet in sheets:
            if wanted is not None and sheet.title.casefold() == wanted.casefold():
                return [self._grid(sheet)]
        titles = ", ".join(
            quoted(s.title) + " (hidden)" * (s.sheet_state != "visible") for s in sheets
        )
        lacking = "visible cells" if wanted is None else f"sheet {quoted(wanted)}"
        raise refusal(self._name, f"has no {lacking}; set sheet to one of {titles}")

    def _grid(self, sheet: Any) -> Grid:
        # In its quick mode, openpyxl does not tell what is merged or hidden.
        xml = self._archive.read(self._paths[sheet.title])
        formulas = _rows(self._formulas[sheet.title]) if _FORMULA.search(xml) else None
        # Some libraries store 0 for every formula, and ask Excel to calculate on opening.
        is_uncalculated = any(map(_NEVER_CALCULATED.search, (self._settings, xml)))
        is_stale = is_uncalculated or _NOT_KEPT_UP.search(self._settings)
        lines: list[Line] = []
        for number, row in enumerate(_rows(sheet), 1):
            if number > ROWS_IN_A_SHEET:
                raise too_many_rows(self._name)
            self._count(len(row))
            cells = list(map(_value_unless_struck if self._has_strikes else _value_of, row))
            for index, written in enumerate(next(formulas) if formulas else ()):
                if written.data_type == "f" and _lacks_value(row[index], is_uncalculated):
                    cells[index] = _NO_VALUE
                elif written.data_type == "f" and is_stale and not self._options.stale_formulas:
                    cells[index] = _STALE
            if any(cell != "" for cell in cells):
                lines.append((number, cells))
        self._mark_merged(dict(lines), _MERGED.findall(xml) if b"mergeCell" in xml else [])
        name, is_active = f"{self._name}, sheet {quoted(sheet.title)}", sheet is self._values.active
        return Grid(name, lines, None, sheet.title, is_active, *self._hidden(xml))

    def _hidden(self, xml: bytes) -> tuple[set[int], set[int]]:
        """The rows' numbers and the columns' indexes. A filter hides rows in the same way."""
        rows, columns, number = set[int](), set[int](), 0
        for found in _ROW_OR_COLUMNS.finditer(xml) if _HIDDEN.search(xml) else ():
            at = {name: int(digits) for name, digits in _POSITION.findall(found[0])}
            if found[1] == b"row":
                number = at.get(b"r", number + 1)
                rows.update([number] if _HIDDEN.search(found[0]) else [])
            elif _HIDDEN.search(found[0]):
                span = range(at[b"min"] - 1, min(at[b"max"], _COLUMNS_IN_A_SHEET))
                self._count(len(span))
                columns.update(span)
        return rows, columns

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


def _lacks_value(cell: Any, is_uncalculated: bool) -> bool:
    if cell.value is None:
        return bool(cell.data_type != "str")  # Else its result is the empty text.
    return is_uncalculated and cell.value == 0


def _value_unless_struck(cell: Any) -> object:
    value = _value_of(cell)
    return _STRUCK_OUT if value != "" and cell.font.strike else value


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
