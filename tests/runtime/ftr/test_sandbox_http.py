"""The sandbox as raw HTTP sees it. lxml validates every reply that `post` returns."""

from datetime import UTC, datetime

import pytest
from lxml import etree

from gridwire.sandbox import Sandbox
from support.examples import examples_of

REQUESTS = [example for example in examples_of("ftr") if example.role == "request"]
# The days on which the guide's annual rounds are open.
APRIL_DAYS = {
    "submit-ftr-quotes-self-scheduled.request.xml": 5,
    "submit-ftr-quotes.request.xml": 12,
}


def path_of(example):
    return "query" if example.operation.startswith("Query") else "submit"


def errors(reply):
    return [text.text for text in reply.iterfind(".//{*}Error/{*}Text")]


@pytest.mark.parametrize("example", [e for e in REQUESTS if path_of(e) == "query"], ids=str)
def test_example_queries_get_the_kind_of_answer_that_the_guide_shows(sandbox, post, example):
    sandbox.clock.set(datetime(2026, 3, 8, tzinfo=UTC))
    shown = next(
        e for e in examples_of("ftr") if (e.operation, e.role) == (example.operation, "reply")
    )
    answer = post("query", example.data).find("{*}Body")[0][0]
    expected = etree.fromstring(shown.data).find("{*}Body")[0][0]
    assert etree.QName(answer).localname == etree.QName(expected).localname
    starts_empty = example.file in (
        "query-portfolios-all.request.xml",
        "query-trading-log.request.xml",
    )
    assert (len(answer) == 0) == starts_empty


@pytest.mark.parametrize("example", [e for e in REQUESTS if path_of(e) == "submit"], ids=str)
def test_example_submits_succeed_in_their_time(sandbox, post, example):
    if day := APRIL_DAYS.get(example.file):
        sandbox.clock.set(datetime(2002, 4, day, 16, tzinfo=UTC))
    reply = post("submit", example.data)
    if example.operation == "SubmitTradingAction":
        assert errors(reply) == ["AcceptTrade needs a trade that is Available; T1001 is Confirmed"]
    else:
        assert reply.findtext(".//{*}Success/{*}TransactionID"), errors(reply)


def test_lenient_takes_canned_quotes_and_postings_on_any_day(post):
    kinds = ("SubmitFTRQuotes", "SubmitTradingPost", "DeleteByTransaction")
    with Sandbox(lenient=True) as lenient:
        for example in (e for e in REQUESTS if e.operation in kinds):
            assert errors(post("submit", example.data, lenient.ftr.url)) == []


@pytest.mark.parametrize(
    ("method", "path", "auth", "status"),
    [
        ("POST", "query", None, 401),
        ("POST", "submit", ("demo", "wrong"), 401),
        ("POST", "query", ("nobody", "demo"), 401),
        ("POST", "other", ("demo", "demo"), 404),
        ("GET", "query", ("demo", "demo"), 405),
    ],
)
def test_http_errors(sandbox, http, method, path, auth, status):
    assert http.request(method, f"{sandbox.ftr.url}/{path}", auth=auth).status_code == status


@pytest.mark.parametrize("path", ["query", "submit"])
@pytest.mark.parametrize(
    "body",
    [
        b"",
        b"\xff\x00\x01",
        b"<a><b></a>",
        b"<!DOCTYPE a><a/>",
        b'<?xml version="1.0" encoding="nonsense"?><a/>',
        b'<QueryRequest xmlns="http://eftr.pjm.com/ftr/xml"><QueryMessages/></QueryRequest>',
    ],
)
def test_what_is_no_envelope_gets_an_error(post, path, body):
    (error,) = errors(post(path, body))
    assert error.startswith("Invalid request")


@pytest.mark.parametrize(
    ("content", "error"),
    [
        ("", "at least 1"),
        ("<QueryWeather/>", "QueryWeather"),
        ('<QueryMessages xmlns=""/>', "namespace"),
        ('<QueryOptionPrices market="July2002" round="9"/>', "round"),
        ('<QueryMessages/><QueryOptionPrices market="ziklag2002"/>', "unknown: ziklag2002"),
        ('<QueryOptionPrices market="Year2002"/>', "needs a round"),
        ('<QueryOptionPrices market="Year2002" round="5"/>', "needs a round"),
        ('<QueryOptionPrices market="January0000"/>', "unknown"),
        ('<QueryClearedFTRs market="August2002"/>', "has not cleared"),
        ('<QueryMarketResults market="August2002"/>', "has not cleared"),
        ('<QueryConstraints market="July2002"><Period>MAY</Period></QueryConstraints>', "MAY"),
        ('<QueryNodePrices market="July2002"><Node>jcpl</Node></QueryNodePrices>', "jcpl"),
        ("<QueryPortfolios><PortfolioName>X</PortfolioName></QueryPortfolios>", "not exist"),
        ('<QueryInitialARRs market="July2002"/>', "ARR allocation"),
    ],
)
def test_a_faulty_query_gets_errors_and_no_answer(post, envelope, content, error):
    reply = post("query", envelope("QueryRequest", content))
    assert error in " ".join(errors(reply))
    assert {etree.QName(part).localname for part in reply.find("{*}Body")[0]} == {"Error"}


def test_a_query_sent_to_submit_is_refused(post, envelope):
    (error,) = errors(post("submit", envelope("QueryRequest", "<QueryMessages/>")))
    assert "takes a SubmitRequest" in error


@pytest.mark.parametrize("day", ["0001-01-01", "2040-02-29", "9997-12-31", "9999-12-31"])
def test_any_date_is_answered(post, envelope, day):
    content = (
        f'<QueryMarketInfo since="{day}"/><QueryTradingLog since="{day}"/>'
        f"<QueryMessages><EffectiveDate>{day}</EffectiveDate></QueryMessages>"
        f"<QueryPosition><Date>{day}</Date></QueryPosition>"
        f"<QueryCreditSummary><Date>{day}</Date></QueryCreditSummary>"
    )
    assert len(post("query", envelope("QueryRequest", content)).find("{*}Body")[0]) == 5
