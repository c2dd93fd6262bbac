"""The messages: made up, the same on every run, and made without gridwire.

Each comes as plain values, which say what a contender must get, and as chunks of bytes. Both are
lazy, so a message can be larger than memory.
"""

from collections.abc import Iterable, Iterator
from datetime import UTC, datetime, timedelta
from decimal import Decimal
from itertools import pairwise
from random import Random
from string import ascii_uppercase
from typing import Any
from zoneinfo import ZoneInfo

import msgspec

Record = dict[str, Any]

_to_json = msgspec.json.Encoder(decimal_format="number").encode

_MARKET = {"market": "Annual2026", "round": 2}
_FTR = (
    '<ClearedFTR trade="{trade}"><ID>{ID}</ID><Owner>{Owner}</Owner>'
    '<Path source="{Path[source]}" sink="{Path[sink]}"/><Class>{Class}</Class>'
    "<Period>{Period}</Period><Hedge>{Hedge}</Hedge><ClearedMW>{ClearedMW}</ClearedMW>"
    "<ClearedPrice>{ClearedPrice}</ClearedPrice></ClearedFTR>\n"
)


def ftr_rows(count: int) -> Iterator[Record]:
    random = Random(1)
    nodes = [f"{_name(random)} {random.choice((69, 138, 230, 345))} KV" for _ in range(4000)]
    owners = [_name(random) for _ in range(300)]
    for index in range(count):
        source, sink = random.sample(nodes, 2)
        yield {
            "trade": random.choices(("Buy", "Sell", "SelfScheduled"), (80, 15, 5))[0],
            "ID": 200_000_000 + 7 * index + random.randrange(7),
            "Owner": random.choice(owners),
            "Path": {"source": source, "sink": sink},
            "Class": random.choice(("OnPeak", "OffPeak", "24H", "WkndOnPeak", "DailyOffPeak")),
            "Period": random.choice(("All", "JUN", "JUL", "AUG", "Q2", "Q3", "Q4")),
            "Hedge": random.choices(("Obligation", "Option"), (85, 15))[0],
            "ClearedMW": _decimal(0.1 + random.expovariate(1 / 25), places=1),
            "ClearedPrice": _decimal(random.gauss(300, 2500), places=2),
        }


def ftrs(count: int) -> Record:
    return {"ClearedFTRs": {**_MARKET, "ClearedFTR": ftr_rows(count)}}


def ftrs_xml(count: int) -> Iterator[bytes]:
    yield b'<?xml version="1.0"?>\n<QueryResponse xmlns="http://eftr.pjm.com/ftr/xml">'
    yield '<ClearedFTRs market="{market}" round="{round}">\n'.format_map(_MARKET).encode()
    for row in ftr_rows(count):
        yield _FTR.format_map(row).encode()
    yield b"</ClearedFTRs></QueryResponse>\n"


# Ten days across the night on which the clocks go back, so two offsets and two 01:00 hours.
_HOURS = [
    (datetime(2026, 10, 27, 5, tzinfo=UTC) + timedelta(hours=hour))
    .astimezone(ZoneInfo("America/Chicago"))
    .isoformat()
    for hour in range(241)
]
_EMERGENCIES = (("LTE", 240, 1.08), ("STE", 30, 1.17), ("DAL", 5, 1.3))


def forecast_header(count: int) -> Record:
    return {
        "source": {"provider": "PLAINS-RC", "last-updated": "2026-10-26T23:52:30-05:00"},
        "default-emergency-durations": [
            {"name": name, "duration-minutes": minutes} for name, minutes, _ in _EMERGENCIES
        ],
        "power-system-resources": [{"resource-id": line} for line in _line_ids(count)],
        "begins": _HOURS[0],
    }


def forecast_lines(count: int) -> Iterator[Record]:
    """Each line has its own rating, which moves by the hour, in whole MVA or to 1 or 2 decimals."""
    random = Random(2)
    for line in _line_ids(count):
        rating, places = random.uniform(80, 3000), random.choice((None, 1, 2))
        periods = [
            _period(start, end, rating * random.uniform(0.85, 1.15), places)
            for start, end in pairwise(_HOURS)
        ]
        yield {"resource-id": line, "periods": periods}


def forecast(count: int) -> Record:
    return {"snapshot-header": forecast_header(count), "limits": forecast_lines(count)}


def forecast_json(count: int) -> Iterator[bytes]:
    yield b'{"snapshot-header":' + _to_json(forecast_header(count)) + b',"limits":'
    yield from _json_array(forecast_lines(count))
    yield b"}"


def _line_ids(count: int) -> list[str]:
    random = Random(3)
    return [f"{_name(random)}.{_name(random)}.{index}" for index in range(count)]


def _period(start: str, end: str, mva: float, places: int | None) -> Record:
    return {
        "period-start": start,
        "period-end": end,
        "continuous-operating-limit": {"mva": round(mva, places)},
        "emergency-operating-limits": [
            {"duration-name": name, "limit": {"mva": round(mva * margin, places)}}
            for name, _, margin in _EMERGENCIES
        ],
    }


_VOLUMES = ("vat_up", "vat_down", "vae_up", "vae_down", "vr_up", "vr_down", "eap", "ean", "vdef")
_AMOUNTS = ("valo_eap", "valo_ean", "penalty")
_STEPS = range(288)


def activations(count: int) -> Iterator[Record]:
    """Ten entities a day, with a point in every 5-minute step of every chronicle."""
    random = Random(4)
    for index in range(count):
        start = datetime(2026, 4, 1, 22, tzinfo=UTC) + timedelta(days=index // 10)
        end, entity = start + timedelta(days=1), f"EDACODE{index % 10}"
        series: dict[str, list[Any]] = {
            **{name: [_decimal(random.uniform(0, 40), 3) for _ in _STEPS] for name in _VOLUMES},
            **{name: [_decimal(random.uniform(0, 5000), 2) for _ in _STEPS] for name in _AMOUNTS},
            "activated_offer": [random.randrange(3) for _ in _STEPS],
        }
        yield {
            "activation_id": f"{entity}_{end.date()}",
            "start_date": _utc(start),
            "end_date": _utc(end),
            "eda_code": entity,
            "revision_number": random.randint(1, 4),
            "updated_date": _utc(end + timedelta(days=31, seconds=random.randrange(86_400))),
            **{f"{name}_chronical": _points(random, end, row) for name, row in series.items()},
            "startup_chronical": [_startup(random, start)],
            "list_activated_offers": [
                {"technical_id": offer, "href": f"/activated_offers/{offer}"}
                for offer in random.sample(range(10**7), 12)
            ],
        }


def activations_json(count: int) -> Iterator[bytes]:
    return _json_array(activations(count))


def _points(random: Random, day_end: datetime, values: list[Any]) -> list[Record]:
    """Points are revised in runs of about an hour, and each run has its own time of change."""
    points = []
    for position, value in enumerate(values, 1):
        if position == 1 or random.random() < 1 / 12:
            updated = day_end + timedelta(seconds=random.randrange(30 * 86_400))
            revision = {"revision_number": random.randint(1, 4), "updated_date": _utc(updated)}
        points.append({"position": position, "value": value, **revision})
    return points


def _startup(random: Random, day_start: datetime) -> Record:
    start = day_start + timedelta(minutes=5 * random.randrange(200))
    return {
        "start_date": _utc(start),
        "end_date": _utc(start + timedelta(hours=3)),
        "start_offer_index": 1,
        "energy": _decimal(random.uniform(50, 900), places=3),
        "startup_fee": _decimal(random.uniform(2000, 60_000), places=2),
        "revision_number": 1,
        "updated_date": _utc(start + timedelta(days=1)),
    }


def _json_array(items: Iterable[Record]) -> Iterator[bytes]:
    yield b"["
    for index, item in enumerate(items):
        yield (b"," if index else b"") + _to_json(item)
    yield b"]"


def _name(random: Random) -> str:
    return "".join(random.choices(ascii_uppercase, k=random.randint(4, 8)))


def _decimal(value: float, places: int) -> Decimal:
    return Decimal(f"{value:z.{places}f}")


def _utc(moment: datetime) -> str:
    return f"{moment:%Y-%m-%dT%H:%M:%SZ}"
