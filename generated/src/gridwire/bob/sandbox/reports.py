"""The monthly reports, added up from the latest activations and activated offers."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping
from datetime import date, timedelta
from decimal import Decimal
from typing import Any, TypeAlias

from .. import models
from ..handwritten.days import Interval, date_in_france, in_utc
from .archive import Archive
from .portfolio import energy, euros

Figures: TypeAlias = Mapping[str, Decimal]
"""Amounts and volumes, by the name of a report's field."""
DailyFigures: TypeAlias = Mapping[tuple[str, date], list[Figures]]
"""The figures of each record, by entity and day."""

_BILLING_DELAY = timedelta(days=20)
_COMMERCIAL_VOLUMES = ("upward_commercial_volume", "downward_commercial_volume")
_VOLUMES = (*_COMMERCIAL_VOLUMES, "eap_volume", "ean_volume", "def_volume")
_OWED_BY_RTE = ("upward_cv_remuneration", "startingup_remuneration", "eap_value")
_OWED_TO_RTE = ("downward_cv_remuneration", "ean_value")


def figures_of_month(
    archive: Archive, billing: date, balancing: date, eda_code: str | None
) -> DailyFigures:
    """A month's figures, if it is billed in the next one. Each month is given as its first day."""
    by_day: dict[tuple[str, date], list[Figures]] = defaultdict(list)
    is_in_calendar = date.min.year < balancing.year and billing.year < date.max.year
    if not is_in_calendar or (billing - balancing).days > 31:
        return by_day
    month = Interval(in_utc(balancing), in_utc(billing))
    if archive.is_out(month.end + _BILLING_DELAY):
        for offer in archive.select(models.ActivatedOffer, month, eda_code=eda_code):
            by_day[offer.eda_code, date_in_france(offer.start_date)].append(_of_offer(offer))
        for day in archive.select(models.Activation, month, eda_code=eda_code):
            by_day[day.eda_code, date_in_france(day.start_date)].append(_of_activation(day))
    return by_day


def summary(by_day: DailyFigures, billing: date, balancing: date) -> models.MonthlyBalanceReport:
    totals = _totals([figures for entries in by_day.values() for figures in entries])
    bill, order, penalty_bill = _references(billing)
    return models.MonthlyBalanceReport(
        billing_month=billing,
        balancing_month=balancing,
        **totals,
        bill_list=[models.Bill(bill_number=bill, bill_amount=_owed(totals, _OWED_TO_RTE))],
        order_list=[models.Order(order_number=order, order_amount=_owed(totals, _OWED_BY_RTE))],
        penalty_bill_list=[
            models.PenaltyBill(
                penalty_bill_number=penalty_bill, penalty_bill_amount=totals["penalties"]
            )
        ],
    )


def details(
    by_day: DailyFigures, billing: date, balancing: date
) -> models.DetailedMonthlyBalanceReport:
    return models.DetailedMonthlyBalanceReport(
        billing_month=billing,
        balancing_month=balancing,
        eda_day_chronicals=[_daily(*key, _totals(by_day[key]), billing) for key in sorted(by_day)],
    )


def _daily(eda_code: str, day: date, totals: dict[str, Any], billing: date) -> models.DailyBalance:
    bill, order, penalty_bill = _references(billing)
    balance = models.DailyBalance(eda_code=eda_code, balancing_day=day, **totals)
    if amount := _owed(totals, _OWED_TO_RTE):
        balance.bill_list = [models.DailyBill(bill_numbers=bill, bill_amount=amount)]
    if amount := _owed(totals, _OWED_BY_RTE):
        balance.order_list = [models.DailyOrder(order_numbers=order, order_amount=amount)]
    if amount := totals["penalties"]:
        balance.penalty_bill_list = [
            models.DailyPenaltyBill(penalty_bill_numbers=penalty_bill, penalty_bill_amount=amount)
        ]
    return balance


def _references(billing: date) -> tuple[str, str, str]:
    return f"FAC{billing:%y%m}", f"CA{billing:%y%m}", f"FAC{billing:%y%m}P"


def _of_offer(offer: models.ActivatedOffer) -> Figures:
    side = "upward" if offer.offer_flow_direction == models.FlowDirection.UP else "downward"
    plain = _sum(offer.remuneration_chronical)
    with_startup = _sum(offer.remuneration_startingup_chronical or offer.remuneration_chronical)
    return {
        f"{side}_commercial_volume": _sum(offer.vc_chronical),
        f"{side}_cv_remuneration": plain,
        "startingup_remuneration": with_startup - plain,
    }


def _of_activation(activation: models.Activation) -> Figures:
    return {
        "eap_volume": _sum(activation.eap_chronical),
        "ean_volume": _sum(activation.ean_chronical),
        "eap_value": _sum(activation.valo_eap_chronical),
        "ean_value": _sum(activation.valo_ean_chronical),
        "def_volume": _sum(activation.vdef_chronical),
        "penalties": _sum(activation.penalty_chronical),
    }


def _totals(entries: list[Figures]) -> dict[str, Any]:
    def total(name: str) -> Decimal:
        return sum((figures[name] for figures in entries if name in figures), Decimal(0))

    amounts = {name: euros(total(name)) for name in (*_OWED_BY_RTE, *_OWED_TO_RTE, "penalties")}
    return amounts | {name: energy(total(name)) for name in _VOLUMES}


def _owed(totals: Figures, names: Iterable[str]) -> Decimal:
    return sum((totals[name] for name in names), Decimal(0))


def _sum(
    points: Iterable[models.VolumePoint | models.AmountPoint | models.CommercialVolumePoint] | None,
) -> Decimal:
    return sum((point.value for point in points or ()), Decimal(0))
