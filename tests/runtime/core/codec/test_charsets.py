"""Files as people save them give the same values, or a refusal that names the cause."""

import io
from datetime import UTC, datetime

import pytest

import gridwire
from gridwire import ftr, trolie
from support import large

ROWS = large.cleared_ftrs([large.cleared_row(5)])
SNAPSHOT = large.snapshot(1, indent=1)
XSI = 'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"'


def declared(encoding, text=ROWS):
    return f'<?xml version="1.0" encoding="{encoding}"?>\n{text}'


SAVED_XML = {
    "byte-order mark": declared("UTF-8").encode("utf-8-sig"),
    "UTF-16": declared("UTF-16").encode("utf-16"),
    "UTF-16 without a mark": declared("UTF-16").encode("utf-16-be"),
    "saved again as UTF-16": declared("UTF-8").encode("utf-16"),
    "saved again as UTF-8": declared("UTF-16").encode(),
    "ISO-8859-1": declared("ISO-8859-1").encode("latin-1"),
    "Windows-1252": declared("windows-1252").encode("cp1252"),
    "blank lines first": ("\r\n\r\n" + declared("ISO-8859-1")).encode("latin-1"),
    "a mark, then blank lines": ("\n\n" + declared("UTF-8")).encode("utf-8-sig"),
    "CRLF": ROWS.replace("><", ">\r\n<").encode(),
    "a comment in a value": ROWS.replace("-0.10", "-0.<!-- cents -->10").encode(),
    "CDATA": ROWS.replace("É5", "<![CDATA[É]]>5").encode(),
    "spaces": ROWS.replace("-0.10", "\n -0.10\t").replace("24H", " 24H ").encode(),
    "schemaLocation": ROWS.replace(" market", f' {XSI} xsi:schemaLocation="a b" market').encode(),
}


@pytest.mark.parametrize("data", SAVED_XML.values(), ids=SAVED_XML)
def test_xml_gives_the_same_values(data):
    message = ftr.decode(data)
    (row,) = message.items[0].cleared_ftr
    assert (row.owner, row.class_, str(row.cleared_price)) == ("É5", "24H", "-0.10")
    assert not gridwire.unknowns(message)
    assert list(ftr.stream(io.BytesIO(data), ftr.ClearedFtrs)) == [row]


def test_the_http_charset_outranks_the_declaration():
    data = declared("UTF-8", ROWS.replace("É", "€")).encode("cp1252")
    message = ftr.decode(data, 'text/xml; Charset="Windows-1252"')
    assert message.items[0].cleared_ftr[0].owner == "€5"


@pytest.mark.parametrize(
    ("encoding", "label"),
    [("utf-8-sig", ""), ("utf-16", ""), ("utf-16-le", ""), ("cp1252", "; charset=windows-1252")],
)
def test_json_gives_the_same_values(encoding, label):
    data = ("\r\n" + SNAPSHOT.replace("\n", "\r\n")).encode(encoding)
    (line,) = trolie.decode(data, large.SNAPSHOT + label).limits
    assert line.resource_id == 'é "0" ]},[\\'
    assert line.periods[0].period_end == datetime(2026, 11, 1, 7, tzinfo=UTC)


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("-0.10", "0,10", r"cleared_price: '0,10' is not a decimal number such as -1234\.5"),
        *(("-0.10", text, "not a decimal") for text in ("1_000", "NaN", "True", "٣", "1\xa0")),
        ("<ID>5", "<ID>５", "id: '５' is not a whole number"),
        ("É5", "&nbsp;", "Entity 'nbsp' not defined, line 1"),
        ("<Class>", "<Class xmlns:p='a}b' p:x='1'>", "not a valid URI"),
        ("<e:Envelope", '<!DOCTYPE e SYSTEM "none.dtd"><e:Envelope', "DOCTYPE"),
    ],
)
def test_an_xml_refusal_names_the_cause(old, new, cause):
    data = large.cleared_ftrs([large.cleared_row(5)] * 2).replace(old, new).encode()
    with pytest.raises(gridwire.InvalidMessage, match=cause):
        ftr.decode(data)
    with pytest.raises(gridwire.InvalidMessage, match=cause):
        list(ftr.stream(io.BytesIO(data), ftr.ClearedFtrs))


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("1.5", "1.5 // MVA", r"JSON has no comments \(line \d+"),
        ("1.5", "NaN", "NaN is not a number"),
        ("1.5", "true", "mva: expected a number"),
        ("1.5", '"1,5"', "mva: expected a number, got the text '1,5'"),
        ("2026-11-01T00:00:00-05:00", "03/04/2026", "last_updated: '03/04/2026' is not a date and"),
        ("1.5", '1.5, "mva": 2', "'mva' twice"),
        ("1.5", '1.5, "m\\u0076a" : 2', "'mva' twice"),
        ("1.5", '1.5, "a": 1, "a": "\\u003a"', "'a' twice"),
    ],
)
def test_a_json_refusal_names_the_cause(old, new, cause):
    with pytest.raises(gridwire.InvalidMessage, match=cause):
        trolie.decode(SNAPSHOT.replace(old, new), large.SNAPSHOT)


@pytest.mark.parametrize("text", ["2026-11-01 00:00:00-05:00", "2026-11-01T00:00:00-0500"])
def test_a_loose_time_is_read_and_written_in_the_standard_way(text):
    data = SNAPSHOT.replace("2026-11-01T00:00:00-05:00", text)
    snapshot = trolie.decode(data, large.SNAPSHOT)
    assert snapshot.snapshot_header.source.last_updated == datetime(2026, 11, 1, 5, tzinfo=UTC)
    assert b'"2026-11-01T00:00:00-05:00"' in trolie.encode(snapshot, strict=False)
    with pytest.raises(gridwire.InvalidMessage, match="last_updated: .* has (a space|no colon)"):
        trolie.decode(data, large.SNAPSHOT, strict=True)


@pytest.mark.parametrize("strict", [True, False])
def test_a_repeated_member_is_refused_in_a_large_message_too(strict):
    data = large.snapshot(4000).replace(": 1.5", ': 1.5, "mva": 2').encode()
    assert len(data) > 2**20
    with pytest.raises(gridwire.InvalidMessage, match="'mva' twice"):
        trolie.decode(data, large.SNAPSHOT, strict=strict)
    with pytest.raises(gridwire.InvalidMessage, match="'mva' twice"):
        list(trolie.stream(io.BytesIO(data), large.SNAPSHOT))


def test_bytes_in_an_unnamed_code_page_are_not_guessed():
    with pytest.raises(gridwire.InvalidMessage, match="encoding, line 1"):
        ftr.decode(ROWS.encode("cp1252"))
    with pytest.raises(gridwire.InvalidMessage, match="not valid UTF-8"):
        trolie.decode(SNAPSHOT.encode("cp1252"), large.SNAPSHOT)


def test_an_enum_value_in_another_case_is_not_taken_for_the_listed_one():
    text = ROWS.replace("Buy", "BUY")
    assert not ftr.decode(text).items[0].cleared_ftr[0].trade.is_listed
    with pytest.raises(gridwire.InvalidMessage, match="trade: 'BUY' is not one of Buy, Sell"):
        ftr.decode(text, strict=True)


def test_a_file_that_is_missing_is_a_usage_error(tmp_path):
    with pytest.raises(gridwire.UsageError, match="No such file"):
        list(ftr.stream(tmp_path / "é none.xml", ftr.ClearedFtrs))


@pytest.mark.parametrize(
    ("call", "kind", "message"),
    [
        (ftr.decode, ftr.QueryResponse, ROWS),
        (ftr.stream, ftr.ClearedFtrs, ROWS),
        (trolie.decode, trolie.ForecastLimitsSnapshot, SNAPSHOT),
        (trolie.stream, trolie.ForecastLimitsSnapshot, SNAPSHOT),
    ],
    ids=["xml", "xml stream", "json", "json stream"],
)
def test_swapped_arguments_do_not_put_the_message_into_the_error(call, kind, message):
    for saved in (message, message.encode(), bytearray(message.encode())):
        with pytest.raises(gridwire.UsageError) as raised:
            call(kind, saved)
        assert message[:20] not in str(raised.value)
        assert len(str(raised.value)) < 200
