import re
from datetime import UTC, datetime, timedelta

import pytest

import gridwire
from gridwire import trolie
from gridwire.sandbox import Failure
from gridwire.trolie.handwritten.signature import api_token

KEY = "ZGVtbw=="
PATH = "/default-monitoring-set"


# Both tokens are what TROLIE's Java SDK computes.
@pytest.mark.parametrize(
    ("name", "key", "clock", "path", "token"),
    [
        (
            "DemoUser",
            "aW52ZW50ZWQta2V5LWZvci10ZXN0cy1vbmx5LTAwMDE=",
            "2026-03-08T07:59:59Z",
            "/rating-proposals/forecast",
            "2026-03-08T07:59:59Z-11111111-2222-4333-8444-555555555555-YmeMvmE2bSKwXRiVQix0MPPJbx3"
            "V/G2Up0RIUAZeLBKfF16oFbH82eQkPNPawVXi0XlhaFWs0rBBY5vcVhLRqQ==",
        ),
        (
            "Acme.TO_Svc",
            "4OHi4+Tl5ufo6err7O3u7/Dx8vP09fb3+Pn6+/z9/v8=",
            "2026-11-01T01:30:05.987-06:00",
            "/LEP/Monitoring-Sets/North%20Zone+A",
            "2026-11-01T07:30:05Z-0f8fad5b-d9cb-469f-a165-70867728950e-75Wrpe+CXafRrgZ0D/6KyinzquF"
            "NICNiVJMJ7zVJsneonFYaw7R7npP6cwSAo/bdraB1U2ZpjmuGxlDk65LG9Q==",
        ),
    ],
)
def test_the_vectors(name, key, clock, path, token):
    moment, nonce = datetime.fromisoformat(clock), token[21:57]
    assert api_token(trolie.SppAuth(name, key), path, moment, nonce) == token


def test_each_attempt_is_signed_anew_and_no_audit_record_shows_it(sandbox, spp, connect):
    auth = trolie.SppAuth("Demo", KEY)
    client = connect(trolie, spp.url, auth=auth, retry=gridwire.Retry(backoff=0))
    sandbox.fail_next(Failure.status(503, after_work=True))
    with client.record() as exchanges:
        assert client.get_real_time_limits(monitoring_set="SPP").limits
    first, second = (request.headers["X-SPP-API-Token"] for request in sandbox.requests)
    assert first[21:57] != second[21:57]
    assert re.fullmatch(r"[0-9T:-]{19}Z-[0-9a-f-]{36}-\S{88}", second)
    assert {e.request.headers["X-SPP-API-Token"] for e in exchanges} == {"[redacted]"}
    assert KEY not in repr(auth)


def test_beside_a_bearer_token_both_must_be_one_users(spp, connect):
    same = connect(trolie, spp.url, auth=trolie.SppAuth("demo", KEY, bearer_token="demo"))
    assert same.get_default_monitoring_set().id == "UTILITY-A"
    for auth in (
        trolie.SppAuth("demo", KEY, bearer_token="reader"),
        trolie.SppAuth("demo", "eA=="),
    ):
        with pytest.raises(gridwire.AuthenticationError):
            connect(trolie, spp.url, auth=auth).get_default_monitoring_set()


def test_a_replayed_stale_or_misplaced_signature_is_refused(raw):
    def status(nonce, age=0, path=PATH):
        moment = datetime.now(UTC) - timedelta(minutes=age)
        token = api_token(trolie.SppAuth("demo", KEY), f"/trolie{path}", moment, nonce)
        return raw("GET", PATH, user=None, headers={"X-SPP-API-Token": token}).status_code

    assert [status("a"), status("a"), status("b", 10), status("c", 0, "/x")] == [200, 401, 401, 401]


@pytest.mark.parametrize("key", ["", "not base64!", "a-b_", None])
def test_a_key_must_be_base64(key):
    with pytest.raises(gridwire.UsageError, match="Base64"):
        trolie.SppAuth("demo", key)


def test_oauth2_logs_in_once_and_again_when_the_token_has_lapsed(sandbox, spp, connect):
    auth = trolie.OAuth2ClientCredentials(spp.token_url, "demo", "demo")
    client = connect(trolie, spp.url, auth=auth)
    client.get_default_monitoring_set()
    client.get_real_time_limits()
    sandbox.clock.advance(hours=1)
    client.get_real_time_limits()
    assert "".join(request.method[0] for request in sandbox.requests) == "PGGGPG"


def test_the_token_endpoint_answers_as_rfc_6749_says(raw):
    def post(form):
        reply = raw("POST", "/oauth/token", form, "application/x-www-form-urlencoded", user=None)
        return reply.status_code, reply.json().get("error")

    login = b"client_id=demo&client_secret=demo&grant_type="
    assert post(login + b"client_credentials") == (200, None)
    assert post(login + b"password") == (400, "unsupported_grant_type")
    assert post(b"client_id=demo&client_secret=x") == (401, "invalid_client")
