"""The forms of reply that the guide's tables allow, beyond those of its examples."""

import pickle
from decimal import Decimal

import pytest

import gridwire
from gridwire import ftr
from support.oracles import assert_valid_xml

PATH = '<Path source="A" sink="B"/><Period>JUN</Period>'
INTERVAL = '<MarketInterval start="2025-06-01T00:00:00-04:00" end="2025-06-30T23:59:59-04:00"/>'


@pytest.fixture
def answering(server, envelope):
    with ftr.Client(server.url) as pjm:

        def client(answers, is_valid=True):
            body = envelope("QueryResponse", answers)
            if is_valid:
                assert_valid_xml("ftr", body)
            server.reply(body, "text/xml")
            return pjm

        yield client


def periods(names, attributes=""):
    return "".join(
        f"<MarketPeriod {attributes}><PeriodType>{name}</PeriodType>{INTERVAL}</MarketPeriod>"
        for name in names
    )


@pytest.mark.parametrize("names", [[], ["JUN"], ["JUN", "JUL"]], ids=str)
@pytest.mark.parametrize("is_nested", [False, True])
def test_periods_come_flat_in_either_form(answering, names, is_nested):
    heading = 'market="M" round="2"'
    nested = f"<MarketPeriod {heading}>{periods(names)}</MarketPeriod>"
    pjm = answering(nested if is_nested else periods(names, heading))
    found = pjm.query_market_period(market="M")
    assert [(p.market, p.round, p.period_type) for p in found] == [("M", 2, n) for n in names]
    assert [row["period_type"] for row in ftr.rows(found)] == names
    assert pjm.query(ftr.QueryRequest(items=[ftr.QueryMarketPeriod(market="M")])).items == found


@pytest.mark.parametrize("content", [INTERVAL, "<Term>JUN</Term>"])
def test_a_period_without_its_name_is_no_empty_container(answering, content):
    with pytest.raises(gridwire.UnreadableReply):
        answering(f"<MarketPeriod>{content}</MarketPeriod>", False).query_market_period(market="M")


def test_nodes_for_several_periods_keep_their_periods(answering):
    pjm = answering(
        '<FTRNodes market="M" period="JUN"><Node>A</Node></FTRNodes>'
        '<FTRNodes market="M" period="JUL"><Node>A</Node><Node>B</Node></FTRNodes>'
    )
    nodes = pjm.query_ftr_nodes(market="M")
    assert (nodes.period, nodes.node) == (None, ["A", "B"])
    rows = [(row["period"], row["node"]) for row in ftr.rows(nodes)]
    assert rows == [("JUN", "A"), ("JUL", "A"), ("JUL", "B")]
    batch = pjm.query(ftr.QueryRequest(items=[ftr.QueryFtrNodes(market="M")]))
    assert [answer.period for answer in batch.items] == ["JUN", "JUL"]


@pytest.mark.parametrize("unknown", ["", "<Note>new</Note>"])
def test_joined_nodes_warn_only_of_what_is_unknown(answering, caplog, unknown):
    parts = (f'<FTRNodes market="M" period="{p}"><Node>A</Node>{unknown}</FTRNodes>' for p in "XY")
    nodes = answering("".join(parts), not unknown).query_ftr_nodes(market="M")
    assert ["'Note'" in text for text in caplog.messages] == [True] * bool(unknown)
    assert [row["period"] for row in ftr.rows(nodes)] == ["X", "Y"]


def test_an_unknown_element_beside_the_answers_is_seen_and_costs_no_period(answering, caplog):
    parts = (f'<FTRNodes market="M" period="{p}"><Node>A</Node></FTRNodes>' for p in "XY")
    nodes = answering("".join(parts) + "<Note>new</Note>", False).query_ftr_nodes(market="M")
    assert ["'Note'" in text for text in caplog.messages] == [True]
    assert [row["period"] for row in ftr.rows(pickle.loads(pickle.dumps(nodes)))] == ["X", "Y"]


def test_a_receipt_beside_an_error_is_no_refusal(server, connect):
    both = "<Success><TransactionID>T1</TransactionID></Success><Error><Text>Late</Text></Error>"
    server.reply(f'<SubmitResponse xmlns="http://eftr.pjm.com/ftr/xml">{both}</SubmitResponse>')
    with pytest.raises(gridwire.OutcomeUnknown, match="Late") as raised:
        connect(ftr, server.url).submit_portfolio(name="P", path=[ftr.Path(source="A", sink="B")])
    assert raised.value.partial.transaction_id == "T1"


def prices(*values, round=1):
    rows = "".join(f"<OptionPrice>{PATH}<Price24H>{v}</Price24H></OptionPrice>" for v in values)
    return f'<OptionPrices market="M" round="{round}">{rows}</OptionPrices>'


def test_an_answer_in_several_containers_is_joined(answering):
    found = answering(prices(1, 2) + prices(3)).query_option_prices(market="M")
    assert [price.price_24h for price in found.option_price] == [1, 2, 3]


def test_so_is_what_can_be_read_of_one(answering):
    with pytest.raises(gridwire.UnreadableReply) as raised:
        answering(prices(1, "much") + prices(3), False).query_option_prices(market="M")
    assert [price.price_24h for price in raised.value.partial.option_price] == [1, 3]


def test_two_rounds_are_never_mixed(answering):
    with pytest.raises(gridwire.UnreadableReply, match="2 answers that differ in round"):
        answering(prices(1) + prices(2, round=2)).query_option_prices(market="M")


def test_a_class_may_come_or_go(answering):
    row = f"{PATH}<PriceOnPeak>1</PriceOnPeak><PriceWkndOnPeak>2.50</PriceWkndOnPeak>"
    answer = f'<OptionPrices market="M"><OptionPrice>{row}</OptionPrice></OptionPrices>'
    (price,) = answering(answer, False).query_option_prices(market="M").option_price
    assert (price.price_on_peak, price.price_off_peak) == (Decimal(1), None)
    assert "2.50" in price.extra[0].xml
