"""Results as plain rows."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import fields
from datetime import date, timedelta
from decimal import Decimal
from typing import Any, TypeAlias

from ...core.errors import UsageError
from ...core.model import JsonModel
from ...core.partial import lacks_items
from ...core.rows import Row, columns, plain, table, unknown_columns
from .. import models
from .dating import Dated, day_of
from .days import STEP, Interval, date_in_france, french_day, in_utc, interval
from .schedules import levels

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
"""By the type of a point: the field that has its value, and the unit."""
_INVOICES = ("bill_list", "order_list", "penalty_bill_list")
_FIRST_YEAR_OF_QUARTER_HOURS = 2025


def rows(result: Record | Iterable[Record], *, prea_step: timedelta | None = None) -> list[Row]:
    """One row for each point, which `pandas.DataFrame` and `polars.DataFrame` take as they are.

    A report gives one row, and a detailed report one for each entity and day. If a record lacks
    a point that could not be read, the table has the column `incomplete`.

    Args:
        result: A record, or what a `get_` or `iter_` method returned.
        prea_step: The length of one position in imbalance prices. Needed only for an incomplete
            day, whose last position does not show it.
    """
    found: list[Row] = []
    for record in result if isinstance(result, Iterable) else [result]:
        own = list(_rows_of(record, prea_step))
        if lacks_items(record):
            own = [row | {"incomplete": True} for row in own or [_heading(record)]]
        found += own
    if any("incomplete" in row for row in found):
        for row in found:
            row.setdefault("incomplete", False)
    return table(found)


def _rows_of(record: Record, prea_step: timedelta | None) -> Iterator[Row]:
    if isinstance(record, models.MonthlyBalanceReport):
        yield columns(record, skip=_INVOICES)
    elif isinstance(record, models.DetailedMonthlyBalanceReport):
        months = columns(record, skip=["eda_day_chronicals"])
        for balance in record.eda_day_chronicals or []:
            yield months | columns(balance, skip=_INVOICES, unknown_prefix="day_")
    elif isinstance(record, Dated):
        day = _day_of(record)
        heading = _heading(record) | {"day": day}
        for point in _points(record, day, prea_step):
            yield heading | point
    else:
        raise UsageError(f"rows takes this API's records, not {type(record).__name__}")


def _day_of(record: Dated) -> date:
    day = day_of(record)
    if day is None and isinstance(record, models.ActivatedOffer) and any(_listed(record)):
        raise UsageError(
            f"the offer with technical_id {record.technical_id} cannot be dated: its points fit "
            f"no day, or several, from {record.start_date} to {record.end_date}"
        )
    return day or date_in_france(record.start_date)


def _heading(record: Record) -> Row:
    lists = [m.name for m in fields(record) if isinstance(getattr(record, m.name), list | None)]
    heading = columns(record, skip=lists)
    if isinstance(record, models.ActivatedOffer):
        # RTE sends numbers and texts, and a column has one type.
        heading["activated_offer_id"] = str(record.activated_offer_id)
    return heading


def _points(record: Dated, day: date, prea_step: timedelta | None) -> Iterator[Row]:
    if isinstance(record, models.Schedule):
        for level, held in levels(record):
            row = _cells("points", level.position, held, level.quantity, "MW")
            yield row | unknown_columns(level, "point_")
        return
    step = (prea_step or _step_of(record)) if isinstance(record, models.Prea) else STEP
    for name, point in _listed(record):
        if type(point) in _MEASURES:
            member, unit = _MEASURES[type(point)]
            period = interval(day, point.position, step=step)
            row = _cells(name, point.position, period, getattr(point, member), unit)
            if isinstance(record, models.ActivatedOffer):
                # Not None: polars refuses a column that is empty in its first 100 rows alone.
                row["reason"] = str(getattr(point, "reason", ""))
            yield row | _details(point)
        elif isinstance(point, models.Startup):
            period = Interval(in_utc(point.start_date), in_utc(point.end_date))
            position = (period.start - french_day(day).start) // STEP + 1
            energy = _cells("startup_energy", position, period, point.energy, "MWh")
            fee = _cells("startup_fee", position, period, point.startup_fee, "EUR")
            yield from (row | _details(point) for row in (energy, fee))


def _listed(record: JsonModel) -> Iterator[tuple[str, Any]]:
    """Each item of each list in a record, with the list's name."""
    for member in fields(record):
        if isinstance(items := getattr(record, member.name), list):
            yield from ((member.name, item) for item in items)


def _cells(name: str, position: int, period: Interval, value: Decimal | int, unit: str) -> Row:
    return {
        "chronicle": name.removesuffix("_chronical"),
        "position": position,
        "start": period.start,
        "end": period.end,
        "value": Decimal(value),
        "unit": unit,
    }


def _details(point: JsonModel) -> Row:
    names = [name for name in ("revision_number", "updated_date") if hasattr(point, name)]
    revision = {f"point_{name}": plain(getattr(point, name)) for name in names}
    return revision | unknown_columns(point, "point_")


def _step_of(prices: models.Prea) -> timedelta:
    """RTE does not send the step, but publishes whole days: the last position shows it."""
    last = max((point.position for _, point in _listed(prices)), default=0)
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
