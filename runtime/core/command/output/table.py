"""Rows as a table for a person to read. No value is ever cut short."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterable

from rich import box
from rich.cells import cell_len
from rich.console import Console
from rich.table import Table
from rich.text import Text

from ...rows import table as tables
from ...rows.dicts import as_rows
from ...rows.table import Row, check_density
from ..terminal import printable
from .cells import is_number, text_of

_ROWS_ON_A_PAGE = 500
_BETWEEN_COLUMNS = 2
_UNLIMITED = 2**20


class TableWriter:
    """Shows the rows a page at a time, without the columns that are empty there."""

    def __init__(self, show: Callable[[str], object], *, is_terminal: bool, is_live: bool) -> None:
        self._show = show
        self._width = Console(file=sys.stderr).width if is_terminal else _UNLIMITED
        self._console = Console(force_terminal=is_terminal, width=_UNLIMITED)
        self._is_live = is_live
        self._rows: list[Row] = []
        self._columns: set[str] = set()
        self._count = self._values = 0
        self._has_begun = False

    def write(self, table: tables.Table) -> None:
        self.add(as_rows(table, exact=True))

    def add(self, rows: list[Row]) -> None:
        self._rows += rows
        self._columns.update(*rows)
        self._count += len(rows)
        self._values += sum(map(len, rows))
        check_density(self._count, len(self._columns), self._values)
        if self._is_live or len(self._rows) >= _ROWS_ON_A_PAGE:
            self.close()

    def close(self) -> None:
        rows, self._rows = self._rows, []
        for start in range(0, len(rows), 2 * _ROWS_ON_A_PAGE):
            for part in self._layout(rows[start : start + 2 * _ROWS_ON_A_PAGE]):
                with self._console.capture() as shown:
                    self._console.print(part)
                lines = [""] * self._has_begun + shown.get().removesuffix("\n").split("\n")
                self._show("".join(f"{line.rstrip()}\n" for line in lines))
                self._has_begun = True

    def _layout(self, rows: list[Row]) -> list[Table | Text]:
        """Fits rows to the window: what all share goes above, and failing that, rows are blocks."""
        names = dict.fromkeys(name for row in rows for name in row)
        columns = {name: [_shown(row.get(name)) for row in rows] for name in names}
        columns = {name: texts for name, texts in columns.items() if any(texts)}
        shared = {name: texts[0] for name, texts in columns.items() if len(set(texts)) == 1}
        if not columns:
            return []
        if self._fits(columns):
            return [_table(columns, rows)]
        columns = {name: texts for name, texts in columns.items() if name not in shared}
        above = [_block(shared.items())] if shared else []
        if not columns:
            return [*above] * len(rows)
        if self._fits(columns):
            return [*above, _table(columns, rows)]
        lines = zip(*columns.values(), strict=True)
        return [*above, *(_block(zip(columns, texts, strict=True)) for texts in lines)]

    def _fits(self, columns: dict[str, list[str]]) -> bool:
        widths = [max(map(cell_len, {_shown(name), *texts})) for name, texts in columns.items()]
        return sum(widths) + _BETWEEN_COLUMNS * (len(widths) - 1) <= self._width


def _shown(value: object) -> str:
    """A cell's text on one line, so that it cannot pass for another row."""
    return printable(text_of(value)).replace("\n", "\\n").replace("\t", "\\t")


def _table(columns: dict[str, list[str]], rows: list[Row]) -> Table:
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, padding=(0, 1, 0, 0))
    for name in columns:
        has_numbers = any(is_number(row.get(name)) for row in rows)
        # As Text, which rich does not search for its markup.
        table.add_column(Text(_shown(name)), justify="right" if has_numbers else "left")
    # One cell for a whole column, since rich takes its time over each.
    table.add_row(*(Text("\n".join(texts)) for texts in columns.values()))
    return table


def _block(cells: Iterable[tuple[str, str]]) -> Text:
    pairs = [(_shown(name), text) for name, text in cells]
    width = max(len(name) for name, _ in pairs) + _BETWEEN_COLUMNS
    lines = (Text.assemble((name.ljust(width), "bold"), text) for name, text in pairs if text)
    return Text("\n").join(lines)
