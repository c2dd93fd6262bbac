"""CSV and JSON."""

from __future__ import annotations

import csv
import io
import math
from collections.abc import Iterable

from ...cell_text import for_csv
from ...rows import Row
from ..terminal import say
from .backlog import Backlog
from .cells import is_number, json_of, text_of
from .destination import Destination

_ROWS_BEFORE_THE_HEADING = 10_000


class CsvWriter:
    """A later row may bring a column, so a file's heading waits for the last row.

    The reader of a pipe waits for no more than the first few thousand.
    """

    def __init__(self, destination: Destination, *, is_live: bool, delimiter: str) -> None:
        self._destination = destination
        self._delimiter = delimiter
        most_held = math.inf if destination.is_file else _ROWS_BEFORE_THE_HEADING
        self._most_held = 0 if is_live else most_held
        self._backlog = Backlog()
        self._heading: list[str] = []

    def write(self, rows: list[Row]) -> None:
        self._backlog.add([{name: _csv_cell(value) for name, value in r.items()} for r in rows])
        if self._heading or self._backlog.count > self._most_held:
            self._flush()

    def close(self) -> None:
        self._flush()
        self._backlog.close()

    def _flush(self) -> None:
        if added := list(self._backlog.columns)[len(self._heading) :]:
            if self._heading:
                say(f"Later rows have more columns, so a new heading follows: {', '.join(added)}")
                self._write_lines([[]])
            self._heading += added
            self._write_lines([map(for_csv, self._heading)])
        for rows in self._backlog.take():
            self._write_lines(map(row.get, self._heading) for row in rows)

    def _write_lines(self, lines: Iterable[Iterable[object]]) -> None:
        text = io.StringIO()
        csv.writer(text, delimiter=self._delimiter, lineterminator="\n").writerows(lines)
        self._destination.write(text.getvalue().encode())


def _csv_cell(value: object) -> str:
    return text_of(value) if is_number(value) else for_csv(text_of(value))


class JsonWriter:
    """An array with a row on each line. Without an end in sight, the lines stand alone."""

    def __init__(self, destination: Destination, *, is_live: bool) -> None:
        self._destination = destination
        self._is_live = is_live
        self._has_begun = False

    def write(self, rows: list[Row]) -> None:
        if self._is_live:
            self._destination.write("".join(f"{json_of(row)}\n" for row in rows).encode())
        elif rows:
            start, self._has_begun = ",\n" if self._has_begun else "[\n", True
            self._destination.write((start + ",\n".join(map(json_of, rows))).encode())

    def close(self) -> None:
        if not self._is_live:
            self._destination.write(b"\n]\n" if self._has_begun else b"[]\n")
