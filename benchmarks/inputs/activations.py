"""RTE's activations."""

from collections.abc import Iterator
from datetime import UTC, datetime, timedelta
from random import Random
from typing import Any

from .values import Record, json_array, rounded, utc_text

_VOLUMES = ("vat_up", "vat_down", "vae_up", "vae_down", "vr_up", "vr_down", "eap", "ean", "vdef")
_AMOUNTS = ("valo_eap", "valo_ean", "penalty")
_STEPS = range(288)


def values(count: int) -> Iterator[Record]:
    """Ten entities a day, with a point in every 5-minute step of every chronicle."""
    random = Random(4)
    for index in range(count):
        start = datetime(2026, 4, 1, 22, tzinfo=UTC) + timedelta(days=index // 10)
        end, entity = start + timedelta(days=1), f"EDACODE{index % 10}"
        series: dict[str, list[Any]] = {
            **{name: [rounded(random.uniform(0, 40), 3) for _ in _STEPS] for name in _VOLUMES},
            **{name: [rounded(random.uniform(0, 5000), 2) for _ in _STEPS] for name in _AMOUNTS},
            "activated_offer": [random.randrange(3) for _ in _STEPS],
        }
        yield {
            "activation_id": f"{entity}_{end.date()}",
            "start_date": utc_text(start),
            "end_date": utc_text(end),
            "eda_code": entity,
            "revision_number": random.randint(1, 4),
            "updated_date": utc_text(end + timedelta(days=31, seconds=random.randrange(86_400))),
            **{f"{name}_chronical": _points(random, end, row) for name, row in series.items()},
            "startup_chronical": [_startup(random, start)],
            "list_activated_offers": [
                {"technical_id": offer, "href": f"/activated_offers/{offer}"}
                for offer in random.sample(range(10**7), 12)
            ],
        }


def chunks(count: int) -> Iterator[bytes]:
    return json_array(values(count))


def _points(random: Random, day_end: datetime, series: list[Any]) -> list[Record]:
    """Points are revised in runs of about an hour, and each run has its own time of change."""
    points = []
    for position, value in enumerate(series, 1):
        if position == 1 or random.random() < 1 / 12:
            updated = day_end + timedelta(seconds=random.randrange(30 * 86_400))
            revision = {"revision_number": random.randint(1, 4), "updated_date": utc_text(updated)}
        points.append({"position": position, "value": value, **revision})
    return points


def _startup(random: Random, day_start: datetime) -> Record:
    start = day_start + timedelta(minutes=5 * random.randrange(200))
    return {
        "start_date": utc_text(start),
        "end_date": utc_text(start + timedelta(hours=3)),
        "start_offer_index": 1,
        "energy": rounded(random.uniform(50, 900), places=3),
        "startup_fee": rounded(random.uniform(2000, 60_000), places=2),
        "revision_number": 1,
        "updated_date": utc_text(start + timedelta(days=1)),
    }
