"""Messages in the shapes that public clients of FTR and of RTE's APIs send and expect.

All are model-written, with invented values.
"""

from datetime import date, timedelta
from decimal import Decimal

import pytest

import gridwire
from gridwire import bob, ftr
from support import SHARED, needs_shared, oracles

NS = "http://eftr.pjm.com/ftr/xml"
SOAP = "http://schemas.xmlsoap.org/soap/envelope/"
QUOTE = """<Path sink="FIR" source="ELM"/><Class>OnPeak</Class><Period>All</Period>
<Hedge>Obligation</Hedge><MW>{}</MW><Price>{}</Price>"""


def reply(root, content):
    return ftr.decode(
        f'<e:Envelope xmlns:e="{SOAP}"><e:Header/><e:Body><{root} xmlns="{NS}">{content}</{root}>'
        "</e:Body></e:Envelope>",
        strict=True,
    )


def test_quotes_without_header_or_prefixes_and_with_a_round_on_a_monthly_market():
    quotes = "".join(
        f'<FTRQuote trade="Buy">{QUOTE.format(*q)}</FTRQuote>'
        for q in (("9", "-3.5"), ("0.3", "7.25"))
    )
    request = ftr.decode(
        f'<Envelope xmlns="{SOAP}"><Body><SubmitRequest xmlns="{NS}"><FTRQuotes round="1" '
        f'market="JUL 2030 Auction">{quotes}</FTRQuotes></SubmitRequest></Body></Envelope>',
        strict=True,
    )
    found = [(str(quote.mw), str(quote.price)) for quote in request.ftr_quotes[0].ftr_quote]
    assert found == [("9", "-3.5"), ("0.3", "7.25")]


def test_a_quote_whose_members_lack_the_namespace_is_read_whole_or_not_at_all():
    text = (
        f'<m:SubmitRequest xmlns:m="{NS}"><m:FTRQuotes market="JUL 2030 Auction">'
        f'<m:FTRQuote trade="Buy">{QUOTE.format(9, "-3.5")}</m:FTRQuote></m:FTRQuotes></m:SubmitRequest>'
    )
    (quote,) = ftr.decode(text).ftr_quotes[0].ftr_quote
    assert (quote.path.source, quote.mw, quote.price) == ("ELM", 9, Decimal("-3.5"))
    with pytest.raises(
        gridwire.InvalidMessage, match=rf"ftr_quote\[0\].path: <Path> lacks the namespace {NS}"
    ):
        ftr.decode(text, strict=True)


def test_a_transaction_id_is_a_string():
    success = reply(
        "SubmitResponse", "<Success><TransactionID>0412</TransactionID></Success>"
    ).success
    assert success.transaction_id == "0412"


def test_an_error_may_have_two_texts_and_no_code_or_line():
    errors = "<Error><Code>E1</Code><Text>a</Text><Line>5</Line></Error><Error><Text>b</Text><Text>c</Text></Error>"
    found = [
        (error.code, error.text, error.line) for error in reply("SubmitResponse", errors).error
    ]
    assert found == [("E1", ["a"], "5"), (None, ["b", "c"], None)]


def test_markets_that_differ_only_by_period_and_span_a_clock_change():
    market = """<Market><MarketName>M</MarketName><MarketType>FTR</MarketType>
    <MarketMode>Auction</MarketMode><MarketRound>1</MarketRound>
    <MarketRightType>FTR</MarketRightType><MarketPeriod>{}</MarketPeriod>
    <MarketInterval start="2030-03-01T00:00:00.000-05:00" end="2030-03-31T23:59:59.000-04:00"/>
    <BiddingInterval start="2030-02-11T00:00:00.000-05:00" end="2030-02-13T17:00:00.000-05:00"/>
    <MarketStatus>Cleared</MarketStatus></Market>"""
    (info,) = reply(
        "QueryResponse", f"<MarketInfo>{market.format('MAR')}{market.format('APR')}</MarketInfo>"
    ).items
    interval = info.market[0].market_interval
    assert [row.market_period for row in info.market] == ["MAR", "APR"]
    assert [t.utcoffset() / timedelta(hours=1) for t in (interval.start, interval.end)] == [-5, -4]


def test_positions_have_a_date_and_may_lack_a_round():
    position = """<Position><ID>1</ID><MarketName>M</MarketName>{}<Path source="ELM" sink="FIR"/>
    <Trade>Buy</Trade><Class>24H</Class><Period>All</Period><Hedge>Option</Hedge><MW>1.5</MW>
    <Price>8</Price></Position>"""
    rows = position.format("<MarketRound>1</MarketRound>") + position.format("")
    (positions,) = reply("QueryResponse", f'<Positions date="2030-03-14">{rows}</Positions>').items
    assert (positions.date, [p.market_round for p in positions.position]) == (
        date(2030, 3, 14),
        [1, None],
    )


def test_a_bob_error_has_its_code_and_transaction_id_and_may_have_an_empty_uri(server):
    body = """{"error": "BALANCING_COMMON_F04", "error_description": "Backwards.", "error_uri": "",
    "error_details": {"transaction_id": "Id-77"}}"""
    server.reply(body, "application/json", 400)
    assert bob.decode(body, bob.ErrorReport, strict=True).error_uri == ""
    with bob.Client(server.url) as client, pytest.raises(bob.BobError) as raised:
        client.get_activated_offer(eic_code="17X123456789", technical_id=1)
    assert (raised.value.codes, raised.value.transaction_id) == (("BALANCING_COMMON_F04",), "Id-77")


@needs_shared
def test_the_reference_messages_round_trip():
    files = sorted((SHARED / "cases/messages").glob("*.xml"))
    assert len(files) == 6
    for file in files:
        is_mixed, data = "mixed-ns" in file.name, file.read_bytes()
        written = ftr.encode(ftr.decode(data, strict=not is_mixed), envelope=True)
        oracles.assert_valid_xml("ftr", written)
        options = {"namespaces": not is_mixed}
        assert oracles.canonical_xml(written, **options) == oracles.canonical_xml(data, **options)
    error = (SHARED / "cases/messages/bob-error-400.json").read_bytes()
    written = bob.encode(bob.decode(error, bob.ErrorReport, strict=True))
    assert oracles.canonical_json(written) == oracles.canonical_json(error)
