"""Results as tables."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from datetime import date, datetime, timedelta
from decimal import Decimal
from functools import lru_cache
from itertools import accumulate, chain, repeat
from operator import add, attrgetter
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

from ...core.errors import UsageError
from ...core.partial import lacks_items
from ...core.rows.dicts import as_rows
from ...core.rows.flattening import flat, unknown_columns
from ...core.rows.results import as_arrow, lists_of, runs_of
from ...core.rows.table import Column, Row, Table, distinct, spread, stacked
from .. import models
from .dating import Dated, day_of
from .days import STEP, Interval, count_steps, date_in_france, french_day, in_utc, interval
from .schedules import levels

if TYPE_CHECKING:
    import pyarrow

Record: TypeAlias = Dated | models.MonthlyBalanceReport | models.DetailedMonthlyBalanceReport

_MEASURES: dict[type, tuple[str, str]] = {
    models.VolumePoint: ("value", "MWh"),
    models.CommercialVolumePoint: ("value", "MWh"),
    models.AmountPoint: ("value", "EUR"),
    models.PricePoint: ("remuneration_price_value", "EUR/MWh"),
    models.EffectivePricePoint: ("effective_price_value", "EUR/MWh"),
    models.PreaPoint: ("value", "EUR/MWh"),
    models.OfferTypologyPoint: ("value", ""),
}
"""For each type of point, the field that has its value, and the unit."""
_INVOICES = ("bill_list", "order_list", "penalty_bill_list")
_FIRST_YEAR_OF_QUARTER_HOURS = 2025


class _Series(NamedTuple):
    """The points of one chronicle, each with its position, period and value."""

    name: str | None
    unit: str | None
    points: Sequence[Any]
    positions: Sequence[int | None]
    periods: Sequence[Interval | None]
    """Those to choose from, which the chronicles of a day share."""
    steps: Sequence[int]
    """For each point, the number of its period, from 1."""
    values: Sequence[Decimal | None]


_ALL_LOST = _Series(None, None, [None], [None], [None], [1], [None])


def rows(result: Record | Iterable[Record], *, prea_step: timedelta | None = None) -> list[Row]:
    """One row for each point, which `pandas.DataFrame` and `polars.DataFrame` take as they are.

    A report gives one row, and a detailed report one for each entity and day. If a record lacks
    a point that could not be read, the table has the column `incomplete`.

    Args:
        result: A record, or what a `get_` or `iter_` method returned.
        prea_step: The length of one position in imbalance prices. Needed only for an incomplete
            day, whose last position does not show it.
    """
    return as_rows(table_of(result, prea_step=prea_step))


def to_arrow(
    result: Record | Iterable[Record],
    *,
    prea_step: timedelta | None = None,
    kind: type | None = None,
) -> pyarrow.Table:
    """The columns of `rows`, each with its type. `kind` is the model of an empty list's items."""
    return as_arrow(table_of(result, kind, prea_step))


def table_of(result: object, kind: type | None = None, prea_step: timedelta | None = None) -> Table:
    runs = runs_of(result, kind or models.Activation)
    is_incomplete = any(lacks_items(each) for model, run in runs if lists_of(model) for each in run)
    tables = []
    for model, records in runs:
        if issubclass(model, models.MonthlyBalanceReport):
            table, owners = flat(records, [model], skip=_INVOICES), list(range(len(records)))
        elif issubclass(model, models.DetailedMonthlyBalanceReport):
            table, owners = _balances(records, model)
        elif issubclass(model, Dated):
            table, owners = _points(records, model, prea_step)
        else:
            raise UsageError(f"rows takes this API's records, not {model.__name__}")
        if is_incomplete:
            table |= {"incomplete": Column(list(map(lacks_items, records)), bool, owners)}
        tables.append(table)
    return stacked(tables)


def _balances(reports: list[Any], kind: type) -> tuple[Table, list[int]]:
    """The table, and for each row the index of its report."""
    days, owners = spread(each.eda_day_chronicals or [None] * lacks_items(each) for each in reports)
    months = flat(reports, [kind], skip=("eda_day_chronicals",)).take(owners)
    return months | flat(days, [models.DailyBalance], skip=_INVOICES, unknown_prefix="day_"), owners


def _points(records: list[Any], kind: type, step: timedelta | None) -> tuple[Table, list[int]]:
    """The table, and for each row the index of its record."""
    days = list(map(_day_of, records))
    heading = flat(records, [kind], skip=tuple(member.name for member in lists_of(kind)))
    if issubclass(kind, models.ActivatedOffer):
        # RTE sends numbers and texts, and a column has one type.
        heading |= {"activated_offer_id": Column([str(r.activated_offer_id) for r in records], str)}
    series, of_record = spread(
        list(_series_of(record, day, step)) or [_ALL_LOST] * lacks_items(record)
        for record, day in zip(records, days, strict=True)
    )
    points, of_series = spread(each.points for each in series)
    periods, of_period = _periods_of(series)
    table = (heading | {"day": Column(days, date)}).take(of_record).take(of_series) | {
        "chronicle": Column([each.name for each in series], str, of_series),
        "position": Column(list(chain.from_iterable(each.positions for each in series)), int),
        "start": Column([period and period.start for period in periods], datetime, of_period),
        "end": Column([period and period.end for period in periods], datetime, of_period),
        "value": Column(list(chain.from_iterable(each.values for each in series)), Decimal),
        "unit": Column([each.unit for each in series], str, of_series),
    }
    if issubclass(kind, models.ActivatedOffer):
        # Not None: polars refuses a column that is empty in its first 100 rows alone.
        table |= {"reason": Column([getattr(point, "reason", "") for point in points], str)}
    for name, type_ in (("revision_number", int), ("updated_date", datetime)):
        if any(hasattr(member.item, name) for member in lists_of(kind)):
            table |= {f"point_{name}": Column([getattr(p, name, None) for p in points], type_)}
    return table | unknown_columns(points, "point_"), list(table.columns["day"].picks or ())


def _periods_of(series: list[_Series]) -> tuple[list[Interval | None], list[int]]:
    """The periods, and for each point the index of its own."""
    lists, of_series = distinct([each.periods for each in series])
    before = list(accumulate(map(len, lists), initial=-1))
    indexes: list[int] = []
    for each, index in zip(series, of_series, strict=True):
        indexes += map(add, each.steps, repeat(before[index]))
    return list(chain.from_iterable(lists)), indexes


def _day_of(record: Dated) -> date:
    day = day_of(record)
    if day is None and isinstance(record, models.ActivatedOffer) and any(_chronicles(record)):
        raise UsageError(
            f"the offer with technical_id {record.technical_id} cannot be dated: its points fit "
            f"no day, or several, from {record.start_date} to {record.end_date}"
        )
    return day or date_in_france(record.start_date)


def _series_of(record: Dated, day: date, prea_step: timedelta | None) -> Iterator[_Series]:
    if isinstance(record, models.Schedule):
        for level, held in levels(record):
            yield _Series("points", "MW", [level], [level.position], [held], [1], [level.quantity])
        return
    step = (prea_step or _step_of(record)) if isinstance(record, models.Prea) else STEP
    for name, points in _chronicles(record):
        if type(points[0]) in _MEASURES:
            member, unit = _MEASURES[type(points[0])]
            positions = [point.position for point in points]
            for position in min(positions), max(positions):
                interval(day, position, step=step)  # Refuses one that the day does not have.
            when = positions, _steps_of(day, step), positions
            values = [
                v if type(v) is Decimal else Decimal(v) for v in map(attrgetter(member), points)
            ]
            yield _Series(name.removesuffix("_chronical"), unit, points, *when, values)
        elif isinstance(points[0], models.Startup):
            for point in points:
                period = Interval(in_utc(point.start_date), in_utc(point.end_date))
                when = [(period.start - french_day(day).start) // STEP + 1], [period], [1]
                yield _Series("startup_energy", "MWh", [point], *when, [point.energy])
                yield _Series("startup_fee", "EUR", [point], *when, [point.startup_fee])


def _chronicles(record: Dated) -> list[tuple[str, list[Any]]]:
    """Each list of a record that is not empty, with its name."""
    names = (member.name for member in lists_of(type(record)))
    return [(name, items) for name in names if (items := getattr(record, name))]


@lru_cache(maxsize=64)
def _steps_of(day: date, step: timedelta) -> list[Interval]:
    whole = french_day(day)
    edges = [whole.start + index * step for index in range(count_steps(whole, step) + 1)]
    return list(map(Interval, edges, edges[1:]))


def _step_of(prices: models.Prea) -> timedelta:
    """RTE does not send the step, but publishes whole days: the last position shows it."""
    last = max((point.position for _, points in _chronicles(prices) for point in points), default=0)
    length = french_day(prices.start_date).length
    day = date_in_france(prices.start_date)
    if last and lacks_items(prices):
        raise UsageError(f"the prices of {day} lack a point that could not be read: pass prea_step")
    # Half a day of quarter-hours has as many positions as a whole day of half-hours.
    for minutes in (30, 15, 5) if day.year < _FIRST_YEAR_OF_QUARTER_HOURS else (15, 5):
        step = timedelta(minutes=minutes)
        if last in (0, length // step):
            return step
    raise UsageError(f"the prices of {day} stop at position {last}: pass prea_step")
