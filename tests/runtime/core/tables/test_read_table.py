"""Tables as people save them."""

import csv
import re
import zipfile
from datetime import UTC, date, datetime
from decimal import Decimal

import openpyxl
import pandas
import pytest

import gridwire
from gridwire import bob, ftr, read_table, trolie
from gridwire.core.command.call.template import columns_of, write_template
from support import tiny

HEADINGS = ["Trade", "Source", "Sink", "Class", "MW", "Price"]
CLEAN = "Trade,Source,Sink,Class,MW,Price\nBuy,Café HUB,AEP,OnPeak,1200.1,-3.25\n"
ROW = ["Buy", "Café HUB", "AEP", "OnPeak", 1200.1, -3.25]
BID = ftr.FtrQuote(
    trade=ftr.Trade.BUY,
    path=ftr.Path(source="Café HUB", sink="AEP"),
    class_=ftr.FtrClass.ON_PEAK,
    mw=Decimal("1200.1"),
    price=Decimal("-3.25"),
)


@pytest.fixture(autouse=True)
def _in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def saved(text, encoding="utf-8"):
    with open("t.csv", "w", encoding=encoding, newline="") as file:  # noqa: PTH123
        file.write(text)
    return "t.csv"


def workbook(change=lambda sheet: None, **sheets):
    book = openpyxl.Workbook()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
        change(sheet)
    book.save("t.xlsx")
    return "t.xlsx"


def faults(path, model=ftr.FtrQuote, **options):
    with pytest.raises(gridwire.InvalidMessage) as caught:
        read_table(path, model, **options)
    return [str(fault) for fault in caught.value.faults]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize(
    "text",
    [
        CLEAN,
        CLEAN.replace(",", "\t").replace(" ", "\xa0"),
        "sep=;\r\nBids, June\r\n\r\ntrade;path_source;PathSink;class_; mw ;PRICE\r\n;;;;;\r\n"
        " BUY ;Café HUB;AEP;onpeak;1.200,1;-3,25 USD\r\n",
        CLEAN.replace("1200.1,-3.25", '"1,200.1",($3.25)'),
    ],
)
def test_files_as_people_save_them(text, encoding):
    assert read_table(saved(text, encoding), ftr.FtrQuote) == [BID]


def test_utf_16_without_its_mark_needs_the_encoding():
    path = saved(CLEAN, "utf-16-le")
    with pytest.raises(gridwire.InvalidMessage, match="save it as UTF-8"):
        read_table(path, ftr.FtrQuote)
    assert read_table(path, ftr.FtrQuote, encoding="utf-16-le") == [BID]


def test_all_faults_are_told_at_once():
    text = 'Trade,Source,Sink,Class,MW,mw,Prise\nHold,A,,24H,"1,200",,\nBuy,A,B,24H,0,,\nBuy,A\n'
    assert faults(saved(text)) == [
        "t.csv, row 4: has 2 cells for 7 headings; some may be lost",
        "t.csv, row 1, column mw: repeats column MW",
        "t.csv, row 1, column Prise: is not a column of FtrQuote; did you mean price?",
        "t.csv, row 2, column Sink: has no value",
        "t.csv, row 2, column MW: '1,200' could be 1200 or 1.200; set decimal to '.' or ','",
        "t.csv, row 2, column Trade: 'Hold' is not one of Buy, Sell, SelfScheduled",
        "t.csv, row 3, column MW: 0 must be above 0",
    ]


def priced(*prices, between=";"):
    rows = [HEADINGS, *(["Buy", "A", "B", "24H", "1", f'"{price}"'] for price in prices)]
    return saved("".join(between.join(row) + "\n" for row in rows))


@pytest.mark.parametrize(
    ("prices", "between", "options", "first"),
    [
        (["1.200", "3,5", "4,25"], ";", {}, "1200"),
        (["1.200", "3.5", "4.25"], ";", {}, "1.2"),
        (["1.200", "3"], ";", {"decimal": ","}, "1200"),
        (["1.200"], ",", {}, "1.2"),
        (["1,200", "3.5"], ",", {}, "1200"),
        (["$1,200", "$3.50"], ";", {}, "1200"),
        (["3,5"], ",", {}, "3.5"),
        (["$1,20"], ",", {"decimal": ","}, "1.2"),
    ],
)
def test_the_other_numbers_or_an_option_settle_the_decimal_mark(prices, between, options, first):
    bids = read_table(priced(*prices, between=between), ftr.FtrQuote, **options)
    assert bids[0].price == Decimal(first)


@pytest.mark.parametrize(
    ("prices", "between"),
    [
        (["$1,200", "$1,20"], ","),
        (["$1,200", "$1,20", "$2,20"], ";"),
        (["1,200", "1,20", "2,20"], ","),
        (["1,200", "1,20"], "\t"),
        (["1.200", "1.20"], ";"),
        (["1,200"] * 9 + ["1,20", "2,20"], ";"),
        (["$1,20", "$950"], ","),
        (["1,20", "1,200.50"], ";"),
    ],
)
def test_a_typo_does_not_settle_the_decimal_mark(prices, between):
    fault = faults(priced(*prices, between=between))[0]
    assert re.fullmatch(r"t.csv, row 2, column Price: .*set decimal to '.' or ','", fault)


def test_an_open_quote_does_not_swallow_rows():
    assert faults(saved(CLEAN + 'Buy,"A,B,24H,1,1\n' + CLEAN))[0].startswith("t.csv, row 3: is not")


def test_rows_read_back():
    quotes = ftr.FtrQuotes(market="June", round=1, ftr_quote=[BID, BID])
    rows = ftr.rows(quotes)
    with open("t.csv", "w", encoding="utf-8", newline="") as file:  # noqa: PTH123
        writer = csv.DictWriter(file, rows[0])
        writer.writeheader()
        writer.writerows(rows)
    pandas.DataFrame(rows).to_csv("frame.csv")
    pandas.DataFrame(rows).to_excel("frame.xlsx")
    for path in ("t.csv", "frame.csv", "frame.xlsx"):
        assert read_table(path, ftr.FtrQuote) == [BID, BID]
    rows[1]["market"] = "July"
    pandas.DataFrame(rows).to_csv("t.csv")
    assert "row 3, column market: 'July' differs from 'June'" in faults("t.csv")[0]
    assert read_table("t.csv", ftr.FtrQuote, ignore=["Market"]) == [BID, BID]


def test_the_sheet_with_the_table_is_read():
    row = [*ROW[:4], 1200.1 + 1e-12, -3.25]
    assert read_table(workbook(Notes=[["June"]], Bids=[HEADINGS, row]), ftr.FtrQuote) == [BID]
    path = workbook(June=[HEADINGS, ROW], July=[HEADINGS])
    assert "set sheet" in faults(path)[0]
    assert read_table(path, ftr.FtrQuote, sheet="June") == [BID]


def test_cells_that_do_not_hold_what_they_show():
    def change(sheet):
        sheet["B2"], sheet["E2"], sheet["E3"] = date(2027, 6, 1), "=1+1", "#N/A"
        sheet["C3"].number_format, sheet["C3"] = "0%", 0.5
        sheet.merge_cells("F2:F3")

    found = faults(workbook(change, Bids=[HEADINGS, ROW, ROW]))
    expected = [
        "row 2, column Source: Excel has turned",
        "row 2, column MW: is a formula without a value",
        "row 3, column Sink: is a percentage",
        "row 3, column MW: holds the error '#N/A'",
        "row 3, column Price: is part of a merged cell",
    ]
    for fault, start in zip(found, expected, strict=True):
        assert fault.startswith(f"t.xlsx, sheet 'Bids', {start}")


def with_formats(**styles):
    def change(sheet):
        for name, style in styles.items():
            sheet[name].number_format = style

    return change


@pytest.mark.parametrize("price", ["(3.25)", "3.25-", "\u22123.25", "-$3.25", "$(3.25)"])
def test_negative_numbers(price):
    path = saved(CLEAN.replace(",", ";").replace("-3.25", price))
    assert read_table(path, ftr.FtrQuote) == [BID]


def test_an_amount_is_in_the_currency_of_its_member():
    bids = read_table(priced("$3", "4 USD", "US$5", "6"), ftr.FtrQuote)
    assert [bid.price for bid in bids] == [3, 4, 5, 6]
    for price, code in [("12.50 CAD", "CAD"), ("C$5", "CAD"), ("€3", "EUR")]:
        assert f"Price: is in {code}, but the column is in USD" in faults(priced(price))[0]
    [fault] = faults(saved(CLEAN.replace("1200.1", "$2.50")))
    assert "column MW: is in $, but the column has no currency" in fault
    assert "row 1: speaks of CAD" in faults(saved("Prices in CAD\n" + CLEAN))[0]
    assert read_table(saved("CADIZ desk, in USD\n" + CLEAN), ftr.FtrQuote) == [BID]


@pytest.mark.parametrize(
    ("style", "other"),
    [
        *[(own, None) for own in ('"$"0.00', "[$-409]0.00\\ _€", "[$$-409]0.0", "[$USD] 0")],
        ("0 [$€-407]", "EUR"),
        ("[$$-1009]0.00", "CAD"),
        ("[$kr-414] 0", "kr"),
        ('"A$"0', "A$"),
        ("¥0", "¥"),
    ],
)
def test_a_currency_in_a_format(style, other):
    path = workbook(with_formats(F2=style), Bids=[HEADINGS, ROW])
    if other:
        assert f"is in {other}, but the column is in USD" in faults(path)[0]
    else:
        assert read_table(path, ftr.FtrQuote) == [BID]


def test_commas_between_cells_do_not_settle_an_amount_in_euros():
    text = "bill_amount,billAmount2\n€1.200,\n"
    found = faults(saved(text), bob.Bill, ignore=["billAmount2"])
    assert any("could be 1.200 or 1200" in fault for fault in found)


@pytest.mark.parametrize(
    "title",
    ["Market,July2027", "Market: July2027", "Bids (market = July2027)", "Bids for Jul 2027"],
)
def test_a_title_that_names_another_market(title):
    path = saved(f"{title}\n{CLEAN}")
    [fault] = faults(path, expect={"market": "June2027"})
    assert re.match("t.csv, row 1: names the market 'Jul.*, but it is 'June2027'", fault)
    assert read_table(path, ftr.FtrQuote, expect={"market": "July2027"}) == [BID]
    assert read_table(path, ftr.FtrQuote, expect={"market": "X"}, ignore=["Market"]) == [BID]


def test_what_else_names_a_market_or_a_round():
    june = {"market": "June2027", "round": 1}
    assert "but none is given" in faults(saved("Market,July2027\n" + CLEAN))[0]
    assert "names the round '2'" in faults(saved("Bids - Round 2\n" + CLEAN), expect=june)[0]
    assert "'May 2027'" in faults(workbook(**{"May 2027": [HEADINGS, ROW]}), expect=june)[0]
    column = workbook(Bids=[[*HEADINGS, "Market"], [*ROW, "July2027"]])
    assert "is 'July2027', but expect has 'June2027'" in faults(column, expect=june)[0]
    harmless = "Market bids of 10 May 2027\nRound 1 bids; market: June 2027\n"
    assert read_table(saved(harmless + CLEAN), ftr.FtrQuote, expect=june) == [BID]


def test_a_merged_title_above_unknown_headings():
    path = workbook(lambda sheet: sheet.merge_cells("A1:F1"), Bids=[["FTR bids"], ["a", "b"]])
    [fault] = faults(path)
    assert "headings such as trade, id, path_source" in fault
    assert fault.endswith("it begins with 'FTR bids'")


@pytest.mark.parametrize(
    ("headings", "active"),
    [(["Side", "From", "To", "TOU"], 1), (["Side", "Source", "Sink", "a", "b"], 2)],
)
def test_a_table_under_other_headings_may_be_the_one_that_is_meant(headings, active):
    def change(sheet):
        sheet.parent.active = active

    path = workbook(change, New=[headings, ROW], Old=[HEADINGS, ROW])
    assert faults(path) == [
        "t.xlsx: has a table in sheet 'New' and sheet 'Old'; set sheet to the one to read"
    ]


def test_a_hidden_sheet_is_read_only_by_name(caplog):
    path = workbook(lambda sheet: setattr(sheet, "sheet_state", "hidden"), Old=[HEADINGS, ROW])
    assert faults(path)[0].endswith("set sheet to one of 'Sheet', 'Old' (hidden)")
    with caplog.at_level("INFO", "gridwire"):
        assert read_table(path, ftr.FtrQuote, sheet="old") == [BID]
    assert caplog.messages == ["Reading t.xlsx, sheet 'Old'"]


@pytest.mark.parametrize("how", [b'hidden="1"', b'hidden="true"', b'ht="0"'])
def test_hidden_rows(how):
    path = rewritten(workbook(Bids=[HEADINGS, ROW, ROW]), (b'<row r="3"', b"<row " + how))
    [fault] = faults(path)
    assert "1 row hidden or filtered out, first row 3; set hidden_rows" in fault
    assert read_table(path, ftr.FtrQuote, hidden_rows="skip") == [BID]
    assert read_table(path, ftr.FtrQuote, hidden_rows="read") == [BID, BID]


def test_hidden_columns():
    def change(sheet):
        sheet.column_dimensions.group("F", "G", hidden=True)

    path = workbook(change, Bids=[[*HEADINGS, "Hedge"], ROW])
    [fault] = faults(path)
    assert "column Price: is hidden; set hidden_columns" in fault
    assert read_table(path, ftr.FtrQuote, hidden_columns="read") == [BID]
    for options in ({"hidden_columns": "skip"}, {"ignore": ["Price"]}):
        assert read_table(path, ftr.FtrQuote, **options)[0].price is None


def test_a_bid_that_is_struck_through():
    def change(sheet):
        sheet["E3"].font = openpyxl.styles.Font(strike=True)

    [fault] = faults(workbook(change, Bids=[HEADINGS, ROW, ROW]))
    assert "row 3, column MW: is struck through" in fault


def rewritten(path, *replacements):
    with zipfile.ZipFile(path) as source, zipfile.ZipFile("new.xlsx", "w") as target:
        for name in source.namelist():
            data = source.read(name)
            for old, new in replacements:
                data = re.sub(old, new, data)
            target.writestr(name, data)
    return "new.xlsx"


@pytest.mark.parametrize(
    "setting", [b"", b'calcMode="manual"', b'fullCalcOnLoad="1"', b'calcCompleted="0"']
)
def test_formulas_that_may_be_stale(setting):
    path = rewritten(
        workbook(Bids=[HEADINGS, ROW]),
        (b"<v>-3.25", b"<f>A9</f><v>-3.25"),
        (b'fullCalcOnLoad="1"', setting),
    )
    if setting:
        assert "column Price: is a formula whose value may be out of date" in faults(path)[0]
    assert read_table(path, ftr.FtrQuote, stale_formulas="read" if setting else None) == [BID]


@pytest.mark.parametrize(
    ("end", "filling"),
    [
        (b"</cellXfs>", b"<xf/>"),
        (b"</sheets>", b"<sheet/>"),
        (b"</Types>", b"<Default/>"),
        (b"</row>", b"<c/>"),
        (b"</worksheet>", b"<mergeCell/>"),
    ],
)
def test_a_workbook_of_countless_settings(end, filling):
    path = rewritten(workbook(Bids=[HEADINGS]), (end, filling * 250_000 + end))
    assert "has more than the limit of 250,000 styles" in faults(path)[0]


def test_sheets_that_share_a_part():
    path = rewritten(workbook(Bids=[HEADINGS]), (rb"<sheet [^>]*>", rb"\g<0>" * 20))
    assert faults(path) == ["new.xlsx: is damaged: several sheets share one part"]


def test_a_format_changes_no_value():
    path = workbook(with_formats(E2="#,##0", F2="#,##0.0;(#,##0.0)"), Bids=[HEADINGS, ROW])
    assert read_table(path, ftr.FtrQuote) == [BID]
    styles = with_formats(B2="00000", C2="0")
    [bid] = read_table(workbook(styles, Bids=[HEADINGS, ["Buy", 7, 8, *ROW[3:]]]), ftr.FtrQuote)
    assert bid.path == ftr.Path(source="00007", sink="8")
    styles = with_formats(B2="0.00", E2='#,##0.0,"k"')
    source, mw = faults(workbook(styles, Bids=[HEADINGS, ["Buy", 138.1, *ROW[2:]]]))
    assert "column Source: Excel has turned this text into 138.1" in source
    assert "column MW: holds 1200.1, but shows thousands" in mw


def test_a_value_hidden_under_a_merged_cell_is_not_read():
    path = workbook(lambda sheet: sheet.merged_cells.add("F2:F3"), Bids=[HEADINGS, ROW, ROW])
    [fault] = faults(path)
    assert "row 3, column Price: is part of a merged cell" in fault


def test_the_size_limit(monkeypatch):
    monkeypatch.setattr(gridwire.LIMITS, "table_bytes", 100_000)
    assert "is over LIMITS.table_bytes" in faults(saved(CLEAN * 2000))[0]
    with zipfile.ZipFile("t.xlsx", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/sharedStrings.xml", " " * 200_000)
    assert "unpacks to over LIMITS.table_bytes" in faults("t.xlsx")[0]
    sparse = workbook(lambda sheet: sheet.cell(2, 16_000, 1), Bids=[HEADINGS])
    assert "has cells that would take over" in faults(sparse)[0]


def csv_with_a_bid_in_row(number):
    return saved("sep=,\n" + CLEAN.replace("\n", "\n" * (number - 2), 1))


def workbook_with_a_bid_in_row(number):
    """Renumbered in the archive, since openpyxl writes no row that Excel lacks."""
    return rewritten(workbook(Bids=[HEADINGS, ROW]), (rb'( r="[A-Z]?)2"', rb'\g<1>%d"' % number))


@pytest.mark.parametrize("with_a_bid_in_row", [csv_with_a_bid_in_row, workbook_with_a_bid_in_row])
def test_the_last_row_of_excels_is_read_and_the_next_refused(with_a_bid_in_row):
    assert read_table(with_a_bid_in_row(1_048_576), ftr.FtrQuote) == [BID]
    path = with_a_bid_in_row(1_048_577)
    assert faults(path) == [f"{path}: has more than 1,048,576 rows: split the table"]


@pytest.mark.parametrize("path", ["t.csv", "t.tsv", "t.xlsx"])
def test_a_template_is_an_empty_table_and_overwrites_nothing(path):
    write_template(path, *columns_of(ftr.FtrQuote))
    assert read_table(path, ftr.FtrQuote) == []
    with pytest.raises(FileExistsError):
        write_template(path, *columns_of(ftr.FtrQuote))


def test_ratings_from_a_workbook():
    rows = [["Resource", "Hour", "Continuous", "Emergency"], [7, datetime(2027, 1, 5), 1.1, "2,5"]]
    forecast = trolie.forecast_from_table(
        workbook(Ratings=rows), provider="UTILITY", durations={"emergency": 30}, zone="UTC", hours=1
    )
    assert [(r["resource_id"], r["period_start"], r["mva"]) for r in trolie.rows(forecast)] == [
        ("7", datetime(2027, 1, 5, tzinfo=UTC), mva) for mva in (1.1, 2.5)
    ]


def test_ratings_with_formats_in_the_1904_date_system():
    def forecast(**styles):
        def change(sheet):
            sheet.parent.epoch = datetime(1904, 1, 1)
            with_formats(**styles)(sheet)

        rows = [["Resource", "Hour", "Continuous", "LTE"], [138.1, datetime(2027, 1, 5), 1.25, 2]]
        path = workbook(change, Ratings=rows)
        return trolie.forecast_from_table(
            path, provider="UTILITY", durations={"lte": 30}, zone="UTC", hours=1
        )

    row = trolie.rows(forecast(C2="0.0"))[0]
    assert (row["period_start"], row["mva"]) == (datetime(2027, 1, 5, tzinfo=UTC), 1.25)
    with pytest.raises(gridwire.InvalidMessage, match="column Resource: Excel has turned"):
        forecast(A2="0.00")


def test_unions_and_lists_of_models():
    def table(emergency):
        headings = "provider;last_updated;resource_id;start_time;continuous_operating_limit_amps"
        cells = "UTILITY;2027-01-01T00:00Z;007;2027-01-05T00:00Z;900"
        limits = f'[{{"duration_name": "lte", {emergency}}}]'
        return saved(f"{headings};emergency_operating_limits\n{cells};{limits}\n")

    model = trolie.TemporaryAarExceptionRequest
    [found] = read_table(table('"limit_amps": 950'), model)
    assert found.continuous_operating_limit == trolie.Current(amps=900)
    assert [each.limit for each in found.emergency_operating_limits] == [trolie.Current(amps=950)]
    [fault] = faults(table('"limit_amps": 950, "limit_amps": 990'), model)
    assert fault.endswith("item 1, limit, amps: is given more than once")


def test_a_fifth_api(tmp_path):
    schemas = """
    Reading:
      type: object
      required: [takenAt]
      properties:
        takenAt: {type: string, format: date-time}
        day: {type: string, format: date}
        count: {type: integer, maximum: 9}
        tags: {type: array, items: {type: string}}
        firm: {type: boolean}
    """
    made = tiny.generate(tmp_path, tiny.openapi(schemas))
    read, model = made.package.read_table, made.api.Reading
    path = saved("takenAt,day,count,tags,firm\n03/04/2027 2:30 PM,4 Mar 2027,7.0,['a'],TRUE\n")
    assert read(path, model, date_order="dmy", zone="Europe/Paris") == [
        model(
            taken_at=datetime(2027, 4, 3, 12, 30, tzinfo=UTC),
            day=date(2027, 3, 4),
            count=7,
            tags=["a"],
            firm=True,
        )
    ]
    with pytest.raises(made.package.InvalidMessage) as caught:
        read(
            saved("takenAt,day,count\n2027-10-31 02:30,03/04/2027,10\n"), model, zone="Europe/Paris"
        )
    causes = ["comes twice", "set date_order", "above the maximum of 9"]
    for fault, cause in zip(caught.value.faults, causes, strict=True):
        assert cause in fault.message


PRICED = "Bid: {type: object, properties: {prices: {type: array, items: {type: number}}, id: {type: string}}}"


def test_a_fifth_api_names_its_currencies(tmp_path):
    made = tiny.generate(tmp_path, tiny.openapi(PRICED), '[currencies]\nCAD = ["Bid.prices"]')
    read, model = made.package.read_table, made.api.Bid
    assert read(workbook(Bids=[["prices"], ['["$5", "6 CAD"]']]), model)[0].prices == [5, 6]
    with pytest.raises(made.package.InvalidMessage, match="is in USD, but the column is in CAD"):
        read(workbook(Bids=[["prices"], ['["US$5"]']]), model)


def test_a_currency_can_go_by_the_simple_type_and_a_members_own_comes_first(tmp_path):
    money = "{$ref: '#/components/schemas/Money'}"
    members = f"fees: {{type: array, items: {money}}}, toll: {money}"
    schemas = f"{{Money: {{type: number}}, Bid: {{type: object, properties: {{{members}}}}}}}"
    settings = '[currencies]\nCAD = ["type Money"]\nEUR = ["toll"]'
    made = tiny.generate(tmp_path, tiny.openapi(schemas), settings)
    sheet = workbook(Bids=[["fees", "toll"], ['["6 CAD"]', "7 EUR"]])
    assert made.package.read_table(sheet, made.api.Bid) == [made.api.Bid(fees=[6], toll=7)]


@pytest.mark.parametrize(
    ("lines", "complaint"),
    [
        ('CAD = ["type Money"]', "no member type Money that is a number"),
        ('CAD = ["price"]', "no member price that is a number"),
        ('CAD = ["id"]', "no member id that is a number"),
        ('dollars = ["prices"]', "is not a currency's code"),
        ('CAD = ["prices"]\nUSD = ["prices"]', "is in CAD too"),
    ],
)
def test_a_currency_that_fits_nothing_is_refused(tmp_path, lines, complaint):
    assert complaint in tiny.refusal(tmp_path, tiny.openapi(PRICED), f"[currencies]\n{lines}")


def test_a_number_is_no_choice_if_two_choices_spell_it(tmp_path):
    schemas = (
        "Plan: {type: object, properties: {tariff: {type: string, enum: ['1.1', '1.10', '2', x]}}}"
    )
    made = tiny.generate(tmp_path, tiny.openapi(schemas))
    read, model = made.package.read_table, made.api.Plan
    plans = read(workbook(Plans=[["tariff"], ["1.10"], [2]]), model)
    assert [plan.tariff for plan in plans] == ["1.10", "2"]
    with pytest.raises(made.package.InvalidMessage, match="row 2.*format the column as text"):
        read(workbook(Plans=[["tariff"], [1.10]]), model)
