"""A file as a table: the row of headings, and the rows below it."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path

from ..codec.collector import paused_for
from ..codec.place import Place, Unreadable, counted, quoted, report
from ..errors import UsageError
from ..limits import LIMITS
from ..logger import LOGGER
from .delimited import read_delimited
from .grid import Grid, Line, refusal, simplified, text_of, too_large
from .layout_file import Meaning
from .numbers import is_figure
from .options import FilePath, Options
from .workbooks import read_sheets

SHEETS_READ = LOGGER.getChild("tables")

_ZIP = b"PK\x03\x04"
_OLD_OFFICE = b"\xd0\xcf\x11\xe0"
_ROWS_SEARCHED = 100
_LONGEST_HEADING = 200
_CHUNK = 2**20
# Excel labels its subtotals as in "AEP Total". After the word, all but a unit may be a name.
_TOTAL = re.compile(r"(?:.+ |sub-?)?totals?(?: \(?[kmg]?(?:wh?|va)\)?)?:?|sum:?", re.IGNORECASE)


def shown(heading: str) -> str:
    return heading if heading.isprintable() and len(heading) < 60 else quoted(heading)


@dataclass(frozen=True, slots=True)
class InputTable:
    """The headings and rows that were found in a user's file."""

    name: str
    heading_row: int
    headings: dict[int, str]
    """The headings by the index of their column, without those that are ignored."""
    lines: list[Line]
    """The rows, each with a cell for every heading."""
    has_commas_between: bool
    titles: list[tuple[str, list[str]]]
    """The texts of each row above the headings, and where it is. A sheet's name counts too."""

    def where(self, row: int, column: str = "") -> str:
        return f"{self.name}, row {row}" + (f", column {shown(column)}" if column else "")


def open_table(
    path: FilePath,
    options: Options,
    meaning: Meaning,
    usual: Iterable[str],
    top: Place,
) -> InputTable:
    """`meaning` tells the headings from a title, and an error suggests the `usual` ones.

    Rows that do not fit the headings are reported.
    """

    def is_heading(cell: object) -> bool:
        if not isinstance(cell, str) or not 0 < len(cell) < _LONGEST_HEADING:
            return False
        return bool(meaning(options.layout_file.ours(cell)))

    with paused_for(LIMITS.table_bytes):  # Its size is not known before it is unpacked.
        name, grids = _grids(path, options, is_heading)
    found = [(grid, at) for grid in grids if (at := _heading_index(grid, is_heading)) is not None]
    if not found:
        filled = [grid for grid in grids if grid.lines]
        if not filled:
            raise refusal(name, "is empty")
        first = quoted(", ".join(_texts(filled[0].lines[0][1])))
        why = f"has no row with headings such as {', '.join(usual)}; it begins with {first}"
        raise refusal(filled[0].name, why)
    # A sheet of notes may well have one cell that reads like a heading.
    found = [(g, at) for g, at in found if _are_headings(g.lines[at][1], is_heading)] or found
    grid, start = found[0]
    width = len(_texts(grid.lines[start][1]))
    matching = {each.sheet for each, _ in found}
    rivals = [g.sheet for g in grids if g.sheet in matching or _may_be_meant(g, width, is_heading)]
    if len(rivals) > 1:
        titles = " and ".join(f"sheet {quoted(sheet)}" for sheet in rivals)
        raise refusal(name, f"has a table in {titles}; set sheet to the one to read")
    if grid.sheet:
        SHEETS_READ.info("Reading %s", grid.name)
    table = _table(grid, start, options, top)
    replacements = options.layout_file.replacements(table.headings.values(), meaning)
    for index, heading in table.headings.items():
        for _, cells in table.lines if heading in replacements else ():
            cells[index] = replaced(cells[index], replacements[heading])
    return table


def replaced(cell: object, ours: Mapping[str, str]) -> object:
    return ours.get(text_of(cell).strip().casefold(), cell)


def is_totals(cells: Iterable[object], options: Options) -> bool:
    """Whether a row is a word such as `Total` and then only numbers, and is not meant as data."""
    label = next(filled := filter(None, cells), "")
    if not isinstance(label, str) or not _TOTAL.fullmatch(label) or options.totals == "read":
        return False
    rest = list(filled)
    return bool(rest) and all(map(is_figure, rest))


def report_totals(options: Options, at: Place) -> None:
    if options.totals is None:
        report(at, "is a totals row; remove it, or set totals to 'skip' or 'read'")


def _may_be_meant(grid: Grid, width: int, is_heading: Callable[[object], bool]) -> bool:
    """Whether a sheet has a table under other headings, and is the open one or shares some."""
    wide = [cells for _, cells in grid.lines[:_ROWS_SEARCHED] if _filled(cells) >= min(width, 3)]
    return len(wide) > 1 and (grid.is_active or any(sum(map(is_heading, c)) > 1 for c in wide))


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
        return name, read_sheets(name, data, options)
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
    return len(_texts(cells))


def _texts(cells: list[object]) -> list[str]:
    return [str(cell) for cell in cells if cell != "" and not isinstance(cell, Unreadable)]


def _without_hidden(grid: Grid, start: int, options: Options, top: Place) -> list[Line]:
    """The headings and the rows. What is hidden may be meant or not, so the caller must say."""
    heading, *below = grid.lines[start:]
    if options.hidden_rows != "read" and (rows := [n for n, _ in below if n in grid.hidden_rows]):
        below = [line for line in below if line[0] not in grid.hidden_rows]
        if options.hidden_rows is None:
            why = f"has {counted(len(rows), 'row')} hidden or filtered out, first row {rows[0]}"
            report((top, grid.name), f"{why}; set hidden_rows to 'skip' or 'read'")
    if options.hidden_columns == "skip":
        for _, cells in (heading, *below):
            cells[:] = ["" if i in grid.hidden_columns else cell for i, cell in enumerate(cells)]
    return [heading, *below]


def _table(grid: Grid, start: int, options: Options, top: Place) -> InputTable:
    (heading_row, first), *below = _without_hidden(grid, start, options, top)
    named = {i: str(cell) for i, cell in enumerate(first) if _filled([cell])}
    ignored = set(map(simplified, options.ignore))
    headings = {i: text for i, text in named.items() if simplified(text) not in ignored}
    titles = [(grid.name, [grid.sheet])] if options.sheet is None else []
    has_commas = grid.delimiter == "," and len(named) > 1
    table = InputTable(grid.name, heading_row, headings, [], has_commas, titles)
    for index in sorted(headings.keys() & grid.hidden_columns):
        if not options.hidden_columns and any(_filled(c[index : index + 1]) for _, c in below):
            why = "is hidden; set hidden_columns to 'skip' or 'read'"
            report((top, table.where(heading_row, headings[index])), why)
    for number, cells in grid.lines[:start]:
        titles.append((table.where(number), _texts(cells)))
        if _filled(cells) >= max(len(named) - 1, 3):
            why = f"looks like data, but is above the headings in row {heading_row}"
            report((top, table.where(number)), why)
    width = max(named, default=-1) + 1
    unnamed = [index for index in range(width) if index not in named]
    if 0 in unnamed and all(str(cells[0]) == str(n) for n, (_, cells) in enumerate(below)):
        unnamed.remove(0)  # The index that pandas writes.
    for line in below:
        number, cells = line
        if is_totals(cells, options):
            report_totals(options, (top, table.where(number)))
            continue
        if len(cells) == width and not unnamed:
            table.lines.append(line)
            continue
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
