"""The activated offer behind each order."""

from __future__ import annotations

from datetime import date, datetime, timedelta
from decimal import Decimal

from .. import models
from ..handwritten.days import french_day
from .portfolio import Order, euros

_IDS_PER_DAY = 100_000
_SAMPLE_DAY = date(2019, 12, 30)
_SAMPLE_IDS = {
    _SAMPLE_DAY.toordinal() * _IDS_PER_DAY + 101: 39930,
    _SAMPLE_DAY.toordinal() * _IDS_PER_DAY + 111: 1235,
}
"""The first two offers of the guide's sample day have the ids that the guide shows."""


def day_of(technical_id: int) -> date | None:
    """The only day on which a seeded offer can have this id."""
    if technical_id in _SAMPLE_IDS.values():
        return _SAMPLE_DAY
    ordinal = technical_id // _IDS_PER_DAY
    return date.fromordinal(ordinal) if 1 <= ordinal <= date.max.toordinal() else None


def technical_id_of(order: Order, revision: int) -> int:
    key = order.day.toordinal() * _IDS_PER_DAY + order.entity.number * 100 + order.index * 10
    return _SAMPLE_IDS.get(key + revision, key + revision)


def revision_times(order: Order) -> list[datetime]:
    """A standard offer gets its clearing price the next morning."""
    morning = french_day(order.day).end + timedelta(hours=7)
    return [order.published, morning] if order.is_standard else [order.published]


def offers_of(order: Order) -> list[models.ActivatedOffer]:
    return [_offer(order, *version) for version in enumerate(revision_times(order), start=1)]


def _offer(order: Order, revision: int, updated: datetime) -> models.ActivatedOffer:
    price = order.price + (revision - 1) * Decimal("1.25")
    syga_id = int(f"{order.day:%Y%m%d}{order.entity.number:03}{order.index}")
    mrid = f"RR{syga_id}"

    def amounts(unit_price: Decimal) -> list[models.AmountPoint]:
        value = euros(order.volume * unit_price)
        return [
            models.AmountPoint(
                position=position, value=value, revision_number=revision, updated_date=updated
            )
            for position in order.positions
        ]

    offer = models.ActivatedOffer(
        activated_offer_id=mrid if order.is_standard else syga_id,
        eda_code=order.entity.code,
        start_date=order.period.start,
        end_date=order.period.end,
        offer_type=models.OfferType.STDRR if order.is_standard else models.OfferType.SPECIFIC,
        is_start_offer=order.startup_fee is not None,
        revision_number=revision,
        updated_date=updated,
        offer_flow_direction=(
            models.FlowDirection.UP if order.is_upward else models.FlowDirection.DOWN
        ),
        technical_id=technical_id_of(order, revision),
        offer_reference=mrid if order.is_standard else f"{order.entity.number}_{order.index + 1}_5",
        vc_chronical=[
            models.CommercialVolumePoint(
                position=position,
                reason=order.reason,
                value=order.volume,
                revision_number=1,
                updated_date=order.published,
            )
            for position in order.positions
        ],
        prices_chronical=[
            models.PricePoint(
                position=position,
                remuneration_price_value=price,
                revision_number=revision,
                updated_date=updated,
            )
            for position in order.positions
        ],
        remuneration_chronical=amounts(price),
    )
    if order.startup_fee is not None:
        effective = euros(price + order.startup_fee / (order.volume * len(order.positions)))
        offer.remuneration_startingup_chronical = amounts(effective)
        offer.effective_prices_chronical = [
            models.EffectivePricePoint(
                position=position,
                effective_price_value=effective,
                starting_cost_updated_time=updated,
                revision_number=revision,
                updated_date=updated,
            )
            for position in order.positions
        ]
    return offer
