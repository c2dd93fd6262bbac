"""CSV and JSON."""

from __future__ import annotations

import csv
import io
from collections.abc import Iterable, Iterator
from functools import lru_cache
from operator import add
from pathlib import Path

from ...errors import UsageError
from ...rows.table import Table
from ...streams.whole_files import whole_file
from ...tables.cell_text import for_csv
from ..terminal import say
from .backlog import Backlog
from .cells import cells_of, is_number, json_of, text_of
from .destination import Destination

_csv_text = lru_cache(maxsize=4096)(for_csv)


class CsvWriter:
    """Writes CSV. Unless it is live, it waits for the last row, which may bring a column."""

    def __init__(self, destination: Destination, *, is_live: bool, delimiter: str) -> None:
        self._destination = destination
        self._delimiter = delimiter
        self._is_live = is_live
        self._backlog = Backlog()
        self._heading = _last_heading(destination.log, delimiter)

    def write(self, table: Table) -> None:
        columns = {name: cells_of(column, _csv_cell) for name, column in table.columns.items()}
        self._backlog.add(table.length, columns)
        if self._is_live:
            self._flush()

    def close(self) -> None:
        self._flush()
        self._backlog.close()

    def _flush(self) -> None:
        names = {for_csv(name): name for name in self._backlog.columns}
        known = set(self._heading)
        if added := [name for name in names if name not in known]:
            self._add_columns(added)
        order = [names.get(name, name) for name in self._heading]
        for rows in self._backlog.take_rows(order, ""):
            self._write_lines(rows)

    def _add_columns(self, added: list[str]) -> None:
        """A log is written anew, since its readers would take a second heading for a row."""
        old, new = self._heading, self._heading + added
        if old and (log := self._destination.log) and log.exists():
            with whole_file(log) as wider, log.open(encoding="utf-8-sig", newline="") as file:
                for cells in csv.reader(file, delimiter=self._delimiter):
                    filled = cells and cells + [""] * len(added)
                    wider.write(self._encoded([new if cells == old else filled]))
        else:
            if old:
                say(f"Later rows have more columns, so a new heading follows: {', '.join(added)}")
            self._write_lines([[], new] if old else [new])
        self._heading = new

    def _write_lines(self, lines: Iterable[Iterable[object]]) -> None:
        self._destination.write(self._encoded(lines))

    def _encoded(self, lines: Iterable[Iterable[object]]) -> bytes:
        text = io.StringIO()
        csv.writer(text, delimiter=self._delimiter, lineterminator="\n").writerows(lines)
        return text.getvalue().encode()


def _last_heading(log: Path | None, delimiter: str) -> list[str]:
    """The one that an earlier watcher wrote at the start, or after a blank line."""
    heading: list[str] = []
    if log is not None and log.exists():
        try:
            with log.open(encoding="utf-8-sig", newline="") as file:
                follows_a_blank = True
                for cells in csv.reader(file, delimiter=delimiter, strict=True):
                    heading = cells if cells and follows_a_blank else heading
                    follows_a_blank = not cells
        except (csv.Error, UnicodeError) as error:
            raise UsageError(
                f"cannot append to {log}, which is not CSV in UTF-8: {error}"
            ) from None
    return heading


def _csv_cell(value: object) -> str:
    return text_of(value) if is_number(value) else _csv_text(text_of(value))


class JsonWriter:
    """An array with a row on each line. Without an end in sight, the lines stand alone."""

    def __init__(self, destination: Destination, *, is_live: bool) -> None:
        self._destination = destination
        self._is_live = is_live
        self._backlog = Backlog()

    def write(self, table: Table) -> None:
        columns = {name: cells_of(column, json_of) for name, column in table.columns.items()}
        self._backlog.add(table.length, columns)
        if self._is_live:
            for lines in self._take_lines(list(columns)):
                self._destination.write("".join(f"{line}\n" for line in lines).encode())

    def close(self) -> None:
        """All rows get the same keys, whichever part of a reply they came in."""
        start = "[\n"
        for lines in self._take_lines(list(self._backlog.columns)):
            self._destination.write((start + ",\n".join(lines)).encode())
            start = ",\n"
        self._backlog.close()
        if not self._is_live:
            self._destination.write(b"[]\n" if start == "[\n" else b"\n]\n")

    def _take_lines(self, names: list[str]) -> Iterator[list[str]]:
        keys = [f"{json_of(name)}:" for name in names]
        for rows in self._backlog.take_rows(names, "null"):
            yield ["{" + ",".join(map(add, keys, row)) + "}" for row in rows]
