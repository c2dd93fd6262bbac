"""The rows of a table of ratings, from a file or from mappings."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from os import PathLike
from typing import TypeAlias

from ...core.codec.place import Place
from ...core.errors import UsageError
from ...core.tables.files import is_totals, open_table, replaced, report_totals
from ...core.tables.grid import simplified
from ...core.tables.numbers import Numbers
from ...core.tables.options import FilePath, Options
from ...core.tables.times import in_row_order
from ...core.tables.titles import check_titles
from ...core.tables.values import Values
from .table_cells import is_blank
from .table_columns import CONTINUOUS, Columns

Rows: TypeAlias = dict[str, dict[str, object]]


def labelled_rows(
    source: FilePath | Iterable[Mapping[str, object]],
    columns: Columns,
    provider: str,
    options: Options,
    top: Place,
) -> tuple[Rows, Values]:
    """The rows by what an error calls them, and the reader of their cells."""
    rows: Rows = {}
    if isinstance(source, str | PathLike):
        table = open_table(source, options, columns.called, ("resource", "hour", CONTINUOUS), top)
        check_titles(table, {"provider": provider}, options, top)
        has_commas = table.has_commas_between
        columns.meanings(table.where(table.heading_row), tuple(table.headings.values()))
        for number, cells in table.lines:
            rows[table.where(number)] = {name: cells[i] for i, name in table.headings.items()}
    else:
        has_commas = True  # As far as anyone can tell: 1.200 is what Python makes of it.
        rows = _of_mappings(source, columns, options, top)
    if options.repeated_hour:
        _settle_repeated_hour(list(rows.values()), columns, options)
    numbers = Numbers(
        options.decimal, columns.numbers(rows.values()), has_commas_between=has_commas
    )
    return rows, Values(options, numbers)


def _of_mappings(
    source: Iterable[Mapping[str, object]], columns: Columns, options: Options, top: Place
) -> Rows:
    if options.sheet or options.encoding:
        raise UsageError("sheet and encoding are for a table that is given by its path")
    ignored = set(map(simplified, options.ignore))

    def is_kept(heading: object) -> bool:
        return not ignored or simplified(str(heading)) not in ignored

    if headings := getattr(source, "fieldnames", None):
        # The rows of a `csv.DictReader` have lost a column whose heading is repeated.
        columns.meanings("the heading", tuple(filter(is_kept, headings)))
    rows: Rows = {}
    for number, row in enumerate(source if isinstance(source, Iterable) else [source], 1):
        if not isinstance(row, Mapping):
            raise UsageError(
                "the table must be a path, or give a mapping for each row, as a data frame's "
                "to_dict('records') or to_dicts() does"
            )
        if is_totals((cell for cell in row.values() if not is_blank(cell)), options):
            report_totals(options, (top, f"row {number}"))
        else:
            rows[f"row {number}"] = {name: row[name] for name in filter(is_kept, row)}
    named = {name for row in rows.values() for name in row if isinstance(name, str)}
    for name, ours in options.layout_file.replacements(named, columns.called).items():
        for own in (own for own in rows.values() if name in own):
            own[name] = replaced("" if is_blank(own[name]) else own[name], ours)
    return rows


def _settle_repeated_hour(
    rows: list[dict[str, object]], columns: Columns, options: Options
) -> None:
    headings = {heading for row in rows for heading in row}
    members = {heading: column.member for heading in headings if (column := columns.under(heading))}
    naming = [heading for heading in members if members[heading] in ("resource", "duration_name")]
    subjects = [tuple(str(row.get(heading)) for heading in naming) for row in rows]
    for heading, member in members.items():
        if member in ("hour", "period_end") and (zone := options.time_zone):
            times = [row.get(heading) for row in rows]
            settled = in_row_order(times, subjects, options.date_order, zone)
            for row, time in zip(rows, settled, strict=True):
                if heading in row:
                    row[heading] = time
