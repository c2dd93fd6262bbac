"""The credentials that any API takes, alone and together, in Python and from a profile."""

import importlib
import itertools
import json
from urllib.parse import parse_qsl

import pytest

from support import tiny

from .stub import JSON

PATHS = "/load: {get: {operationId: load, responses: {'204': {description: ok}}}}"
SCHEMES = """\
  securitySchemes:
    inQuery: {type: apiKey, in: query, name: subscription}
    inHeader: {type: apiKey, in: header, name: X-Pass}
    grant: {type: oauth2, flows: {password: {tokenUrl: /token, scopes: {}}}}
security: [{inHeader: [], grant: []}, {inQuery: []}]
"""


@pytest.fixture(scope="module")
def made(tmp_path_factory):
    return tiny.generate(tmp_path_factory.mktemp("logins"), tiny.openapi(paths=PATHS) + SCHEMES)


@pytest.fixture
def acme(made):
    return made.package


@pytest.fixture
def stub(stub):
    stub.token_reply = {"access_token": "access-token", "id_token": "identity-token"}
    stub.answer = lambda request: (
        (200, JSON, json.dumps(stub.token_reply)) if request.path == "/token" else (204, {}, "")
    )
    return stub


def form_of(request):
    return dict(parse_qsl(request.body.decode()))


def test_a_key_goes_where_the_schema_says(made, acme, stub, connect):
    connect(made.api, stub.url, auth=made.api.ApiKeyAuth("k1")).load()
    connect(made.api, stub.url, auth=acme.ApiKeyAuth("k2", location="query")).load()
    sent = [(call.path, call.headers["X-Pass"]) for call in stub.calls]
    assert sent == [("/load", "k1"), ("/load?subscription=k2", None)]
    with pytest.raises(acme.UsageError, match="header X-Pass and query subscription"):
        made.api.Client(stub.url, auth=acme.ApiKeyAuth("k", location="cookie"))


def test_a_key_and_a_password_grant_go_together_and_stay_secret(made, acme, stub, connect):
    grant = made.api.OAuth2Password(
        f"{stub.url}/token", "ann", "pass word&1", client_id="portal", token="id_token"
    )
    auth, seen = [acme.ApiKeyAuth("the-key"), grant], []
    client = connect(
        made.api, stub.url, auth=auth, on_exchange=seen.append, rate="2/h", deadline=30
    )
    client.load()
    client.load()
    login, first, _ = stub.calls
    assert form_of(login) == {
        "grant_type": "password",
        "username": "ann",
        "password": "pass word&1",
        "client_id": "portal",
    }
    assert (login.headers["X-Pass"], login.headers["Authorization"]) == (None, None)
    assert first.headers["X-Pass"] == "the-key"
    assert first.headers["Authorization"] == "Bearer identity-token"
    shown = repr(
        [auth, *((dict(e.request.headers), e.request.body, e.response.body) for e in seen)]
    )
    assert not [text for text in ("the-key", "word%261", "word&1", "-token") if text in shown]


def test_the_secret_and_further_fields_can_go_in_the_form(made, acme, stub, connect):
    fields = {"audience": "meters", "client_assertion": "signed-claim"}
    login = acme.OAuth2ClientCredentials(
        f"{stub.url}/token", "firm", "sesame", fields=fields, secret_in="body"
    )
    seen = []
    connect(made.api, stub.url, auth=login, on_exchange=seen.append).load()
    identity = {"client_id": "firm", "client_secret": "sesame"}
    assert form_of(stub.calls[0]) == {"grant_type": "client_credentials", **identity, **fields}
    assert stub.calls[0].headers["Authorization"] is None
    shown = f"{login} {seen[0].request.body}"
    assert ("meters" in shown, "sesame" in shown, "signed-claim" in shown) == (True, False, False)


@pytest.mark.parametrize(("seconds", "logins"), [(0.0, 2), ("0", 2), (3600.5, 1), (None, 1)])
def test_a_lifetime_may_have_a_fraction(made, acme, stub, connect, seconds, logins):
    stub.token_reply["expires_in"] = seconds
    client = connect(made.api, stub.url, auth=acme.OAuth2Password(f"{stub.url}/token", "a", "b"))
    client.load()
    client.load()
    assert [call.path for call in stub.calls].count("/token") == logins


def test_a_function_gives_the_token_of_each_request(made, acme, stub, connect):
    numbers = itertools.count(1)
    client = connect(made.api, stub.url, auth=acme.BearerAuth(lambda: f"fresh-{next(numbers)}"))
    client.load()
    stub.answer = lambda request: (401, {}, f"{request.headers['Authorization']} has lapsed")
    with pytest.raises(acme.AuthenticationError, match=r"\[redacted\] has lapsed"):
        client.load()
    sent = [call.headers["Authorization"] for call in stub.calls]
    assert sent == ["Bearer fresh-1", "Bearer fresh-2", "Bearer fresh-3"]


@pytest.mark.parametrize("connect", ["async"], indirect=True)
def test_the_function_may_be_async(made, acme, stub, connect):
    async def token():
        return "awaited"

    connect(made.api, stub.url, auth=acme.BearerAuth(token)).load()
    assert stub.calls[0].headers["Authorization"] == "Bearer awaited"


def test_credentials_that_cannot_work_send_nothing(made, acme, stub, connect):
    grant = acme.OAuth2Password(f"{stub.url}/token", "a", "b")
    for auth, why in [
        ([acme.BasicAuth("a", "b"), acme.BearerAuth("c")], "set the header Authorization"),
        ([grant, grant], "only one login"),
        (acme.BearerAuth(lambda: None), "must return the token"),
        (["text"], "this package's credentials"),
    ]:
        with pytest.raises(acme.UsageError, match=why):
            connect(made.api, stub.url, auth=auth).load()
    assert not stub.calls


def test_no_new_credential_goes_over_plain_http(made, acme, stub, connect, monkeypatch):
    guard = importlib.import_module(f"{acme.__name__}.core.http.audit.guard")
    monkeypatch.setattr(guard, "_is_loopback", lambda host: False)
    grant = acme.OAuth2Password(f"{stub.url}/token", "a", "b")
    secure = stub.url.replace("http:", "https:")
    for url, auth in [
        (stub.url, acme.BearerAuth(lambda: "t")),
        (stub.url, [acme.ApiKeyAuth("k")]),
        (secure, grant),
    ]:
        with pytest.raises(acme.UsageError, match="unencrypted"):
            connect(made.api, url, auth=auth).load()
    assert not stub.calls


@pytest.mark.parametrize("named", ["", 'login = ["api-key", "oauth2-password"]'])
def test_a_profile_holds_them_all(acme, stub, tmp_path, named):
    file = tmp_path / "profiles.toml"
    file.write_text(f"""[desk]
url = "{stub.url}"
rate = "30/60s"
api_key = "the-key"
token_url = "{stub.url}/token"
user = "ann"
password = "sesame"
token_member = "id_token"
fields = {{ response_type = "id_token" }}
{named}""")
    main = importlib.import_module(f"{acme.__name__}.__main__").main
    assert main(["call", "api", "load", "--profile", "desk", "--profiles", str(file)]) == 0
    login, call = stub.calls
    assert form_of(login)["response_type"] == "id_token"
    assert call.headers["X-Pass"] == "the-key"
    assert call.headers["Authorization"] == "Bearer identity-token"


def test_the_reference_says_which_are_needed(made):
    reference = (made.folder / "out/docs/api.md").read_text()
    assert "[ApiKeyAuth(key, 'X-Pass', 'header'), OAuth2Password('/token', ...)]" in reference
