"""Everything that RTE has published: the seeded records, and those that a test added."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from datetime import UTC, date, datetime, timedelta
from functools import lru_cache
from itertools import product

from ...core.sandbox.operator import Clock
from .. import models
from ..handwritten.days import DAY, Interval, days_touched
from ..handwritten.revisions import R, Revised, latest, subject_of
from .portfolio import EDA_OF_EDP, ENTITIES, orders_of
from .seed import (
    METERING_DELAY,
    activations_of,
    offer_day,
    offers_of,
    prices_of,
    prices_published_at,
    schedules_of,
)

_SEEDED = Interval(datetime(1980, 1, 1, tzinfo=UTC), datetime(9000, 1, 1, tzinfo=UTC))


class Archive:
    def __init__(self, base_url: str) -> None:
        self._base_url = base_url
        self.added: list[Revised] = []
        self.clock: Clock | None = None
        """If there is a clock, what is published after its time is hidden."""

    def has_eda(self, code: str) -> bool:
        return code in ENTITIES or any(eda_of(record) == code for record in self.added)

    def select(
        self,
        kind: type[R],
        window: Interval,
        *,
        eda_code: str | None = None,
        by_update: bool = False,
        history: bool = False,
    ) -> list[R]:
        """The records in a window, by entity and then by the date that the window selects by."""
        reach = METERING_DELAY + DAY if by_update else timedelta(0)
        days = _seeded_days(Interval(max(window.start, _SEEDED.start) - reach, window.end))
        records = self._versions(kind, days, eda_code)
        records = records if history else latest(records)
        if by_update:
            found = [r for r in records if window.start <= r.updated_date < window.end]
            return sorted(found, key=lambda r: (eda_of(r), r.updated_date))
        found = [r for r in records if r.start_date < window.end and window.start < r.end_date]
        return sorted(found, key=lambda r: (eda_of(r), r.start_date))

    def offer(self, technical_id: int) -> models.ActivatedOffer | None:
        day = offer_day(technical_id)
        days = [day] if day and _SEEDED.start.date() <= day <= _SEEDED.end.date() else []
        found = self._versions(models.ActivatedOffer, days, None)
        return next((offer for offer in found if offer.technical_id == technical_id), None)

    def prices(self, window: Interval) -> list[models.Prea]:
        days = [day for day in _seeded_days(window) if self.is_out(prices_published_at(day))]
        return [prices_of(day) for day in days]

    def is_out(self, published: datetime) -> bool:
        return self.clock is None or published <= self.clock.now()

    def _versions(self, kind: type[R], days: Iterable[date], eda_code: str | None) -> list[R]:
        """Each revision in its last state."""
        seeded = self._seeded(kind, days, eda_code)
        added = [record for record in self.added if eda_code in (None, eda_of(record))]
        revisions = {
            (subject_of(record), record.revision_number): record
            for record in [*seeded, *added]
            if isinstance(record, kind) and self.is_out(record.updated_date)
        }
        return list(revisions.values())

    def _seeded(self, kind: type, days: Iterable[date], eda_code: str | None) -> Iterator[Revised]:
        codes = [code for code in ENTITIES if eda_code in (None, code)]
        for day, code in product(days, codes):
            yield from _seed(kind, code, day, self._base_url)


def eda_of(record: Revised) -> str:
    if isinstance(record, models.Schedule):
        return EDA_OF_EDP.get(record.registered_resource, record.registered_resource)
    return record.eda_code


def _seeded_days(window: Interval) -> Iterator[date]:
    start, end = max(window.start, _SEEDED.start), min(window.end, _SEEDED.end)
    return days_touched(Interval(start, end)) if start < end else iter(())


@lru_cache(maxsize=16384)  # about two months of two kinds of record, for all entities
def _seed(kind: type, eda_code: str, day: date, base_url: str) -> Sequence[Revised]:
    orders = orders_of(ENTITIES[eda_code], day)
    if kind is models.Activation:
        return activations_of(orders, base_url)
    if kind is models.Schedule:
        return list(schedules_of(orders))
    return [offer for order in orders for offer in offers_of(order)]
