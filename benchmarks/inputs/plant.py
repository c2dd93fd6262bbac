"""JSON for the made-up API in benchmarks/specs/plant."""

from collections.abc import Callable, Iterator
from datetime import UTC, datetime, timedelta
from decimal import Decimal
from random import Random

from .values import Record, random_name, to_json

_START = datetime(2026, 2, 1, tzinfo=UTC)


def chunks(values: Callable[[int], Record], count: int) -> Iterator[bytes]:
    yield to_json(values(count))


def log(count: int) -> Record:
    """Four kinds of event, which only an enumeration tells apart."""
    random = Random(7)
    units = [random_name(random) for _ in range(300)]
    kinds = random.choices(("forced", "planned", "ramp", "start", "alarm"), k=count)
    return {
        "events": [
            # Never a whole number, which some peers would write in another way.
            {"kind": kind, "unit": random.choice(units), "mw": _odd_tenths(random)}
            for kind in kinds
        ]
    }


def meter(count: int) -> Record:
    """No time comes twice, and each has the offset `+00:00`."""
    times = (_START + timedelta(seconds=4 * index) for index in range(count))
    return {"readings": [{"at": at.isoformat(), "pulses": n} for n, at in enumerate(times)]}


def store(count: int) -> Record:
    """No code comes twice, and the schema gives them a pattern."""
    random = Random(8)
    return {"parts": [{"code": f"{random_name(random)}-{n}", "stock": n} for n in range(count)]}


def order(_: int) -> Record:
    """About 300 bytes."""
    return {
        "id": "PO-20417",
        "placed": "2026-02-01T09:30:00Z",
        "price": Decimal("41.25"),
        "comment": "Deliver to the north gate before the morning shift",
        **meter(4),
    }


def _odd_tenths(random: Random) -> Decimal:
    return Decimal(random.randrange(1, 9999, 2)).scaleb(-1)
