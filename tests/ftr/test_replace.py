import pickle
import subprocess
import sys

import pytest

import gridwire
from gridwire import ftr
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


def test_the_example_bids_and_replaces(sandbox, standing):
    script = ROOT / "examples/ftr_bid_and_replace.py"
    output = subprocess.check_output([sys.executable, script, sandbox.ftr.url], text=True)
    assert "WESTERN HUB to PECO: 25.0 MW at 122.25" in output
    assert standing() == ["122.25", "97.75"]
