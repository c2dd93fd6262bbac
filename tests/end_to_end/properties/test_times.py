"""No operation on a time, and no position on the wire, moves it or drops its nanoseconds.

The expected instant is a count of nanoseconds, from which the standard library makes each time.
"""

import copy
import dataclasses
import json
import pickle
import re
from datetime import UTC, date, datetime, timedelta, timezone
from urllib.parse import unquote
from zoneinfo import ZoneInfo

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import gridwire
from gridwire import Date, DateTime, bob, ieso, trolie

EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
MICROSECOND = timedelta(microseconds=1)
# When the clocks go back, then forward. Lord Howe moves by half an hour; Dublin's standard is summer.
CHANGES = {
    "America/New_York": ["2026-11-01T06:00Z", "2026-03-08T07:00Z"],
    "America/Chicago": ["2026-11-01T07:00Z", "2026-03-08T08:00Z"],
    "Europe/Paris": ["2026-10-25T01:00Z", "2026-03-29T01:00Z"],
    "Europe/Dublin": ["2026-10-25T01:00Z", "2026-03-29T01:00Z"],
    "Australia/Lord_Howe": ["2026-04-04T15:00Z", "2026-10-03T15:30Z"],
    "Asia/Kathmandu": ["2026-11-01T06:00Z"],
}
QUICKLY = settings(max_examples=60, deadline=None, database=None)


def instant(moment):
    return (
        datetime.combine(moment, datetime.timetz(moment)) - EPOCH
    ) // MICROSECOND * 1000 + getattr(moment, "nanosecond", 0)


def instant_in(text, zone=None):
    (found,) = re.findall(r"(2026-\d\d-\d\dT\d\d:\d\d:\d\d)(?:\.(\d+))?(Z|[+-]\d\d:\d\d)?", text)
    seconds = datetime.fromisoformat(found[0] + (found[2] or zone))
    return instant(seconds) + int(found[1].ljust(9, "0"))


def read(text):
    message = json.dumps({"provider": "RC", "last-updated": text})
    return trolie.decode(message, trolie.Source).last_updated


@st.composite
def times(draw):
    """A time near a change of the clocks, got in one of the ways that users get one, and its instant."""
    name = draw(st.sampled_from(sorted(CHANGES)))
    utc = datetime.fromisoformat(draw(st.sampled_from(CHANGES[name])))
    utc += timedelta(minutes=draw(st.integers(-70, 70)), microseconds=draw(st.sampled_from([0, 5])))
    nanosecond, zone = draw(st.sampled_from([0, 1, 789])), ZoneInfo(name)
    if draw(st.booleans()):
        moment = DateTime.of(utc.astimezone(zone), nanosecond=nanosecond)
    else:
        moment = read(f"{utc:%Y-%m-%dT%H:%M:%S.%f}{nanosecond:03}Z").astimezone(zone)
    return moment, instant(utc) + nanosecond


@dataclasses.dataclass
class Holder:
    moment: datetime


OPERATIONS = [
    copy.copy,
    copy.deepcopy,
    *(lambda t, p=p: pickle.loads(pickle.dumps(t, p)) for p in range(pickle.HIGHEST_PROTOCOL + 1)),
    lambda t: dataclasses.asdict(Holder(t))["moment"],
    DateTime.of,
    lambda t: t.replace(),
    lambda t: t.replace(year=t.year),
    getattr(copy, "replace", copy.copy),
    lambda t: t + timedelta(0),
    lambda t: timedelta(0) + t,
    lambda t: t - timedelta(0),
    lambda t: t.astimezone(UTC),
    lambda t: t.astimezone(),
    lambda t: t.astimezone(ZoneInfo("America/New_York")),
    lambda t: t.astimezone(ZoneInfo("Europe/Paris")),
    lambda t: DateTime.combine(t.date(), t.timetz()),
    lambda t: DateTime.combine(t.date(), copy.deepcopy(t.time()).replace(), t.tzinfo),
    lambda t: DateTime.fromisoformat(t.isoformat()),
    lambda t: DateTime.fromisoformat(str(t)),
]


@QUICKLY
@given(times(), st.sampled_from(OPERATIONS))
def test_no_operation_moves_a_time(drawn, first):
    moment, expected = drawn
    for second in OPERATIONS:
        result = second(first(moment))
        assert instant(result) == expected
        assert result == moment
        assert hash(result) == hash(moment)


@QUICKLY
@given(times(), st.integers(-70, 70))
def test_times_are_in_the_order_of_their_instants(drawn, minutes):
    moment, _ = drawn
    other = (moment.astimezone(UTC) + timedelta(minutes=minutes)).astimezone(moment.tzinfo)

    assert (moment < other, moment == other, moment > other) == (
        minutes > 0,
        minutes == 0,
        minutes < 0,
    )


def test_the_two_passes_of_a_repeated_hour_stay_apart():
    zone = ZoneInfo("America/New_York")
    first, second = (read(f"2026-11-01T0{hour}:30:00Z").astimezone(zone) for hour in (5, 6))

    assert len({first, second}) == 2
    assert second - first == timedelta(hours=1)
    assert (second + timedelta(minutes=5)).isoformat() == "2026-11-01T01:35:00-05:00"
    assert DateTime.fromtimestamp(second.timestamp(), zone).fold == 1


@pytest.fixture(scope="module")
def clients():
    url = "http://127.0.0.1:1"
    with (
        trolie.Client(url, strict=False) as spp,
        bob.Client(url, strict=False) as rte,
        ieso.Client(url, strict=False) as ontario,
    ):
        yield spp, rte, ontario


@QUICKLY
@given(drawn=times())
def test_no_position_on_the_wire_moves_a_time(clients, drawn):
    moment, expected = drawn
    spp, rte, ontario = clients
    source = trolie.Source(provider="RC", last_updated=moment)
    query = spp.dry_run(spp.get_limits_forecast_snapshot, offset_period_start=moment)
    in_utc = rte.dry_run(
        rte.get_activations,
        eic_code="10X1001A1001A094",
        date_type=bob.DateType.UPDATED,
        start_date=moment,
        end_date=datetime(2027, 1, 1, tzinfo=UTC),
    )
    in_est = ontario.dry_run(
        ontario.retrieve_dispatch, filters=ieso.Filters(delivery_start_time=moment)
    )

    assert instant_in(trolie.encode(source, strict=False).decode()) == expected
    assert instant_in(unquote(query.url)) == expected
    assert instant_in(unquote(in_utc.url)) == expected
    assert instant_in(in_est.body.decode(), zone="-05:00") == expected
    assert (
        instant(trolie.decode(trolie.encode(source, strict=False), trolie.Source).last_updated)
        == expected
    )


def test_a_date_keeps_its_offset():
    zone = timezone(timedelta(hours=-5))
    day = Date.of(date(2026, 11, 1), zone)
    one = timedelta(days=1)

    for result in (day + one, one + day, day - one, day.replace(day=2), copy.deepcopy(day)):
        assert result.tzinfo == zone
    assert day + one - day == one


def test_an_offset_of_hours_alone_is_read_and_written_in_full():
    source = trolie.Source(provider="RC", last_updated=read("2026-11-01 01:30:00-05"))

    assert json.loads(trolie.encode(source))["last-updated"] == "2026-11-01T01:30:00-05:00"
    with pytest.raises(gridwire.InvalidMessage, match="no minutes in its offset"):
        trolie.decode(
            '{"provider":"RC","last-updated":"2026-11-01T01:30:00-05"}', trolie.Source, strict=True
        )
