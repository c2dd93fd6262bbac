"""Windows neither overlap nor leave a gap."""

from datetime import date, datetime, timedelta
from zoneinfo import ZoneInfo

import pytest

from support.paged import as_json, query_of

CHICAGO = ZoneInfo("America/Chicago")


@pytest.fixture
def asked(tiny, server):
    """The windows that an iterator asks for."""
    server.respond = lambda _: as_json([])

    def windows(form, since, until):
        with tiny.api.Client(server.url) as client:
            list(getattr(client, f"iter_{form}")(since=since, until=until))
        return [(query["since"], query["until"]) for query in map(query_of, server.seen)]

    return windows


@pytest.mark.parametrize(("day", "hours"), [(date(2026, 3, 7), 23), (date(2026, 10, 31), 25)])
@pytest.mark.parametrize("as_read", [False, True])
def test_days_follow_the_calendar_of_the_api(tiny, asked, day, hours, as_read):
    start = (tiny.package.DateTime if as_read else datetime)(*day.timetuple()[:3], tzinfo=CHICAGO)
    end = datetime(*(day + timedelta(days=3)).timetuple()[:3], tzinfo=CHICAGO)
    found = [list(map(datetime.fromisoformat, each)) for each in asked("times", start, end)]
    assert [(b - a) / timedelta(hours=1) for a, b in found] == [24, hours, 24]
    assert [a for a, _ in found] + [end] == [start] + [b for _, b in found]


def test_hours_are_exact_and_tell_the_two_one_oclocks_apart(asked):
    start = datetime(2026, 10, 31, 1, 30, tzinfo=CHICAGO)
    assert asked("hours", start, datetime(2026, 11, 1, 1, 10, fold=1, tzinfo=CHICAGO)) == [
        ("2026-10-31T01:30:00-05:00", "2026-11-01T06:29:59Z"),
        ("2026-11-01T06:30:00Z", "2026-11-01T01:10:00-06:00"),
    ]


def test_an_included_end_is_asked_for_once(asked):
    assert asked("days", date(2026, 2, 26), date(2026, 3, 2)) == [
        ("2026-02-26", "2026-02-27"),
        ("2026-02-28", "2026-03-01"),
        ("2026-03-02", "2026-03-02"),
    ]


@pytest.mark.parametrize(
    "edges",
    [
        "2026-03-07T00 2026-03-08T23 2026-03-09T00 2026-03-09T05",
        "2026-03-07T00:00 2026-03-08T23:59:59 2026-03-09T00:00:00 2026-03-09T23:59:59",
        "20260307 20260308 20260309 20260310",
        "20260307T0700 20260309T0659 20260309T0700 20260310T0000",
        "2026-03-07T00-06 2026-03-08T22-06 2026-03-08T23-06 2026-03-10T00-05",
        "2026-01-07T00:00Z 2026-01-08T23:59Z 2026-01-09T00:00Z 2026-01-10T00:00Z",
    ],
)
def test_texts_keep_their_spelling(asked, edges):
    since, first_end, second_start, until = edges.split()
    assert asked("texts", since, until) == [(since, first_end), (second_start, until)]


@pytest.mark.parametrize(
    "edges",
    [
        "2026-10-30T02:00 2026-10-31T23:59 2026-11-01T00:00 2026-11-02T00:00",
        "2026-10-30T01:30 2026-11-01T00:29 2026-11-01T00:30 2026-11-02T00:00",
        "2026-03-06T02:30 2026-03-08T01:29 2026-03-08T01:30 2026-03-09T00:00",
    ],
)
def test_no_edge_without_an_offset_lies_in_an_hour_that_the_clocks_repeat_or_skip(asked, edges):
    since, first_end, second_start, until = edges.split()
    assert asked("texts", since, until) == [(since, first_end), (second_start, until)]


def test_the_last_days_of_the_calendar_can_be_asked_for(asked):
    assert asked("days", date(9999, 12, 29), date.max)[-1] == ("9999-12-31", "9999-12-31")


@pytest.mark.parametrize(
    ("since", "until", "fault"),
    [
        ("2026-03-07", "2026-03-06", "until: is before since"),
        ("2026-03-07", "2026-03-09T00:00", "until: must be a date"),
        ("2026-W10-1", "2026-03-09", "since: must be like"),
        ("March", "2026-03-09", "since: must be like"),
        (None, "2026-03-09", "since: must be like"),
    ],
)
def test_a_bad_span_is_refused_before_the_loop(tiny, server, since, until, fault):
    with (
        tiny.api.Client(server.url) as client,
        pytest.raises(tiny.package.InvalidMessage, match=fault),
    ):
        client.iter_texts(since=since, until=until)
