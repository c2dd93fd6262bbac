from datetime import UTC, datetime

import pytest

import gridwire
from gridwire import ftr
from gridwire.sandbox import Failure

SELF = {"trade": "SelfScheduled", "price": None}


def test_the_guides_market_has_option_prices(sandbox, pjm):
    sandbox.clock.set(datetime.now(UTC))
    prices = pjm.query_option_prices(market="August2002")
    assert prices.market == "August2002"
    assert min(price.price_24h for price in prices.option_price) > 0
    assert sandbox.requests[0].headers["SOAPAction"] == '"/ftr/xml/query"'


def test_a_batch_is_answered_in_order_and_retried(sandbox, pjm):
    sandbox.fail_next(Failure.status(503))
    queries = [
        ftr.QueryOptionPrices(market="July2002"),
        ftr.QueryByTransaction(transaction_id=["Abee3433"]),
        ftr.QueryFtrQuotes(market="June2002", all=ftr.All()),
        ftr.QueryMarketPeriod(market="Year2002", round=1),
        ftr.QueryOptionPrices(market="May2002"),
    ]
    answers = pjm.query(ftr.QueryRequest(items=queries)).items
    markets = ["July2002", "August2002", "June2002", "Year2002", "May2002"]
    assert [answer.market for answer in answers] == markets


@pytest.mark.parametrize(
    "answers", ["<Messages/>", "<Portfolios/><Messages/>", "<Messages/><Portfolios/><Messages/>"]
)
def test_answers_that_do_not_match_a_batch_are_unreadable(server, connect, envelope, answers):
    server.reply(envelope("QueryResponse", answers), "text/xml")
    request = ftr.QueryRequest(items=[ftr.QueryMessages(), ftr.QueryPortfolios(all=ftr.All())])
    with pytest.raises(gridwire.UnreadableReply, match="do not match"):
        connect(ftr, server.url).query(request)


def test_a_submit_is_sent_once_with_the_advice_for_its_kind(sandbox, pjm):
    sandbox.fail_next(Failure.drop(after_work=True))
    with pytest.raises(gridwire.OutcomeUnknown, match="query_portfolios"):
        pjm.submit(ftr.SubmitRequest(portfolio=[ftr.Portfolio(name="A"), ftr.Portfolio(name="B")]))
    assert len(sandbox.requests) == 1
    assert [p.name for p in pjm.query_portfolios(all=ftr.All()).portfolio] == ["A", "B"]


@pytest.mark.parametrize(
    ("fields", "round", "member"),
    [
        ({"sink": "JCPL"}, None, "path"),
        ({"price": None}, None, "price"),
        ({"hedge": "Option", "price": "0.00"}, None, "price"),
        ({"hedge": ftr.Hedge.OPTION, "price": "-1"}, None, "price"),
        (SELF, None, "trade"),
        (SELF, 2, "trade"),
        (SELF | {"price": "0"}, 1, "price"),
        (SELF | {"class_": "OnPeak"}, 1, "class_"),
        (SELF | {"hedge": "Option"}, 1, "hedge"),
        (SELF | {"period": "JUN"}, 1, "period"),
    ],
)
def test_the_guides_rules_are_checked_before_sending(sandbox, http, quote, fields, round, member):
    pjm = ftr.Client(sandbox.ftr.url, http_client=http)
    with pytest.raises(gridwire.InvalidMessage) as raised:
        pjm.submit_ftr_quotes(market="Year2003", round=round, ftr_quote=[quote(), quote(**fields)])
    assert [f.path for f in raised.value.faults] == [f"ftr_quotes[0].ftr_quote[1].{member}"]
    assert sandbox.requests == []


def test_an_obligation_may_cost_nothing_or_less(pjm, quote, standing):
    pjm.submit_ftr_quotes(market="August2002", ftr_quote=[quote(price="0"), quote(price="-40.50")])
    assert standing() == ["0", "-40.50"]


def test_a_whole_request_is_checked_too(sandbox, pjm):
    loop = ftr.Portfolio(name="A", path=[ftr.Path(source="DPL", sink="DPL")])
    for request in [
        ftr.SubmitRequest(),
        ftr.SubmitRequest(portfolio=[loop]),
        ftr.SubmitRequest(portfolio=[ftr.Portfolio(name="A")], trading_post=[ftr.TradingPost()]),
        ftr.QueryRequest(items=[ftr.QueryMessages()]),
        None,
    ]:
        with pytest.raises(gridwire.InvalidMessage):
            pjm.submit(request)
    with pytest.raises(gridwire.InvalidMessage, match="expected QueryRequest"):
        pjm.query(ftr.SubmitRequest(portfolio=[ftr.Portfolio(name="A")]))
    assert sandbox.requests == []
