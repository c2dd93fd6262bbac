"""A table as a list of models: the inverse of `rows`."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from datetime import tzinfo
from typing import Any, TypeAlias, TypeVar

from ..codec.collector import paused_for
from ..codec.place import Check, Place, Unreadable, quoted, report, steps_to
from ..model import JsonModel, XmlModel
from .files import FilePath, Table, open_table, shown, simplified
from .grid import refusal
from .layout import Layout, layout_of
from .numbers import Numbers
from .options import DateOrder, DecimalMark, Hidden, Options, Stale
from .row_reader import RowReader
from .titles import check_currency, check_titles
from .values import NUMBERS, Values, text_of

M = TypeVar("M", bound=XmlModel | JsonModel)
Shared: TypeAlias = dict[str, list[tuple[str, object]]]
"""By name, the first cell of each column that is the same in all rows, and where it is."""

_BYTES_IN_A_ROW = 100


def read_table(
    path: FilePath,
    model: type[M],
    *,
    sheet: str | None = None,
    decimal: DecimalMark | None = None,
    date_order: DateOrder | None = None,
    zone: tzinfo | str | None = None,
    encoding: str | None = None,
    ignore: Collection[str] = (),
    hidden_rows: Hidden | None = None,
    hidden_columns: Hidden | None = None,
    stale_formulas: Stale | None = None,
    expect: Mapping[str, object] | None = None,
) -> list[M]:
    """One model for each row of a CSV, TSV or .xlsx file.

    `InvalidMessage` lists all that is unclear or against the schema, by file, row and column.

    Args:
        sheet: The sheet's name, if several hold such a table.
        decimal: The decimal mark, if the file does not show what 1,200 means.
        date_order: Whether 03/04/2027 has the day first, "dmy", or the month, "mdy".
        zone: That of times without an offset, such as "America/Chicago". The default is the API's.
        encoding: Of a text file that is not in UTF-8, UTF-16 or Windows-1252.
        ignore: The headings of columns to leave out.
        hidden_rows: Whether to "read" or "skip" a workbook's hidden and filtered rows.
        hidden_columns: The same for its columns.
        stale_formulas: "read" takes the stored values of formulas that may be out of date.
        expect: What the models are sent with, such as {"market": "June2027"}. A title or a
            column that says otherwise is a fault.
    """
    options = Options(
        sheet=sheet,
        decimal=decimal,
        date_order=date_order,
        zone=zone,
        encoding=encoding,
        ignore=ignore,
        hidden_rows=hidden_rows,
        hidden_columns=hidden_columns,
        stale_formulas=stale_formulas,
    )
    given = {name: text_of(value) for name, value in (expect or {}).items()}
    models, shared = read_models(path, model, options, given)
    for name, value in given.items():
        for where, cell in shared.get(name, ()):
            if text_of(cell) != value:
                raise refusal(where, f"is {quoted(text_of(cell))}, but expect has {quoted(value)}")
    return models


def read_models(
    path: FilePath, model: type[M], options: Options, beside: Mapping[str, str]
) -> tuple[list[M], Shared]:
    """The models, and the columns that all of them share, such as a market.

    Those are the columns `beside`, and the members of any message that holds a list of `model`.
    `beside` has the value that the caller gives for each, or "".
    """
    layout, check = layout_of(model), Check(strict=False, is_reading=True)
    shareable = {simplified(name): name for name in (*layout.of_holders(), *beside)}
    table = open_table(path, options, lambda h: bool(layout.meanings(h)), layout.columns, check)
    columns: dict[int, str] = {}
    shared: Shared = {}
    for index, heading in table.headings.items():
        at = check, table.where(table.heading_row, heading)
        meanings = layout.meanings(heading)
        if not meanings and simplified(heading) in shareable:
            cells = _same_throughout(table, index, check)
            shared.setdefault(shareable[simplified(heading)], []).extend(cells)
        elif not meanings:
            report(at, _unknown(heading, layout))
        elif len(meanings) > 1:
            report(at, f"could be {' or '.join(meanings)}; write the whole name")
        elif earlier := [table.headings[i] for i in columns if columns[i] == meanings[0]]:
            report(at, f"repeats column {shown(earlier[0])}")
        else:
            columns[index] = meanings[0]
    stated = {name: text_of(cell) for name, cells in shared.items() for _, cell in cells}
    given = {name: beside.get(name) or stated.get(name, "") for name in shareable.values()}
    check_titles(table, given, options, check)
    with paused_for(len(table.lines) * _BYTES_IN_A_ROW):
        models = _models(table, columns, layout, options, check)
    check.raise_faults()
    return models, shared


def _unknown(heading: str, layout: Layout) -> str:
    nearest = layout.nearest(heading)
    fix = f"did you mean {nearest}?" if nearest else "remove it, or name it in ignore"
    return f"is not a column of {layout.group.model.__name__}; {fix}"


def _same_throughout(table: Table, index: int, top: Place) -> list[tuple[str, object]]:
    """The models cannot hold this column, so it must not be what tells them apart."""
    heading = table.headings[index]
    first: dict[str, tuple[int, object]] = {}
    for number, cells in table.lines:
        if isinstance(cell := cells[index], Unreadable):
            report((top, table.where(number, heading)), cell.why)
        else:
            first.setdefault(text_of(cell), (number, cell))
    if len(first) > 1:
        (one, (row, _)), (other, (later, _)) = list(first.items())[:2]
        why = f"{quoted(other)} differs from {quoted(one)} in row {row}, and the model has no"
        fix = "place for it; split the table, or name the column in ignore"
        report((top, table.where(later, heading)), f"{why} {fix}")
    return [(table.where(row, heading), cell) for text, (row, cell) in first.items() if text]


def values_in(table: Table, numeric: Sequence[int], options: Options) -> Values:
    """The reader of a table's cells. `numeric` has the columns that hold numbers."""
    cells = (line[index] for index in numeric for _, line in table.lines)
    return Values(options, Numbers(options.decimal, cells, table.has_commas_between))


def _models(
    table: Table, columns: Mapping[int, str], layout: Layout, options: Options, top: Place
) -> list[Any]:
    headings = {column: table.headings[index] for index, column in columns.items()}
    lacking = [column for column in layout.group.required_columns() if column not in headings]
    for column in lacking:
        report((top, table.where(table.heading_row)), f"has no column {column}, which is required")
    numeric = {s.column: s.member.item for s in layout.slots if isinstance(s.member.item, NUMBERS)}
    of_numbers = [index for index in columns if columns[index] in numeric]
    check_currency(table, {numeric[columns[index]].facets.currency for index in of_numbers}, top)
    reader = RowReader(values_in(table, of_numbers, options))
    models = []
    for number, cells in table.lines:
        filled = {column: cell for i, column in columns.items() if (cell := cells[i]) != ""}
        trial = Check(strict=False, is_reading=True)
        models.append(reader.read(layout.group, filled, trial))
        trial.strict = True
        trial.verify(models[-1], layout.check, trial)
        for place, fault in zip(trial.faulty, trial.faults, strict=False):
            column, steps = layout.column_at(steps_to(place))
            if column not in lacking:
                within = ", ".join(map(_shown_step, steps))
                where = table.where(number, headings.get(column, column))
                report((top, where), f"{within}: {fault.message}" if within else fault.message)
    return models


def _shown_step(step: str | int) -> str:
    return f"item {step + 1}" if isinstance(step, int) else shown(step)
