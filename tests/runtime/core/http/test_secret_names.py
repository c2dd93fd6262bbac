"""What counts as a secret, where it is blanked, and where it may be sent."""

import base64
import gzip
import json
from contextlib import nullcontext

import httpx2
import pytest

import gridwire
from gridwire import ftr, ieso, trolie
from gridwire.core.http.audit.guard import Guard
from gridwire.core.secrecy import blanked
from support import tiny

from .stub import JSON

SCHEMAS = """
Account:
  type: object
  properties:
    pin: {type: string, format: password, pattern: '^[a-z-]+$'}
    refreshToken: {type: string}
    vault:
      type: object
      properties:
        words: {type: array, items: {type: string, pattern: '^[^!]+$'}}
        dial: {type: integer, maximum: 99}
    passcode: {type: number, maximum: 99}
    key: {type: string}
    nextPageToken: {type: string}
    hasPassword: {type: boolean}
    rows: {type: array, items: {type: integer}}
Batch:
  type: object
  properties:
    pin: {type: string, format: password}
    rows: {type: array, items: {type: integer}}
"""
PATHS = """
/accounts:
  post:
    operationId: enrol
    requestBody: {content: {application/json: {schema: {$ref: '#/components/schemas/Account'}}}}
    responses: {'204': {description: Done}}
/batches:
  post:
    operationId: send
    requestBody: {content: {application/json: {schema: {$ref: '#/components/schemas/Batch'}}}}
    responses: {'204': {description: Done}}
/look:
  get:
    operationId: look
    parameters:
      - {name: code, in: query, schema: {type: string}}
      - {name: key, in: query, schema: {type: string}}
      - {name: X-Word, in: header, schema: {type: string}}
      - {name: pageToken, in: query, schema: {type: string}}
      - {name: Idempotency-Key, in: header, schema: {type: string}}
    responses: {'204': {description: Done}}
/doors/{knock}:
  get:
    operationId: enter
    parameters: [{name: knock, in: path, required: true, schema: {type: string, format: password}}]
    responses: {'204': {description: Done}}
"""
SCHEMES = """  securitySchemes:
    first: {type: apiKey, in: query, name: key}
    second: {type: apiKey, in: header, name: X-Desk}
"""
ELSEWHERE = "http://operator.invalid"
"""It is never looked up: a request for it goes to the stub, as the proxy."""


@pytest.fixture(scope="module")
def made(tmp_path_factory):
    schema = tiny.openapi(SCHEMAS, PATHS) + SCHEMES
    settings = 'secrets = ["vault", "code", "X-Word"]'
    return tiny.generate(tmp_path_factory.mktemp("secrets"), schema, settings)


CALLS = {
    "format": lambda api, c: c.enrol(body=api.Account(pin="horse-pin")),
    "usual name": lambda api, c: c.enrol(body=api.Account(refresh_token="horse-pin")),
    "object": lambda api, c: c.enrol(
        body=api.decode('{"vault": {"words": ["}", "horse-pin"]}}', api.Account)
    ),
    "upload": lambda api, c: c.upload(c.send, range(99), body=api.Batch(pin="horse-pin", rows=[])),
    "query": lambda api, c: c.look(code="horse-pin"),
    "scheme": lambda api, c: c.look(key="horse-pin"),
    "header": lambda api, c: c.look(x_word="horse-pin"),
    "path": lambda api, c: c.enter(knock="horse-pin"),
}


@pytest.mark.parametrize("call", CALLS.values(), ids=CALLS)
def test_a_secret_is_blanked_where_it_stands_and_where_it_is_repeated(
    made, stub, tmp_path, caplog, call
):
    caplog.set_level("DEBUG")
    stub.always(400, {}, "horse-pin is wrong")
    client = made.api.Client(stub.url, on_exchange=made.package.Recorder(tmp_path))
    with client, pytest.raises(made.package.Refused, match=r"\[redacted\] is wrong"):
        call(made.api, client)
    saved = [file.read_text() for file in tmp_path.iterdir()]
    assert saved and not any("horse" in text for text in saved)
    assert "HTTP Request" in caplog.text and "horse" not in caplog.text


@pytest.mark.parametrize("call", CALLS.values(), ids=CALLS)
def test_a_secret_argument_does_not_go_over_http(made, stub, call):
    client = made.api.Client(ELSEWHERE, proxy=stub.url)
    with client, pytest.raises(made.package.UsageError, match="allow_http"):
        call(made.api, client)
    assert not stub.calls


def test_the_repr_of_a_dry_run_shows_no_secret_in_the_path(made, stub):
    with made.api.Client(stub.url) as client:
        request = client.dry_run(client.enter, knock="horse-pin")
    assert "horse-pin" in request.url
    assert repr(request) == f"Request(method={request.method!r}, url='{stub.url}/...')"


def test_what_is_no_secret_is_sent_and_recorded_as_it_is(made, stub):
    stub.always(204, {"X-Next-Page-Token": "plain-text"}, "")
    account = made.api.Account(key="plain-text", next_page_token="plain-text", has_password=True)
    with made.api.Client(ELSEWHERE, proxy=stub.url) as client, client.record() as audit:
        client.enrol(body=account)
        client.look(page_token="plain-text", idempotency_key="plain-text")
        client.upload(client.send, [1, 2], body=made.api.Batch(rows=[]))
    assert [each.request.body for each in audit] == [each.body for each in stub.calls]
    assert audit[1].request.url.endswith("=plain-text")
    assert audit[1].request.headers["Idempotency-Key"] == "plain-text"
    assert audit[1].response.headers["X-Next-Page-Token"] == "plain-text"
    assert repr(account).count("plain-text") == 2 and "has_password=True" in repr(account)


def test_each_of_many_secrets_is_blanked_where_it_is_repeated(made, stub):
    stub.always(400, {}, "horse-7, horse-999 and no-horse")
    words = json.dumps({"vault": {"words": [f"horse-{number}" for number in range(1000)]}})
    with made.api.Client(stub.url) as client, pytest.raises(made.package.Refused) as raised:
        client.enrol(body=made.api.decode(words, made.api.Account))
    assert raised.value.body == b"[redacted], [redacted] and no-horse"


def test_a_short_secret_is_blanked_in_its_own_place(made, stub):
    stub.always(204, {}, "")
    with made.api.Client(stub.url, headers={"x-desk": "7"}) as client, client.record() as audit:
        client.enter(knock="12")
        client.look(code="12", page_token="12")
        client.upload(client.send, [12], body=made.api.Batch(pin="12", rows=[]))
    assert audit[0].request.url == f"{stub.url}/doors/[redacted]"
    assert audit[0].request.headers["X-Desk"] == "[redacted]"
    assert audit[1].request.url == f"{stub.url}/look?code=[redacted]&pageToken=12"
    assert gzip.decompress(audit[2].request.body) == b'{"pin":"[redacted]","rows":[12]}'


def test_no_repr_or_fault_shows_a_secret(made):
    text = '{"pin": "horse 1", "refreshToken": "horse", "clientSecret": "horse", "new": "shown"}'
    account = made.api.decode(text, made.api.Account)
    with pytest.raises(made.package.InvalidMessage, match="pin") as raised:
        made.api.encode(account)
    block = gridwire.XmlElement("<Login><Password>horse</Password></Login>")
    with made.api.Client(ELSEWHERE) as client:
        request = client.dry_run(client.look, code="horse")
    assert "horse" not in f"{account!r} {raised.value} {block!r} {request!r}" and "shown" in repr(
        account
    )


@pytest.mark.parametrize(
    "text",
    [
        '{"passcode": 4711}',
        '{"passcode": "4711"}',
        '{"passcode": "4711 x"}',
        '{"pin": 4711.5}',
        '{"vault": "4711"}',
        '{"vault": {"dial": 4711}}',
        '{"vault": {"words": "4711"}}',
        '{"vault": {"words": ["4711!"]}}',
    ],
)
def test_no_fault_quotes_a_secret_number_list_or_object(made, text):
    with pytest.raises(made.package.InvalidMessage) as raised:
        made.api.decode(text, made.api.Account, strict=True)
    assert "4711" not in str(raised.value)


def test_no_repr_shows_a_secret_in_an_inner_object_a_list_or_a_link(made):
    members = {"vault": {"words": ["horse"]}, "new": [{"password": "horse"}]}
    members["key"] = "/look?page=2&api_key=horse"
    account = made.api.decode(json.dumps(members), made.api.Account)
    assert account.vault.words == ["horse"]
    assert "horse" not in f"{account!r} {account.vault!r}" and "/look?page=" in repr(account)


@pytest.mark.parametrize("query", ["key=horse", "page=2&code=horse", "X-Amz-Signature=horse"])
def test_no_repr_shows_a_key_in_a_link_whatever_it_is_called(made, query):
    link = f"https://operator.invalid/look?{query}"
    account = made.api.decode(
        json.dumps({"key": link, "links": [{"next": link}]}), made.api.Account
    )
    element = gridwire.XmlElement(f'<a href="{link.replace("&", "&amp;")}">Why? a=b</a>')
    assert account.key == link and "horse" not in f"{account!r} {element!r}"
    assert repr(account).count("/look?") == 2 and "Why? a=b" in repr(element)


@pytest.mark.parametrize("link", ["/a?X-Amz-Signature=horse", "/a#access_token=horse"])
def test_a_link_that_lets_its_holder_in_is_blanked(made, stub, link):
    stub.always(302, {"Location": link}, "")
    refused = pytest.raises(made.package.Refused, match="points to /a")
    with made.api.Client(stub.url) as client, client.record() as audit, refused as raised:
        client.look()
    assert "horse" not in f"{raised.value} {audit[0].response.headers['Location']}"


def test_a_recording_with_blanks_still_verifies(made, stub):
    stub.always(204, {}, "")
    specs = made.folder / "specs"
    with made.api.Client(stub.url, on_exchange=made.package.Recorder(specs / "api/examples")) as c:
        CALLS["format"](made.api, c)
        CALLS["object"](made.api, c)
    run = tiny.run_generator("verify", "--specs", specs)
    assert run.code == 0, run.out + run.err


@pytest.mark.parametrize(
    "body",
    [
        "<ChangePassword><User>ann</User></ChangePassword>",
        "<a hasPassword='true' xmlns:token='urn:a'><HasPassword>false</HasPassword></a>",
        '{"token": {"kind": "coin"}, "pageToken": "a", "sortKey": "b", "secretary": "c"}',
        "Your password: expired; ask for a token",
    ],
)
def test_what_only_sounds_like_a_secret_is_left(body):
    assert blanked(body.encode()) == body.encode()


BASIC = base64.b64encode(b"ann:horse-pin").decode()
CREDENTIALS = {
    "gateway": {"headers": {"Ocp-Apim-Subscription-Key": "horse-pin"}},
    "bearer": {"headers": {"Authorization": "Bearer horse-pin"}},
    "basic": {"headers": {"Authorization": f"Basic {BASIC}"}},
    "cookie": {"headers": {"Cookie": "lang=english; session=horse-pin"}},
    "block": {"soap_headers": [gridwire.XmlElement("<a><Password>horse-pin</Password></a>")]},
    "auth": {"auth": gridwire.BasicAuth("ann", "horse-pin")},
    "security": {"security": gridwire.WsSecurity(user="ann", password="horse-pin", digest=True)},
}


@pytest.mark.parametrize("settings", CREDENTIALS.values(), ids=CREDENTIALS)
def test_credentials_go_over_http_only_if_allowed_and_are_blanked(stub, settings):
    stub.always(400, {}, "horse-pin is not english")
    client = ftr.Client(ELSEWHERE, proxy=stub.url, **settings)
    with client, pytest.raises(gridwire.UsageError, match=r"unencrypted to operator\.invalid"):
        client.query_messages()
    assert not stub.calls
    client = ftr.Client(ELSEWHERE, proxy=stub.url, allow_http=True, **settings)
    with client, pytest.raises(gridwire.Refused, match=r"\[redacted\] is not english"):
        client.query_messages()


def test_no_login_is_made_at_or_for_an_http_address(stub):
    stub.always(200, JSON, "{}")
    for api, url, auth in [
        (ftr, stub.url, ftr.SingleSignOn(f"{ELSEWHERE}/login", "ann", "pw")),
        (ftr, ELSEWHERE, ftr.SingleSignOn(f"{stub.url}/login", "ann", "pw")),
        (ftr, stub.url, gridwire.OAuth2ClientCredentials(ELSEWHERE, "ann", "pw")),
        (ieso, ELSEWHERE, ieso.PasswordLogin("ann", "pw")),
    ]:
        client = api.Client(url, auth=auth, proxy=stub.url)
        with client, pytest.raises(gridwire.UsageError, match="allow_http"):
            client.query_messages() if api is ftr else client.retrieve_dispatch()
    assert not stub.calls and not stub.logins


@pytest.mark.parametrize("own", [{"auth": ("ann", "pw")}, {"headers": {"X-Api-Key": "pw"}}])
def test_the_credentials_of_a_supplied_client_do_not_go_over_http(stub, own):
    with httpx2.Client(proxy=stub.url, **own) as http, pytest.raises(gridwire.UsageError):
        trolie.Client(ELSEWHERE, http_client=http).get_real_time_limits()
    assert not stub.calls


@pytest.mark.parametrize(
    ("url", "proxies", "is_exposed"),
    [
        ("http://localhost:8000", {}, False),
        ("http://[::1]/a", {}, False),
        ("HTTP://localhost.invalid", {}, True),
        ("http://127.0.0.1.invalid", {}, True),
        ("http://127.0.0.1", {"all": "http://proxy.invalid"}, True),
        ("HTTPS://operator.invalid", {"all": "http://proxy.invalid"}, False),
    ],
)
def test_only_tls_and_loopback_are_private(url, proxies, is_exposed):
    assert Guard((), proxies, (), allow_http=False).exposes(url) == is_exposed


def test_a_proxys_password_does_not_go_to_another_machine_over_http(stub):
    client = ftr.Client(stub.url, proxy="http://ann:horse-pin@proxy.invalid")
    with (
        client,
        pytest.raises(gridwire.UsageError, match=r"unencrypted to proxy\.invalid") as raised,
    ):
        client.query_messages()
    assert "horse-pin" not in str(raised.value)


@pytest.mark.parametrize(
    ("proxies", "allow_http", "is_refused"),
    [
        ({"https": "http://ann:pw@proxy.invalid"}, False, True),
        ({"https": "http://ann:pw@proxy.invalid"}, True, False),
        ({"https": "https://ann:pw@proxy.invalid"}, False, False),
        ({"https": "http://proxy.invalid"}, False, False),
        ({"http": "http://ann:pw@proxy.invalid"}, False, False),
    ],
)
def test_only_the_proxy_that_a_request_uses_counts(proxies, allow_http, is_refused):
    with pytest.raises(gridwire.UsageError) if is_refused else nullcontext():
        Guard((), proxies, (), allow_http).check_proxy("https://operator.invalid")


def test_a_proxys_password_is_blanked(stub):
    stub.always(407, {}, f"Neither horse-pin nor {BASIC}")
    client = ftr.Client(ELSEWHERE, proxy=stub.url.replace("//", "//ann:horse%2Dpin@"))
    with client, pytest.raises(gridwire.Error, match=r"Neither \[redacted\] nor \[redacted\]"):
        client.query_messages()
