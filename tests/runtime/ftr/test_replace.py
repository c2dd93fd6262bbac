import pickle
import runpy
import subprocess
import sys

import pytest
from lxml import etree

import gridwire
from gridwire import ftr
from gridwire.core.http.flow import Ready, Stepper
from gridwire.sandbox import Failure
from support import ROOT


@pytest.fixture
def old(pjm, quote):
    return pjm.submit_ftr_quotes(market="August2002", ftr_quote=[quote(price="1")]).transaction_id


@pytest.fixture
def replace(pjm, old):
    return lambda *quotes: pjm.replace_transaction(
        transaction_id=old, ftr_quotes=ftr.FtrQuotes(market="August2002", ftr_quote=list(quotes))
    )


def holding(element):
    return lambda request: f"<{element}".encode() in request.body


def test_queried_quotes_are_edited_and_replace_the_old(sandbox, pjm, old, standing):
    groups = pjm.query_by_transaction(transaction_id=[old])
    groups[0].ftr_quote[0].price += 1
    receipt = pjm.replace_transaction(transaction_id=old, ftr_quotes=groups)
    assert b"<ID>" not in sandbox.requests[-1].body
    assert groups[0].ftr_quote[0].id is not None
    assert standing() == ["2"]
    pjm.delete_by_transaction(transaction_id=[receipt.transaction_id])
    assert standing() == []


def test_invalid_quotes_delete_nothing(sandbox, replace, quote):
    for quotes in ([quote(sink="JCPL")], [quote(mw="0.25")], ["no quote"], []):
        with pytest.raises(gridwire.InvalidMessage):
            replace(*quotes)
    assert len(sandbox.requests) == 1


def test_only_quotes_are_replaced(pjm, quote, standing):
    id = pjm.submit_portfolio(name="A").transaction_id
    quotes = ftr.FtrQuotes(market="August2002", ftr_quote=[quote()])
    with pytest.raises(gridwire.UsageError, match="not one of quotes"):
        pjm.replace_transaction(transaction_id=id, ftr_quotes=quotes)
    assert standing() == []


def test_a_refused_deletion_leaves_the_old_quotes(sandbox, replace, quote, standing):
    sandbox.ftr.close_market("August2002")
    with pytest.raises(ftr.FtrError, match="Market is closed"):
        replace(quote())
    assert standing() == ["1"]


def test_a_refused_resubmit_carries_the_deleted_quotes(pjm, replace, quote, standing):
    with pytest.raises(ftr.ReplaceFailed) as raised:
        replace(quote(sink="ATLANTIS"))
    error = pickle.loads(pickle.dumps(raised.value))
    assert isinstance(error.cause, ftr.FtrError)
    assert (error.texts, standing()) == (("Node does not exist: ATLANTIS",), [])
    pjm.submit(ftr.SubmitRequest(ftr_quotes=error.deleted))
    assert standing() == ["1"]


def test_so_does_one_that_was_rate_limited(sandbox, replace, quote):
    sandbox.fail_next(Failure.status(429, retry_after=1), when=holding("FTRQuotes"))
    with pytest.raises(ftr.ReplaceFailed) as raised:
        replace(quote())
    assert (raised.value.status, raised.value.deleted[0].ftr_quote[0].price) == (429, 1)


@pytest.mark.parametrize(
    ("element", "operation", "after_work", "left"),
    [
        ("DeleteByTransaction", "DeleteByTransaction", False, ["1"]),
        ("DeleteByTransaction", "DeleteByTransaction", True, []),
        ("FTRQuotes", "SubmitFTRQuotes", False, []),
        ("FTRQuotes", "SubmitFTRQuotes", True, ["2"]),
    ],
)
def test_a_lost_reply_stops_the_replacement(
    sandbox, replace, quote, standing, element, operation, after_work, left
):
    sandbox.fail_next(Failure.drop(after_work=after_work), when=holding(element))
    with pytest.raises(gridwire.OutcomeUnknown, match="query_ftr_quotes") as raised:
        replace(quote(price="2"))
    # Those who catch ReplaceFailed submit the old quotes again, which here could double them.
    assert not isinstance(raised.value, ftr.ReplaceFailed)
    assert (raised.value.operation, raised.value.deleted[0].ftr_quote[0].price) == (operation, 1)
    assert standing() == left


def test_a_signal_between_two_steps_carries_the_deleted_quotes(
    replace, quote, standing, monkeypatch
):
    steps_of = Stepper.__iter__

    def until_the_submit(stepper):
        for step in steps_of(stepper):
            if isinstance(step, Ready) and holding("FTRQuotes")(step.request):
                raise SystemExit
            yield step

    monkeypatch.setattr(Stepper, "__iter__", until_the_submit)
    with pytest.raises(SystemExit) as raised:
        replace(quote(price="2"))
    assert list(raised.value.steps.values()) == ["went through", "not sent"]
    assert (raised.value.deleted[0].ftr_quote[0].price, standing()) == (1, [])


STORED = (
    '<FTRQuotes market="Year2003" round="1"><FTRQuote trade="{trade}"><ID>1</ID>'
    '<Path source="A" sink="B"/><Class>24H</Class><MW>{mw}</MW><Price>0.00</Price>{more}'
    "</FTRQuote></FTRQuotes>"
)


@pytest.fixture
def replace_at_stub(server, envelope, quote):
    """The stub shows the old quote as section 5.1.3 does, deletes it, and refuses the new one."""

    def run(trade="Buy", mw="5.0", more=""):
        success = envelope("SubmitResponse", "<Success><TransactionID>T</TransactionID></Success>")
        stored = envelope("QueryResponse", STORED.format(trade=trade, mw=mw, more=more))
        refusal = envelope("SubmitResponse", "<Error><Text>credit</Text></Error>")
        for reply in (stored, success, refusal, success):
            server.reply(reply, "text/xml")
        new = ftr.FtrQuotes(market="Year2003", round=1, ftr_quote=[quote()])
        with ftr.Client(server.url) as pjm:
            try:
                pjm.replace_transaction(transaction_id="OLD", ftr_quotes=new)
            except ftr.ReplaceFailed as error:
                pjm.submit(ftr.SubmitRequest(ftr_quotes=error.deleted))

    return run


@pytest.mark.parametrize(
    ("trade", "price"), [("Buy", ["Price"]), ("SelfScheduled", [])], ids=["bid", "self-schedule"]
)
def test_deleted_quotes_go_back_as_a_submit_takes_them(server, replace_at_stub, trade, price):
    replace_at_stub(trade)
    (restored,) = etree.fromstring(server.seen[3].body).iter("{*}FTRQuote")
    assert [etree.QName(child).localname for child in restored] == ["Path", "Class", "MW", *price]


@pytest.mark.parametrize("odd", [{"mw": "5.25"}, {"more": "<Status>Valid</Status>"}], ids=str)
def test_quotes_that_could_not_go_back_are_not_deleted(server, replace_at_stub, odd):
    with pytest.raises(gridwire.InvalidMessage, match=r"nothing was changed\nftr_quotes\[0\]"):
        replace_at_stub(**odd)
    assert len(server.seen) == 1


def test_the_example_bids_in_no_allocation_or_study(server, envelope):
    def market(name, kind, mode, day):
        times = f'start="2026-01-01T00:00:00-05:00" end="2026-03-{day}T00:00:00-05:00"'
        return (
            f"<Market><MarketName>{name}</MarketName><MarketType>{kind}</MarketType>"
            f"<MarketMode>{mode}</MarketMode><MarketRightType>FTR</MarketRightType>"
            f"<MarketPeriod>All</MarketPeriod><MarketInterval {times}/><BiddingInterval {times}/>"
            "<MarketStatus>Open</MarketStatus></Market>"
        )

    others = market("A", "ARR", "Auction", 10) + market("S", "FTR", "Study", 11)
    markets = f"<MarketInfo>{others}{market('Wanted', 'FTR', 'Auction', 12)}</MarketInfo>"
    server.reply(envelope("QueryResponse", markets), "text/xml")
    example = runpy.run_path(ROOT / "examples/ftr_bid_and_replace.py")
    with ftr.Client(server.url) as pjm:
        assert example["next_auction"](pjm).market_name == "Wanted"


def test_the_example_bids_and_replaces(sandbox, standing):
    script = ROOT / "examples/ftr_bid_and_replace.py"
    output = subprocess.check_output([sys.executable, script, sandbox.ftr.url], text=True)
    assert "WESTERN HUB to PECO: 25.0 MW at 122.25" in output
    assert standing() == ["122.25", "97.75"]
