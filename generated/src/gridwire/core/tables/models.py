"""A table as a list of models: the inverse of `rows`."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from datetime import tzinfo
from operator import itemgetter
from typing import Any, NamedTuple, TypeAlias, TypeVar

from ..codec.collector import paused_for
from ..codec.place import Check, Place, Steps, Unreadable, quoted, report, steps_to
from ..errors import Fault
from ..limits import LIMITS
from ..model import JsonModel, XmlModel
from ..scalars.temporal import DateAndTime
from .files import InputTable, open_table, shown
from .grid import BYTES_IN_A_ROW, refusal, simplified, text_of
from .layout import Layout, layout_of
from .numbers import Numbers
from .options import DateOrder, DecimalMark, FilePath, Hidden, Options, RepeatedHour, Stale, Totals
from .row_reader import RowReader
from .times import in_row_order
from .titles import check_currency, check_titles
from .values import NUMBERS, Values

M = TypeVar("M", bound=XmlModel | JsonModel)
Shared: TypeAlias = dict[str, list[tuple[str, object]]]
"""By name, the first cell of each column that is the same in all rows, and where it is."""


class Origin(NamedTuple):
    """Where in a table each model that was read from it stands."""

    table: InputTable
    layout: Layout
    headings: Mapping[str, str]
    """The file's heading of each column, by our name for it."""

    def fault(self, index: int, steps: Steps, message: str) -> Fault:
        """Names the row and the column of a fault in the model at `index`."""
        column, inner = self.layout.column_at(steps)
        parts = [text for name, text in self.headings.items() if name.startswith(f"{column}_")]
        heading = self.headings.get(column) or " and ".join(parts) or column
        where = self.table.where(self.table.lines[index][0], heading)
        within = ", ".join(map(_shown_step, inner))
        return Fault(where, f"{within}: {message}" if within else message)


def read_table(
    path: FilePath,
    model: type[M],
    *,
    layout: FilePath | None = None,
    sheet: str | None = None,
    decimal: DecimalMark | None = None,
    date_order: DateOrder | None = None,
    zone: tzinfo | str | None = None,
    encoding: str | None = None,
    ignore: Collection[str] = (),
    hidden_rows: Hidden | None = None,
    hidden_columns: Hidden | None = None,
    stale_formulas: Stale | None = None,
    totals: Totals | None = None,
    repeated_hour: RepeatedHour | None = None,
    expect: Mapping[str, object] | None = None,
) -> list[M]:
    """One model for each row of a CSV, TSV or .xlsx file.

    `InvalidMessage` lists all that is unclear or against the schema, by file, row and column.

    Args:
        layout: A TOML file with your own headings and values, and any of the options below.
        sheet: The sheet's name, if several hold such a table.
        decimal: The decimal mark, if the file does not show what 1,200 means.
        date_order: Whether 03/04/2027 has the day first, "dmy", or the month, "mdy".
        zone: That of times without an offset, such as "America/Chicago". The default is the API's.
        encoding: Of a text file that is not in UTF-8, UTF-16 or Windows-1252.
        ignore: The headings of columns to leave out.
        hidden_rows: Whether to "read" or "skip" a workbook's hidden and filtered rows.
        hidden_columns: The same for its columns.
        stale_formulas: "read" takes the stored values of formulas that may be out of date.
        totals: Whether to "skip" a totals row, or "read" it as data.
        repeated_hour: "row_order" takes the first of an autumn night's two equal times as the
            earlier.
        expect: What the models are sent with, such as {"market": "June2027"}. A title or a
            column that says otherwise is a fault.
    """
    options = Options(
        layout=layout,
        sheet=sheet,
        decimal=decimal,
        date_order=date_order,
        zone=zone,
        encoding=encoding,
        ignore=ignore,
        hidden_rows=hidden_rows,
        hidden_columns=hidden_columns,
        stale_formulas=stale_formulas,
        totals=totals,
        repeated_hour=repeated_hour,
    )
    given = {name: text_of(value) for name, value in (expect or {}).items()}
    # The cells are freed within the pause, so the collector never looks at them.
    with paused_for(LIMITS.table_bytes):
        models, shared = read_models(path, model, options, given)[:2]
    for name, value in given.items():
        for where, cell in shared.get(name, ()):
            if text_of(cell) != value:
                raise refusal(where, f"is {quoted(text_of(cell))}, but expect has {quoted(value)}")
    return models


def read_models(
    path: FilePath, model: type[M], options: Options, beside: Mapping[str, str]
) -> tuple[list[M], Shared, Origin]:
    """The models, the columns that all of them share, such as a market, and their rows.

    Those are the columns `beside`, and the members of any message that holds a list of `model`.
    `beside` has the value that the caller gives for each, or "".
    """
    layout, check = layout_of(model), Check(strict=False, is_reading=True)
    shareable = {simplified(name): name for name in (*layout.of_holders(), *beside)}
    table = open_table(path, options, layout.meanings, layout.columns, check)
    columns: dict[int, str] = {}
    shared: Shared = {}
    for index, heading in table.headings.items():
        at = check, table.where(table.heading_row, heading)
        meanings = layout.meanings(ours := options.layout_file.ours(heading))
        if not meanings and simplified(ours) in shareable:
            cells = _same_throughout(table, index, check)
            shared.setdefault(shareable[simplified(ours)], []).extend(cells)
        elif not meanings:
            said = "" if ours == heading else f"is {shown(ours)} in the layout, which "
            report(at, said + _unknown(ours, layout))
        elif len(meanings) > 1:
            report(at, f"could be {' or '.join(meanings)}; write the whole name")
        elif earlier := [table.headings[i] for i in columns if columns[i] == meanings[0]]:
            report(at, f"repeats column {shown(earlier[0])}")
        else:
            columns[index] = meanings[0]
    stated = {name: text_of(cell) for name, cells in shared.items() for _, cell in cells}
    given = {name: beside.get(name) or stated.get(name, "") for name in shareable.values()}
    check_titles(table, given, options, check)
    origin = Origin(table, layout, {name: table.headings[i] for i, name in columns.items()})
    with paused_for(len(table.lines) * BYTES_IN_A_ROW):
        models = _models(origin, columns, options, check)
    check.raise_faults()
    return models, shared, origin


def _unknown(heading: str, layout: Layout) -> str:
    nearest = layout.nearest(heading)
    fix = f"did you mean {nearest}?" if nearest else "remove it, or name it in ignore"
    return f"is not a column of {layout.group.model.__name__}; {fix}"


def _same_throughout(table: InputTable, index: int, top: Place) -> list[tuple[str, object]]:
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


def values_in(table: InputTable, numeric: Sequence[int], options: Options) -> Values:
    """The reader of a table's cells. `numeric` has the columns that hold numbers."""
    cells = (line[index] for index in numeric for _, line in table.lines)
    return Values(options, Numbers(options.decimal, cells, table.has_commas_between))


def _models(origin: Origin, columns: Mapping[int, str], options: Options, top: Place) -> list[Any]:
    table, layout, headings = origin
    lacking = [column for column in layout.group.required_columns() if column not in headings]
    for column in lacking:
        report((top, table.where(table.heading_row)), f"has no column {column}, which is required")
    numeric = {s.column: s.member.item for s in layout.slots if isinstance(s.member.item, NUMBERS)}
    of_numbers = [index for index in columns if columns[index] in numeric]
    check_currency(table, {numeric[columns[index]].facets.currency for index in of_numbers}, top)
    values = values_in(table, of_numbers, options)
    rows = [line for _, line in table.lines]
    cells = {name: list(map(itemgetter(index), rows)) for index, name in columns.items()}
    if options.repeated_hour:
        _settle_repeated_hour(cells, layout, values)
    trials = [Check(strict=False, is_reading=True) for _ in rows]
    models = RowReader(values).read(layout.group, cells, trials)
    for index, (model, trial) in enumerate(zip(models, trials, strict=True)):
        trial.strict = True
        trial.verify(model, layout.check, trial)
        for place, fault in zip(trial.faulty, trial.faults, strict=False) if trial.faults else ():
            if layout.column_at(steps := steps_to(place))[0] not in lacking:
                placed = origin.fault(index, steps, fault.message)
                report((top, placed.path), placed.message)
    return models


def _settle_repeated_hour(cells: dict[str, list[object]], layout: Layout, values: Values) -> None:
    """Rows are of one series if they agree in all but their numbers and times."""
    types = {slot.column: slot.member.item for slot in layout.slots if slot.column in cells}
    naming = [name for name in types if not isinstance(types[name], (*NUMBERS, DateAndTime))]
    for name, type_ in types.items():
        if isinstance(type_, DateAndTime) and (zone := values.zone_of(type_)):
            subjects = (tuple(cells[n][row] for n in naming) for row in range(len(cells[name])))
            cells[name] = in_row_order(cells[name], subjects, values.options.date_order, zone)


def _shown_step(step: str | int) -> str:
    return f"item {step + 1}" if isinstance(step, int) else shown(step)
