"""Paging, message ids and rows."""

from datetime import UTC, date, datetime

import pandas
import polars
import pytest

import gridwire
from gridwire import ieso
from support import SPECS

WAITING = ieso.Filters(state=[ieso.DispatchState.NEW])


@pytest.mark.parametrize(("count", "page_size"), [(0, 3), (1, 1), (6, 3), (7, 3), (4, 1), (2, 9)])
def test_paging_yields_each_once(client, issue, count, page_size):
    ids = [issue() for _ in range(count)]
    assert [found.message_id for found in client.iter_dispatches(page_size=page_size)] == ids


@pytest.mark.parametrize("every", [1, 2, 5])
def test_paging_skips_none_when_others_stop_matching(service, client, issue, every):
    ids, seen = [issue() for _ in range(11)], []
    for found in client.iter_dispatches(filters=WAITING, page_size=3):
        seen.append(found.message_id)
        if len(seen) % every == 0:
            service.answer_on_behalf(found.message_id, ieso.DispatchActionType.ACCEPT)
    assert seen == ids


def test_paging_repeats_none_when_others_push_in(client, issue):
    ids, seen = [issue() for _ in range(7)], []
    for found in client.iter_dispatches(page_size=2):
        seen.append(found.message_id)
        if found.message_id in ids:
            issue(date_sent=datetime(2025, 7, 14, tzinfo=UTC))
    assert [i for i in seen if i in ids] == ids
    assert len(set(seen)) == len(seen)


def test_a_service_that_ignores_the_offset_is_an_error(connect, server):
    server.reply(
        (SPECS / "ieso/examples/retrieve-dispatch-energy.reply.xml").read_bytes(), "text/xml"
    )
    with pytest.raises(gridwire.UnreadableReply, match="same page"):
        list(connect(ieso, server.url).iter_dispatches())


def test_pages_that_never_join_up_are_an_error(connect, server, monkeypatch):
    monkeypatch.setattr(gridwire.LIMITS, "pages", 6)
    for ids in ["AB", "XY"] * 5:
        found = [ieso.DispatchInstruction(message_id=letter) for letter in ids]
        group = ieso.DispatchInstructions(dispatch_instruction=found)
        reply = ieso.RetrieveDispatchResponse(dispatch_instructions=[group])
        server.reply(ieso.encode(reply, envelope=True), "text/xml")
    with pytest.raises(gridwire.UnreadableReply, match="LIMITS.pages"):
        list(connect(ieso, server.url).iter_dispatches(page_size=2))
    assert len(server.seen) == 7


def test_a_page_holds_something(client):
    with pytest.raises(gridwire.UsageError, match="page_size"):
        list(client.iter_dispatches(page_size=0))


def test_a_message_id_has_the_fields_of_the_guide():
    parts = ieso.parse_message_id("RD_A000042123162412L")
    assert parts == ieso.MessageId(
        kind="A",
        sequence=42,
        month=12,
        day=31,
        year_digit=6,
        hour=24,
        interval=12,
        resource_type="L",
    )
    assert str(parts) == "RD_A000042123162412L"


@pytest.mark.parametrize(
    "text",
    [None, "", "START-1", "RD_E0042117155143G", "RD_E004211131551403G", "RD_E004211071551403G\n"],
)
def test_other_ids_are_opaque(text):
    assert ieso.parse_message_id(text) is None


def test_rows_reach_pandas_and_polars_exactly(client, issue):
    amounts = [100.0] * 120 + [0.1 + 0.2]
    for amount in amounts:
        issue(amount=amount, vg_oi=gridwire.NULL)
    rows = ieso.rows(client.retrieve_dispatch())
    assert rows == ieso.rows(client.iter_dispatches(page_size=50))
    assert pandas.DataFrame(rows)["amount"].tolist() == amounts
    assert polars.DataFrame(rows).to_dicts() == rows
    assert rows[-1]["date_sent"] == datetime(2025, 7, 15, 18, 7, 30, tzinfo=UTC)
    assert (rows[-1]["delivery_date"], rows[-1]["vg_oi"]) == (date(2025, 7, 15), None)


def test_rows_of_the_seeded_history(client):
    rows = ieso.rows(client.iter_dispatches(filters=ieso.Filters(history_days=5)))
    assert len(pandas.DataFrame(rows)) == len(rows) > 100
    assert polars.DataFrame(rows, infer_schema_length=None).to_dicts() == rows


@pytest.mark.parametrize(
    ("hour", "expected"),
    [
        (0, [date(2025, 7, 15)] * 2),
        (22, [datetime(2025, 7, 15, 5, tzinfo=UTC), datetime(2025, 7, 16, 3, tzinfo=UTC)]),
    ],
)
def test_delivery_dates_of_both_forms_share_a_column(hour, expected):
    days = [date(2025, 7, 15), datetime(2025, 7, 15, hour, tzinfo=ieso.EST)]
    rows = ieso.rows(ieso.DispatchInstruction(delivery_date=day) for day in days)
    assert polars.DataFrame(rows)["delivery_date"].to_list() == expected


def test_rows_of_answers():
    reply = ieso.decode((SPECS / "ieso/examples/dispatch-action.reply.xml").read_bytes())
    assert [row["state"] for row in ieso.rows(reply)] == ["Accepted", "Rejected", "Accepted"]
    with pytest.raises(gridwire.UsageError, match="not Filters"):
        ieso.rows(WAITING)
