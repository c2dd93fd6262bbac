"""The records that follow from the invented orders: prices, offers, activations and schedules."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date, datetime, timedelta
from decimal import Decimal
from functools import lru_cache
from random import Random
from typing import Any

from .. import models
from ..handwritten.days import STEP, count_steps, french_day
from .portfolio import DEMO_EIC, PUBLISHING_DELAY, BalancingOrder, cents, energy, euros

_FIRST_QUARTER_HOUR_DAY = date(2025, 1, 1)


def prices_published_at(day: date) -> datetime:
    return french_day(day + timedelta(days=4)).start


def prices_of(day: date) -> models.Prea:
    def chronicle(side: int) -> list[models.PreaPoint]:
        points = [
            models.PreaPoint(position=position, value=pair[side], updated_date=published)
            for position, pair in enumerate(_pairs(day), start=1)
        ]
        return points[::-1]  # as in the guide

    (start, end), published = french_day(day), prices_published_at(day)
    return models.Prea(
        start_date=start, end_date=end, preap_chronical=chronicle(0), prean_chronical=chronicle(1)
    )


def prices_at(day: date, position: int) -> tuple[Decimal, Decimal]:
    """The prices of a positive and of a negative imbalance in a 5-minute step."""
    return _pairs(day)[(position - 1) * STEP // _step(day)]


def _step(day: date) -> timedelta:
    return timedelta(minutes=30 if day < _FIRST_QUARTER_HOUR_DAY else 15)


@lru_cache(maxsize=64)
def _pairs(day: date) -> list[tuple[Decimal, Decimal]]:
    chance = Random(f"prices {day}")
    lows = [chance.randrange(1800, 11000) for _ in range(count_steps(french_day(day), _step(day)))]
    return [(cents(low), cents(low + chance.randrange(600))) for low in lows]


_IDS_PER_DAY = 100_000
_SAMPLE_DAY = date(2019, 12, 30)
_SAMPLE_IDS = {
    _SAMPLE_DAY.toordinal() * _IDS_PER_DAY + 101: 39930,
    _SAMPLE_DAY.toordinal() * _IDS_PER_DAY + 111: 1235,
}
"""The first two offers of the guide's sample day have the ids that the guide shows."""


def offer_day(technical_id: int) -> date | None:
    """The only day on which a seeded offer can have this id."""
    if technical_id in _SAMPLE_IDS.values():
        return _SAMPLE_DAY
    ordinal = technical_id // _IDS_PER_DAY
    return date.fromordinal(ordinal) if 1 <= ordinal <= date.max.toordinal() else None


def technical_id_of(order: BalancingOrder, revision: int) -> int:
    key = order.day.toordinal() * _IDS_PER_DAY + order.entity.number * 100 + order.index * 10
    return _SAMPLE_IDS.get(key + revision, key + revision)


def revision_times(order: BalancingOrder) -> list[datetime]:
    """A standard offer gets its clearing price the next morning."""
    morning = french_day(order.day).end + timedelta(hours=7)
    return [order.published, morning] if order.is_standard else [order.published]


def offers_of(order: BalancingOrder) -> list[models.ActivatedOffer]:
    return [_offer(order, *version) for version in enumerate(revision_times(order), start=1)]


def _offer(order: BalancingOrder, revision: int, updated: datetime) -> models.ActivatedOffer:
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


METERING_DELAY = timedelta(days=4, hours=6)
"""The time from the end of a day until its revision 2."""
_FAILS_BELOW = Decimal("0.8")
_PENALTY_RATE = Decimal("0.35")
_AMOUNTS = ("valo_eap_chronical", "valo_ean_chronical", "penalty_chronical")


def activations_of(orders: Sequence[BalancingOrder], base_url: str) -> list[models.Activation]:
    """Revision 1 grows with each order. Revision 2 adds what was delivered."""
    metered = french_day(orders[0].day).end + METERING_DELAY
    states = [(orders[: n + 1], 1, order.published) for n, order in enumerate(orders)]
    return [_activation(*state, base_url) for state in [*states, (orders, 2, metered)]]


def _activation(
    orders: Sequence[BalancingOrder], revision: int, updated: datetime, base_url: str
) -> models.Activation:
    lists: dict[str, Any] = defaultdict(list)
    for order in orders:
        for name, item in _expected(order):
            lists[name].append(item)
        for name, item in _delivered(order, updated) if revision > 1 else ():
            lists[name].append(item)
        technical_id = technical_id_of(order, sum(t <= updated for t in revision_times(order)))
        href = f"{base_url}/activated_offers/{DEMO_EIC}/{technical_id}"
        link = models.ActivatedOfferLink(technical_id=technical_id, href=href)
        lists["list_activated_offers"].append(link)
    code, day = orders[0].entity.code, orders[0].day
    start, end = french_day(day)
    return models.Activation(
        activation_id=f"{code}_{day}",
        start_date=start,
        end_date=end,
        eda_code=code,
        revision_number=revision,
        updated_date=updated,
        **lists,
    )


def _expected(order: BalancingOrder) -> Iterator[tuple[str, object]]:
    stamp: dict[str, Any] = {"revision_number": 1, "updated_date": order.published}
    for position in order.positions:
        volume = models.VolumePoint(position=position, value=order.volume, **stamp)
        yield f"vat_{_side(order)}_chronical", volume
        yield f"vae_{_side(order)}_chronical", volume
        kind = models.OfferTypologyPoint(position=position, value=int(order.is_standard), **stamp)
        yield "activated_offer_chronical", kind
    if order.startup_fee is not None:
        yield "startup_chronical", models.Startup(
            start_date=order.period.start,
            end_date=order.period.end,
            start_offer_index=1,
            energy=order.volume * len(order.positions),
            startup_fee=order.startup_fee,
            **stamp,
        )


def _delivered(order: BalancingOrder, updated: datetime) -> Iterator[tuple[str, object]]:
    delivered = energy(order.volume * order.delivered_share)
    surplus = delivered - order.volume if order.is_upward else order.volume - delivered
    gap = abs(surplus)
    for position in order.positions:
        positive, negative = prices_at(order.day, position)
        values = {f"vr_{_side(order)}_chronical": delivered}
        if surplus > 0:
            values |= {"eap_chronical": gap, "valo_eap_chronical": euros(gap * positive)}
        elif surplus < 0:
            values |= {"ean_chronical": gap, "valo_ean_chronical": euros(gap * negative)}
        if order.delivered_share < _FAILS_BELOW:
            penalty = euros(gap * negative * _PENALTY_RATE)
            values |= {"vdef_chronical": gap, "penalty_chronical": penalty}
        for name, value in values.items():
            point = models.AmountPoint if name in _AMOUNTS else models.VolumePoint
            yield name, point(
                position=position, value=value, revision_number=2, updated_date=updated
            )


def _side(order: BalancingOrder) -> str:
    return "up" if order.is_upward else "down"


_DAYTIME = range(85, 241)


def schedules_of(orders: Sequence[BalancingOrder]) -> Iterator[models.Schedule]:
    """The running schedules start as the call schedule. Each order revises the first EDP's."""
    entity, day = orders[0].entity, french_day(orders[0].day)
    level = models.ScheduleLevel.EDP if entity.edp_codes else models.ScheduleLevel.EDA
    for index, resource in enumerate(entity.edp_codes or [entity.code]):
        for kind in models.ScheduleType:
            is_call = kind is models.ScheduleType.PA
            if is_call and not entity.edp_codes:
                continue
            followed = [] if is_call or index else orders
            times = [day.start + PUBLISHING_DELAY, *(order.published for order in followed)]
            for count, updated in enumerate(times):
                yield models.Schedule(
                    start_date=day.start,
                    end_date=day.end,
                    revision_number=count + 1,
                    business_type=models.BusinessType.P0,
                    schedule_type=kind,
                    updated_date=updated,
                    registered_resource=resource,
                    schedule_level=level,
                    sender_eic=DEMO_EIC,
                    sender_name="DEMO",
                    resolution=models.Resolution.PT_5M,
                    points=_breakpoints(entity.number, followed[:count], count_steps(day, STEP)),
                )


def _breakpoints(
    number: int, orders: Sequence[BalancingOrder], last: int
) -> list[models.SchedulePoint]:
    changes = [(range(1, last + 1), 60 + number), (_DAYTIME, 25)]
    changes += [(o.positions, o.megawatts if o.is_upward else -o.megawatts) for o in orders]
    edges = {edge for steps, _ in changes for edge in (steps.start, steps.stop) if edge <= last}
    return [
        models.SchedulePoint(
            position=position,
            quantity=energy(Decimal(sum(power for steps, power in changes if position in steps))),
        )
        for position in sorted(edges)
    ]
