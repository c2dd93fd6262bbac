"""Which replies settle a submit, and what becomes of a token that has died."""

import json

import httpx2
import pytest

import gridwire
from gridwire import ftr, ieso, trolie
from gridwire.sandbox import Failure

from .desks import Ieso, Spp
from .stub import HTML, JSON, XML, envelope, fault, from_pjm, receipt

SIGN_IN = '<html><title>Sign in</title><input type="password"></html>'
MESSAGES = 200, XML, from_pjm("<Messages/>")


def pjm_error(text, root="SubmitResponse"):
    return from_pjm(f"<Error><Text>{text}</Text></Error>", root)


def test_without_a_proof_the_outcome_is_unknown_and_nothing_is_sent_again(stub, connect, sign_on):
    replies = [
        (200, HTML, SIGN_IN),
        (200, HTML, "<html><title>Single Sign-On: unexpected error</title></html>"),
        *((status, {"Location": "/sign-in"}, "") for status in (301, 302, 303, 307, 308)),
        *((status, XML, fault("Server")) for status in (200, 202, 500)),
        (500, XML, fault("Clientele")),
        (504, XML, fault("Client")),
        (503, XML, pjm_error("Busy")),
        (200, XML, envelope("")),
        (204, {}, ""),
    ]
    client = connect(ftr, stub.url, auth=sign_on)
    for number, reply in enumerate(replies, 1):
        stub.always(*reply)
        with pytest.raises(gridwire.OutcomeUnknown) as raised:
            client.submit_portfolio(name="A")
        assert (len(stub.calls), raised.value.status) == (number, reply[0])
        assert "refused" not in str(raised.value)


@pytest.mark.parametrize("failure", [KeyError, MemoryError])
def test_a_crash_in_reading_a_receipt_leaves_the_outcome_unknown(stub, failure):
    class Crashing(ftr.Client._conventions):
        def read(self, call, response):
            raise failure

    class Client(ftr.Client):
        _conventions = Crashing

    stub.always(200, XML, receipt("A"))
    with Client(stub.url) as client, pytest.raises(gridwire.OutcomeUnknown):
        client.submit_portfolio(name="A")
    assert len(stub.calls) == 1


def test_each_proof_is_raised_as_what_it_is(stub, connect):
    client = connect(ftr, stub.url)
    for reply, kind in [
        ((400, HTML, "<html>Bad</html>"), gridwire.Refused),
        ((200, XML, pjm_error("Closed")), ftr.FtrError),
        ((500, XML, fault("Client.Schema")), gridwire.SoapError),
        ((200, XML, fault("MustUnderstand")), gridwire.SoapError),
    ]:
        stub.always(*reply)
        with pytest.raises(kind) as raised:
            client.submit_portfolio(name="A")
        assert not isinstance(raised.value, gridwire.OutcomeUnknown)


def test_a_crash_that_is_well_described_is_no_proof(stub, connect, sandbox):
    problem = json.dumps({"type": "about:blank", "title": "Crashed", "status": 500})
    stub.always(500, {"Content-Type": "application/problem+json"}, problem)
    with pytest.raises(gridwire.OutcomeUnknown):
        Spp(sandbox).submit(connect(trolie, stub.url))


def ieso_fault(code):
    codes = [ieso.ErrorWarningCode(code=code, description="No")] if code else []
    detail = ieso.encode(ieso.DispatchFault(error_codes=codes)).decode().partition("?>")[2]
    return fault("Server", detail)


@pytest.mark.parametrize(("code", "is_proof"), [(-33, True), (-1, False), (-99, False), (0, False)])
def test_of_iesos_faults_only_a_broken_rule_is_a_proof(stub, connect, code, is_proof):
    stub.always(500, XML, ieso_fault(code))
    row = ieso.DispatchActionRow(message_id="A", action=ieso.DispatchActionType.ACCEPT)
    with pytest.raises(ieso.DispatchFaultError if is_proof else gridwire.OutcomeUnknown):
        connect(ieso, stub.url).dispatch_action(action=[row])
    assert len(stub.calls) == 1


def test_any_exception_after_sending_leaves_the_outcome_unknown(stub):
    stub.always(200, XML, receipt("7"))
    with httpx2.Client(event_hooks={"response": [lambda _: 1 / 0]}) as http:
        client = ftr.Client(stub.url, http_client=http)
        with pytest.raises(gridwire.OutcomeUnknown, match="ZeroDivisionError"):
            client.submit_portfolio(name="A")


@pytest.mark.parametrize("reply", [(200, HTML, SIGN_IN), (302, {"Location": "/sign-in"}, "")])
def test_a_sign_in_page_or_redirect_ends_the_token(stub, connect, sign_on, reply):
    stub.answer = lambda r: reply if "token-1" in r.headers["Cookie"] else (200, XML, receipt("7"))
    client = connect(ftr, stub.url, auth=sign_on)
    with pytest.raises(gridwire.OutcomeUnknown):
        client.submit_portfolio(name="A")
    assert client.submit_portfolio(name="A").transaction_id == "7"


REFUSALS = {
    "401": ((401, {}, ""), 0),
    "a sign-in page": ((200, HTML, SIGN_IN), 0),
    "a redirect": ((302, {"Location": "/sign-in"}, ""), 0),
    "403": ((403, {}, ""), 1),
    "another page": ((200, HTML, "<html>Bitte anmelden</html>"), 1),
    "an error that says so": ((200, XML, pjm_error("Session expired", "QueryResponse")), 1),
    "404": ((404, {}, ""), 2),
    "a fault": ((500, XML, fault("Server")), 2),
    "a cut connection": ((), 2),
    "an error that does not": ((200, XML, pjm_error("E17", "QueryResponse")), 10),
}


@pytest.mark.parametrize(("refusal", "failures"), REFUSALS.values(), ids=REFUSALS)
def test_no_form_of_refusal_lasts(stub, connect, sign_on, refusal, failures):
    client = connect(ftr, stub.url, auth=sign_on, retry=gridwire.Retry(attempts=1))
    client.query_messages()
    stub.answer = lambda r: refusal if "token-1" in r.headers["Cookie"] else MESSAGES
    for _ in range(failures):
        with pytest.raises(gridwire.Error):
            client.query_messages()
    assert client.query_messages().message == []
    assert len(stub.logins) == 2


def test_rate_limits_and_scattered_errors_cost_no_login(stub, connect, sign_on):
    client = connect(ftr, stub.url, auth=sign_on, retry=gridwire.Retry(attempts=1))
    for statuses in ([429] * 3, [404], [404]):
        for status in statuses:
            stub.always(status, {}, "")
            with pytest.raises(gridwire.ReplyError):
                client.query_messages()
        stub.always(*MESSAGES)
        client.query_messages()
    assert len(stub.logins) == 1


@pytest.mark.parametrize(("code", "logins"), [(0, 2), (-99, 2), (-1, 2), (-21, 1)])
def test_ieso_logs_in_again_after_a_fault_that_is_no_rules(sandbox, client_of, code, logins):
    desk = Ieso(sandbox)
    client = client_of(desk)
    desk.read(client)
    dead = sandbox.requests[-1].headers["ws-auth-token"]
    refusal = Failure(gridwire.Response(500, XML, ieso_fault(code).encode()))
    sandbox.fail_next(refusal, times=99, when=lambda r: r.headers.get("ws-auth-token") == dead)
    if logins == 1:
        with pytest.raises(ieso.DispatchFaultError):
            desk.read(client)
    else:
        desk.read(client)
    assert sum(map(desk.is_login, sandbox.requests)) == logins


def test_login_replaces_the_token_of_the_same_user_only(sandbox, connect):
    client = connect(ieso, sandbox.ieso.url, auth=ieso.PasswordLogin("demo", "demo"))
    sandbox.ieso.add_user("other", "other", {"A": ieso.AccessRole.API})
    client.retrieve_dispatch()
    token = client.login(username="demo", password="demo").auth_token
    client.login(username="other", password="other")
    client.retrieve_dispatch()
    assert f">{token}<".encode() in sandbox.requests[-1].body and len(sandbox.requests) == 5


def test_the_servers_cookies_go_back_beside_ours(stub, connect, sign_on):
    stub.login_headers = {"Set-Cookie": "pjmauth=theirs"}
    stub.always(200, XML | {"Set-Cookie": "route=node7"}, MESSAGES[2])
    for auth, cookies in ((sign_on, "pjmauth=token-1; route=node7"), (None, "route=node7")):
        client = connect(ftr, stub.url, auth=auth)
        client.query_messages()
        with client.record() as exchanges:
            client.query_messages()
        assert stub.calls[-1].headers.get_all("Cookie") == [cookies]
        assert exchanges[0].request.headers["Cookie"] == "[redacted]"


def test_a_dead_cookie_goes_when_a_new_login_has_not_helped(stub, connect, sign_on):
    client = connect(ftr, stub.url, auth=sign_on)
    stub.always(200, XML | {"Set-Cookie": "node=gone"}, MESSAGES[2])
    client.query_messages()
    stub.answer = lambda r: (401, JSON, "{}") if "gone" in r.headers["Cookie"] else MESSAGES
    with pytest.raises(gridwire.AuthenticationError):
        client.query_messages()
    assert client.query_messages().message == []
