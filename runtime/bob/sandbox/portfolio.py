"""The demo provider's entities, and what RTE asked of them on any day. All of it is invented."""

from __future__ import annotations

from dataclasses import dataclass
from datetime import date, datetime, timedelta
from decimal import ROUND_HALF_UP, Decimal
from random import Random

from .. import models
from ..handwritten.days import STEP, Interval, count_steps, french_day

DEMO_EIC = "17X123456789"
IDLE_EIC = "99X999A999999999"
"""A second provider, which has no entities."""
PUBLISHING_DELAY = timedelta(minutes=10)
_REASONS = list(models.ActivationReason)


@dataclass(frozen=True, slots=True)
class Entity:
    """A balancing entity (EDA)."""

    number: int
    code: str
    edp_codes: tuple[str, ...]
    """The codes of its programming entities. A consumer has none."""

    @property
    def is_thermal(self) -> bool:
        return self.number % 10 == 1


def _numbered(number: int) -> Entity:
    suffixes = [] if number % 10 == 0 else ["", "B"] if number % 5 == 2 else [""]
    return Entity(number, f"EDACODE{number}", tuple(f"EDPCODE{number}{s}" for s in suffixes))


_IN_SAMPLE_CALLS = [
    Entity(102, "EDA_CODE", ("EDP_CODE",)),
    Entity(103, "edaCode", ("edpCode",)),
    Entity(104, "edacode", ("edpcode",)),
    Entity(105, "eda_Code", ("edp_Code",)),
]
ENTITIES = {entity.code: entity for entity in [*map(_numbered, range(1, 101)), *_IN_SAMPLE_CALLS]}
EDA_OF_EDP = {edp: entity.code for entity in ENTITIES.values() for edp in entity.edp_codes}


@dataclass(frozen=True, slots=True, kw_only=True)
class BalancingOrder:
    """One call on an entity to change its power for a while."""

    entity: Entity
    day: date
    index: int
    positions: range
    period: Interval
    megawatts: int
    volume: Decimal
    """The MWh in each step."""
    is_upward: bool
    is_standard: bool
    price: Decimal
    startup_fee: Decimal | None
    reason: models.ActivationReason
    delivered_share: Decimal

    @property
    def published(self) -> datetime:
        return self.period.end + PUBLISHING_DELAY


def orders_of(entity: Entity, day: date) -> list[BalancingOrder]:
    """Most entities get one order. A third get two, the second in the last steps of the day."""
    chance = Random(f"{entity.code} {day}")
    last = count_steps(french_day(day), STEP)
    firsts = [1 + 3 * chance.randrange(88)] + ([last - 2] if entity.number % 3 == 1 else [])
    return [_order(entity, day, index, first, chance) for index, first in enumerate(firsts)]


def _order(entity: Entity, day: date, index: int, first: int, chance: Random) -> BalancingOrder:
    starts_up = entity.is_thermal and index == 0
    is_upward = starts_up or chance.random() < 0.6
    is_standard = not starts_up and entity not in _IN_SAMPLE_CALLS and chance.random() < 0.4
    start, megawatts = french_day(day).start + (first - 1) * STEP, chance.randrange(5, 60)
    reasons = [models.ActivationReason.P_EQ_C] if is_standard else _REASONS
    return BalancingOrder(
        entity=entity,
        day=day,
        index=index,
        positions=range(first, first + 3),
        period=Interval(start, start + 3 * STEP),
        megawatts=megawatts,
        volume=energy(Decimal(megawatts) / 12),
        is_upward=is_upward,
        is_standard=is_standard,
        price=cents(chance.randrange(6000, 18000) if is_upward else chance.randrange(-500, 5000)),
        startup_fee=cents(chance.randrange(8, 30) * 10000) if starts_up else None,
        reason=chance.choice(reasons),
        delivered_share=Decimal(chance.choice(["1", "1", "1", "1.04", "0.95", "0.7"])),
    )


def cents(count: int) -> Decimal:
    return Decimal(count).scaleb(-2)


def euros(amount: Decimal) -> Decimal:
    return amount.quantize(Decimal("0.01"), ROUND_HALF_UP)


def energy(amount: Decimal) -> Decimal:
    return amount.quantize(Decimal("0.001"), ROUND_HALF_UP)
