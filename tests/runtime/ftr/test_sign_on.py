import json
import logging
from concurrent.futures import ThreadPoolExecutor

import pytest

import gridwire
from gridwire import ftr
from support import SHARED, needs_shared

SIGN_IN_PAGE = '<html><body><form><input type="password" name="IDToken2"></form></body></html>'
OUTAGE_PAGE = '<html><title>Outage</title><body><a href="/in">Sign in</a></body></html>'
TOKEN = json.dumps({"tokenId": "a-session-token"})


def steps(sandbox):
    return [request.path.rstrip("/").rpartition("/")[2] for request in sandbox.requests]


@pytest.fixture
def sign_on(sandbox):
    return ftr.SingleSignOn(sandbox.ftr.sign_on_url, "demo", "demo")


@pytest.fixture
def canned(server, connect):
    """A client of the canned server, which has no logout."""
    auth = ftr.SingleSignOn(f"{server.url}/login", "trader", "correct horse")
    return lambda **options: connect(ftr, server.url, auth=auth, **options)


@needs_shared
def test_token_id_becomes_the_cookie_and_is_never_logged(server, canned, envelope, caplog):
    login_reply = (SHARED / "cases/messages/ftr-sso-login-response.json").read_text()
    token = json.loads(login_reply)["tokenId"]
    server.reply(login_reply, "application/json")
    server.reply(envelope("QueryResponse", "<Messages/>"), "text/xml")
    server.reply(envelope("QueryResponse", "<Error><Text>No</Text></Error>"), "text/xml")
    caplog.set_level(logging.DEBUG)
    audit = []
    pjm = canned(on_exchange=audit.append)
    pjm.query_messages()
    with pytest.raises(ftr.FtrError) as raised:
        pjm.query_messages()

    login, *queries = server.seen
    assert login.headers["X-OpenAM-Username"] == "trader"
    assert login.headers["X-OpenAM-Password"] == "correct horse"
    assert login.headers["Content-Type"] == "application/json"
    assert [query.headers.get_all("Cookie") for query in queries] == [[f"pjmauth={token}"]] * 2
    wire = [(dict(m.headers), m.body) for e in audit for m in (e.request, e.response)]
    shown = repr([pjm, wire, raised.value, vars(raised.value)])
    assert len(wire) == 6
    assert "HTTP Request: POST" in caplog.text
    for secret in (token, "correct horse"):
        assert secret not in shown
        assert secret not in caplog.text


def test_a_token_that_the_server_repeats_is_blanked(server, canned, envelope, caplog):
    token = json.loads(TOKEN)["tokenId"]
    server.reply(TOKEN, "application/json", headers={"Set-Cookie": f"pjmauth={token}"})
    server.reply(envelope("QueryResponse", f"<Error><Text>Bad {token}</Text></Error>"), "text/xml")
    caplog.set_level(logging.DEBUG)
    with pytest.raises(ftr.FtrError) as raised:
        canned().query_messages()
    assert token not in repr(vars(raised.value))
    assert token not in caplog.text


def test_a_lapsed_session_is_renewed_and_the_submit_stored_once(
    sandbox, connect, sign_on, quote, standing
):
    pjm = connect(ftr, sandbox.ftr.url, auth=sign_on)
    for minutes in (29, 29, 30):
        pjm.query_messages()
        sandbox.clock.advance(minutes=minutes)
    pjm.submit_ftr_quotes(market="August2002", ftr_quote=[quote()])
    assert steps(sandbox) == ["authenticate", *["query"] * 3, "submit", "authenticate", "submit"]
    assert standing() == ["10.50"]


def test_threads_share_one_login_which_closing_ends(sandbox, http):
    url = sandbox.ftr.sign_on_url + "pjmauthcert"
    auth = ftr.SingleSignOn(url, "demo", "demo", cookie="pjmauthtrain")
    with ftr.Client(sandbox.ftr.url, auth=auth) as pjm, ThreadPoolExecutor(6) as pool:
        list(pool.map(lambda _: pjm.query_messages(), range(6)))
    assert steps(sandbox) == ["pjmauthcert", *["query"] * 6, "logout"]
    cookie = sandbox.requests[1].headers["Cookie"]
    assert cookie.startswith("pjmauthtrain=")
    assert http.post(f"{sandbox.ftr.url}/query", headers={"Cookie": cookie}).status_code == 401


def test_a_wrong_password_is_tried_once(sandbox, connect):
    auth = ftr.SingleSignOn(sandbox.ftr.sign_on_url, "demo", "wrong password")
    with pytest.raises(gridwire.AuthenticationError):
        connect(ftr, sandbox.ftr.url, auth=auth).submit_portfolio(name="A")
    assert steps(sandbox) == ["authenticate"]
    assert "wrong password" not in repr(auth)


def test_a_sign_in_page_renews_the_session(server, canned, envelope):
    server.reply(TOKEN, "application/json")
    server.reply(SIGN_IN_PAGE, "text/html")
    server.reply(TOKEN, "application/json")
    server.reply(envelope("QueryResponse", "<Messages/>"), "text/xml")
    assert canned().query_messages().message == []
    assert [seen.target for seen in server.seen] == ["/login", "/query"] * 2


def test_a_page_that_only_mentions_signing_in_does_not_repeat_a_submit(server, canned):
    server.reply(TOKEN, "application/json")
    server.reply(OUTAGE_PAGE, "text/html")
    with pytest.raises(gridwire.OutcomeUnknown):
        canned().submit_portfolio(name="A")
    assert [seen.target for seen in server.seen] == ["/login", "/submit"]


@pytest.mark.parametrize(
    ("page", "error"),
    [
        (SIGN_IN_PAGE, gridwire.AuthenticationError),
        ("<html><body>Please log in.</body></html>", gridwire.AuthenticationError),
        ("<html><body>Back soon.</body></html>", gridwire.UnreadableReply),
    ],
)
def test_web_pages_with_status_200(server, connect, page, error):
    server.reply(page, "text/html")
    with pytest.raises(error):
        connect(ftr, server.url, auth=ftr.BasicAuth("demo", "demo")).query_messages()


def test_an_answer_is_never_taken_for_a_sign_in_page(server, connect, envelope):
    days = 'effectiveDate="2002-07-01" terminationDate="2002-07-31"'
    notices = f"<Messages><Message {days}>Log in by noon</Message></Messages>"
    server.reply(envelope("QueryResponse", notices), "text/html")
    assert connect(ftr, server.url).query_messages().message[0].value == "Log in by noon"


def test_credentials_cannot_break_out_of_their_headers(sandbox, connect):
    url = sandbox.ftr.sign_on_url
    with pytest.raises(gridwire.UsageError):
        ftr.SingleSignOn(url, "demo", "demo", cookie="a=b; c")
    auth = ftr.SingleSignOn(url, "demo", "secret\r\nX: y")
    with pytest.raises(gridwire.InvalidMessage) as raised:
        connect(ftr, sandbox.ftr.url, auth=auth).query_messages()
    assert "secret" not in str(raised.value)
    assert sandbox.requests == []
