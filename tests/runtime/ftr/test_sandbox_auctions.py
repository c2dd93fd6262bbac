from datetime import UTC, date, datetime
from decimal import Decimal

import pytest

import gridwire
from gridwire import ftr

SELF = {"trade": ftr.Trade.SELF_SCHEDULED, "price": None}
JCPL_DPL, DPL_JCPL = ftr.Path(source="JCPL", sink="DPL"), ftr.Path(source="DPL", sink="JCPL")


def bid(client, *quotes, market="August2002", round=None):
    receipt = client.submit_ftr_quotes(market=market, round=round, ftr_quote=list(quotes))
    return receipt.transaction_id


def statuses(client):
    markets = client.query_market_info(since=date(2002, 6, 1)).market
    return {market.market_name: market.market_status for market in markets}


def test_markets_follow_the_eastern_clock(sandbox, demo):
    sandbox.clock.set(datetime(2002, 8, 1, 3, 59, 59, tzinfo=UTC))
    months = ["July2002", "August2002", "September2002"]
    assert [statuses(demo)[name] for name in months] == ["Cleared", "Open", "Closed"]
    sandbox.clock.advance(seconds=1)
    assert [statuses(demo)[name] for name in months] == ["Cleared", "Cleared", "Open"]


def test_a_period_spans_the_change_of_clocks(demo):
    whole, *_ = demo.query_market_period(market="March2031")
    assert whole.market_interval.start.isoformat() == "2031-03-01T00:00:00-05:00"
    assert whole.market_interval.end.isoformat() == "2031-03-31T23:59:59-04:00"


def test_a_path_is_worth_its_sink_less_its_source(demo):
    nodes = demo.query_node_prices(market="July2002", all=ftr.All(), period="All").node_price
    price = {entry.node: entry.price for entry in nodes if entry.class_ == "OnPeak"}
    paths = demo.query_obligation_prices(market="July2002", path=JCPL_DPL, period="All")
    assert [p.price_on_peak for p in paths.obligation_price] == [price["DPL"] - price["JCPL"]]


def test_option_prices_are_empty_until_the_market_clears(demo):
    assert demo.query_option_prices(market="August2002").option_price == []


def test_quotes_add_up_and_are_selected(demo, quote):
    bid(demo, quote(price="1"))
    bid(demo, quote("DPL", "JCPL", price="2", period="SEP"))
    demo.submit_portfolio(name="Back", path=[DPL_JCPL])

    def found(**selection):
        return demo.query_ftr_quotes(market="August2002", **selection).ftr_quote

    first, second = found(all=ftr.All())
    assert (first.period, first.hedge, second.price) == ("All", "Obligation", 2)
    assert found(path=JCPL_DPL) == found(all=ftr.All(), id=first.id) == [first]
    assert found(portfolio_name="Back") == found(all=ftr.All(), period="SEP") == [second]


@pytest.mark.parametrize(
    ("fields", "error"),
    [
        ({"sink": "JCPL"}, "must differ"),
        ({"sink": "ATLANTIS"}, "Node does not exist"),
        ({"period": "MAY"}, "Period is not defined"),
        ({"mw": "0.25"}, "decimals"),
        ({"price": None}, "is required"),
        ({"hedge": "Option", "price": "0"}, "above 0"),
        ({"hedge": "Option", "sink": "PECO"}, "not an option path"),
        (SELF, "annual market"),
    ],
)
def test_one_bad_quote_refuses_them_all(demo, quote, standing, fields, error):
    with pytest.raises(ftr.FtrError, match=error) as raised:
        bid(demo, quote(), quote(**fields), quote(**fields), round=1)
    assert (raised.value.status, len(raised.value.detail), standing()) == (200, 2, [])


def test_a_market_that_is_not_open_refuses_the_whole_submit(sandbox, demo, quote, standing):
    groups = [ftr.FtrQuotes(market=m, ftr_quote=[quote()]) for m in ("August2002", "May2003")]
    with pytest.raises(ftr.FtrError, match="Market is not open") as raised:
        demo.submit(ftr.SubmitRequest(ftr_quotes=groups))
    assert (raised.value.codes, standing()) == (("ORA-20034",), [])
    sandbox.ftr.open_market("May2003")
    demo.submit(ftr.SubmitRequest(ftr_quotes=groups))
    assert standing() == ["10.50"]


def test_self_schedules_stay_within_the_arr(demo, quote):
    annual = {"market": "Year2003", "round": 1}
    arr = demo.query_initial_arrs(**annual).initial_arr[0]
    bid(demo, quote(mw=arr.cleared_mw, **SELF), **annual)
    for excess in (quote(mw="0.1", **SELF), quote("DPL", "JCPL", **SELF)):
        with pytest.raises(ftr.FtrError, match="the ARR is"):
            bid(demo, excess, **annual)


def test_a_test_says_what_cleared(sandbox, demo, login, quote):
    bid(demo, quote(), quote(price="-3"))
    sandbox.clock.advance(days=10)
    assert statuses(demo)["August2002"] == "Closed"
    won, lost = demo.query_ftr_quotes(market="August2002", all=ftr.All()).ftr_quote
    sandbox.ftr.clear_market("August2002", awards={won.id: (Decimal("20.0"), Decimal("9.75"))})

    results = demo.query_market_results(market="August2002").ftr_cleared
    assert [(r.id, r.cleared_mw) for r in results] == [(won.id, 20), (lost.id, 0)]
    (award,) = login("public").query_cleared_ftrs(market="August2002").cleared_ftr
    assert (award.owner, award.cleared_price) == ("DEMO", Decimal("9.75"))
    for day, is_held in [(date(2002, 8, 31), True), (date(2002, 9, 1), False)]:
        assert (won.id in [p.id for p in demo.query_position(date=day).position]) == is_held
    summary = demo.query_credit_summary(date=date(2002, 8, 31))
    shares = {detail.market_name: detail.credit for detail in summary.auction_credit_detail}
    assert shares["August2002"] == Decimal("19.50")
    assert summary.available_credit == summary.credit_limit - summary.credit_requirement


@pytest.mark.parametrize(
    ("offset", "mw", "price"),
    [(9, Decimal(1), Decimal(1)), (0, Decimal(26), Decimal(1)), (0, Decimal(1), 0.1)],
)
def test_impossible_awards_are_refused(sandbox, demo, quote, offset, mw, price):
    bid(demo, quote())
    (stored,) = demo.query_ftr_quotes(market="August2002", all=ftr.All()).ftr_quote
    with pytest.raises(gridwire.Error):
        sandbox.ftr.clear_market("August2002", awards={stored.id + offset: (mw, price)})
    assert statuses(demo)["August2002"] == "Open"


def test_deleting_takes_back_one_transaction(demo, quote, standing):
    first, _ = bid(demo, quote(price="1")), bid(demo, quote(price="2"))
    (stored,) = demo.query_by_transaction(transaction_id=[first])
    assert [q.price for q in stored.ftr_quote] == [1]
    deletion = demo.delete_by_transaction(transaction_id=[first]).transaction_id
    assert standing() == ["2"]
    assert demo.query_by_transaction(transaction_id=[deletion]) == []
    with pytest.raises(ftr.FtrError, match="does not exist"):
        demo.query_by_transaction(transaction_id=[first])


def test_what_cannot_be_deleted(sandbox, demo, login, quote, standing):
    kept = bid(demo, quote())
    closed = bid(demo, quote(), market="Year2003", round=1)
    sandbox.ftr.close_market("Year2003", round=1)
    receipts = [
        demo.submit_portfolio(name="Mine"),
        demo.submit_trading_post(ftr=[]),
        demo.submit_trading_action(action="AcceptTrade", id=["T1002"]),
        demo.delete_by_transaction(transaction_id=[bid(demo, quote())]),
    ]
    refused = {receipt.transaction_id: "cannot be deleted" for receipt in receipts}
    refused |= {closed: "Market is closed", bid(login("alder"), quote()): "does not exist"}
    for id, error in refused.items():
        with pytest.raises(ftr.FtrError, match=error):
            demo.delete_by_transaction(transaction_id=[kept, id])
    assert standing() == ["10.50"]


def test_portfolio_actions(demo):
    for action, paths, expected in [
        (None, [JCPL_DPL], [[JCPL_DPL]]),
        ("AddPath", [DPL_JCPL, JCPL_DPL], [[JCPL_DPL, DPL_JCPL]]),
        ("RemovePath", [JCPL_DPL], [[DPL_JCPL]]),
        ("Replace", [JCPL_DPL], [[JCPL_DPL]]),
        ("Remove", [ftr.Path(source="ignored", sink="ignored")], []),
    ]:
        demo.submit_portfolio(name="R&D <1>", action=action, path=paths)
        assert [p.path for p in demo.query_portfolios(all=ftr.All()).portfolio] == expected


@pytest.mark.parametrize(
    ("second", "error"),
    [
        (ftr.Portfolio(name="A"), "already exists"),
        (ftr.Portfolio(name="East", action="Replace"), "does not exist"),
        (ftr.Portfolio(name="A", action="RemovePath", path=[JCPL_DPL]), "not in portfolio"),
    ],
)
def test_a_refused_portfolio_undoes_those_before_it(demo, second, error):
    with pytest.raises(ftr.FtrError, match=error):
        demo.submit(ftr.SubmitRequest(portfolio=[ftr.Portfolio(name="A"), second]))
    assert demo.query_portfolios(all=ftr.All()).portfolio == []
