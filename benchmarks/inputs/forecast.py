"""A TROLIE forecast snapshot."""

from collections.abc import Iterator
from datetime import UTC, datetime, timedelta
from itertools import pairwise
from random import Random
from typing import Literal
from zoneinfo import ZoneInfo

from .values import UNKNOWN, Record, json_array, random_name, to_json

Shape = Literal["plain", "header", "periods"]
"""Where the message has an unknown member: nowhere, once in its header, or in every period."""

# Ten days across the night on which the clocks go back, so two offsets and two 01:00 hours.
_HOURS = [
    (datetime(2026, 10, 27, 5, tzinfo=UTC) + timedelta(hours=hour))
    .astimezone(ZoneInfo("America/Chicago"))
    .isoformat()
    for hour in range(241)
]
_EMERGENCIES = (("LTE", 240, 1.08), ("STE", 30, 1.17), ("DAL", 5, 1.3))
DURATIONS = {name: minutes for name, minutes, _ in _EMERGENCIES}


def _header(count: int, shape: Shape) -> Record:
    return {
        "source": {"provider": "PLAINS-RC", "last-updated": "2026-10-26T23:52:30-05:00"},
        "default-emergency-durations": [
            {"name": name, "duration-minutes": minutes} for name, minutes, _ in _EMERGENCIES
        ],
        "power-system-resources": [{"resource-id": line} for line in _line_ids(count)],
        "begins": _HOURS[0],
        **({UNKNOWN: "preliminary"} if shape == "header" else {}),
    }


def lines(count: int, shape: Shape = "plain") -> Iterator[Record]:
    """Each line has its own rating, which moves by the hour, in whole MVA or to 1 or 2 decimals."""
    random, unknown = Random(2), {UNKNOWN: "forecast"} if shape == "periods" else {}
    for line in _line_ids(count):
        rating, places = random.uniform(80, 3000), random.choice((None, 1, 2))
        periods = [
            _period(start, end, rating * random.uniform(0.85, 1.15), places) | unknown
            for start, end in pairwise(_HOURS)
        ]
        yield {"resource-id": line, "periods": periods}


def values(count: int, shape: Shape = "plain") -> Record:
    return {"snapshot-header": _header(count, shape), "limits": lines(count, shape)}


def chunks(count: int, shape: Shape = "plain") -> Iterator[bytes]:
    yield b'{"snapshot-header":' + to_json(_header(count, shape)) + b',"limits":'
    yield from json_array(lines(count, shape))
    yield b"}"


def _line_ids(count: int) -> list[str]:
    random = Random(3)
    return [f"{random_name(random)}.{random_name(random)}.{index}" for index in range(count)]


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


def csv_lines(count: int) -> Iterator[bytes]:
    """The same limits, with a row for each line and hour."""
    yield f"resource,hour,continuous,{','.join(DURATIONS)}\n".encode()
    for line in lines(count):
        for period in line["periods"]:
            emergencies = [each["limit"] for each in period["emergency-operating-limits"]]
            limits = [period["continuous-operating-limit"], *emergencies]
            cells = [line["resource-id"], period["period-start"], *(str(x["mva"]) for x in limits)]
            yield f"{','.join(cells)}\n".encode()
