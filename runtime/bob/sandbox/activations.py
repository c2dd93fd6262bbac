"""An entity's activation of one day, in each state that it goes through."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import datetime, timedelta
from decimal import Decimal
from typing import Any

from .. import models
from ..handwritten.days import french_day
from .offers import revision_times, technical_id_of
from .portfolio import DEMO_EIC, Order, energy, euros
from .prices import prices_at

METERING_DELAY = timedelta(days=4, hours=6)
"""From the end of the day to revision 2."""
_FAILS_BELOW = Decimal("0.8")
_PENALTY_RATE = Decimal("0.35")
_AMOUNTS = ("valo_eap_chronical", "valo_ean_chronical", "penalty_chronical")


def activations_of(orders: Sequence[Order], base_url: str) -> list[models.Activation]:
    """Revision 1 grows with each order. Revision 2 adds what was delivered."""
    metered = french_day(orders[0].day).end + METERING_DELAY
    states = [(orders[: n + 1], 1, order.published) for n, order in enumerate(orders)]
    return [_activation(*state, base_url) for state in [*states, (orders, 2, metered)]]


def _activation(
    orders: Sequence[Order], revision: int, updated: datetime, base_url: str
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


def _expected(order: Order) -> Iterator[tuple[str, object]]:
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


def _delivered(order: Order, updated: datetime) -> Iterator[tuple[str, object]]:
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


def _side(order: Order) -> str:
    return "up" if order.is_upward else "down"
