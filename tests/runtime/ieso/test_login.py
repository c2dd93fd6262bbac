import time
from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace

import pytest

import gridwire
from gridwire import ieso
from gridwire.core.http.login import tokens
from support.oracles import assert_valid_xml


def test_one_login_serves_all_calls(service, client, sent):
    client.retrieve_dispatch()
    client.retrieve_dispatch()
    assert len(sent("login")) == 1
    for request in sent("retrieveDispatch"):
        assert_valid_xml("ieso", request.body)
        assert "ws-auth-token" not in request.headers


def test_threads_share_a_login(service, sent):
    login = ieso.PasswordLogin("demo", "demo")
    with ieso.Client(service.url, auth=login) as client, ThreadPoolExecutor(8) as pool:
        list(pool.map(lambda _: client.retrieve_dispatch(), range(16)))
    assert (len(sent("login")), len(sent("retrieveDispatch"))) == (1, 16)


def test_the_token_can_go_in_an_http_header_too(service, log_in, sent):
    log_in(http_header=True).retrieve_dispatch()
    (request,) = sent("retrieveDispatch")
    assert f">{request.headers['ws-auth-token']}</".encode() in request.body


def test_an_idle_token_is_renewed_before_it_lapses(service, client, sent, monkeypatch):
    client.retrieve_dispatch()
    later = SimpleNamespace(monotonic=lambda: time.monotonic() + 14.5 * 60)
    monkeypatch.setattr(tokens, "time", later)
    client.retrieve_dispatch()
    assert (len(sent("login")), len(sent("retrieveDispatch"))) == (2, 2)


def test_an_answer_whose_token_is_refused_is_sent_once_more(service, client, issue, sent):
    row = ieso.DispatchActionRow(message_id=issue(), action=ieso.DispatchActionType.ACCEPT)
    client.confirm_receipt(message_id=[row.message_id])
    service.revoke_tokens()
    assert client.dispatch_action(action=[row]).action_response[0].state == "Accepted"
    assert (len(sent("login")), len(sent("dispatchAction"))) == (2, 2)


@pytest.mark.parametrize(
    ("user", "password", "code"),
    [("demo", "wrong", "-13"), ("disabled", "demo", "-12"), ("unassigned", "demo", "-14")],
)
def test_a_refused_login_is_not_repeated(log_in, sandbox, user, password, code):
    with pytest.raises(gridwire.AuthenticationError) as raised:
        log_in(user, password).retrieve_dispatch()
    assert isinstance(raised.value, ieso.DispatchFaultError)
    assert (raised.value.codes, raised.value.code, len(sandbox.requests)) == ((code,), "Client", 1)


def test_login_itself_needs_no_token(client, sandbox):
    with pytest.raises(ieso.NotAuthorized):
        client.login(username="demo", password="wrong")
    assert len(sandbox.requests) == 1


def test_a_token_can_be_passed_by_hand(service, connect, issue):
    message_id, client = issue(), connect(ieso, service.url)
    token = client.login(username="demo", password="demo").auth_token
    reply = client.confirm_receipt(message_id=[message_id], ws_auth_token=token)
    assert reply.message_id == [message_id]


def test_secrets_stay_out_of_records(service, log_in, sent):
    service.add_user("ann", "s3cret<&>", {"A": ieso.AccessRole.API})
    client = log_in("ann", "s3cret<&>", http_header=True)
    with client.record() as exchanges:
        client.retrieve_dispatch()
    messages = [message for e in exchanges for message in (e.request, e.response)]
    shown = repr(
        [(dict(m.headers), m.body) for m in messages] + [ieso.PasswordLogin("a", "s3cret")]
    )
    assert len(exchanges) == 2
    assert "s3cret" not in shown
    assert sent("retrieveDispatch")[0].headers["ws-auth-token"] not in shown


def test_a_password_that_xml_cannot_hold_is_not_quoted(log_in):
    with pytest.raises(gridwire.InvalidMessage) as raised:
        log_in("ann", "s3cret\x01").retrieve_dispatch()
    assert "s3cret" not in str(raised.value)
