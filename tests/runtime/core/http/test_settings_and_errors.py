"""What a client refuses to start with, the error classes, the dry run and the audit."""

import pickle
from datetime import date, timedelta

import httpx2
import pandas
import polars
import pytest

import gridwire
from gridwire import bob, ftr, ieso, trolie
from gridwire.sandbox import Failure

from .desks import NOW, Ieso, Pjm, Rte, Spp

APRIL = {"eic_code": "17X123456789", "start": date(2020, 4, 8), "end": date(2020, 4, 9)}


async def async_hook(exchange):
    pass


@pytest.mark.parametrize("api", [ftr, ieso, trolie, bob])
def test_base_url_has_no_default(api):
    for kind in (api.Client, api.AsyncClient):
        with pytest.raises(TypeError, match="base_url"):
            kind()


@pytest.mark.parametrize(
    ("name", "values"),
    {
        "base_url": [
            None,
            "",
            "127.0.0.1",
            "ftp://127.0.0.1",
            "http://127.0.0.1?",
            "http://127.0.0.1:x",
        ],
        "auth": [("demo", "demo"), gridwire.BasicAuth("demo", None), gridwire.BearerAuth(b"x")],
        "timeout": [None, 0, -1, float("inf"), float("nan"), "5"],
        "deadline": [0, -1, float("inf"), float("nan"), "5"],
        "retry": [3, False],
        "ca": [False, "", True, "absent.pem", __file__],
        "certificate": ["client.pem"],
        "proxy": ["127.0.0.1:3128", "ftp://127.0.0.1"],
        "http_client": [object()],
        "headers": [{"A b": "c"}, {"A": " b"}, {"A": "b\nC: d"}, {"A": 1}],
        "paths": [{"nothing": "/x"}, {"query_messages": "x"}],
        "on_exchange": [async_hook, []],
    }.items(),
)
def test_a_bad_setting_is_refused_at_once(name, values):
    for value in values:
        for kind in (ftr.Client, ftr.AsyncClient):
            with pytest.raises((gridwire.UsageError, gridwire.InvalidMessage)):
                kind(**{"base_url": "http://127.0.0.1", name: value})


def test_tls_settings_do_not_mix_with_an_own_client():
    with httpx2.Client() as http, pytest.raises(gridwire.UsageError, match="on that client"):
        ftr.Client("http://127.0.0.1", http_client=http, ca="ca.pem")


KINDS = {
    gridwire.AuthenticationError: Failure.status(403),
    gridwire.RateLimited: Failure.status(429, retry_after=5),
    gridwire.Refused: Failure.status(400),
    gridwire.UnreadableReply: Failure.html_page(),
    gridwire.TransportError: Failure.drop(),
}


def test_each_failure_has_one_class_and_survives_pickling(any_desk, client_of, sandbox):
    client = client_of(any_desk, retry=gridwire.Retry(attempts=1))
    for kind, failure in KINDS.items():
        sandbox.fail_next(failure, when=lambda request: not any_desk.is_login(request))
        with pytest.raises(gridwire.Error) as raised:
            any_desk.read(client)
        error = pickle.loads(pickle.dumps(raised.value))
        assert [other for other in KINDS if isinstance(error, other)] == [kind]
        assert str(error) == str(raised.value)
        if kind is gridwire.UnreadableReply:
            assert (error.status, error.headers["content-type"]) == (200, "text/html")
            assert error.body.startswith(b"<!DOCTYPE html>")


def test_a_refusal_has_the_operators_words(rte, client_of):
    with pytest.raises(gridwire.Refused) as raised:
        list(client_of(rte).iter_activations(**APRIL, eda_code="NOWHERE"))
    error = raised.value
    assert error.codes == ("BALANCING_COMMON_F13",) and error.texts[0] in str(error)
    assert error.transaction_id.encode() in error.body


def test_an_invalid_message_sends_nothing_not_even_the_login(pjm, client_of, sandbox):
    with pytest.raises(gridwire.InvalidMessage, match="price"):
        pjm.submit(client_of(pjm), "0.001")
    assert sandbox.requests == []


def test_a_dry_run_sends_nothing_and_shows_what_is_then_sent(desk, client_of, sandbox):
    client, calls = client_of(desk, headers={"X-Desk": "7"}), []

    class Noting:
        def __getattr__(self, name):
            return lambda *args, **kwargs: calls.append((getattr(client, name), args, kwargs))

    desk.submit(Noting())
    ((method, args, kwargs),) = calls
    request = client.dry_run(method, *args, **kwargs)
    assert sandbox.requests == []
    method(*args, **kwargs)
    sent = sandbox.requests[-1]
    assert (request.method, request.url) == (sent.method, sandbox.url + sent.path)
    assert request.headers["X-Desk"] == "7"
    assert all(sent.headers[name] == value for name, value in request.headers.items())
    # IESO's token is in the envelope's header.
    assert request.body.split(b"Body>", 1)[-1] == sent.body.split(b"Body>", 1)[-1]


def test_a_dry_run_of_an_iterator_gives_its_first_request(rte, client_of, sandbox):
    client = client_of(rte)
    assert "start_date=2020-04-07T22:00:00Z" in client.dry_run(client.iter_prea, **APRIL).url
    with pytest.raises(gridwire.InvalidMessage):
        client.dry_run(client.iter_prea, **APRIL | {"end": APRIL["start"]})
    assert sandbox.requests == []


def test_the_hook_and_record_see_every_attempt(pjm, client_of, sandbox):
    audit = []
    client = client_of(pjm, on_exchange=audit.append)
    sandbox.fail_next(Failure.drop(), when=lambda request: not pjm.is_login(request))
    with client.record() as recorded:
        pjm.read(client)
        pjm.read(client_of(pjm))
    pjm.read(client)
    login, lost, answered = recorded
    assert audit[:3] == recorded and len(audit) == 4
    assert (login.response.body, lost.response) == (b"[redacted]", None)
    assert isinstance(lost.error, gridwire.TransportError)
    assert (answered.operation, answered.response.status) == ("QueryMessages", 200)
    assert answered.response.headers["content-type"].startswith("text/xml")
    assert answered.request.body == sandbox.requests[2].body
    assert answered.request.headers["Cookie"] == "[redacted]"
    assert answered.started.utcoffset() == timedelta(0)


def test_a_failing_hook_is_logged_and_hides_no_receipt(pjm, client_of, caplog):
    assert pjm.submit(client_of(pjm, on_exchange=lambda _: 1 / 0)).transaction_id
    assert "on_exchange failed for SubmitFTRQuotes" in caplog.text


def test_rows_go_into_pandas_and_polars(sandbox, client_of):
    dispatches = client_of(Ieso(sandbox))
    sandbox.ieso.issue_dispatch(ieso.DispatchInstruction(date_sent=NOW))
    for rows in (
        ftr.rows(client_of(Pjm(sandbox)).query_option_prices(market="July2002")),
        ieso.rows(dispatches.iter_dispatches()),
        trolie.rows(client_of(Spp(sandbox)).get_real_time_limits()),
        bob.rows(client_of(Rte(sandbox)).iter_prea(**APRIL)),
    ):
        assert (
            pandas.DataFrame(rows).shape
            == polars.DataFrame(rows).shape
            == (len(rows), len(rows[0]))
        )
