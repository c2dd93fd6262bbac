"""Intervals, breakpoints, revisions and rows."""

from dataclasses import replace
from datetime import date, datetime, timedelta
from decimal import Decimal

import pandas
import polars
import pytest

import gridwire
from gridwire import bob
from support import SPECS

LONG_DAY = {"eic_code": "17X123456789", "start": date(2025, 10, 26), "end": date(2025, 10, 27)}
at = datetime.fromisoformat


def example(stem, kind):
    return bob.decode((SPECS / f"bob/examples/{stem}.reply.json").read_bytes(), f"{kind}Reply")


@pytest.mark.parametrize(
    ("day", "position", "start"),
    [
        (date(2020, 4, 8), 13, "2020-04-07T23:00Z"),
        (at("2020-04-07T22:00Z"), 13, "2020-04-07T23:00Z"),
        (date(2020, 3, 29), 25, "2020-03-29T03:00+02:00"),
        (date(2020, 3, 29), 276, "2020-03-29T23:55+02:00"),
        (date(2020, 10, 25), 25, "2020-10-25T02:00+02:00"),
        (date(2020, 10, 25), 37, "2020-10-25T02:00+01:00"),
        (date(2020, 10, 25), 300, "2020-10-25T23:55+01:00"),
    ],
)
def test_a_position_is_an_interval_in_utc(day, position, start):
    found = bob.interval(day, position)
    assert found == (at(start), at(start) + timedelta(minutes=5))
    assert found.start.utcoffset() == timedelta(0)


@pytest.mark.parametrize(("month", "day", "last"), [(3, 29, 276), (4, 8, 288), (10, 25, 300)])
def test_a_position_outside_the_day_is_refused(month, day, last):
    for position in (0, last + 1):
        with pytest.raises(gridwire.UsageError, match=f"positions 1 to {last}, not {position}"):
            bob.interval(date(2020, month, day), position)


def test_each_breakpoint_holds_until_the_next():
    (schedule,) = example("schedules-pm", "Schedules")
    schedule.points.reverse()
    expanded = bob.expand(schedule).points
    assert [point.position for point in expanded] == list(range(1, 289))
    assert [point.quantity for point in expanded] == [0] * 78 + [89] * 114 + [0] * 96
    row = bob.rows(schedule)[1]
    assert (row["start"], row["end"]) == (at("2019-01-24T06:30+01"), at("2019-01-24T16:00+01"))


@pytest.mark.parametrize(("day", "steps"), [(date(2020, 3, 29), 276), (date(2020, 10, 25), 300)])
def test_a_schedule_expands_to_the_length_of_its_day(day, steps):
    start, end = bob.french_day(day)
    schedule = replace(example("schedules-pm", "Schedules")[0], start_date=start, end_date=end)
    assert len(bob.expand(schedule).points) == steps


def test_two_levels_at_one_position_are_refused():
    (schedule,) = example("schedules-pm", "Schedules")
    schedule.points[2].position = 79
    with pytest.raises(gridwire.UsageError, match="position 79 twice"):
        bob.expand(schedule)


def test_latest_goes_by_revision_then_by_update_time():
    one, other = example("activations", "Activations")
    revised = replace(one, revision_number=one.revision_number + 1)
    touched = replace(revised, updated_date=one.updated_date + timedelta(seconds=1))
    assert bob.latest([touched, one, other, revised, other]) == [touched, other]


def test_latest_follows_an_offer_across_technical_ids_but_not_across_days():
    offer = example("activated-offer", "ActivatedOffer")
    revised = replace(offer, activated_offer_id=7204518, technical_id=1, revision_number=9)
    next_day = replace(offer, technical_id=2, start_date=offer.start_date + timedelta(days=1))
    assert bob.latest([offer, revised, next_day]) == [revised, next_day]


def test_latest_keeps_the_kinds_of_schedule_apart():
    (call,) = example("schedules-pa", "Schedules")
    running = replace(call, schedule_type=bob.ScheduleType.PM, revision_number=2)
    assert bob.latest([call, running]) == [call, running]


def test_rows_of_an_activation():
    rows = bob.rows(example("activations", "Activations"))
    first = {row["chronicle"]: row for row in reversed(rows)}
    assert (first["vat_up"]["day"], first["vat_up"]["position"]) == (date(2020, 4, 8), 13)
    assert first["vat_up"]["start"] == at("2020-04-07T23:00Z")
    found = [(first[n]["value"], first[n]["unit"]) for n in ("vr_up", "penalty", "startup_fee")]
    assert found == [(Decimal("3.75"), "MWh"), (Decimal("17.5"), "EUR"), (1500, "EUR")]


def test_rows_of_prices_keep_their_order_and_find_their_step():
    prices = example("prea", "Prea")
    row = bob.rows(prices)[0]
    assert (row["position"], row["value"]) == (48, Decimal("27.53"))
    assert (row["start"], row["end"]) == (at("2019-12-08T22:30Z"), at("2019-12-08T23:00Z"))
    prices.preap_chronical[0].position = 96
    assert bob.rows(prices)[0]["start"] == at("2019-12-08T22:45Z")
    prices.preap_chronical[0].position = 60
    with pytest.raises(gridwire.UsageError, match="pass prea_step"):
        bob.rows(prices)
    assert bob.rows(prices, prea_step=timedelta(minutes=15))[0]["end"] == at("2019-12-08T14:00Z")


def test_half_a_day_of_quarter_hours_is_not_spread_over_the_day():
    start, end = bob.french_day(date(2025, 10, 1))
    prices = replace(example("prea", "Prea"), start_date=start, end_date=end)
    with pytest.raises(gridwire.UsageError, match="stop at position 48: pass prea_step"):
        bob.rows(prices)
    assert bob.rows(prices, prea_step=timedelta(minutes=15))[0]["start"] == at("2025-10-01T09:45Z")


def test_rows_of_reports():
    monthly = bob.rows(example("monthly-balance-report", "MonthlyBalanceReport"))
    assert polars.DataFrame(monthly)["upward_commercial_volume"].to_list() == [Decimal("1250.5")]
    daily = bob.rows(example("detailed-monthly-balance-report", "DetailedMonthlyBalanceReport"))
    assert (daily[0]["balancing_day"], daily[0]["eap_volume"]) == (
        date(2018, 9, 2),
        Decimal(".125"),
    )


def test_rows_refuses_what_is_no_record():
    with pytest.raises(gridwire.UsageError, match="not int"):
        bob.rows([1])


@pytest.mark.parametrize("resource", ["activations", "activated_offers", "schedules", "prea"])
def test_data_frames_take_the_rows_exactly(sandbox, resource):
    query = LONG_DAY | ({"schedule_type": "PM"} if resource == "schedules" else {})
    with bob.Client(sandbox.bob.url) as rte:
        rows = bob.rows(getattr(rte, f"iter_{resource}")(**query))
    assert len(rows) > 100
    assert polars.DataFrame(rows).to_dicts() == rows
    assert pandas.DataFrame(rows).to_dict("records") == rows
    assert max(row["end"] for row in rows) == at("2025-10-26T23:00Z")
