"""Spans, windows and pages."""

import json
from dataclasses import replace
from datetime import UTC, date, datetime, timedelta

import pytest

import gridwire
from gridwire import bob
from gridwire.sandbox import Failure

EIC = "17X123456789"
LONG_DAY = {"eic_code": EIC, "start": date(2025, 10, 26), "end": date(2025, 10, 27)}


def sent(sandbox, *names):
    return [tuple(dict(r.parameters)[name] for name in names) for r in sandbox.requests]


def windows(sandbox):
    return sent(sandbox, "start_date", "end_date")


def test_a_span_is_read_in_french_days(sandbox, rte):
    span = {"start": date(2025, 3, 29), "end": date(2025, 4, 1)}
    found = rte.iter_activations(eic_code=EIC, eda_code="EDACODE2", **span)
    assert [a.activation_id for a in found] == [f"EDACODE2_2025-03-{d}" for d in (29, 30, 31)]
    assert windows(sandbox) == [
        ("2025-03-28T23:00:00Z", "2025-03-29T23:00:00Z"),
        ("2025-03-29T23:00:00Z", "2025-03-30T22:00:00Z"),
        ("2025-03-30T22:00:00Z", "2025-03-31T22:00:00Z"),
    ]


def test_times_are_widened_to_the_days_that_they_touch(sandbox, rte):
    start = datetime(2025, 6, 1, 21, 59, tzinfo=UTC)
    found = rte.iter_prea(eic_code=EIC, start=start, end=start + timedelta(minutes=2))
    assert [str(p.start_date) for p in found] == [
        "2025-05-31 22:00:00+00:00",
        "2025-06-01 22:00:00+00:00",
    ]


def test_updates_are_read_in_weeks_of_whole_seconds(sandbox, rte):
    start = datetime(2025, 6, 1, 12, 0, 0, 500, tzinfo=UTC)
    end = start + timedelta(days=10)
    query = {"eic_code": EIC, "eda_code": "EDACODE2", "date_type": bob.DateType.UPDATED}
    found = list(rte.iter_activations(**query, start=start, end=end))
    assert windows(sandbox) == [
        ("2025-06-01T12:00:00Z", "2025-06-08T12:00:00Z"),
        ("2025-06-08T12:00:00Z", "2025-06-11T12:00:01Z"),
    ]
    assert len({a.activation_id for a in found}) == len(found) == 10
    assert all(start <= a.updated_date < end for a in found)


def test_pages_are_followed_to_the_last(sandbox, rte):
    found = [a.eda_code for a in rte.iter_activations(**LONG_DAY)]
    assert len(set(found)) == len(found) == 104
    assert sent(sandbox, "range") == [("1-100",), ("101-200",)]


def test_filters_reach_rte(rte):
    offers = list(rte.iter_activated_offers(**LONG_DAY, offer_type=bob.OfferType.STDRR))
    assert {offer.offer_type for offer in offers} == {"STDRR"}
    schedules = rte.iter_schedules(**LONG_DAY, schedule_type="PM", edp_code="EDPCODE2B")
    assert [(s.registered_resource, s.schedule_type) for s in schedules] == [("EDPCODE2B", "PM")]


def test_the_page_shrinks_until_it_fits(sandbox, rte):
    whole = list(rte.iter_schedules(**LONG_DAY, schedule_type="PA"))
    sandbox.reset()
    sandbox.bob.limit_replies(15_000)
    assert list(rte.iter_schedules(**LONG_DAY, schedule_type="PA")) == whole
    assert sent(sandbox, "range")[:4] == [("1-100",), ("1-50",), ("1-25",), ("26-50",)]


def test_one_record_that_is_too_large_is_an_error(sandbox, rte):
    sandbox.bob.limit_replies(10)
    with pytest.raises(bob.BobError, match="413"):
        list(rte.iter_activations(**LONG_DAY, eda_code="EDACODE1"))
    assert sent(sandbox, "range")[-1] == ("1-1",)


@pytest.mark.parametrize("method", ["iter_activations", "iter_activated_offers", "iter_prea"])
def test_a_refused_25_hour_day_is_split_without_repeats(sandbox, rte, method):
    query = LONG_DAY if method == "iter_prea" else LONG_DAY | {"eda_code": "EDACODE1"}
    whole = list(getattr(rte, method)(**query))
    sandbox.bob.refuse_long_days()
    assert list(getattr(rte, method)(**query)) == whole != []
    assert windows(sandbox)[1:] == [
        ("2025-10-25T22:00:00Z", "2025-10-26T23:00:00Z"),
        ("2025-10-25T22:00:00Z", "2025-10-26T22:00:00Z"),
        ("2025-10-25T23:00:00Z", "2025-10-26T23:00:00Z"),
    ]


def test_a_record_that_arrives_between_pages_causes_no_repeat(sandbox, rte):
    activations = rte.iter_activations(**LONG_DAY)
    first = next(activations)
    sandbox.bob.publish(replace(first, eda_code="AAA", activation_id="AAA_2025-10-26"))
    found = [first.eda_code, *(a.eda_code for a in activations)]
    assert len(set(found)) == len(found) == 104


@pytest.mark.parametrize("leaving", [1, 10], ids=["short last page", "416"])
def test_records_that_leave_between_pages_hide_no_other(sandbox, rte, leaving):
    activations = rte.iter_activations(**LONG_DAY, date_type=bob.DateType.UPDATED)
    found = [next(activations) for _ in range(leaving)]
    later = datetime(2025, 12, 1, tzinfo=UTC)
    sandbox.bob.publish(*(replace(a, revision_number=3, updated_date=later) for a in found))
    found += activations
    assert len({a.eda_code for a in found}) == len(found) == 104


def test_a_record_that_leaves_while_another_arrives_hides_no_third(sandbox, rte):
    activations = rte.iter_activations(**LONG_DAY, date_type=bob.DateType.UPDATED)
    first = next(activations)
    sandbox.bob.publish(
        replace(first, revision_number=3, updated_date=datetime(2025, 12, 1, tzinfo=UTC)),
        replace(first, eda_code="zzz", activation_id="zzz_2025-10-26"),
    )
    found = [first.eda_code, *(a.eda_code for a in activations)]
    assert len(set(found)) == len(found) == 105


def test_failures_on_the_way_lose_nothing(sandbox, rte):
    for failure in (Failure.status(429, retry_after=0), Failure.drop(), Failure.status(503)):
        sandbox.fail_next(failure, when=lambda request: "range=101" in request.query)
    assert len(list(rte.iter_activations(**LONG_DAY))) == 104
    assert len(sandbox.requests) == 5


@pytest.mark.parametrize(
    ("span", "fault"),
    [
        ({"end": date(2025, 10, 26)}, "end: must be later than start"),
        ({"start": datetime(2025, 10, 1)}, "start: .* has no tzinfo"),
        ({"start": "2025-10-01"}, "start: expected a date"),
        ({"end": date.max}, "end: .* end of the calendar"),
    ],
)
def test_a_bad_span_is_refused_at_once(rte, span, fault):
    with pytest.raises(gridwire.InvalidMessage, match=fault):
        rte.iter_activations(**LONG_DAY | span)


def page(*codes):
    times = dict.fromkeys(["start_date", "end_date", "updated_date"], "2025-10-25T22:00:00Z")
    return json.dumps(
        [{"activation_id": c, "eda_code": c, "revision_number": 1, **times} for c in codes]
    )


def test_a_short_page_is_followed_from_where_it_ends(server, connect):
    server.reply(page("A", "B"), "application/json", 206)
    server.reply(page("C"), "application/json")
    assert len(list(connect(bob, server.url).iter_activations(**LONG_DAY))) == 3
    assert [seen.target.rpartition("=")[2] for seen in server.seen] == ["1-100", "3-102"]


@pytest.mark.parametrize("header", ["Content-Range", "Content_Range", "No-Total"])
def test_a_promise_of_more_is_held_to(server, connect, header):
    for _ in range(3):
        server.reply(page("A"), "application/json", 206, {header: "1-1/9"})
        server.reply("[]", "application/json")
    promised = "2 or more" if header == "No-Total" else "9"
    with pytest.raises(gridwire.UnreadableReply, match=f"only 1 of {promised} records"):
        list(connect(bob, server.url).iter_activations(**LONG_DAY))


def test_pages_without_end_are_an_error(server, connect, monkeypatch):
    monkeypatch.setattr(gridwire.LIMITS, "pages", 3)
    for name in "ABCDEF":
        server.reply(page(name), "application/json", 206)
    with pytest.raises(gridwire.UnreadableReply, match="LIMITS.pages"):
        list(connect(bob, server.url).iter_activations(**LONG_DAY))
    assert len(server.seen) == 4


@pytest.mark.parametrize("body", [page(), page("A")], ids=["empty", "repeated"])
def test_pages_that_do_not_advance_are_an_error(server, connect, body):
    server.reply(body, "application/json", 206)
    with pytest.raises(gridwire.UnreadableReply, match="do not advance"):
        list(connect(bob, server.url).iter_activations(**LONG_DAY))
