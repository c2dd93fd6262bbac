"""Logins, tokens, roles and bad requests."""

import pytest

import gridwire
from gridwire import ieso
from support.examples import examples_of


@pytest.mark.parametrize(
    ("user", "password", "code"),
    [
        ("demo", "x", -13),
        ("x", "demo", -13),
        ("disabled", "demo", -12),
        ("unassigned", "demo", -14),
    ],
)
def test_refused_logins(raw, user, password, code):
    reply = raw.login(user, password)
    assert (reply.status, reply.is_fault, reply.codes) == (500, True, [code])


def test_login_lists_the_roles(raw, service):
    service.add_user("ann", "pw", {"A": ieso.AccessRole.OPERATOR, "B": ieso.AccessRole.VIEWER})
    reply = raw.login("ann", "pw")
    assert (reply.all("participantName"), reply.all("role")) == (["A", "B"], ["Operator", "Viewer"])


def test_a_token_lapses_after_15_idle_minutes(raw, sandbox):
    for _ in range(2):
        sandbox.clock.advance(minutes=14, seconds=59)
        assert not raw.retrieve().is_fault
    sandbox.clock.advance(minutes=15)
    assert raw.retrieve().codes == [-12]


@pytest.mark.parametrize("token", [None, "made-up"])
def test_no_call_works_without_a_token(raw, issue, token):
    message_id, raw.token = issue(), token
    replies = raw.retrieve(), raw.confirm(message_id), raw.act(message_id)
    assert [reply.codes for reply in replies] == [[-12]] * 3


@pytest.mark.parametrize(
    ("user", "sees", "codes"),
    [("demo", True, []), ("operator", True, []), ("viewer", True, [-2]), ("other", False, [-2])],
)
def test_roles(raw, issue, user, sees, codes):
    message_id = issue()
    raw.login(user)
    assert raw.retrieve().ids == [message_id] * sees
    assert (raw.confirm(message_id).codes, raw.act(message_id).codes) == (codes, codes)


def test_another_participant_cannot_be_asked_for(raw):
    assert raw.retrieve(PARTICIPANT_NAME=["EXAMPLEPOWER", "OTHERPOWER"]).codes == [-23]


def test_system_errors(raw, service):
    service.fail_with_system_error(times=3)
    replies = raw.retrieve(), raw.confirm("x"), raw.login(), raw.login()
    assert [reply.codes for reply in replies] == [[-1], [-1], [-1], []]


@pytest.mark.parametrize(
    "body",
    [
        b"",
        b"\xff\x00",
        b"{}",
        b"<a/>",
        b"<!DOCTYPE a><a/>",
        b'<?xml version="1.0" encoding="x"?><a/>',
    ],
)
def test_what_is_no_envelope_gets_a_fault(raw, body):
    reply = raw.send(body)
    assert (reply.status, reply.is_fault) == (400, True)


def test_a_request_that_breaks_the_schema_changes_nothing(raw, service, issue):
    message_id = issue()
    good = f"<MESSAGE_ID>{message_id}</MESSAGE_ID>"
    replies = [
        raw.post("ConfirmReceiptRequest", f"{good}<more/>"),
        raw.post("ConfirmReceiptRequest", good, SOAPAction='"another"'),
        raw.post("ConfirmReceiptResponse", good),
        raw.act(message_id, action="Maybe"),
        raw.act(),
        raw.retrieve(DELIVERY_HOUR=25),
        raw.retrieve("<limit>-2</limit>"),
    ]
    assert {(reply.status, reply.is_fault) for reply in replies} == {(400, True)}
    assert service.confirmed_at(message_id) is None


@pytest.mark.parametrize(("path", "status"), [("", 405), ("/nothing", 404), ("/api.toml", 404)])
def test_other_addresses(http, service, path, status):
    assert http.get(service.url + path).status_code == status


@pytest.mark.parametrize(
    "example", [e for e in examples_of("ieso") if e.role == "request"], ids=str
)
def test_the_example_requests_are_answered(raw, service, issue, example):
    service.add_user("example.api", "not-a-real-password", {"EXAMPLEPOWER": ieso.AccessRole.API})
    raw.confirm(
        issue(message_id="RD_E004211071551403G"),
        issue(message_id="RD_E004212071551403G"),
        issue(message_id="EXAMPLE-START-0001", dispatch_type=ieso.DispatchType.START),
    )
    reply = raw.send(example.data.replace(b"example-token-0001", raw.token.encode()))
    assert (reply.status, reply.codes) == (200, [])


def test_controls_refuse_what_would_break_a_reply(service, issue):
    for mistake in [
        lambda: issue(delivery_hour=25),
        lambda: issue(state=ieso.DispatchState.ACCEPTED),
        lambda: issue(message_id=issue()),
        lambda: service.dispatch("unknown"),
        lambda: service.answer_on_behalf(issue(), "Maybe"),
        lambda: service.add_user("ann", "pw", {"A": "Owner"}),
    ]:
        with pytest.raises(gridwire.Error):
            mistake()
