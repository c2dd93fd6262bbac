"""CSV and JSON."""

from __future__ import annotations

import csv
import io
from collections.abc import Iterable
from pathlib import Path

from ...cell_text import for_csv
from ...errors import UsageError
from ...rows import Row
from ..terminal import say
from .backlog import Backlog
from .cells import encoded, is_number, json_of, json_value, text_of
from .destination import Destination


class CsvWriter:
    """A later row may bring a column, so the heading waits for the last row, unless it is live."""

    def __init__(self, destination: Destination, *, is_live: bool, delimiter: str) -> None:
        self._destination = destination
        self._delimiter = delimiter
        self._is_live = is_live
        self._backlog = Backlog()
        self._heading = _last_heading(destination.log, delimiter)

    def write(self, rows: list[Row]) -> None:
        self._backlog.add([{name: _csv_cell(value) for name, value in r.items()} for r in rows])
        if self._is_live:
            self._flush()

    def close(self) -> None:
        self._flush()
        self._backlog.close()

    def _flush(self) -> None:
        names = {for_csv(name): name for name in self._backlog.columns}
        known = set(self._heading)
        if added := [name for name in names if name not in known]:
            if self._heading:
                say(f"Later rows have more columns, so a new heading follows: {', '.join(added)}")
                self._write_lines([[]])
            self._heading += added
            self._write_lines([self._heading])
        order = [names.get(name, name) for name in self._heading]
        for rows in self._backlog.take():
            self._write_lines(map(row.get, order) for row in rows)

    def _write_lines(self, lines: Iterable[Iterable[object]]) -> None:
        text = io.StringIO()
        csv.writer(text, delimiter=self._delimiter, lineterminator="\n").writerows(lines)
        self._destination.write(text.getvalue().encode())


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
    return text_of(value) if is_number(value) else for_csv(text_of(value))


class JsonWriter:
    """An array with a row on each line. Without an end in sight, the lines stand alone."""

    def __init__(self, destination: Destination, *, is_live: bool) -> None:
        self._destination = destination
        self._is_live = is_live
        self._backlog = Backlog()

    def write(self, rows: list[Row]) -> None:
        if self._is_live:
            self._destination.write("".join(f"{json_of(row)}\n" for row in rows).encode())
        else:
            self._backlog.add(
                [{name: json_value(value) for name, value in r.items()} for r in rows]
            )

    def close(self) -> None:
        """All rows get the same keys, whichever part of a reply they came in."""
        blank, start = dict.fromkeys(self._backlog.columns), "[\n"
        for rows in filter(None, self._backlog.take()):
            self._destination.write((start + ",\n".join(encoded(blank | r) for r in rows)).encode())
            start = ",\n"
        self._backlog.close()
        if not self._is_live:
            self._destination.write(b"[]\n" if start == "[\n" else b"\n]\n")
