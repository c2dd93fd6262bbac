"""What an operator gets from its base class, when it has no rules of its own."""

import threading
from datetime import UTC, datetime, timedelta

import pytest

from gridwire import Refused, UsageError, ftr, ieso
from gridwire.bob import _operations as rest_operations
from gridwire.core.http.wire import Headers
from gridwire.core.sandbox.logins import Tokens
from gridwire.core.sandbox.operator import Clock, Setting
from gridwire.core.sandbox.rest import RestOperator
from gridwire.core.sandbox.soap import SoapOperator
from gridwire.ieso import _operations as soap_operations
from gridwire.sandbox import Received

NOON = datetime(2026, 3, 8, 12, tzinfo=UTC)
PRICES = rest_operations.GET_PREA.path.replace("{eic_code}", "17X123456789")
DAY = "start_date=2019-12-29T23:00:00Z&end_date=2019-12-30T23:00:00Z"
LOGIN = ieso.encode(ieso.LoginRequest(username="ann", password="pw"), envelope=True)


class Rest(RestOperator):
    _base_path, _operations = "/api", rest_operations.ALL


class Soap(SoapOperator):
    _base_path, _operations = "/api", soap_operations.ALL


def answer(kind, method, path, query="", body=b"", **headers):
    operator = kind(Setting("http://127.0.0.1", Clock(NOON), False, threading.RLock()))
    request = Received("api", method, f"/api{path}", query, Headers(headers), body, NOON)
    return operator._answer(request)


@pytest.mark.parametrize(
    ("method", "path", "query", "accept", "status", "text"),
    [
        ("GET", "/nothing", "", "*/*", 404, b""),
        ("PUT", PRICES, DAY, "*/*", 405, b""),
        ("GET", PRICES, DAY, "image/png", 406, b"application/json"),
        ("GET", PRICES, "start_date=soon", "*/*", 400, b"start_date"),
        ("GET", PRICES, DAY, "*/*", 200, b"{"),
    ],
)
def test_a_rest_request_is_routed_and_checked(method, path, query, accept, status, text):
    reply = answer(Rest, method, path, query, Accept=accept)
    assert reply.status == status and text in reply.body


@pytest.mark.parametrize(
    ("method", "path", "body", "status", "text"),
    [
        ("POST", "/nothing", LOGIN, 404, "address"),
        ("PUT", "", LOGIN, 405, "POST"),
        ("POST", "", b"<a/>", 400, "envelope"),
    ],
)
def test_a_soap_request_is_refused_with_a_fault(method, path, body, status, text):
    reply = answer(Soap, method, path, body=body)
    assert reply.status == status and text in ieso.decode(reply.body).text


@pytest.mark.parametrize(("renewed_by_use", "user"), [(True, "ann"), (False, None)])
def test_use_keeps_a_token_alive_only_where_the_guide_says_so(renewed_by_use, user):
    clock = Clock(NOON)
    tokens = Tokens(clock, timedelta(minutes=10), renewed_by_use=renewed_by_use)
    token = tokens.issue("ann")
    clock.advance(minutes=9)
    assert tokens.user_of(token) == "ann"
    clock.advance(minutes=1)
    assert tokens.user_of(token) == user


def test_a_control_that_breaks_a_rule_raises_a_usage_error(sandbox):
    sandbox.clock.set(datetime(3001, 1, 1, tzinfo=UTC))
    with pytest.raises(UsageError, match="Years run from"):
        sandbox.trolie.impose_limit("TOPOLOGY.TOP1.TOP2.LINE_NAME.A", mva=90)


def test_a_soap_operation_without_rules_is_answered_with_a_sample():
    assert isinstance(ieso.decode(answer(Soap, "POST", "", body=LOGIN).body), ieso.LoginResponse)


def test_a_bundled_operator_takes_a_set_reply_in_place_of_its_rules(sandbox):
    error = ftr.ErrorReport(code="X-1", text=["Down for repairs"])
    sandbox.ftr.reply_next("query_market_info", error)
    with ftr.Client(sandbox.ftr.url, auth=ftr.BasicAuth("demo", "demo")) as pjm:
        with pytest.raises(Refused, match="Down for repairs"):
            pjm.query_market_info()
        assert pjm.query_market_info()
    assert [call.method_name for call in sandbox.ftr.calls] == ["query_market_info"] * 2
