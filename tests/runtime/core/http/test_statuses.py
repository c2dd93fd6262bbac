"""A documented 304 or redirect is a result, and a repeated GET is conditional."""

import importlib

import pandas
import pytest

from support import tiny

from .stub import JSON

PATHS = """
/limit:
  get:
    operationId: limit
    parameters:
      - {name: If-None-Match, in: header, schema: {type: string}}
      - {name: X-Firm, in: header, schema: {type: string}}
    responses:
      '200': {description: ok, content: {application/json: {schema: {type: integer}}}}
      '304': {description: same}
/file:
  get: {operationId: file, responses: {'307': {description: there}}}
  post: {operationId: order, responses: {3XX: {description: made}}}
"""
MONDAY, TUESDAY = "Mon, 04 May 2026 10:00:00 GMT", "Tue, 05 May 2026 10:00:00 GMT"


@pytest.fixture(scope="module")
def made(tmp_path_factory):
    return tiny.generate(tmp_path_factory.mktemp("statuses"), tiny.openapi(paths=PATHS))


@pytest.fixture
def client(made, stub, connect):
    return connect(made.api, stub.url)


def conditions(stub):
    return [c.headers["If-None-Match"] or c.headers["If-Modified-Since"] for c in stub.calls]


@pytest.mark.parametrize(
    ("version", "condition"),
    [
        ({"ETag": '"v1"', "Last-Modified": MONDAY}, '"v1"'),
        ({"Last-Modified": MONDAY, "Date": TUESDAY}, MONDAY),
        ({"Last-Modified": MONDAY, "Date": MONDAY}, None),
        ({}, None),
    ],
)
def test_a_repeated_call_asks_whether_its_reply_still_holds(client, stub, version, condition):
    stub.answer = lambda _: (304, {}, "") if conditions(stub)[-1] else (200, JSON | version, "5")
    assert [client.limit(), client.limit(), client.limit(), client.limit(x_firm="B")] == [5] * 4
    assert conditions(stub) == [None, condition, condition, None]


def test_the_callers_own_condition_gives_none(client, stub):
    stub.always(200, JSON | {"ETag": '"v1"'}, "5")
    client.limit()
    stub.always(304, {}, "")
    assert client.limit(if_none_match='"v2"') is None
    assert conditions(stub) == [None, '"v2"']


def test_a_documented_redirect_is_returned_and_not_followed(made, client, stub):
    stub.always(307, {"Location": "/store/7?sig=abc"}, "")
    assert client.file() == made.package.Redirect(307, "/store/7?sig=abc")
    stub.always(303, {"Location": "/orders/1"}, "")
    assert client.order().location == "/orders/1"
    assert [call.path for call in stub.calls] == ["/file", "/file"]


def test_a_redirect_is_one_row(made):
    redirect, row = made.package.Redirect(307, "/store/7"), {"status": 307, "location": "/store/7"}
    assert made.api.rows(redirect) == made.api.to_arrow(redirect).to_pylist() == [row]


def test_the_command_prints_a_redirect(made, stub, monkeypatch, capsysbinary, tmp_path):
    stub.always(307, {"Location": "/store/7"}, "")
    monkeypatch.setenv(f"{made.package.__name__}_url".upper(), stub.url)
    main = importlib.import_module(f"{made.package.__name__}.__main__").main
    assert main(["call", "api", "file", "--format", "csv"]) == 0
    assert capsysbinary.readouterr().out.split() == [b"status,location", b"307,/store/7"]
    for form in ("table", "json"):
        assert main(["call", "api", "file", "--format", form]) == 0
        assert b"/store/7" in capsysbinary.readouterr().out
    for name, read in [("a.xlsx", pandas.read_excel), ("a.parquet", pandas.read_parquet)]:
        assert main(["call", "api", "file", "--output", str(tmp_path / name)]) == 0
        assert read(tmp_path / name).values.tolist() == [[307, "/store/7"]]


@pytest.mark.parametrize(("status", "headers"), [(302, {"Location": "/sign-in"}), (307, {})])
def test_any_other_redirect_is_refused(made, client, stub, status, headers):
    stub.always(status, headers, "")
    with pytest.raises(made.package.Refused):
        client.file()


def test_a_submit_that_is_to_be_repeated_elsewhere_has_not_succeeded(made, client, stub):
    stub.always(307, {"Location": "/elsewhere"}, "")
    with pytest.raises(made.package.OutcomeUnknown):
        client.order()
