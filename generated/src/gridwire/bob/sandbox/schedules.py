"""An entity's schedules of one day."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from decimal import Decimal

from .. import models
from ..handwritten.days import STEP, count_steps, french_day
from .portfolio import DEMO_EIC, PUBLISHING_DELAY, Order, energy

_DAYTIME = range(85, 241)


def schedules_of(orders: Sequence[Order]) -> Iterator[models.Schedule]:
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


def _breakpoints(number: int, orders: Sequence[Order], last: int) -> list[models.SchedulePoint]:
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
