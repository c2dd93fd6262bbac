"""A forecast proposal from a table of resources, hours and limits."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field
from datetime import datetime, tzinfo
from decimal import Decimal
from itertools import groupby
from typing import SupportsIndex

from ...core.codec.collector import paused_for
from ...core.codec.place import Check, counted, quoted, report
from ...core.errors import UsageError
from ...core.tables.grid import BYTES_IN_A_ROW, Formatted
from ...core.tables.numbers import check_unit
from ...core.tables.options import (
    DateOrder,
    DecimalMark,
    FilePath,
    Hidden,
    Options,
    RepeatedHour,
    Stale,
    Totals,
)
from ...core.tables.values import Values
from .. import models
from .builders import build_forecast, emergency_durations
from .hours import FORECAST_HOURS, HOUR, hours_after, pinned
from .layout import KINDS, Layout, LimitType
from .shapes import limits_of
from .table_cells import Cell
from .table_columns import CONTINUOUS, LIMIT_FIELDS, UNNAMED_FIELD, Column, Columns
from .table_rows import labelled_rows

_NO_PLACE = "has no place in a limit of the type "


def forecast_from_table(
    table: FilePath | Iterable[Mapping[str, object]],
    *,
    provider: str,
    durations: Mapping[str, SupportsIndex] | None = None,
    zone: tzinfo | str | None = None,
    limit_type: LimitType | None = None,
    hours: int = FORECAST_HOURS,
    origin_id: str | None = None,
    last_updated: datetime | None = None,
    layout: FilePath | None = None,
    sheet: str | None = None,
    decimal: DecimalMark | None = None,
    date_order: DateOrder | None = None,
    encoding: str | None = None,
    ignore: Collection[str] = (),
    hidden_rows: Hidden | None = None,
    hidden_columns: Hidden | None = None,
    stale_formulas: Stale | None = None,
    totals: Totals | None = None,
    repeated_hour: RepeatedHour | None = None,
) -> models.ForecastProposal:
    """A forecast that begins with the table's earliest hour.

    `InvalidMessage` lists all that is wrong, by row and column. A file's rows have the numbers
    that a spreadsheet shows, and the first mapping is row 1. The other arguments are as in
    `build_forecast` and `read_table`.

    Args:
        table: The path of a CSV, TSV or .xlsx file, or a mapping for each row, with the columns
            `resource`, `hour` (its start), `continuous` and one for each of `durations`. Or the
            result of `rows`, which has a row for each limit. The rows may be in any order.
        durations: The minutes of each emergency duration, unless the table has them.
        zone: That of the times without an offset, such as "America/Chicago".
        limit_type: What the numbers are, unless a heading such as `continuous_amps` says so.
            The default is MVA.
    """
    if hours < 1:
        raise UsageError("a forecast has at least one hour")
    check = Check(strict=True)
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
    ratings = _Ratings(durations or {}, options, check)
    rows, values = labelled_rows(table, ratings.columns, provider, options, check)
    with paused_for(len(rows) * BYTES_IN_A_ROW):
        for label, row in rows.items():
            ratings.add(label, row, values)
        limit_type = limit_type or ratings.limit_type or "apparent-power"
        numbers = ratings.numbers(limit_type, hours)
        check.raise_faults()
        assert ratings.begins is not None
        proposal = build_forecast(
            provider=provider,
            begins=ratings.begins,
            durations=ratings.durations,
            ratings=numbers,
            limit_type=limit_type,
            hours=hours,
            origin_id=origin_id,
            last_updated=last_updated,
        )
        ratings.annotate(proposal)
        del rows, values, ratings, numbers  # Or the collector would look at every cell.
    return proposal


@dataclass(slots=True)
class _Limit:
    """One limit of one resource in one hour."""

    hour: Cell
    """Stands for the row in faults."""
    numbers: dict[str, tuple[Decimal | None, Cell]] = field(default_factory=dict)
    """Each field's number, and the cell that it came from."""
    kv: Decimal | None = None
    analysis: models.LimitingAnalysis | None = None
    source: models.CurrentSource | None = None


_Hour = dict[str, _Limit]
"""One hour's limits, by duration or `CONTINUOUS`."""


class _Ratings:
    def __init__(self, durations: Mapping[str, SupportsIndex], options: Options, top: Check):
        self._top = top
        self._are_durations_given = bool(durations)
        self._resources: dict[str, dict[datetime, _Hour]] = {}
        self._unplaced: set[str | None] = set()
        """Resources with a row that could not be placed, so that a gap is no fault of its own."""
        self._first_start, self._first_row = datetime.max, ""
        self._hours: dict[str, datetime] = {}
        """The hours that were read, by their text: each resource repeats the same ones."""
        self._has_notes = False
        self.columns = Columns(durations, options.layout_file, top)
        self.durations = dict(durations)
        self.begins: datetime | None = None
        self.limit_type: LimitType | None = None
        """What the first headings that name a unit say."""

    def add(self, label: str, row: Mapping[str, object], values: Values) -> None:
        cells = self.columns.cells(label, row, values)
        if not cells:
            return
        members = {column.member: cell for column, cell in cells.items() if not column.limit}
        resource = cell.text() if (cell := self._needed("resource", members, label)) else None
        start = self._hour(cell) if (cell := self._needed("hour", members, label)) else None
        limits = self._limits(cells, members, label)
        if resource is None or start is None or limits is None:
            self._unplaced.add(resource)
            return
        end = self._hour(members["period_end"]) if "period_end" in members else None
        if end and end - start != HOUR:
            report(members["period_end"].at, "is not one hour after the start")
        if self.begins is None or start < self._first_start:
            self.begins = members["hour"].hour()
            self._first_start, self._first_row = start, label
        hour = self._resources.setdefault(resource, {}).setdefault(start, {})
        if earlier := next((hour[name].hour.row for name in limits if name in hour), None):
            when = f"{quoted(resource)} at {start.isoformat()}"
            report(members["hour"].at, f"rates {when} a second time; the first is in {earlier}")
        else:
            hour |= limits

    def _hour(self, cell: Cell) -> datetime | None:
        text = str(cell.value)
        if text not in self._hours and (time := cell.hour()):
            self._hours[text] = pinned(time)
        return self._hours.get(text)

    def _needed(self, name: str, members: Mapping[str, Cell], label: str) -> Cell | None:
        if name not in members:
            report((self._top, f"{label}, column {name}"), "has no value")
        return members.get(name)

    def _limits(
        self, cells: Mapping[Column, Cell], members: Mapping[str, Cell], label: str
    ) -> _Hour | None:
        is_one_limit = "duration_name" in members or not members.keys().isdisjoint(LIMIT_FIELDS)
        own = self._duration(members, label) if is_one_limit else CONTINUOUS
        kv, analysis, source = map(members.get, ("kv", "limiting_analysis", "current_source"))
        notes = (
            kv.number() if kv else None,
            analysis.member(models.LimitingAnalysis) if analysis else None,
            source.member(models.CurrentSource) if source else None,
        )
        self._has_notes |= notes != (None, None, None)
        numbers = {
            c: cell.number() for c, cell in cells.items() if c.limit or c.member in LIMIT_FIELDS
        }
        if own is None or "hour" not in members:
            return None
        limits = {own: _Limit(members["hour"], {}, *notes)}
        for column, number in numbers.items():
            if column.limit and column.limit not in limits:
                limits[column.limit] = _Limit(members["hour"], {}, *notes)
            given = limits[column.limit or own].numbers
            if column.member in given:
                report(cells[column].at, f"repeats column {given[column.member][1].column}")
            given[column.member] = number, cells[column]
        if self.limit_type is None and (units := {c.member for c in numbers if c.member}):
            kinds = (name for name, (_, fields) in KINDS.items() if units <= set(fields))
            self.limit_type = next(kinds, None)
        return limits

    def _duration(self, members: Mapping[str, Cell], label: str) -> str | None:
        """The duration of a row that holds one limit."""
        cell = self._needed("duration_name", members, label)
        name = cell.text() if cell else None
        if cell is None or name is None or name.casefold() == CONTINUOUS:
            return name and CONTINUOUS
        given = members.get("duration_minutes")
        minutes = given.number() if given else None
        if name not in self.durations:
            if minutes is None or self._are_durations_given:
                report(cell.at, f"{quoted(name)} is not one of durations")
                return None
            self.durations[name] = int(minutes)
        if given and minutes is not None and minutes != int(self.durations[name]):
            report(given.at, f"is {minutes}, but {name} lasts {self.durations[name]} minutes")
        return name

    def numbers(self, limit_type: LimitType, hours: int) -> dict[str, list[list[Decimal]]]:
        """The rows that `build_forecast` takes."""
        layout = Layout(limit_type, emergency_durations(self.durations))
        if self.begins is None:
            if not self._top.faults:
                report(self._top, "the table has no rows")
            return {}
        if not self.durations:
            report(self._top, "TROLIE needs an emergency limit: name at least one in durations")
        starts = [hours_after(self.begins, index) for index in range(hours)]
        table = {}
        for resource, rated in self._resources.items():
            is_whole = not self._unplaced & {resource, None}
            self._check_hours(resource, rated, starts, is_whole)
            rows = {start: self._row(hour, layout, is_whole) for start, hour in rated.items()}
            table[resource] = [rows.get(start, []) for start in starts]
        return table

    def _check_hours(
        self, resource: str, rated: Mapping[datetime, _Hour], starts: list[datetime], is_whole: bool
    ) -> None:
        if outside := sorted(rated.keys() - set(starts)):
            span = f"{counted(len(starts), 'hour')} from {starts[0].isoformat()}"
            more = f", like {len(outside) - 1} more of {quoted(resource)}" * (len(outside) > 1)
            why = f"is not one of the {span} ({self._first_row}){more}"
            report(_first(rated[outside[0]]).hour.at, why)
        if not is_whole:
            return
        before = None
        for is_rated, group in groupby(starts, rated.__contains__):
            run = list(group)
            if is_rated:
                before = run[-1]
                continue
            gap = f"{quoted(resource)} lacks {counted(len(run), 'hour')} from {run[0].isoformat()}"
            side = "after" if before else "before"
            report(_first(rated[before or min(rated)]).hour.at, f"{gap}, {side} this one")

    def _row(self, hour: _Hour, layout: Layout, is_whole: bool) -> list[Decimal]:
        found: list[tuple[Decimal | None, Cell]] = []
        for name in (CONTINUOUS, *self.durations):
            limit = hour.get(name) or _Limit(_first(hour).hour)
            given, lacking = dict(limit.numbers), []
            if layout.fields[0] not in given and UNNAMED_FIELD in given:
                given[layout.fields[0]] = given.pop(UNNAMED_FIELD)
            for unit in layout.fields:
                if unit not in given:
                    lacking.append(unit)
                    continue
                found.append(given.pop(unit))
                if isinstance((cell := found[-1][1]).value, Formatted):
                    check_unit(cell.value, unit, cell.at)
            for _, cell in given.values():
                report(cell.at, _NO_PLACE + layout.limit_type)
            if lacking and not given and (is_whole or name in hour):
                column = name if lacking[0] == layout.fields[0] else f"{name}_{lacking[0]}"
                report(limit.hour.beside(column), "has no value")
        numbers = [number for number, _ in found if number is not None]
        if len(numbers) == len(layout.fields) * (1 + len(self.durations)):
            layout.check(numbers, lambda index: found[index][1].at)
        if self._has_notes:
            self._check_notes(hour, layout)
        return numbers

    def _check_notes(self, hour: _Hour, layout: Layout) -> None:
        source = _first(hour).source
        for limit in {limit.hour.row: limit for limit in hour.values()}.values():
            if limit.kv is not None and not hasattr(layout.model, "kv"):
                report(limit.hour.beside("kv"), _NO_PLACE + layout.limit_type)
            if limit.source != source:
                why = "differs from that of another limit in the same hour"
                report(limit.hour.beside("current_source"), why)

    def annotate(self, proposal: models.ForecastProposal) -> None:
        """Add what the table says beside the numbers."""
        names = (CONTINUOUS, *self.durations)
        for resource in proposal.ratings if self._has_notes else ():
            for period in resource.periods:
                hour = self._resources[resource.resource_id][period.period_start]
                period.current_source = hour[CONTINUOUS].source
                period.limiting_analysis = hour[CONTINUOUS].analysis
                for emergency in period.emergency_operating_limits:
                    if (own := hour[emergency.duration_name].analysis) != period.limiting_analysis:
                        emergency.limiting_analysis = own
                for name, limit in zip(names, limits_of(period), strict=True):
                    if hasattr(limit, "kv"):
                        limit.kv = hour[name].kv


def _first(hour: _Hour) -> _Limit:
    return next(iter(hour.values()))
