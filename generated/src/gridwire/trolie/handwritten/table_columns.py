"""What the columns of a table of ratings mean."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from difflib import get_close_matches
from functools import lru_cache
from typing import NamedTuple

from ...core.codec.place import Place, report
from ...core.tables.grid import simplified
from ...core.tables.layout_file import LayoutFile
from ...core.tables.values import Values
from .layout import KINDS
from .table_cells import Cell, is_blank

CONTINUOUS = "continuous"
LIMIT_FIELDS = tuple(dict.fromkeys(field for _, fields in KINDS.values() for field in fields))
UNNAMED_FIELD = ""
"""The field of a column such as `continuous`, which does not say its unit."""

_OTHER_NAMES = {"resource_id": "resource", "period_start": "hour"}
_MEMBERS = (
    *("resource", "hour", "period_end", "duration_name", "duration_minutes"),
    *("kv", "limiting_analysis", "current_source", *LIMIT_FIELDS),
)


class Column(NamedTuple):
    member: str
    limit: str | None = None
    """`CONTINUOUS` or a duration, for a column that holds that limit alone."""


class Columns:
    """Reports each heading that is unknown or repeated once, in the first row that has it."""

    def __init__(self, durations: Iterable[str], layout: LayoutFile, top: Place) -> None:
        self._layout, self._top = layout, top
        self._names = {
            f"{limit}_{field}".rstrip("_"): Column(field, limit)
            for limit in (CONTINUOUS, *durations)
            for field in (UNNAMED_FIELD, *LIMIT_FIELDS)
        }
        self._names |= {name: Column(name) for name in _MEMBERS}
        self._names |= {name: Column(member) for name, member in _OTHER_NAMES.items()}
        self._known = {simplified(name): column for name, column in self._names.items()}
        self._meanings: dict[tuple[object, ...], dict[object, Column | None]] = {}
        self._reported: set[object] = set()

    def called(self, name: str) -> Column | None:
        return self._known.get(simplified(name))

    def under(self, heading: object) -> Column | None:
        return self.called(self._layout.ours(_shown(heading)))

    def numbers(self, rows: Iterable[Mapping[str, object]]) -> Iterator[object]:
        """All that the columns of limits hold."""
        for row in rows:
            for heading, value in row.items():
                column = self.under(heading)
                if column and (column.limit or column.member in ("kv", *LIMIT_FIELDS)):
                    yield value

    def cells(self, label: str, row: Mapping[str, object], values: Values) -> dict[Column, Cell]:
        """The cells of a row that hold a value."""
        meanings, cells = self.meanings(label, tuple(row)), {}
        for heading, value in row.items():
            if is_blank(value):
                continue
            if column := meanings[heading]:
                cells[column] = Cell(value, label, _shown(heading), self._top, values)
            elif not _shown(heading):
                report((self._top, label), "has a value in a column without a heading")
        return cells

    def meanings(self, label: str, headings: tuple[object, ...]) -> dict[object, Column | None]:
        if headings not in self._meanings:
            found: dict[object, Column | None] = {}
            for heading in headings:
                column = self.under(heading)
                is_repeated = column is not None and column in found.values()
                found.setdefault(heading, None if is_repeated else column)
                if (is_repeated or column is None) and _shown(heading):
                    self._refuse(label, _shown(heading), is_repeated)
            self._meanings[headings] = found
        return self._meanings[headings]

    def _refuse(self, label: str, heading: str, is_repeated: bool) -> None:
        if heading not in self._reported:
            self._reported.add(heading)
            ours = self._layout.ours(heading)
            close = get_close_matches(ours.casefold(), self._names, n=1, cutoff=0.7)
            hint = f"did you mean {close[0]}?" if close else "a limit needs its name in durations"
            why = "repeats another column" if is_repeated else f"is not a known column; {hint}"
            said = "" if ours == heading else f"is {ours} in the layout, which "
            report((self._top, f"{label}, column {heading}"), said + why)


@lru_cache(maxsize=1024, typed=True)
def _shown(heading: object) -> str:
    """`csv.DictReader` leaves a byte-order mark in, and keeps surplus cells under None."""
    text = "" if heading is None else str(heading).removeprefix("\ufeff").strip()
    return text if text.isprintable() else repr(text)
