"""Confirming, answering and what they do to an instruction."""

from datetime import datetime

import pytest

from gridwire import ieso


def today(clock):
    return f"2025-07-15T{clock}"


def shown(raw, message_id):
    reply = raw.retrieve(MESSAGE_ID=message_id)
    return (*reply.all("STATE"), *reply.all("ACTIVE"), reply.all("LAST_UPDATED")[0][11:])


def test_receipt_comes_before_an_answer(raw, issue):
    message_id = issue()
    assert raw.act(message_id).codes == [-34]
    raw.confirm(message_id)
    reply = raw.act(message_id)
    assert (reply.all("STATE"), reply.all("RESPONDER")) == (["Accepted"], ["demo"])


def test_only_the_first_confirmation_counts(raw, sandbox, service, issue):
    message_id = issue()
    for _ in range(2):
        sandbox.clock.advance(seconds=10.5)
        assert raw.confirm(message_id).ids == [message_id]
    assert shown(raw, message_id) == ("New", "false", "13:07:40")
    assert service.confirmed_at(message_id).isoformat() == today("13:07:40-05:00")


@pytest.mark.parametrize("operation", ["confirm", "act"])
def test_partial_success_is_a_reply_and_none_is_a_fault(raw, issue, operation):
    good = issue()
    raw.confirm(good)
    some, none = getattr(raw, operation)("x", good), getattr(raw, operation)("x", "y")
    assert (some.status, some.ids, some.codes, some.all("MessageId")) == (200, [good], [-2], ["x"])
    assert (none.is_fault, none.codes, none.all("MessageId")) == (True, [-2, -2], ["x", "y"])


def test_two_answers_in_one_request_both_fail(raw, issue):
    twice, once = issue(), issue()
    raw.confirm(twice, once)
    reply = raw.act(twice, once, twice)
    assert (reply.ids, reply.codes, shown(raw, twice)[0]) == ([once], [-35], "New")


def test_the_window_closes(raw, sandbox, service, issue):
    ignored, answered = issue(), issue(resource_id="UNIT")
    raw.confirm(ignored, answered)
    sandbox.clock.advance(minutes=4, seconds=59)
    assert raw.act(answered).codes == []
    sandbox.clock.advance(seconds=1)
    assert raw.act(ignored, answered, action="Reject").codes == [-33, -33]
    sandbox.clock.advance(minutes=1)
    assert shown(raw, ignored) == ("Timed Out", "false", "13:12:30")
    assert shown(raw, answered) == ("Accepted", "true", "13:12:29")
    service.answer_on_behalf(ignored, ieso.DispatchActionType.ACCEPT)
    assert shown(raw, ignored) == ("Accepted", "true", "13:13:30")


def test_active_follows_the_last_accepted_of_a_resource_and_type(raw, sandbox, issue):
    first, reserve = issue(), issue(dispatch_type=ieso.DispatchType.RESV)
    raw.confirm(first, reserve)
    raw.act(first, reserve)
    sandbox.clock.advance(seconds=10)
    second = issue()
    raw.confirm(second)
    assert shown(raw, first) == ("Accepted", "true", "13:07:30")
    raw.act(second)
    assert shown(raw, first) == ("Accepted", "false", "13:07:40")
    raw.act(first)
    assert raw.retrieve(ACTIVE="true").ids == [reserve, second]
    sandbox.clock.advance(seconds=10)
    raw.act(second, action="Reject")
    assert shown(raw, second) == ("Rejected", "false", "13:07:50")
    assert shown(raw, first) == ("Accepted", "true", "13:07:50")


@pytest.mark.parametrize(
    ("kind", "mlp", "offered", "codes"),
    [
        ("START", "18:00:00", "15:00:00", []),
        ("START", "18:00:00", "17:00:00", []),
        ("START", "16:30:00", "16:30:00", []),
        ("START", "18:00:00", "14:59:59", [-36]),
        ("START", "18:00:00", "13:07:29", [-37]),
        ("START", "16:30:00", "16:30:01", [-38]),
        ("START", "18:00:00", "17:00:01", [-39]),
        ("EXTEND", "18:00:00", "14:59:59", [-39]),
        ("EXTEND", "18:00:00", "13:07:29", [-40]),
        ("EXTEND", "16:30:00", "16:30:01", [-41]),
    ],
)
def test_the_alternate_sync_time(raw, issue, kind, mlp, offered, codes):
    message_id = issue(
        dispatch_type=ieso.DispatchType(kind),
        sync_time=datetime.fromisoformat(today("16:00:00-05:00")),
        mlp_time=datetime.fromisoformat(today(f"{mlp}-05:00")),
    )
    raw.confirm(message_id)
    assert raw.act(message_id, alt=today(offered)).codes == codes
    assert raw.retrieve().all("ALT_SYNC_TIME") == ([] if codes else [today(offered)])


@pytest.mark.parametrize(("kind", "action"), [("ENG", "Accept"), ("START", "Reject")])
def test_answers_that_take_no_alternate_sync_time(raw, issue, kind, action):
    message_id = issue(dispatch_type=ieso.DispatchType(kind))
    raw.confirm(message_id)
    assert raw.act(message_id, action=action, alt=today("16:00:00")).codes == [-42]
