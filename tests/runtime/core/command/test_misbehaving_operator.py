"""Exit codes and output, against a server that says what it is told to."""

import json
import re
import sys
from decimal import Decimal
from pathlib import Path

import openpyxl
import pytest
from pyarrow import parquet

import gridwire
from gridwire import ftr
from gridwire.core.tables import cell_text
from gridwire.sandbox import Failure
from support import large

CLEARED = ("ftr", "query-cleared-ftrs", "--market", "M")
PORTFOLIO = ("ftr", "submit-portfolio", "--name", "Mine", "--yes")
HOSTILE = [
    "=1+1",
    "@SUM(A1)",
    "-2+3",
    " +A1",
    "'=x",
    "#N/A",
    "a\x1b[2Jb\x9b",
    "a\rb",
    "_x0041_",
    "[bold]",
    "_x0041_x0042_",
    "<r>&</r>",
]


@pytest.fixture(params=["whole", "streamed"])
def cleared(request, command, server, monkeypatch):
    if request.param == "streamed":
        monkeypatch.setattr("gridwire.core.command.call.results.STREAMED_FROM", 1)

    def run(rows, *words, cut=None):
        server.reply(large.cleared_ftrs(rows)[:cut], "text/xml")
        return command(*CLEARED, *words, url=server.url)

    return run


def some_rows(count):
    return [large.cleared_row(number) for number in range(1, count + 1)]


def test_digits_are_as_they_came(cleared):
    prices = ["-0.10", "1.5", "12345678901234567.89", "0.0000001"]
    rows = [large.cleared_row(1).replace("-0.10", price) for price in prices]
    assert [row["cleared_price"] for row in cleared(rows).rows] == prices
    assert [f"{row['cleared_price']:f}" for row in cleared(rows, "--format", "json").json] == prices
    assert set(prices) <= set(cleared(rows, "--format", "table").out.split())
    assert cleared(rows, "--format", "raw").out == large.cleared_ftrs(rows)
    cleared(rows, "-o", "a.xlsx")
    heading, *lines = openpyxl.load_workbook("a.xlsx").active.rows
    cells = [line[[cell.value for cell in heading].index("cleared_price")] for line in lines]
    assert [cell.value for cell in cells] == [-0.1, 1.5, "12345678901234567.89", 1e-7]
    assert cells[0].number_format == "0.00"


@pytest.mark.parametrize("header_first", [True, False])
def test_the_two_hours_of_an_autumn_night_keep_their_offsets(
    command, server, monkeypatch, header_first
):
    monkeypatch.setattr("gridwire.core.command.call.results.STREAMED_FROM", 1)
    server.reply(large.snapshot(60, header_first=header_first), large.SNAPSHOT)
    rows = command("trolie", "get-limits-forecast-snapshot", url=server.url).rows
    times = {(row["period_start"], row["period_end"]) for row in rows}
    assert (len(rows), times) == (120, {("2026-11-01T01:00:00-05:00", "2026-11-01T01:00:00-06:00")})


def test_an_operators_text_stays_text(command, server):
    def run(*words):
        return command("trolie", "get-lep-monitoring-sets", *words, url=server.url)

    entries = [{"name": "a", "description": text} for text in HOSTILE]
    server.reply(json.dumps(entries), "application/json")
    assert [row["description"] for row in run().rows] == [
        *("'=1+1", "'@SUM(A1)", "'-2+3", "' +A1", "''=x", "#N/A"),
        *("a_x001B_[2Jb_x009B_", "a_x000D_b", "_x005F_x0041_", "[bold]"),
        *("_x005F_x0041_x005F_x0042_", "<r>&</r>"),
    ]
    assert [cell_text.from_csv(row["description"]) for row in run().rows] == HOSTILE
    assert [row["description"] for row in run("--format", "json").json] == HOSTILE
    for format in ("json", "table"):
        out = run("--format", format).out
        assert "[bold]" in out and not set(out) & set("\x1b\x9b\r")
    run("-o", "a.xlsx")
    heading, *lines = openpyxl.load_workbook("a.xlsx").active.rows
    cells = [line[[cell.value for cell in heading].index("description")] for line in lines]
    assert {cell.data_type for cell in cells} == {"s"}
    assert [cell_text.from_workbook(cell.value) for cell in cells] == HOSTILE


@pytest.mark.parametrize("name", ["a.csv", "a.tsv", "a.xlsx"])
def test_what_is_written_reads_back(cleared, name):
    cleared([large.cleared_row(1).replace("É1", "=É_x0041_")], "-o", name)
    (read,) = gridwire.read_table(name, ftr.ClearedFtr)
    assert (read.owner, read.cleared_price) == ("=É_x0041_", Decimal("-0.10"))


def test_a_refusal_cannot_steer_the_terminal_or_replace_a_file(command, server, write):
    server.reply("no\x1b]0;title\x07", "text/plain", status=400)
    run = command(*CLEARED, "-o", write("old.csv", "kept"), url=server.url)
    assert (run.code, Path("old.csv").read_text()) == (3, "kept")
    assert r"no\x1b]0;title\x07" in run.err


def test_an_empty_result_does_replace_a_file(cleared, write):
    assert cleared([], "-o", write("old.json", "stale")).code == 0
    assert Path("old.json").read_text() == "[]\n"


def test_a_column_that_comes_late_is_in_the_heading(cleared):
    late = large.cleared_row(61).replace("<Class>", "<Fee>-7.5</Fee><Class>")
    run = cleared([*some_rows(60), late], "-o", "a.csv")
    lines = Path("a.csv").read_text().splitlines()
    assert (len(lines), lines[0][-10:], lines[-1][-5:]) == (62, ",extra.Fee", ",-7.5")
    assert "Warning" in run.err


@pytest.mark.parametrize("form", ["csv", "json"])
def test_rows_in_several_containers_all_come(cleared, server, form):
    rows = some_rows(600)
    whole = cleared(rows, "--format", form)
    start = re.search("<ClearedFTRs[^>]*>", large.cleared_ftrs(rows))[0]
    server.replies.clear()
    run = cleared([*rows[:300], f"</ClearedFTRs>{start}", *rows[300:]], "--format", form)
    assert (run.code, run.out, len(server.seen)) == (0, whole.out, 2)


def test_a_member_after_the_list_is_in_every_row(cleared):
    run = cleared([*some_rows(600), "<Unit>kW</Unit>"])
    assert (run.code, [row["extra.Unit"] for row in run.rows]) == (0, ["kW"] * 600)


def test_json_rows_all_have_a_key_that_comes_late(cleared):
    late = large.cleared_row(1).replace("<Class>", "<Fee>7</Fee><Class>")
    run = cleared([*some_rows(600), late], "--format", "json")
    assert [row["extra.Fee"] for row in run.json] == [None] * 600 + ["7"]


def test_ever_new_names_are_refused_by_their_limit(cleared):
    rows = [large.cleared_row(1).replace("<Class>", f"<n{n}/><Class>") for n in range(1200)]
    run = cleared(rows)
    assert (run.code, run.out, "LIMITS.empty_cells" in run.err) == (1, "", True)


def test_a_partial_result_goes_beside_an_old_file(cleared, write):
    rows = some_rows(40)
    rows[30] = rows[30].replace("-0.10", "cheap")
    run = cleared(rows, "-o", write("old.json", "kept"))
    (part,) = Path().glob("old.partial-*.json")
    assert (run.code, Path("old.json").read_text()) == (4, "kept")
    assert (len(json.loads(part.read_text())), part.name in run.err) == (39, True)


def test_an_unreadable_row_costs_no_other(cleared):
    rows = some_rows(40)
    rows[30] = rows[30].replace("-0.10", "cheap")
    run = cleared(rows, "--format", "json")
    assert (run.code, len(run.json), "cheap" in run.err) == (4, 39, True)


def test_a_reply_that_is_cut_short_is_no_success(cleared):
    run = cleared(some_rows(40), cut=-200)
    assert (run.code, len(run.rows)) in [(1, 0), (4, 39)]


def test_a_workbook_goes_on_in_another_sheet_and_cuts_no_text(cleared, server, monkeypatch):
    monkeypatch.setattr("gridwire.core.command.output.workbook.ROWS_IN_A_SHEET", 3)
    cleared(some_rows(5), "-o", "a.xlsx")
    assert [sheet.max_row for sheet in openpyxl.load_workbook("a.xlsx")] == [3, 3, 2]
    server.replies.clear()
    run = cleared([large.cleared_row(1).replace("É", "x" * 40_000)], "-o", "b.xlsx")
    assert (run.code, "a text in owner is longer" in run.err) == (1, True)


@pytest.mark.parametrize(
    "failure", [Failure.drop(after_work=True), Failure.status(504), Failure.html_page()]
)
def test_a_submit_without_a_clear_answer_has_an_unknown_outcome(call, sandbox, failure):
    sandbox.fail_next(failure)
    run = call(*PORTFOLIO)
    assert (run.code, len(sandbox.requests), "query-portfolios" in run.err) == (5, 1, True)


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs a device that is always full")
def test_a_receipt_that_cannot_be_saved_is_shown(call):
    run = call(*PORTFOLIO, "-o", "/dev/full", "--format", "csv")
    assert (run.code, '"transaction_id":"' in run.err) == (4, True)


def test_without_the_extra_only_tables_and_workbooks_are_refused(call, sandbox, monkeypatch):
    for name in ("rich", "openpyxl", "xlsxwriter"):
        monkeypatch.setitem(sys.modules, name, None)
    for words in (["--format", "table"], ["-o", "receipt.xlsx"]):
        run = call(*PORTFOLIO, *words)
        assert (run.code, sandbox.requests, "gridwire[cli]" in run.err) == (2, [], True)
    Path("paths.csv").write_text("source,sink\nAEP,BGE\n")
    assert "source=AEP, sink=BGE" in call(*PORTFOLIO[:-1], "--path", "paths.csv").err
    assert call(*PORTFOLIO, "--path", "paths.csv").code == 0


def test_a_later_batch_of_parquet_may_bring_a_column_and_decimal_places(cleared, monkeypatch):
    monkeypatch.setattr("gridwire.core.command.output.parquet._ROWS_IN_A_BATCH", 1)
    last = (
        large.cleared_row(1).replace("-0.10", "0.0000001").replace("<Owner>", "<New>x</New><Owner>")
    )
    assert cleared([*some_rows(600), last], "-o", "a.parquet").code == 0
    table = parquet.read_table("a.parquet").to_pydict()
    assert table["cleared_price"] == [Decimal("-0.10")] * 600 + [Decimal("0.0000001")]
    assert table["extra.New"] == [None] * 600 + ["x"]


def test_a_result_without_rows_has_its_headings(cleared, command, server):
    assert cleared([]).out.startswith("market,round,trade,id,owner,path_source,")
    assert cleared([], "--format", "json").json == []
    cleared([], "-o", "a.parquet")
    assert "cleared_price" in parquet.read_table("a.parquet").column_names
    server.replies.clear()
    server.reply("[]", "application/json")
    run = command("trolie", "get-seasonal-overrides", url=server.url)
    assert run.out.startswith("resource_id,id,start_time,")
