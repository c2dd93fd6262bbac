"""The rows of a table of ratings, from a file or from mappings."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from os import PathLike

from ...core.codec.place import Place
from ...core.errors import UsageError
from ...core.tables.files import FilePath, open_table, simplified
from ...core.tables.numbers import Numbers
from ...core.tables.options import Options
from ...core.tables.titles import check_titles
from ...core.tables.values import Values
from .table_columns import CONTINUOUS, Columns


def labelled_rows(
    source: FilePath | Iterable[Mapping[str, object]],
    columns: Columns,
    provider: str,
    options: Options,
    top: Place,
) -> tuple[dict[str, Mapping[str, object]], Values]:
    """The rows by what an error calls them, and the reader of their cells."""
    rows: dict[str, Mapping[str, object]] = {}
    if isinstance(source, str | PathLike):
        table = open_table(source, options, columns.is_known, ("resource", "hour", CONTINUOUS), top)
        check_titles(table, {"provider": provider}, options, top)
        has_commas = table.has_commas_between
        columns.meanings(table.where(table.heading_row), tuple(table.headings.values()))
        for number, cells in table.lines:
            rows[table.where(number)] = {name: cells[i] for i, name in table.headings.items()}
    else:
        has_commas = True  # As far as anyone can tell: 1.200 is what Python makes of it.
        rows = _of_mappings(source, columns, options)
    numbers = Numbers(
        options.decimal, columns.numbers(rows.values()), has_commas_between=has_commas
    )
    return rows, Values(options, numbers)


def _of_mappings(
    source: Iterable[Mapping[str, object]], columns: Columns, options: Options
) -> dict[str, Mapping[str, object]]:
    if options.sheet or options.encoding:
        raise UsageError("sheet and encoding are for a table that is given by its path")
    ignored = set(map(simplified, options.ignore))

    def is_kept(heading: object) -> bool:
        return not ignored or simplified(str(heading)) not in ignored

    if headings := getattr(source, "fieldnames", None):
        # The rows of a `csv.DictReader` have lost a column whose heading is repeated.
        columns.meanings("the heading", tuple(filter(is_kept, headings)))
    rows: dict[str, Mapping[str, object]] = {}
    for number, row in enumerate(source if isinstance(source, Iterable) else [source], 1):
        if not isinstance(row, Mapping):
            raise UsageError(
                "the table must be a path, or give a mapping for each row, as a data frame's "
                "to_dict('records') or to_dicts() does"
            )
        rows[f"row {number}"] = {name: row[name] for name in filter(is_kept, row)}
    return rows
