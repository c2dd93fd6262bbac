from datetime import UTC, date, datetime
from decimal import Decimal

import pandas
import polars
import pytest

import gridwire
from gridwire import ftr
from support import SPECS
from support.examples import examples_of
from support.oracles import assert_valid_xml, canonical_xml

EXAMPLES = SPECS / "ftr/examples"


def example_rows(name):
    return ftr.rows(ftr.read_file(EXAMPLES / f"{name}.reply.xml", ftr.QueryResponse))


def test_a_row_has_the_answers_fields_and_its_entrys():
    assert example_rows("query-node-prices-download")[0] == {
        "market": "August2003",
        "round": None,
        "node": "xxx",
        "class": "24H",
        "period": None,
        "price": Decimal("8.50"),
    }


def test_a_markets_credit_does_not_hide_the_total():
    (row,) = example_rows("query-credit-summary")
    assert (row["credit"], row["auction_credit_detail_credit"]) == (0, Decimal("2777.88"))


def test_nested_and_empty_lists():
    full = ftr.Portfolio(name="A", path=[ftr.Path(source="JCPL", sink="DPL")])
    assert ftr.rows(ftr.Portfolios(portfolio=[full, ftr.Portfolio(name="B")])) == [
        {"name": "A", "action": None, "path_source": "JCPL", "path_sink": "DPL"},
        {"name": "B", "action": None, "path_source": None, "path_sink": None},
    ]
    assert ftr.rows(ftr.OptionPrices(market="October2002")) == []


@pytest.mark.parametrize(
    "example",
    [e for e in examples_of("ftr") if e.role == "reply" and e.operation.startswith("Query")],
    ids=str,
)
def test_every_answer_makes_a_flat_frame(example):
    rows = ftr.rows(ftr.decode(example.data))
    assert rows
    assert not any(isinstance(value, list | dict) for row in rows for value in row.values())
    assert polars.DataFrame(rows).to_dicts() == rows
    assert pandas.DataFrame(rows).shape == (len(rows), len(rows[0]))


def test_frames_keep_exact_values_past_100_rows(demo, quote):
    prices = ["7"] * 120 + ["99999999.99", "-0.01"]
    demo.submit_ftr_quotes(market="August2002", ftr_quote=[quote(price=p) for p in prices])
    rows = ftr.rows(demo.query_ftr_quotes(market="August2002", all=ftr.All()))
    for library in (pandas, polars):
        assert list(library.DataFrame(rows)["price"]) == list(map(Decimal, prices))


def test_times_of_both_offsets_share_a_column(demo):
    rows = ftr.rows(demo.query_market_period(market="March2031"))
    starts = polars.DataFrame(rows)["market_interval_start"]
    assert (starts[0], starts[-1]) == (
        datetime(2031, 3, 1, 5, tzinfo=UTC),
        datetime(2031, 4, 1, 4, tzinfo=UTC),
    )


@pytest.mark.parametrize(
    "result",
    [
        date.min,
        "text",
        [ftr.Messages(), ftr.Portfolios()],
        ftr.QueryResponse(error=[ftr.ErrorReport(text=["No such market"])]),
    ],
)
def test_what_is_no_table_is_refused(result):
    with pytest.raises(gridwire.UsageError):
        ftr.rows(result)


def test_an_upload_file_is_the_body_of_a_request(tmp_path, post, standing):
    original, file = EXAMPLES / "submit-ftr-quotes-two.request.xml", tmp_path / "bids.xml"
    ftr.write_file(file, ftr.read_file(original))
    data = file.read_bytes()
    assert data.startswith(b'<?xml version="1.0"?>\n<env:Envelope')
    assert canonical_xml(data) == canonical_xml(original.read_bytes())
    post("submit", data)
    assert standing() == ["999.99", "18.25"]


def test_a_download_is_saved_as_it_came(tmp_path, demo):
    file = tmp_path / "nodes.xml"
    reply = demo.query(ftr.QueryRequest(items=[ftr.QueryFtrNodes(market="July2002")]))
    ftr.write_file(file, reply)
    assert_valid_xml("ftr", file.read_bytes())
    reply.items[0].node.append("A name beyond the schema's thirty characters, é")
    ftr.write_file(file, reply)
    assert ftr.read_file(file) == reply


def test_an_invalid_request_leaves_the_file_alone(tmp_path, quote):
    file = tmp_path / "bids.xml"
    file.write_text("before")
    quotes = ftr.FtrQuotes(market="August2002", ftr_quote=[quote(sink="JCPL")])
    with pytest.raises(gridwire.InvalidMessage, match="must differ"):
        ftr.write_file(file, ftr.SubmitRequest(ftr_quotes=[quotes]))
    assert file.read_text() == "before"


def test_a_missing_file_or_another_message_is_an_error(tmp_path):
    with pytest.raises(gridwire.UsageError, match="cannot read"):
        ftr.read_file(tmp_path / "none.xml")
    with pytest.raises(gridwire.InvalidMessage, match="expected SubmitRequest"):
        ftr.read_file(EXAMPLES / "query-messages.request.xml", ftr.SubmitRequest)
