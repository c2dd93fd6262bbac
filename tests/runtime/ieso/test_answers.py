import pickle
from datetime import datetime
from zoneinfo import ZoneInfo

import pytest

import gridwire
from gridwire import ieso
from gridwire.sandbox import Failure
from support import SPECS


def accepting(*ids):
    return [
        ieso.DispatchActionRow(message_id=i, action=ieso.DispatchActionType.ACCEPT) for i in ids
    ]


def test_accept_and_reject_confirm_first_and_the_last_wins(service, client, issue):
    message_id = issue()
    assert client.accept(service.dispatch(message_id)).state == "Accepted"
    assert client.reject(message_id).state == service.dispatch(message_id).state == "Rejected"


def test_toronto_summer_time_is_sent_as_est(client, issue, sent):
    offered = datetime(2025, 7, 15, 17, 15, tzinfo=ZoneInfo("America/Toronto"))
    answer = client.accept(issue(dispatch_type=ieso.DispatchType.START), alt_sync_time=offered)
    assert b">2025-07-15T16:15:00<" in sent("dispatchAction")[0].body
    assert answer.alt_sync_time == offered == datetime(2025, 7, 15, 16, 15, tzinfo=ieso.EST)


def test_a_refusal_has_its_named_code(client, issue):
    start = issue(dispatch_type=ieso.DispatchType.START)
    with pytest.raises(ieso.DispatchFaultError) as raised:
        client.reject(start, alt_sync_time=datetime(2025, 7, 15, 16, 15, tzinfo=ieso.EST))
    (problem,) = raised.value.detail.error_codes
    assert problem.code == ieso.ErrorCode.ALT_SYNC_NOT_ALLOWED == -42
    assert ieso.ErrorCode.ALT_SYNC_NOT_ALLOWED in raised.value.codes
    assert ieso.ErrorCode.SYSTEM_ERROR not in raised.value.codes


def test_an_invalid_answer_sends_nothing(client, sandbox):
    with pytest.raises(gridwire.InvalidMessage, match="no time zone"):
        client.accept("A", alt_sync_time=datetime(2025, 7, 15, 16, 15))
    with pytest.raises(gridwire.InvalidMessage, match=r"action\[2\].message_id: A is answered"):
        client.dispatch_action(action=accepting("A", "B", "A"))
    with pytest.raises(gridwire.UsageError, match="message id"):
        client.accept(ieso.DispatchInstruction())
    assert sandbox.requests == []


def test_a_dry_run_shows_the_answer(client, sandbox):
    assert b"<ACTION>Reject</ACTION>" in client.dry_run(client.reject, "A").body
    assert sandbox.requests == []


def test_partial_success_raises_with_the_whole_result(client, issue):
    good, unconfirmed = issue(), issue()
    with pytest.raises(ieso.PartialSuccess, match="1 of 2 instructions, not for x") as raised:
        client.confirm_receipt(message_id=[good, "x"])
    assert (raised.value.succeeded, raised.value.codes) == ((good,), ("-2",))
    with pytest.raises(ieso.PartialSuccess) as raised:
        client.dispatch_action(action=accepting(unconfirmed, good))
    partial = pickle.loads(pickle.dumps(raised.value))
    assert (partial.succeeded, partial.failed, partial.codes) == ((good,), (unconfirmed,), ("-34",))
    assert partial.detail.action_response[0].state == "Accepted"


def test_a_step_that_succeeds_beside_an_error_code_went_through(connect, server):
    reply = SPECS / "ieso/examples/confirm-receipt-partial.reply.xml"
    server.reply(reply.read_bytes(), "text/xml")
    with pytest.raises(ieso.PartialSuccess) as raised:
        connect(ieso, server.url).accept("RD_E004211071551403G")
    assert list(raised.value.steps.values()) == ["went through", "not sent"]


def test_an_id_that_the_reply_leaves_out_is_no_success(connect, server):
    server.reply((SPECS / "ieso/examples/confirm-receipt.reply.xml").read_bytes(), "text/xml")
    with pytest.raises(ieso.PartialSuccess) as raised:
        connect(ieso, server.url).confirm_receipt(message_id=["RD_E004211071551403G", "x"])
    assert raised.value.failed == ("x",)


@pytest.mark.parametrize("arrived", [False, True])
def test_a_lost_answer_is_not_sent_again(sandbox, service, client, issue, sent, arrived):
    message_id = issue()
    sandbox.fail_next(Failure.drop(after_work=True), when=lambda r: b"ConfirmReceipt" in r.body)
    sandbox.fail_next(Failure.drop(after_work=arrived), when=lambda r: b"<ACTION>" in r.body)
    with pytest.raises(gridwire.OutcomeUnknown, match="Retrieve the instructions"):
        client.accept(message_id)
    assert (len(sent("confirmReceipt")), len(sent("dispatchAction"))) == (2, 1)
    assert service.dispatch(message_id).state == ("Accepted" if arrived else "New")
