"""The command against the sandbox, for each operator."""

import json
from datetime import UTC, datetime, timedelta
from decimal import Decimal
from pathlib import Path
from zoneinfo import ZoneInfo

import openpyxl
import pytest
from lxml import etree

import gridwire
from gridwire import ftr
from gridwire.sandbox import Failure

MARKET = ("--market", "August2002")
BIDS = "trade,source,sink,class,mw,price\nBuy,WESTERN HUB,PECO,OnPeak,2.5,120.00\n"
UPLOAD = (
    '<FTRQuotes xmlns="http://eftr.pjm.com/ftr/xml" market="August2002"><FTRQuote trade="Buy">'
    '<Path source="WESTERN HUB" sink="PECO"/><Class>OnPeak</Class><MW>2.5</MW>'
    "<Price>120.00</Price></FTRQuote></FTRQuotes>"
)
EIC = ("--eic-code", "17X123456789")


def submits(sandbox):
    return [request for request in sandbox.requests if request.path.endswith("/submit")]


def texts(request, name):
    return [node.text for node in etree.fromstring(request.body).iter(f"{{*}}{name}")]


def test_a_workbook_with_two_readings_is_not_sent(call, sandbox):
    book = openpyxl.Workbook()
    for line in ["Market,July2002", *BIDS.splitlines(), "Buy,AEP,BGE,24H,99,9"]:
        book.active.append(line.split(","))
    book.active.row_dimensions[4].hidden = True
    book.save("bids.xlsx")
    words = ("ftr", "submit-ftr-quotes", *MARKET, "--ftr-quote", "bids.xlsx", "--yes")
    refused = call(*words)
    assert (refused.code, submits(sandbox)) == (2, [])
    assert "set --hidden-rows to 'skip' or 'read'" in refused.err
    assert (
        "'July2002', but it is 'August2002'; correct one, or name market in --ignore" in refused.err
    )
    assert call(*words, "--hidden-rows", "skip", "--ignore", "market").code == 0
    assert texts(*submits(sandbox), "MW") == ["2.5"]


def test_a_workbook_of_bids_goes_in_and_comes_back(call, sandbox):
    book = openpyxl.Workbook()
    book.active.append(["Notes"])
    sheet = book.create_sheet("August")
    sheet.append(["Our bids"])
    sheet.append(["Trade", "Source", "Sink", "Class", "MW", "Price"])
    sheet.append(["buy", "WESTERN HUB", "PECO", "onpeak", 2.5, 1200.1])
    sheet.append(["Buy", "AEP", "BGE", "24H", 10, -3.25])
    book.save("bids.xlsx")
    words = ("--ftr-quote", "bids.xlsx", "--sheet", "August", "--yes")
    sent = call("ftr", "submit-ftr-quotes", *MARKET, *words)
    assert (sent.code, list(sent.rows[0])) == (0, ["transaction_id"])
    assert texts(*submits(sandbox), "Price") == ["1200.1", "-3.25"]
    assert "Reading bids.xlsx, sheet 'August'" in sent.err

    for name in ("mine.xlsx", "mine.csv"):
        assert call("ftr", "query-ftr-quotes", *MARKET, "--all", "-o", name).code == 0
        quotes = gridwire.read_table(name, ftr.FtrQuote)
        assert [(quote.path.sink, quote.price) for quote in quotes[-2:]] == [
            ("PECO", Decimal("1200.1")),
            ("BGE", Decimal("-3.25")),
        ]


@pytest.mark.parametrize(
    ("name", "text", "words"),
    [
        ("bids.csv", BIDS, MARKET),
        ("bids.csv", "market," + BIDS.replace("\nBuy", "\nAugust2002,Buy"), ()),
        ("part.xml", UPLOAD, ()),
        (
            "all.xml",
            f'<SubmitRequest xmlns="http://eftr.pjm.com/ftr/xml">{UPLOAD}</SubmitRequest>',
            MARKET,
        ),
        (
            "bids.json",
            '[{"trade": "Buy", "Path": {"source": "WESTERN HUB", "sink": "PECO"},'
            ' "class": "OnPeak", "MW": 2.5, "price": 120.00}]',
            MARKET,
        ),
    ],
)
def test_each_kind_of_file_sends_the_same(call, sandbox, write, name, text, words):
    run = call("ftr", "submit-ftr-quotes", *words, "--ftr-quote", write(name, text), "-y")
    assert run.code == 0, run.err
    assert UPLOAD.partition('xml" ')[2].encode() in submits(sandbox)[0].body


@pytest.mark.parametrize(
    ("name", "text", "complaint"),
    [
        ("a.csv", BIDS.replace("2.5", "0.25"), "a.csv, row 2, column mw: 0.25 has 2 decimals"),
        ("a.csv", BIDS.partition("Buy")[0], "a.csv: has headings, but no rows"),
        (
            "a.xml",
            UPLOAD.replace("August", "July"),
            "--market: is July2002 in the file, and August2002",
        ),
        ("a.xml", UPLOAD.replace("Price>", "Prise>"), "Prise"),
        ("a.json", '[{"prise": 1}]', "prise: is not a member of FtrQuote; did you mean price?"),
        ("a.json", "[{", "a.json: "),
    ],
)
def test_a_bad_file_sends_nothing(call, sandbox, write, name, text, complaint):
    run = call("ftr", "submit-ftr-quotes", *MARKET, "--ftr-quote", write(name, text), "--yes")
    assert (run.code, run.out, sandbox.requests) == (2, "", [])
    assert complaint in run.err


def test_without_a_terminal_a_submit_is_shown_and_needs_yes(call, sandbox, write):
    words = ("--ftr-quote", write("bids.csv", BIDS))
    run = call("ftr", "submit-ftr-quotes", *MARKET, *words, stdin=b"y\n")
    assert (run.code, sandbox.requests) == (2, [])
    for shown in (f"POST {sandbox.ftr.url}/submit as demo", "WESTERN HUB", "120.00", "--yes"):
        assert shown in run.err


def test_a_dry_run_prints_what_a_submit_sends(call, sandbox, write):
    words = ("submit-ftr-quotes", *MARKET, "--ftr-quote", write("bids.csv", BIDS))
    head, _, body = call("ftr", *words, "--dry-run", password="").out.partition("\n\n")
    assert (head.splitlines()[0], sandbox.requests) == (f"POST {sandbox.ftr.url}/submit", [])
    call("ftr", *words, "--yes")
    assert body.encode() == submits(sandbox)[0].body + b"\n"


def test_a_replacement_that_fails_halfway_prints_the_deleted_quotes(call, sandbox, write):
    words = ("--ftr-quote", write("old.csv", BIDS), "--yes")
    (receipt,) = call("ftr", "submit-ftr-quotes", *MARKET, *words).rows
    new = write(
        "new.csv", "market," + BIDS.replace("\nBuy", "\nAugust2002,Buy").replace("120", "99")
    )
    sandbox.fail_next(Failure.status(400), when=lambda request: b"99.00" in request.body)
    words = ("--transaction-id", receipt["transaction_id"], "--ftr-quotes", new, "--yes")
    run = call("ftr", "replace-transaction", *words)
    assert (run.code, [row["price"] for row in run.rows]) == (4, ["120.00"])


def test_a_dry_run_of_a_replacement_prints_the_deletion_and_the_new_quotes(call, sandbox, write):
    words = ("--ftr-quote", write("old.csv", BIDS), "--yes")
    (receipt,) = call("ftr", "submit-ftr-quotes", *MARKET, *words).rows
    new = write("new.csv", "market,id," + BIDS.replace("\nBuy", "\nAugust2002,77,Buy"))
    words = ("--transaction-id", receipt["transaction_id"], "--ftr-quotes", new)
    shown = call("ftr", "replace-transaction", *words, "--dry-run").out
    assert len(sandbox.requests) == 1
    assert call("ftr", "replace-transaction", *words, "--yes").code == 0
    bodies = [line.encode() for line in shown.splitlines() if "Envelope" in line]
    assert bodies == [request.body.splitlines()[-1] for request in submits(sandbox)[1:]]


@pytest.mark.parametrize(
    ("market", "complaint"),
    [
        (datetime(2002, 8, 1), "Excel has turned this text into 2002-08-01"),
        ("=Z1", "is a formula without a value"),
        ("#N/A", "holds the error"),
    ],
)
def test_a_market_that_excel_has_altered_is_not_sent(call, sandbox, market, complaint):
    book = openpyxl.Workbook()
    for first, line in zip(["market", market], BIDS.splitlines(), strict=True):
        book.active.append([first, *line.split(",")])
    book.save("bids.xlsx")
    run = call("ftr", "submit-ftr-quotes", "--ftr-quote", "bids.xlsx", "--yes")
    assert (run.code, sandbox.requests) == (2, [])
    assert f"row 2, column market: {complaint}" in run.err


@pytest.mark.parametrize(
    "words",
    [
        ("ftr", "replace-transaction"),
        ("ftr", "delete-by-transaction"),
        ("trolie", "submit-forecast"),
    ],
)
def test_a_templates_names_and_ids_stay_as_they_are_typed(command, words):
    command(*words, "--template", "empty.xlsx")
    assert openpyxl.load_workbook("empty.xlsx").active.column_dimensions["A"].number_format == "@"


def test_a_blank_in_a_list_of_ids_is_told_by_its_row(call, write):
    words = ("--transaction-id", write("ids.csv", "Transaction ID,Note\n007,a\n,b\n"))
    run = call("ftr", "delete-by-transaction", *words, "--ignore", "Note", "--yes")
    assert (run.code, "row 3, column Transaction ID: has no value" in run.err) == (2, True)


def test_a_list_of_dates_follows_the_rules_of_any_table(call, write):
    book = openpyxl.Workbook()
    for cell in ("Delivery date", datetime(2002, 7, 22), "03/04/2002"):
        book.active.append([cell])
    book.save("days.xlsx")
    words = ("ieso", "retrieve-dispatch", "--filters-delivery-date", "days.xlsx", "--dry-run")
    assert "row 3, column Delivery date: '03/04/2002' could be" in call(*words).err
    shown = call(*words, "--date-order", "dmy").out
    assert ">2002-07-22<" in shown and ">2002-04-03<" in shown


def test_a_number_beside_the_bids_follows_the_rules_of_any_table(call, write):
    def run(number):
        name = write("bids.csv", "round," + BIDS.replace("\nBuy", f"\n{number},Buy"))
        return call("ftr", "submit-ftr-quotes", *MARKET, "--ftr-quote", name, "--dry-run")

    assert 'round="2"' in run("2.0").out
    assert "row 2, column round: '2.000' could be" in run("2.000").err


@pytest.mark.parametrize("how", ["--dry-run", "--yes"])
def test_a_broken_rule_names_the_row_and_the_desks_column(call, sandbox, write, how):
    rows = ["Bids", "Side,From,Sink,Class,MW,Bid", "B,AEP,BGE,24H,1,5", "", "B,AEP,AEP,24H,1,"]
    columns = 'columns = { Side = "trade", From = "source", Bid = "price" }'
    layout = write("desk.toml", f'{columns}\nvalues.trade.B = "Buy"')
    words = ("--ftr-quote", write("bids.csv", "\n".join(rows)), how, "--layout")
    run = call("ftr", "submit-ftr-quotes", *MARKET, *words, layout)
    assert (run.code, sandbox.requests) == (2, [])
    assert "bids.csv, row 5, column From and Sink: source and sink must differ" in run.err
    assert "bids.csv, row 5, column Bid: is required unless" in run.err
    assert "cannot read no.toml" in call("ftr", "submit-ftr-quotes", *MARKET, *words, "no.toml").err


def test_a_receipt_is_a_list_of_ids_for_the_next_call(call, sandbox, write):
    words = ("--ftr-quote", write("bids.csv", BIDS), "--yes", "-o", "receipt.csv")
    call("ftr", "submit-ftr-quotes", *MARKET, *words)
    run = call("ftr", "query-by-transaction", "--transaction-id", "receipt.csv")
    assert [row["path_sink"] for row in run.rows] == ["PECO"]


def test_templates_have_the_columns_and_overwrite_nothing(command):
    assert command("ftr", "submit-ftr-quotes", "--template", "bids.xlsx").code == 0
    headings = next(openpyxl.load_workbook("bids.xlsx").active.values)
    assert {"trade", "path_source", "path_sink", "class", "mw", "price"} <= set(headings)
    assert command("ftr", "submit-ftr-quotes", "--template", "bids.xlsx").code == 2
    command("trolie", "submit-forecast", "--template", "proposal", "ratings.csv")
    assert Path("ratings.csv").read_text().strip() == "resource,hour,continuous,emergency"
    command(
        "trolie", "submit-forecast", "--template", "two.csv", "--durations", "lte=240", "ste=15"
    )
    assert Path("two.csv").read_text().strip() == "resource,hour,continuous,lte,ste"
    assert "with interval" in command("ftr", "query-trades", "--template", "path", "a.csv").err


def test_ieso_lists_accepts_and_reports_a_partial_success(call, sandbox):
    sandbox.ieso.clear()
    first, second = sandbox.ieso.issue_dispatch(), sandbox.ieso.issue_dispatch()
    listed = call("ieso", "iter-dispatches", "--filters-state", "new", "--page-size", 1).rows
    assert {row["message_id"] for row in listed} == {first.message_id, second.message_id}
    assert listed[0]["date_sent"] == "2002-07-22T11:00:00-05:00"

    assert call("ieso", "accept", "--dispatch", first.message_id).code == 2
    assert sandbox.ieso.confirmed_at(first.message_id) is None
    assert call("ieso", "accept", "--dispatch", first.message_id, "--yes").code == 0
    assert sandbox.ieso.dispatch(first.message_id).state == "Accepted"

    run = call("ieso", "confirm-receipt", "--message-id", second.message_id, "NONE", "--yes")
    assert (run.code, second.message_id in run.out, "NONE" in run.err) == (4, True, True)
    assert call("ieso", "confirm-receipt", "--message-id", "NONE", "--yes").code == 3


def test_a_watcher_goes_on_from_its_cursor(call, sandbox):
    def watch():
        run = call("ieso", "watch", "--cursor", "cursor.json", "--polls", 1, "--format", "json")
        return [json.loads(line)["message_id"] for line in run.out.splitlines()]

    sandbox.ieso.clear()
    first = sandbox.ieso.issue_dispatch()
    assert watch() == [first.message_id]
    second = sandbox.ieso.issue_dispatch()
    assert watch() == [second.message_id]


@pytest.fixture
def ratings(call, sandbox, write):
    """The words that submit a CSV of ratings in local time, across the spring's change."""
    sandbox.clock.set(datetime(2027, 3, 12, 16, 30, tzinfo=UTC))
    owed = call("trolie", "get-rating-forecast-proposal-status").rows
    begins = datetime.fromisoformat(owed[0]["begins"])
    hours = [
        (begins + timedelta(hours=n)).astimezone(ZoneInfo("America/Chicago")) for n in range(240)
    ]

    def words(count=None):
        lines = [
            f"{r['resource_id']},{h:%Y-%m-%d %H:%M},150.1,165" for r in owed[:count] for h in hours
        ]
        name = write("ratings.csv", "\n".join(["Resource,Hour,Continuous,Emergency", *lines]))
        table = (
            "--provider",
            "UTILITY-A",
            "--durations",
            "emergency=30",
            "--zone",
            "America/Chicago",
        )
        return "trolie", "submit-forecast", "--proposal", name, *table, "--yes"

    return words


def test_a_csv_of_ratings_becomes_a_forecast(call, sandbox, ratings):
    run = call(*ratings())
    assert (run.code, run.rows[0]["incomplete_obligation_count"]) == (0, "0"), run.err
    periods = json.loads(sandbox.requests[-1].body)["ratings"][0]["periods"]
    starts = [period["period-start"] for period in periods]
    assert starts[starts.index("2027-03-14T01:00:00-06:00") + 1] == "2027-03-14T03:00:00-05:00"
    assert periods[0]["continuous-operating-limit"] == {"mva": 150.1}


def test_a_forecast_that_is_taken_in_part_is_a_partial_result(call, sandbox, ratings):
    run = call(*ratings(1))
    assert (run.code, len(run.rows)) == (4, 3)
    seen = len(sandbox.requests)
    sandbox.fail_next(Failure.status(400), when=lambda _: len(sandbox.requests) > seen + 1)
    run = call(*ratings(2), "--max-resources", 1)
    assert (run.code, "Went through: part 1 of 2.\nRefused: part 2 of 2." in run.err) == (4, True)


def test_a_slim_snapshot_has_the_rows_of_the_full_one(call, monkeypatch):
    monkeypatch.setattr("gridwire.core.command.call.results.STREAMED_FROM", 1)
    monkeypatch.setattr("gridwire.core.command.call.results._ITEMS_AT_A_TIME", 1)
    slim = "application/vnd.trolie.realtime-limits-snapshot-slim.v1+json; limit-type=apparent-power"
    runs = [call("trolie", "get-real-time-limits", *words) for words in ([], ["--accept", slim])]
    full, other = ([(row["resource_id"], row["mva"]) for row in run.rows] for run in runs)
    assert full == other and len(full) == 8


def test_bob_is_read_over_a_span_of_several_calls(call, sandbox):
    sandbox.clock.set(datetime(2026, 11, 20, tzinfo=UTC))
    span = ("--start", "2026-10-24", "--end", "2026-10-26")
    points = call("bob", "iter-prea", *EIC, *span, "--format", "json").json
    long_day = [p for p in points if (p["day"], p["chronicle"]) == ("2026-10-25", "preap")]
    assert len({point["start"] for point in long_day}) == 100


def test_a_recording_has_the_reply_and_no_password(call, monkeypatch):
    monkeypatch.setattr("gridwire.core.command.call.results.STREAMED_FROM", 1)
    raw = call("ftr", "query-option-prices", *MARKET, "--record", "kept", "--format", "raw")
    assert next(Path("kept").glob("*.reply.xml")).read_text() == raw.out
    exchange = json.loads(next(Path("kept").glob("*.exchange.json")).read_text())
    assert exchange["request"]["headers"]["Authorization"] == "[redacted]"
