"""Filters, paging, history and the seeded data."""

from datetime import datetime

import pytest

from gridwire import ieso

Type = ieso.DispatchType


@pytest.fixture
def five(raw, sandbox, issue):
    """A is from yesterday and timed out; B, from 13:07:30, is accepted; the rest are from 13:08."""
    issue(message_id="A", date_sent=datetime.fromisoformat("2025-07-14T23:57:00-05:00"))
    issue(message_id="B", resource_id="UNIT")
    sandbox.clock.advance(seconds=30)
    issue(message_id="C", dispatch_type=Type.RESV, delivery_hour=24, delivery_interval=12)
    issue(message_id="D", dispatch_type=Type.RGR)
    issue(message_id="E", dispatch_type=Type.START)
    sandbox.clock.advance(seconds=30)
    raw.confirm("B")
    raw.act("B")


@pytest.mark.parametrize(
    ("filters", "expected"),
    [
        ({}, "ABCDE"),
        ({"MESSAGE_ID": ["E", "A", "nothing"]}, "AE"),
        ({"DATE_SENT": "2025-07-14"}, "A"),
        ({"DATE_SENT": "2025-07-15T00:00:00"}, "BCDE"),
        ({"DATE_SENT": ["2025-07-14", "2025-07-15T13:07:30"]}, "AB"),
        ({"DATE_SENT": ["0001-01-01T00:00:00+14:00", "9999-12-31"]}, ""),
        ({"DISPATCH_TYPE": ["ENG", "START"]}, "ABE"),
        ({"DISPATCH_TYPE": ["ENG", "START"], "STATE": ["New", "Timed Out"]}, "AE"),
        ({"PARTICIPANT_NAME": "EXAMPLEPOWER"}, "ABCDE"),
        ({"ACTIVE": "true"}, "B"),
        ({"ACTIVE": "false"}, "ACDE"),
        ({"RESOURCE_ID": "UNIT"}, "B"),
        ({"DELIVERY_DATE": "2025-07-15"}, "ABCD"),
        ({"DELIVERY_DATE": "2025-07-15T09:00:00", "DELIVERY_HOUR": [1, 24]}, "AC"),
        ({"DELIVERY_DATE": "2025-07-14"}, ""),
        ({"DELIVERY_INTERVAL": 3}, "B"),
        ({"DELIVERY_START_TIME": "2025-07-15T14:00:00"}, "D"),
        ({"DELIVERY_STOP_TIME": "2025-07-15T23:00:00Z"}, "D"),
        ({"RESPONDER": "demo"}, "B"),
        ({"LAST_UPDATED_SINCE": "2025-07-15T13:08:00"}, "B"),
        ({"LAST_UPDATED_SINCE": "2025-07-15T13:07:59"}, "BCDE"),
        ({"SENT_SINCE": "2025-07-15T13:08:00"}, "CDE"),
        ({"SINCE": "2025-07-15T13:08:00"}, "CDE"),
        ({"HISTORY_DAYS": 0}, "BCDE"),
        ({"HISTORY_DAYS": 1}, "ABCDE"),
        ({"EFFECTIVE_TIME": "2025-07-15T15:00:00"}, "E"),
        ({"MLP_TIME": "2025-07-15T18:00:00"}, "E"),
        ({"SYNC_TIME": "2025-07-15T16:00:00"}, "E"),
    ],
    ids=str,
)
def test_filters(raw, five, filters, expected):
    reply = raw.retrieve(**filters)
    assert (reply.status, reply.ids) == (200, list(expected))


def test_offset_and_limit(raw, five):
    assert raw.retrieve("<offset>1</offset><limit>2</limit>").ids == list("BC")
    assert raw.retrieve("<offset>3</offset><limit>-1</limit>").ids == list("DE")
    assert raw.retrieve("<offset>5</offset>").ids == raw.retrieve("<limit>0</limit>").ids == []


def test_60_days_are_kept(raw, sandbox, issue):
    message_id = issue()
    assert raw.retrieve(HISTORY_DAYS=61).codes == [-21]
    sandbox.clock.advance(days=60)
    raw.login()
    assert raw.retrieve(HISTORY_DAYS=60).ids == [message_id]
    sandbox.clock.advance(seconds=1)
    assert (raw.retrieve().ids, raw.confirm(message_id).codes) == ([], [-2])


def test_any_date_has_history_and_something_to_answer(raw_with_history, sandbox):
    raw = raw_with_history
    for day in ["2031-03-09", "2019-11-03"]:
        sandbox.clock.set(datetime.fromisoformat(f"{day}T23:59:59-05:00"))
        raw.login()
        reply = raw.retrieve()
        assert len(set(reply.ids)) == len(reply.ids) > 60 * 24
        assert set(reply.all("DISPATCH_TYPE")) == set(Type)
        assert set(reply.all("STATE")) == set(ieso.DispatchState)
        assert set(reply.all("PARTICIPANT_NAME")) == {"EXAMPLEPOWER"}
        assert all(ieso.parse_message_id(i) for i in reply.ids if i.startswith("RD_"))
        waiting = raw.retrieve(STATE="New").ids
        assert raw.confirm(*waiting).ids == raw.act(*waiting).ids == waiting != []


def test_the_same_clock_gives_the_same_data(raw_with_history, sandbox):
    seen = []
    for _ in range(2):
        sandbox.reset()
        sandbox.clock.set(datetime.fromisoformat("2026-01-05T08:00:00Z"))
        raw_with_history.login()
        seen.append(list(raw_with_history.retrieve(HISTORY_DAYS=1).root.itertext()))
    assert seen[0] == seen[1] != []
