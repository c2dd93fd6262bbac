import io
from contextlib import closing
from datetime import UTC, datetime
from decimal import Decimal

import pytest

from gridwire import ftr
from support import large

PAGE = b"""{"readings": [
  {"value": 1.5, "takenAt": "2026-10-25T02:00:00+02:00", "site": {"id": "A"}, "state": "read"},
  {"value": 0.25, "takenAt": "2026-10-25T02:00:00+01:00", "phases": [1, 3]}
], "region": "North"}"""
ITEMS = [
    {
        "value": Decimal("1.50"),
        "taken_at": datetime(2026, 10, 25, 0, tzinfo=UTC),
        "site_id": "A",
        "site_parent": None,
        "phases": None,
        "state": "read",
    },
    {
        "value": Decimal("0.25"),
        "taken_at": datetime(2026, 10, 25, 1, tzinfo=UTC),
        "site_id": None,
        "site_parent": None,
        "phases": [1, 3],
        "state": None,
    },
]


def test_a_message_and_its_stream_repeat_the_other_members(api):
    expected = [{"region": "North", **item} for item in ITEMS]
    assert api.rows(api.decode(PAGE, api.Page)) == expected
    assert api.rows(api.stream(io.BytesIO(PAGE), api.Page)) == expected


def test_an_iterator_gives_a_row_for_each_item(api):
    assert api.rows(iter(api.decode(PAGE, api.Page).readings)) == ITEMS


def test_an_empty_page_has_no_row_but_a_record_without_a_list_has_one(api):
    assert api.rows(api.Page(region="North", readings=[])) == []
    (row,) = api.rows(api.Reading(value=Decimal(7)))
    assert (row["value"], row["site_id"], row["phases"]) == (7, None, None)


def test_a_model_that_holds_its_own_kind_is_followed_as_far_as_it_goes(api):
    (row,) = api.rows(api.Site(id="A", parent=api.Site(id="B")))
    assert row == {"id": "A", "parent_id": "B", "parent_parent": None}


def test_an_async_iterator_is_refused(api):
    async def readings():
        yield api.Reading()

    with pytest.raises(ValueError, match="collect the items first"):
        api.rows(readings())


def test_an_operators_stream_has_the_rows_of_its_message():
    data = large.cleared_ftrs([large.cleared_row(1), large.cleared_row(2)]).encode()
    rows = ftr.rows(ftr.stream(io.BytesIO(data), ftr.ClearedFtrs))
    assert len(rows) == 2
    assert rows == ftr.rows(ftr.decode(data))


def test_a_call_that_was_not_made_is_refused(api):
    client = api.AsyncClient("http://127.0.0.1")
    with closing(client.list_readings()) as not_awaited:
        for mistake in (client.list_readings, not_awaited):
            with pytest.raises(ValueError, match="pass a call's result"):
                api.rows(mistake)
