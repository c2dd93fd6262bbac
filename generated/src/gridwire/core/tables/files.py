"""A file as a table: the row of headings, and the rows below it."""

from __future__ import annotations

import os
import re
import unicodedata
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import TypeAlias

from ..errors import UsageError
from ..limits import LIMITS
from ..place import Place, Unreadable, counted, quoted, report
from .delimited import read_delimited
from .grid import Grid, Line, refusal, too_large
from .options import Options
from .workbooks import read_sheets

FilePath: TypeAlias = str | os.PathLike[str]

_ZIP = b"PK\x03\x04"
_OLD_OFFICE = b"\xd0\xcf\x11\xe0"
_ROWS_SEARCHED = 100
_LONGEST_HEADING = 200
_CHUNK = 2**20
_BETWEEN_WORDS = re.compile(r"[\s_()./\-\u200b\ufeff]+")


@lru_cache(maxsize=1024)
def simplified(heading: str) -> str:
    """The same for `Cleared MW`, `ClearedMW` and `cleared_mw`."""
    return _BETWEEN_WORDS.sub("", unicodedata.normalize("NFKC", heading).casefold())


def shown(heading: str) -> str:
    return heading if heading.isprintable() and len(heading) < 60 else quoted(heading)


@dataclass(frozen=True, slots=True)
class Table:
    name: str
    heading_row: int
    headings: dict[int, str]
    """By the index of the column, without those that are ignored."""
    lines: list[Line]
    """Each has a cell for every heading."""
    has_commas_between: bool

    def where(self, row: int, column: str = "") -> str:
        return f"{self.name}, row {row}" + (f", column {shown(column)}" if column else "")


def open_table(
    path: FilePath, options: Options, is_known: Callable[[str], bool], top: Place
) -> Table:
    """`is_known` tells the headings from a title. Rows that do not fit them are reported."""

    def is_heading(cell: object) -> bool:
        return isinstance(cell, str) and 0 < len(cell) < _LONGEST_HEADING and is_known(cell)

    name, grids = _grids(path, options, is_heading)
    found = [(grid, at) for grid in grids if (at := _heading_index(grid, is_heading)) is not None]
    if len(found) > 1:
        # A sheet of notes may well have one cell that reads like a heading.
        found = [(g, at) for g, at in found if _are_headings(g.lines[at][1], is_heading)] or found
    if len(found) > 1:
        titles = " and ".join(grid.name.removeprefix(f"{name}, ") for grid, _ in found)
        raise refusal(name, f"has a table in {titles}; set sheet to the one to read")
    if found:
        return _table(*found[0], options, top)
    filled = [grid for grid in grids if grid.lines]
    if not filled:
        raise refusal(name, "is empty")
    first = quoted(", ".join(map(str, filled[0].lines[0][1])))
    raise refusal(filled[0].name, f"has no row with a known heading; it begins with {first}")


def _grids(
    path: FilePath, options: Options, is_heading: Callable[[object], bool]
) -> tuple[str, list[Grid]]:
    """The content says what kind of file it is, whatever its name."""
    if not isinstance(path, str | os.PathLike):
        raise UsageError(f"a table is given by its path, not as {type(path).__name__}")
    name, buffer = os.fspath(path), bytearray()
    with Path(path).open("rb") as file:
        while chunk := file.read(_CHUNK):
            buffer += chunk
            if len(buffer) > LIMITS.table_bytes:
                raise too_large(name)
    data = bytes(buffer)
    if data.startswith(_ZIP):
        return name, read_sheets(name, data, options.sheet)
    if data.startswith(_OLD_OFFICE):
        raise refusal(name, "is an .xls workbook, or has a password; save it as plain .xlsx")
    if options.sheet is not None:
        raise UsageError(f"{name} is not a workbook, so it has no sheet {options.sheet!r}")
    return name, [read_delimited(name, data, options.encoding, is_heading)]


def _are_headings(cells: list[object], is_heading: Callable[[object], bool]) -> bool:
    known = sum(map(is_heading, cells))
    return known > 1 and known * 2 > _filled(cells)


def _heading_index(grid: Grid, is_heading: Callable[[object], bool]) -> int | None:
    """The first row of mostly known headings, or else the one that has most."""
    first = [cells for _, cells in grid.lines[:_ROWS_SEARCHED]]
    counts = [sum(map(is_heading, cells)) for cells in first]
    for index, cells in enumerate(first):
        if _are_headings(cells, is_heading) and counts[index] * 2 > max(counts):
            return index
    return counts.index(max(counts)) if any(counts) else None


def _filled(cells: list[object]) -> int:
    return sum(cell != "" and not isinstance(cell, Unreadable) for cell in cells)


def _table(grid: Grid, start: int, options: Options, top: Place) -> Table:
    (heading_row, first), below = grid.lines[start], grid.lines[start + 1 :]
    named = {i: str(cell) for i, cell in enumerate(first) if _filled([cell])}
    ignored = set(map(simplified, options.ignore))
    headings = {i: text for i, text in named.items() if simplified(text) not in ignored}
    table = Table(grid.name, heading_row, headings, [], grid.delimiter == "," and len(named) > 1)
    for number, cells in grid.lines[:start]:
        if _filled(cells) >= max(len(named) - 1, 3):
            why = f"looks like data, but is above the headings in row {heading_row}"
            report((top, table.where(number)), why)
    width = max(named) + 1
    unnamed = [index for index in range(width) if index not in named]
    if 0 in unnamed and all(str(cells[0]) == str(n) for n, (_, cells) in enumerate(below)):
        unnamed.remove(0)  # The index that pandas writes.
    for line in below:
        number, cells = line
        if len(cells) < width and grid.delimiter:
            why = f"has {counted(len(cells), 'cell')} for {width} headings; some may be lost"
            report((top, table.where(number)), why)
            continue
        cells += [""] * (width - len(cells))
        strays = [i for i in (*unnamed, *range(width, len(cells))) if cells[i] != ""]
        if not strays:
            table.lines.append(line)
            continue
        why = "has a value but no heading"
        if grid.delimiter and strays[0] >= width:
            why += f"; a value with {grid.delimiter!r} in it needs quotation marks"
        report((top, table.where(number, str(strays[0] + 1))), why)
    return table
