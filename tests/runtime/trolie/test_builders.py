"""Real-time and seasonal proposals from plain numbers, and NumPy's numbers in all builders."""

import json
from datetime import datetime
from zoneinfo import ZoneInfo

import numpy
import pandas
import pytest

import gridwire
from gridwire import trolie

from .common import BEGINS, NOW

CENTRAL = ZoneInfo("America/Chicago")
SHARED = {"provider": "A", "durations": {"emergency": 30}, "last_updated": NOW}
SUMMER, WINTER, ENDS = (
    datetime(*day, 1, tzinfo=CENTRAL) for day in [(2026, 5), (2026, 12), (2027, 5)]
)
HEADER = {
    "source": {"provider": "A", "last-updated": "2026-07-14T09:20:00-05:00"},
    "default-emergency-durations": [{"name": "emergency", "duration-minutes": 30}],
    "power-system-resources": [{"resource-id": "L"}],
}


def wire(message):
    return json.loads(trolie.encode(message))


def limits(continuous, emergency, unit="mva"):
    return {
        "continuous-operating-limit": {unit: continuous},
        "emergency-operating-limits": [{"duration-name": "emergency", "limit": {unit: emergency}}],
    }


def seasonal(rows=((150, 165), (180, 198)), **options):
    year = {"seasons": {"SUMMER": SUMMER, "WINTER": WINTER}, "ends": ENDS}
    return trolie.build_seasonal(ratings={"L": rows}, **SHARED | year | options)


def test_a_real_time_proposal():
    proposal = trolie.build_realtime(ratings={"L": (900, 990.5)}, limit_type="current", **SHARED)
    rating = {"resource-id": "L", **limits(900, 990.5, "amps")}
    assert wire(proposal) == {"proposal-header": HEADER, "ratings": [rating]}


def test_each_season_ends_where_the_next_begins():
    edges = ["2026-05-01T00:00:00-05:00", "2026-12-01T00:00:00-06:00", "2027-05-01T00:00:00-05:00"]
    periods = [
        {"season-name": name, "period-start": start, "period-end": end, "day-night": "NIGHT"}
        | limits(*row)
        for name, start, end, row in [
            ("SUMMER", *edges[:2], (150, 165)),
            ("WINTER", *edges[1:], (180, 198)),
        ]
    ]
    assert wire(seasonal(day_night=trolie.DayNight.NIGHT)) == {
        "proposal-header": HEADER,
        "ratings": [{"resource-id": "L", "periods": periods}],
    }


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"seasons": [("B", WINTER), ("A", SUMMER)]}, r"seasons\[1\]: is not after"),
        ({"ends": WINTER}, "ends: is not after"),
        ({"ends": datetime(2027, 5, 1)}, "tzinfo"),
        ({"ends": ENDS.date()}, "tzinfo"),
        ({"seasons": ["SUMMER", "WINTER"]}, "the name of each season"),
        ({"rows": [(150, 165)]}, "ratings.L: has 1 season instead of 2"),
        ({"rows": [(150, 165), (180, 179)]}, r"ratings.L\[1\]\[1\]: 179 is below the continuous"),
        ({"rows": [(150, numpy.nan), (1, 2)]}, r"ratings.L\[0\]\[1\]: expected a number"),
        ({"rows": [(numpy.True_, 2), (1, 2)]}, "expected a number"),
    ],
)
def test_bad_seasons_are_refused(options, message):
    with pytest.raises(gridwire.Error, match=message):
        seasonal(**options)


@pytest.mark.parametrize("dtype", ["float32", "float64", "int16", "uint64"])
def test_numpys_numbers_are_sent_with_the_digits_that_they_print(dtype):
    row = (150.1, 165.7) if "float" in dtype else (150, 165)
    array, name = numpy.array([row, row], dtype), numpy.str_("L")
    options = SHARED | {"durations": {"emergency": numpy.int64(30)}}
    assert wire(seasonal(array)) == wire(seasonal([row, row]))
    now = trolie.build_realtime(ratings={name: array[0]}, **options)
    assert wire(now) == {
        "proposal-header": HEADER,
        "ratings": [{"resource-id": "L", **limits(*row)}],
    }
    forecast = trolie.build_forecast(
        begins=pandas.Timestamp(BEGINS), ratings={name: array}, hours=numpy.int64(2), **options
    )
    (part,) = trolie.split_proposal(trolie.to_slim(forecast, "apparent-power"), numpy.int64(1))
    assert wire(part)["ratings"] == [[list(row)] * 2]
