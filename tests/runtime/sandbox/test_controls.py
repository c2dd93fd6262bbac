"""What a test can do to the sandbox, seen through a plain HTTP client."""

import socket
from datetime import UTC, datetime, timedelta, timezone
from urllib.parse import urlsplit

import httpx2
import pytest

import gridwire
from gridwire import trolie
from gridwire.sandbox import Failure, Sandbox

NOON = datetime(2026, 3, 8, 12, tzinfo=UTC)


@pytest.fixture(scope="module")
def _http():
    with httpx2.Client(headers={"Authorization": "Bearer demo"}) as client:
        yield client


@pytest.fixture
def http(_http, sandbox):
    _http.base_url = sandbox.url
    return _http


@pytest.fixture
def spp(sandbox, _http):
    auth, once = gridwire.BearerAuth("demo"), gridwire.Retry(attempts=1)
    return trolie.Client(sandbox.trolie.url, auth=auth, retry=once, http_client=_http)


def test_the_clock_runs_until_it_is_set(sandbox):
    before = datetime.now(UTC)
    sandbox.clock.advance(days=1)
    assert before <= sandbox.clock.now() - timedelta(days=1) <= datetime.now(UTC)
    sandbox.clock.set(NOON.astimezone(timezone(timedelta(hours=-5))))
    assert sandbox.clock.now().isoformat() == "2026-03-08T12:00:00+00:00"
    sandbox.clock.advance(days=1, hours=2, minutes=3, seconds=4.5)
    assert sandbox.clock.now().isoformat() == "2026-03-09T14:03:04.500000+00:00"


@pytest.mark.parametrize("moment", [NOON.replace(tzinfo=None), NOON.date(), "noon"])
def test_the_clock_takes_only_an_aware_time(sandbox, moment):
    with pytest.raises(gridwire.UsageError, match="tzinfo"):
        sandbox.clock.set(moment)


def test_requests_are_kept_as_they_came(sandbox, http):
    sandbox.clock.set(NOON)
    sandbox.fail_next(Failure.status(503))
    http.post("/ftr/a%20b?x=1%262&x=", content=b"\xff", headers=[("X-A", "1"), ("X-A", "2")])
    nowhere = http.get("/nowhere")
    first, second = sandbox.requests
    assert (first.api, first.method, first.path, first.body) == (
        "ftr",
        "POST",
        "/ftr/a%20b",
        b"\xff",
    )
    assert (first.parameters, first.headers["x-a"]) == ([("x", "1&2"), ("x", "")], "1, 2")
    assert (first.time, second.api) == (NOON, None)
    assert nowhere.status_code == 404 and sandbox.bob.url in nowhere.text


def test_failures_come_in_turn_and_only_where_they_apply(sandbox, http):
    sandbox.fail_next(Failure.status(502), when=lambda request: request.api == "ieso")
    sandbox.fail_next(Failure.status(429, retry_after=7), times=2)
    sandbox.fail_next(Failure.html_page())
    replies = [http.get(path) for path in ("/", "/", "/", "/", "/ieso?wsdl", "/ieso?wsdl")]
    assert [reply.status_code for reply in replies] == [429, 429, 200, 404, 502, 200]
    assert replies[0].headers["Retry-After"] == "7"
    assert replies[2].headers["Content-Type"] == "text/html" and "<html>" in replies[2].text


@pytest.mark.parametrize("after_work", [False, True])
@pytest.mark.parametrize(
    ("failure", "cause"),
    [
        (Failure.drop, "no complete reply"),
        (Failure.html_page, "cannot be read"),
        (lambda **kw: Failure.stall(0.01, **kw), "no complete reply"),
        (lambda **kw: Failure.status(503, **kw), "status 503"),
    ],
)
def test_a_failure_comes_before_or_after_the_work(sandbox, spp, failure, cause, after_work):
    sandbox.fail_next(failure(after_work=after_work))
    new = trolie.LepMonitoringSet(
        id="north", transmission_facilities=["TOPOLOGY.TOP1.TOP2.LINE_NAME.A"]
    )
    with pytest.raises(gridwire.OutcomeUnknown, match=cause):
        spp.create_lep_monitoring_set(body=new)
    assert (
        "north" in repr(spp.get_lep_monitoring_sets(transmission_facilities_size=1))
    ) == after_work


def test_a_stall_holds_up_neither_others_nor_closing(_http):
    with Sandbox() as sandbox:
        sandbox.fail_next(Failure.stall(3600), when=lambda request: request.path == "/stall")
        waiting = socket.create_connection(("127.0.0.1", urlsplit(sandbox.url).port))
        waiting.sendall(b"GET /stall HTTP/1.1\r\nHost: x\r\n\r\n")
        while "/stall" not in [request.path for request in sandbox.requests]:
            assert _http.get(f"{sandbox.ieso.url}?wsdl").status_code == 200
        assert _http.get(f"{sandbox.ieso.url}?wsdl").status_code == 200
    sandbox.close()
    with waiting:
        assert waiting.recv(1) == b""


def test_a_failure_that_cannot_be_played_is_refused(sandbox):
    for attempt in (
        lambda: sandbox.fail_next(Failure.drop),
        lambda: sandbox.fail_next(Failure.drop(), times=-1),
        lambda: Failure.status(99),
        lambda: Failure.status(304),
    ):
        with pytest.raises(gridwire.UsageError):
            attempt()


def test_reset_undoes_everything(sandbox, http):
    sandbox.clock.set(NOON - timedelta(days=9999))
    sandbox.bob.revoke_access()
    http.get("/")
    sandbox.fail_next(Failure.status(503))
    sandbox.reset()
    assert sandbox.requests == [] and sandbox.clock.now().year > 2000
    assert http.get("/bob/v1/prea/sandbox/data").status_code == 200


def test_a_request_that_is_too_large_reaches_no_operator(_http):
    with Sandbox(max_request_bytes=1000) as sandbox:
        url = f"{sandbox.ftr.url}/query"
        for content in (b"x" * 1001, b"x" * 3_000_000, iter([b"x" * 600] * 2)):
            reply = _http.post(url, content=content)
            assert reply.status_code == 413 and "1000 bytes" in reply.text
        assert sandbox.requests == []
        assert _http.post(url, content=b"x" * 1000).status_code == 401


def test_a_failed_start_frees_the_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    with pytest.raises(gridwire.UsageError, match="tzinfo") as held:
        Sandbox(port=port, now=NOON.replace(tzinfo=None))
    with Sandbox(port=port) as sandbox:
        assert held and sandbox.url.endswith(f":{port}")


def test_nonsense_never_gets_a_500(sandbox, http):
    paths = ["/ftr/xml/query", "/ftr/xml/submit", "/ftr/access/authenticate/", "/ieso", "/ieso/%ff"]
    paths += [
        "/trolie/oauth/token",
        "/trolie/rating-proposals/forecast",
        "/bob/v1/prea?eic_code=%00",
    ]
    for path in paths:
        for method in ("GET", "POST", "PATCH", "HEAD"):
            for body in (b"", b"\xff\x00", b"[" * 5000, b"<a>" * 5000):
                auth = ("demo", "demo") if path.startswith("/ftr") else None
                reply = http.request(method, path, content=body, auth=auth)
                assert reply.status_code < 500, (method, path, reply.text)
