"""The iterators, against a stub that takes each reading of the guide in turn."""

import json
import pickle
from datetime import UTC, date, datetime, timedelta
from urllib.parse import parse_qsl, urlsplit
from zoneinfo import ZoneInfo

import pytest

import gridwire
from gridwire import bob

DAY, HOUR = timedelta(days=1), timedelta(hours=1)
FIRST, SECOND = date(2025, 10, 1), date(2025, 10, 2)
UPDATED = "2025-11-05T09:00:00Z"
at = datetime.fromisoformat


def midnight(day):
    return datetime(day.year, day.month, day.day, tzinfo=ZoneInfo("Europe/Paris")).astimezone(UTC)


def span(start, days=1):
    return {"eic_code": "17X123456789", "start": start, "end": start + days * DAY}


def shared(start, end, **more):
    dates = {"start_date": start.isoformat(), "end_date": end.isoformat()}
    return {"eda_code": "EDA", "revision_number": 1, "updated_date": UPDATED, **dates, **more}


def activation(name, day=FIRST, **more):
    return shared(midnight(day), midnight(day + DAY), activation_id=name, **more)


def point(position, value=1):
    return {"position": position, "value": value, "revision_number": 1, "updated_date": UPDATED}


def offer(technical_id, position, hours=6, **more):
    """Posted from 22:00 on 1 October."""
    start = midnight(SECOND) - 2 * HOUR
    return shared(start, start + hours * HOUR, **more) | {
        "activated_offer_id": 7,
        "technical_id": technical_id,
        "offer_type": "SPECIFIC",
        "is_start_offer": False,
        "offer_flow_direction": "UP",
        "offer_reference": "1_1_1",
        "remuneration_chronical": [point(position)],
    }


def reply(body, status=200, **headers):
    return status, {"Content-Type": "application/json", **headers}, json.dumps(body).encode()


def refusal(code, status=400):
    return reply({"error": f"BALANCING_COMMON_{code}"}, status)


@pytest.fixture
def serve(server):
    """Takes a function from a window's ends and a range's ends to a reply, and gives a client."""

    def respond(answer, request):
        query = dict(parse_qsl(urlsplit(request.target).query))
        first, last = map(int, query["range"].split("-")) if "range" in query else (1, None)
        return answer(at(query["start_date"]), at(query["end_date"]), first, last)

    with bob.Client(server.url) as client:

        def start(answer):
            server.respond = lambda request: respond(answer, request)
            return client

        yield start


def paged(records, first, last, status=None, header="Content_Range"):
    page = records[first - 1 : last or 100]
    end = first + len(page) - 1
    total = {header: f"{first}-{end}/{len(records)}"} if header else {}
    return reply(page, status or (206 if end < len(records) else 200), **total)


def names(found):
    return [record.activation_id for record in found]


def before_error(found, match):
    so_far = []
    with pytest.raises(gridwire.UnreadableReply, match=match):
        so_far.extend(found)
    return names(so_far)


def past_the_end(records, first, last, **options):
    if last and last > len(records):
        return refusal("RANGE", 416)
    return paged(records, first, last, **options)


PAGING = {
    "416 for a range that overruns": past_the_end,
    "the same, without totals": lambda *asked: past_the_end(*asked, header=None),
    "200 for every page": lambda *asked: paged(*asked, status=200),
    "the same, and no totals": lambda *asked: paged(*asked, status=200, header=None),
    "pages of 40": lambda records, first, last: paged(records, first, min(last, first + 39)),
}


@pytest.mark.parametrize("count", [0, 1, 5, 100, 201])
@pytest.mark.parametrize("way", PAGING)
def test_every_record_comes_however_rte_pages(serve, way, count):
    records = [activation(f"A{n}") for n in range(count)]
    rte = serve(lambda _, __, first, last: PAGING[way](records, first, last))
    assert names(rte.iter_activations(**span(FIRST))) == [f"A{n}" for n in range(count)]


@pytest.mark.parametrize("count", [0, 1])
def test_a_range_of_one_may_be_refused(serve, count):
    records = [activation("A")][:count]
    rte = serve(lambda _, __, a, b: refusal("F11") if a == b else past_the_end(records, a, b))
    assert len(list(rte.iter_activations(**span(FIRST)))) == count


@pytest.mark.parametrize(
    ("later_page", "why"),
    [
        (lambda *_: refusal("RANGE", 416), "only 100 of 250"),
        (lambda *_: reply(None), "only 100 of 250"),
        (lambda records, *_: paged(records, 1, 100, status=200), "the same page"),
        (lambda records, *asked: paged(records[::-1], *asked), "only 150 of 250"),
    ],
    ids=["416", "null", "range ignored", "no stable order"],
)
def test_fewer_records_than_promised_are_an_error(serve, later_page, why):
    records = [activation(f"A{n}") for n in range(250)]
    rte = serve(lambda _, __, a, b: (paged if a == 1 else later_page)(records, a, b))
    assert len(before_error(rte.iter_activations(**span(FIRST)), why)) >= 100


def test_two_records_that_cannot_be_told_apart_are_an_error(serve):
    rte = serve(lambda *_: reply([activation("A", eda_code=code) for code in "XY"]))
    assert before_error(rte.iter_activations(**span(FIRST)), "only 1 of 2") == ["A"]


@pytest.mark.parametrize("header", ["Content-Range", None])
@pytest.mark.parametrize("bad", [{0}, {99, 100}, {149}, set(range(100))], ids=len)
def test_all_that_can_be_read_comes_before_the_error(serve, server, bad, header):
    first = [activation(f"A{n}", revision_number="x" if n in bad else 1) for n in range(150)]
    days = {midnight(FIRST): first, midnight(SECOND): [activation("B", SECOND)]}
    rte = serve(lambda start, _, a, b: paged(days[start], a, b, header=header))
    found = before_error(rte.iter_activations(**span(FIRST, 2)), "revision_number")
    assert found == [*(f"A{n}" for n in range(150) if n not in bad), "B"]
    assert len(server.seen) == 3


@pytest.mark.parametrize("bad", [{"revision_number": "x"}, {"penalty_chronical": [point(1, "x")]}])
def test_a_bare_record_that_cannot_be_read_costs_no_other_day(serve, bad):
    days = {midnight(FIRST): activation("A", **bad), midnight(SECOND): activation("B", SECOND)}
    rte = serve(lambda start, *_: reply(days[start]))
    found = before_error(rte.iter_activations(**span(FIRST, 2)), next(iter(bad)))
    assert found == (["B"] if "revision_number" in bad else ["A", "B"])


SELECTING = {
    "end excluded": lambda start, end, own_start, _: start <= own_start < end,
    "end included": lambda start, end, own_start, _: start <= own_start <= end,
    "by the day's end": lambda start, end, _, own_end: start < own_end <= end,
    "any overlap": lambda start, end, own_start, own_end: own_start < end and start < own_end,
    "any touch": lambda start, end, own_start, own_end: own_start <= end and start <= own_end,
}


@pytest.mark.parametrize("only_24_hours", [False, True])
@pytest.mark.parametrize("day", [FIRST, date(2025, 3, 30), date(2025, 10, 26)], ids=str)
@pytest.mark.parametrize("way", SELECTING)
def test_a_day_comes_without_its_neighbours(serve, way, day, only_24_hours):
    def answer(start, end, *_):
        if only_24_hours and end - start != DAY:
            return refusal("F01")
        days = [day - DAY, day, day + DAY]
        found = [d for d in days if SELECTING[way](start, end, midnight(d), midnight(d + DAY))]
        return reply([activation(str(d), d) for d in found])

    assert names(serve(answer).iter_activations(**span(day))) == [str(day)]


def test_a_day_that_fits_no_window_is_an_error(serve):
    def answer(start, end, *_):
        day = (start + 12 * HOUR).date()
        is_inside = start <= midnight(day) and midnight(day + DAY) <= end
        return (
            refusal("F01") if end - start > DAY else reply([activation(str(day), day)] * is_inside)
        )

    found = []
    with pytest.raises(bob.BobError, match="records of 2025-10-26"):
        found.extend(serve(answer).iter_activations(**span(date(2025, 10, 25), 3)))
    assert names(found) == ["2025-10-25", "2025-10-27"]


def test_a_change_at_the_end_of_the_span_is_left_to_the_next(serve):
    start = at(UPDATED)
    records = [activation(f"A{n}", updated_date=(start + n * DAY).isoformat()) for n in (0, 7, 8)]
    old = {"updated_date": (start - DAY).isoformat()}
    records += [activation("OLD", **old), activation("POINT", **old, penalty_chronical=[point(1)])]
    found = serve(lambda *_: reply(records)).iter_activations(**span(start, 8), date_type="UPDATED")
    assert names(found) == ["A0", "A7", "POINT"]


NIGHT = {FIRST: offer(100, 280), SECOND: offer(101, 3, updated_date="2025-11-05T10:00:00Z")}
FILING = {
    "by day": lambda day: [NIGHT[day]] if day in NIGHT else [],
    "by day, end included": lambda day: [NIGHT[d] for d in (day, day + DAY) if d in NIGHT],
    "under both days": lambda day: list(NIGHT.values()) if day in NIGHT else [],
}


def offers_by(serve, filing):
    rte = serve(lambda start, *_: reply(filing((start + 12 * HOUR).date())))
    return lambda *days: list(rte.iter_activated_offers(**span(*days)))


@pytest.mark.parametrize("way", FILING)
def test_each_day_of_an_offer_across_midnight_comes_with_that_day(serve, way):
    read = offers_by(serve, FILING[way])
    found = [[o.technical_id for o in read(*days)] for days in [(FIRST,), (SECOND,), (FIRST, 2)]]
    assert found == [[100], [101], [100, 101]]


def test_an_offer_that_rte_files_under_its_first_day_alone_is_not_lost(serve):
    read = offers_by(serve, lambda day: list(NIGHT.values()) if day == FIRST else [])
    assert [o.technical_id for o in read(FIRST) + read(SECOND)] == [100, 101]


def test_an_offer_that_may_belong_to_either_span_is_an_error(serve):
    read = offers_by(serve, lambda _: [offer(100, 280, hours=26)])
    with pytest.raises(gridwire.UsageError, match=r"technical_id 100 .* widen the span"):
        read(FIRST)


def decoded(*offers):
    return bob.decode(json.dumps(offers).encode(), "ActivatedOffersReply")


def test_latest_and_rows_keep_the_two_days_of_an_offer_apart():
    first, second, revised = decoded(*NIGHT.values(), offer(102, 4, revision_number=2))
    assert bob.latest([first, second]) == [first, second]
    assert bob.latest([first, second, revised]) == [first, revised]
    assert [(row["day"], row["start"]) for row in bob.rows([first, second])] == [
        (FIRST, at("2025-10-01T23:15+02:00")),
        (SECOND, at("2025-10-02T00:10+02:00")),
    ]


def test_a_ramp_just_outside_the_window_has_its_day():
    (row,) = bob.rows(decoded(offer(100, 1, hours=2)))
    assert row["start"] == at("2025-10-02T00:00+02:00")


@pytest.mark.parametrize(("position", "hours"), [(150, 6), (280, 26)], ids=["no day", "two days"])
def test_a_day_is_never_guessed(position, hours):
    one, other, revised = decoded(
        offer(100, position, hours),
        offer(101, position, hours, updated_date="2025-11-05T10:00:00Z"),
        offer(102, position, hours, revision_number=2),
    )
    assert bob.latest([one, other]) == [one, other]
    with pytest.raises(gridwire.UsageError, match="two revisions or two days"):
        bob.latest([one, revised])
    with pytest.raises(gridwire.UsageError, match="technical_id 100 cannot be dated"):
        bob.rows(one)


def partly(kind, *records):
    with pytest.raises(gridwire.InvalidMessage) as raised:
        bob.decode(json.dumps(records), kind)
    return pickle.loads(pickle.dumps(raised.value.partial))


def test_a_record_that_lacks_a_point_does_not_look_complete():
    whole, lacking, copy, empty = partly(
        "ActivationsReply",
        activation("A", vr_up_chronical=[point(1), point(2)]),
        activation("B", vr_up_chronical=[point(1, "n/a"), point(2)]),
        activation("A", vr_up_chronical=[point(1), point(2, "n/a")]),
        activation("C", vr_up_chronical=[point(1, "n/a")]),
    )
    found = bob.rows(bob.latest([whole, lacking, copy, empty]))
    cells = [(row["activation_id"], row["position"], row["incomplete"]) for row in found]
    assert cells == [("A", 1, False), ("A", 2, False), ("B", 2, True), ("C", None, True)]
    assert "incomplete" not in bob.rows(whole)[0]


def test_a_level_does_not_hold_past_a_point_that_was_lost():
    levels = [{"position": 1, "quantity": 50}, {"position": 13, "quantity": "n/a"}]
    members = {"schedule_type": "PM_EFFECTIVE", "resolution": "PT5M", "points": levels}
    members |= {"registered_resource": "EDP", "schedule_level": "EDP", "business_type": "POWER"}
    members |= {"sender_eic": "17X123456789", "sender_name": "Sender"}
    (schedule,) = partly("SchedulesReply", shared(midnight(FIRST), midnight(SECOND), **members))
    (row,) = bob.rows(schedule)
    assert row["end"] == at("2025-10-01T00:05+02:00")
    with pytest.raises(gridwire.UsageError, match="lacks a point"):
        bob.expand(schedule)


def test_quarter_hours_that_lost_their_afternoon_are_not_taken_for_half_hours():
    points = [point(position, 1 if position <= 48 else None) for position in range(1, 97)]
    (day,) = partly("PreaReply", shared(midnight(FIRST), midnight(SECOND), preap_chronical=points))
    with pytest.raises(gridwire.UsageError, match="pass prea_step"):
        bob.rows(day)
    assert bob.rows(day, prea_step=HOUR / 4)[-1]["end"] == at("2025-10-01T12:00+02:00")


def test_an_offer_is_not_dated_by_the_points_that_are_left():
    """Position 2 fits the 1st exactly and the 2nd as a ramp; the lost one could tell which."""
    dates = {"start_date": midnight(FIRST).isoformat(), "end_date": midnight(SECOND).isoformat()}
    record = offer(100, 2) | dates | {"remuneration_chronical": [point(2), point(3, "n/a")]}
    with pytest.raises(gridwire.UsageError, match="cannot be dated"):
        bob.rows(partly("ActivatedOffersReply", record))
