"""No password, token or key in a log, a repr, an exception or an audit record."""

import base64
import html
import json
import logging
import re
import traceback
from urllib.parse import quote, quote_plus

import pytest

import gridwire
from gridwire import ftr, ieso, trolie
from gridwire.sandbox import Failure
from support.canned import CannedServer

from .desks import PASSWORD

MARK = "horse"
"""In every spelling of the password."""


@pytest.fixture(autouse=True)
def debug_logs(caplog):
    caplog.set_level(logging.DEBUG)


def exposed(thing):
    """All the text that can be reached from an error, an exchange or a list of them."""
    if isinstance(thing, list | tuple):
        return " ".join(map(exposed, thing))
    if isinstance(thing, gridwire.Exchange):
        return exposed([thing.request, thing.response, thing.error]) + repr(thing)
    if isinstance(thing, BaseException):
        parts = [thing.args, *vars(thing).values(), thing.__cause__, thing.__context__]
        return str(thing) + repr(thing) + exposed(parts)
    if hasattr(thing, "headers"):
        return repr([thing, dict(thing.headers), getattr(thing, "body", None)])
    return repr(dict(thing) if hasattr(thing, "items") and callable(thing.items) else thing)


def local_variables(error):
    """As an error tracker collects them, from the package's own frames."""
    stack = traceback.TracebackException.from_exception(error, capture_locals=True).stack
    return repr([frame.locals for frame in stack if "src/gridwire" in frame.filename])


def credentials_in(requests):
    names = ("Authorization", "Cookie", "ws-auth-token", "X-SPP-API-Token")
    values = [
        request.headers[name] for request in requests for name in names if name in request.headers
    ]
    assert values
    return {value.split()[-1].removeprefix("pjmauth=") for value in values}


def test_each_login_stays_secret_through_success_and_failure(desk, client_of, sandbox, caplog):
    seen = []
    client = client_of(desk, on_exchange=seen.append)
    desk.submit(client)
    for failure in (Failure.drop(), Failure.html_page(), Failure.status(401), Failure.status(502)):
        sandbox.fail_next(failure, times=1 + (failure == Failure.status(401)), when=desk.is_submit)
        with pytest.raises(gridwire.Error) as raised:
            desk.submit(client)
        seen += [raised.value, local_variables(raised.value)]
    with pytest.raises(gridwire.AuthenticationError) as raised:
        desk.read(client_of(desk, auth=desk.login("wrong horse"), on_exchange=seen.append))
    text = exposed([*seen, raised.value, getattr(client, "client", client)]) + caplog.text
    text = re.sub(r"client_id=\S+", "", text)  # In the sandbox, the id equals the secret.
    assert "receive_response_headers" in caplog.text
    assert [secret for secret in {MARK, *credentials_in(sandbox.requests)} if secret in text] == []


KEY = base64.b64encode(b"a key of some length").decode()
CREDENTIALS = [
    (gridwire.BasicAuth("desk", PASSWORD), base64.b64encode(f"desk:{PASSWORD}".encode()).decode()),
    (gridwire.BearerAuth(PASSWORD), MARK),
    *((gridwire.ApiKeyAuth(PASSWORD, "k", where), MARK) for where in ("header", "query", "cookie")),
    (trolie.SppAuth("desk", KEY, bearer_token=PASSWORD), KEY),
    (gridwire.OAuth2ClientCredentials("", "desk", PASSWORD), MARK),
]


@pytest.mark.parametrize(("auth", "secret"), CREDENTIALS, ids=lambda value: type(value).__name__)
def test_what_a_server_echoes_is_blanked(connect, server, caplog, auth, secret):
    if isinstance(auth, gridwire.OAuth2ClientCredentials):
        auth = gridwire.OAuth2ClientCredentials(server.url, "desk", PASSWORD)
    spellings = [
        PASSWORD,
        quote(PASSWORD),
        quote_plus(PASSWORD),
        html.escape(PASSWORD),
        json.dumps(PASSWORD),
    ]
    echo = " ".join(spellings + [secret] * (secret != MARK))
    server.reply(f"Refused: {echo}", "text/plain", 401, {"X-Echo": echo, "Set-Cookie": "s=horse"})
    audit = []
    with pytest.raises(gridwire.AuthenticationError, match="Refused: ") as raised:
        connect(trolie, server.url, auth=auth, on_exchange=audit.append).get_real_time_limits()
    text = exposed([raised.value, audit, auth]) + caplog.text
    assert MARK not in text and secret not in text


@pytest.mark.parametrize(
    ("before", "secret"),
    [
        ("x" * 485, "horse-battery-staple"),
        (" " * 1985, "horse-battery-staple"),
        ("", "horse  battery"),
    ],
    ids=["cut in two", "cut after indentation", "with fewer spaces"],
)
def test_a_secret_that_the_excerpt_alters_is_blanked(connect, server, before, secret):
    server.reply(before + secret, "text/plain", 401)
    with pytest.raises(gridwire.AuthenticationError) as raised:
        connect(trolie, server.url, auth=gridwire.BearerAuth(secret)).get_real_time_limits()
    assert MARK not in exposed(raised.value)


def test_a_malformed_body_stays_out_of_the_log(connect, stub, caplog):
    def answer(request):
        request.write(b"HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\nkey horse-battery\r\n")

    stub.answer = answer
    with pytest.raises(gridwire.TransportError) as raised:
        connect(trolie, stub.url, auth=gridwire.BearerAuth("horse-battery")).get_real_time_limits()
    assert "receive_response_body.failed" in caplog.text
    assert MARK not in exposed(raised.value) + caplog.text


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ('<a pin="12" spin="3"/>', '<a pin="[redacted]" spin="3"/>'),
        ("<a t:pin = '1\"2' b='3'/>", "<a t:pin = '[redacted]' b='3'/>"),
        ('{"pin": -1.2e3, "spin": 3}', '{"pin": "[redacted]", "spin": 3}'),
        ('{"pin": ["1]", "\\"", 2], "b": [3]}', '{"pin": "[redacted]", "b": [3]}'),
    ],
)
def test_a_secret_member_may_be_an_attribute_a_number_or_a_list(server, body, expected):
    class Client(trolie.Client):
        _secret_members = ("pin",)

    server.reply(body, "text/plain", 400)
    client = Client(server.url)
    with client, client.record() as audit, pytest.raises(gridwire.Refused) as raised:
        client.get_real_time_limits()
    assert audit[0].response.body == raised.value.body == expected.encode()
    assert str(raised.value).endswith(expected)


def test_secrets_given_as_arguments_or_headers_are_blanked(connect, server):
    server.reply(f"No: {html.escape(PASSWORD, quote=False)}, gateway-horse", "text/plain", 400)
    client = connect(ieso, server.url, headers={"X-Api-Key": "gateway-horse"})
    with client.record() as audit, pytest.raises(gridwire.Refused) as raised:
        client.login(username="desk", password=PASSWORD)
    assert MARK not in exposed([raised.value, audit])


def test_a_login_reply_that_breaks_off_shows_no_token(connect, server):
    server.reply("<Envelope><Body><loginResponse><authToken>horse", "text/xml")
    with pytest.raises(gridwire.UnreadableReply) as raised:
        connect(ieso, server.url, auth=ieso.PasswordLogin("desk", "demo")).retrieve_dispatch()
    assert MARK not in exposed(raised.value)


def test_a_short_key_stays_out_of_the_audit(connect, server):
    server.reply(status=404)
    client = connect(trolie, server.url, auth=gridwire.ApiKeyAuth(MARK, "k", "query"))
    with client.record() as audit, pytest.raises(gridwire.Refused):
        client.get_real_time_limits()
    assert MARK in server.seen[0].target and MARK not in exposed(audit)


def test_no_transport_error_leads_to_the_request(connect, dead_url):
    with pytest.raises(gridwire.TransportError) as raised:
        connect(trolie, dead_url, auth=gridwire.BearerAuth(PASSWORD)).get_real_time_limits()
    assert (raised.value.__cause__, raised.value.__context__) == (None, None)


@pytest.mark.parametrize("token", ["horse\r\nX-Other: 1", "horse ", "horsé"])
def test_a_token_that_no_header_can_hold_is_refused_unquoted(connect, server, token):
    with pytest.raises(gridwire.InvalidMessage) as raised:
        connect(trolie, server.url, auth=gridwire.BearerAuth(token)).get_real_time_limits()
    assert "hors" not in exposed(raised.value) and not server.seen


@pytest.mark.parametrize(
    "settings",
    [{"base_url": "http://desk:horse@127.0.0.1"}, {"proxy": "http://desk:horse/@127.0.0.1"}],
)
def test_a_password_in_a_bad_url_is_not_quoted(settings):
    with pytest.raises(gridwire.UsageError) as raised:
        ftr.Client(**{"base_url": "http://127.0.0.1", **settings})
    assert MARK not in exposed(raised.value)


def test_a_certificates_password_is_not_in_its_repr():
    assert MARK not in repr(gridwire.ClientCertificate("a.p12", password=PASSWORD))


def test_no_redirect_is_followed(desk, client_of, server):
    client = client_of(desk, server.url, auth=desk.login(url=server.url))
    with CannedServer() as elsewhere:
        elsewhere.reply()
        for status in (301, 302, 303, 307, 308):
            server.replies.clear()
            server.reply(status=status, headers={"Location": elsewhere.url})
            with pytest.raises(gridwire.Refused, match=f"points to {elsewhere.url}"):
                desk.read(client)
        assert len(server.seen) == 5 and elsewhere.seen == []


ODD = "a/b+c='é 😀&amp;%41\\horse"
ESCAPES = [
    lambda text: json.dumps(text)[1:-1].replace("/", "\\/").replace("=", "\\u003D"),
    lambda text: "".join(
        f"\\u{unit:04x}" for unit in memoryview(text.encode("utf-16"))[2:].cast("H")
    ),
    lambda text: html.escape(text).replace("&#x27;", "&apos;").replace("é", "&eacute;"),
    lambda text: "".join(f"&#{ord(character)};" for character in text),
    lambda text: re.sub("%..", lambda found: found[0].lower(), quote(text, safe="+")),
    quote_plus,
]


def test_a_secret_is_blanked_under_any_escaping_and_any_two(stub):
    spellings = [escape(ODD) for escape in ESCAPES]
    spellings += [escape(inner) for inner in spellings for escape in ESCAPES]
    stub.always(
        401, {}, "|".join(f"{number}&lt;{text}%7C" for number, text in enumerate(spellings))
    )
    client = ftr.Client(stub.url, auth=ftr.BasicAuth("desk", ODD))
    with client, pytest.raises(gridwire.AuthenticationError) as raised:
        client.query_messages()
    expected = "|".join(f"{number}&lt;[redacted]%7C" for number in range(len(spellings)))
    assert raised.value.body.decode() == expected
    assert str(raised.value).endswith(expected[:500] + "...")


def test_a_partial_result_shows_no_token(sandbox, connect, server):
    with ieso.Client(sandbox.ieso.url) as real:
        reply = real.login(username="demo", password="demo")
    reply.auth_token = "a-horse-of-a-token"
    text = ieso.encode(reply, envelope=True).decode()
    server.reply(re.sub(r"<(\w+:)?participantName>[^>]*>", "", text, count=1), "text/xml")
    with pytest.raises(gridwire.UnreadableReply) as raised:
        connect(ieso, server.url, auth=ieso.PasswordLogin("desk", "demo")).retrieve_dispatch()
    assert raised.value.partial.auth_token == "[redacted]" and MARK not in exposed(raised.value)
