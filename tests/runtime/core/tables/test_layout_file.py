"""A desk's own files: its headings and values, totals rows, units and the repeated hour."""

import csv
import io
from datetime import UTC, datetime
from decimal import Decimal
from pathlib import Path

import openpyxl
import pytest

import gridwire
from gridwire import ftr, read_table, trolie

LAYOUT = """\
version = 1
ignore = ["Trader"]
decimal = ","
totals = "skip"
[columns]
"B/S" = "trade"
From = "source"
To = "path_sink"
"Bid MW" = "mw"
[values.trade]
B = "Buy"
[values.path_source]
"Süd" = "WESTERN HUB"
[values.Class]
1 = "OnPeak"
"""
DESK = [
    ["Trader", "b/s", "From", "To", "Class", "BID MW", "Price"],
    ["Ann", "b", "Süd", "AEP", 1, "1.200", 3],
    ["Total", "", "", "", "", "1.200", ""],
]
BID = ftr.FtrQuote(
    trade=ftr.Trade.BUY,
    path=ftr.Path(source="WESTERN HUB", sink="AEP"),
    class_=ftr.FtrClass.ON_PEAK,
    mw=Decimal(1200),
    price=Decimal(3),
)
OURS = ["Trade", "Source", "Sink", "Class", "MW", "Price"]
ROW = ["Buy", "WESTERN HUB", "AEP", "OnPeak", 1200, 3]
RATINGS = ["resource", "hour", "continuous", "emergency"]
NIGHT = ["00:00", "01:00", "01:00", "02:00"]
# Chicago's clocks go back from 02:00 CDT (UTC-5) to 01:00 CST (UTC-6) on 2026-11-01.
NIGHT_IN_UTC = [datetime(2026, 11, 1, hour, tzinfo=UTC) for hour in (5, 6, 7, 8)]


@pytest.fixture(autouse=True)
def _in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def layout(text=LAYOUT, encoding="utf-8"):
    Path("desk.toml").write_text(text, encoding=encoding)
    return "desk.toml"


def as_csv(rows):
    csv.writer(text := io.StringIO()).writerows(rows)
    Path("t.csv").write_bytes(text.getvalue().encode())
    return "t.csv"


def as_workbook(rows, **formats):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    for cell, style in formats.items():
        book.active[cell].number_format = style
    book.save("t.xlsx")
    return "t.xlsx"


def as_mappings(rows):
    return [dict(zip(rows[0], row, strict=True)) for row in rows[1:]]


def faults(read, *arguments, **options):
    with pytest.raises(gridwire.InvalidMessage) as caught:
        read(*arguments, **options)
    return [str(fault) for fault in caught.value.faults]


def forecast(table, **options):
    usual = {"durations": {"emergency": 30}, "zone": "America/Chicago", "hours": 4}
    return trolie.forecast_from_table(table, provider="UTILITY-A", **usual | options)


def rated(resource):
    return [(p.period_start, p.continuous_operating_limit.mva) for p in resource.periods]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("save", [as_csv, as_workbook])
def test_a_desks_file_reads_as_ours(save, encoding):
    assert read_table(save(DESK), ftr.FtrQuote, layout=layout(encoding=encoding)) == [BID]


def test_an_argument_outranks_the_layout_and_adds_to_its_ignore():
    options = {"layout": layout(), "decimal": ".", "ignore": ["Price"]}
    [bid] = read_table(as_csv(DESK), ftr.FtrQuote, **options)
    assert (bid.mw, bid.price) == (Decimal("1.2"), None)


def test_faults_name_the_desks_headings():
    path = as_csv([DESK[0], ["Ann", "B", "Süd", "AEP", 1, "x", 3]])
    assert faults(read_table, path, ftr.FtrQuote, layout=layout()) == [
        "t.csv, row 2, column BID MW: 'x' is not a number"
    ]
    first, _ = faults(
        read_table, path, ftr.FtrQuote, layout=layout(LAYOUT.replace('"mw"', '"mww"'))
    )
    assert first.startswith("t.csv, row 1, column BID MW: is mww in the layout, which is not a col")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("version = 2\nnew = 1", "has version 2, and this release reads 1"),
        ("[columns", "is not TOML"),
        ("shet = 'A'", "shet is not one of sheet, "),
        ("decimal = ';'", "decimal is '.' or ','"),
        ("ignore = 5", "ignore is a list of headings"),
        ("zone = 'Mars'", "is not a time zone"),
        ("values = 1", "values belong below"),
        ("[values]\nB = 'Buy'", r"\[values.B\] takes lines such as"),
        ("[columns]\nignore = ['A']", "options go above it"),
        ("[columns]\n'Bid MW' = 'mw'\nbid_mw = 'price'", "two meanings"),
        ("[values.trde]\nB = 'Buy'", r"\[values.trde\] names no column"),
    ],
)
def test_a_wrong_layout_is_refused_by_name(text, cause):
    with pytest.raises(gridwire.UsageError, match=f"^desk.toml.*{cause}"):
        read_table(as_csv([OURS, ROW]), ftr.FtrQuote, layout=layout(text))


@pytest.mark.parametrize("save", [as_csv, as_workbook])
@pytest.mark.parametrize(
    "last",
    [
        *([label, "", "", "", 1200] for label in ("TOTAL:", "Total MW", "Buy Total", "Sub-total")),
        ["", "", "", "Grand total", 1, "$3"],
    ],
)
def test_a_totals_row_is_refused_once_or_skipped(save, last):
    [fault] = faults(read_table, save([OURS, ROW, last]), ftr.FtrQuote)
    assert "row 3: is a totals row" in fault
    assert read_table(save([OURS, ROW, last]), ftr.FtrQuote, totals="skip") == [BID]


def test_a_name_such_as_total_is_no_totals_row():
    path = as_csv([["Source", "Sink"], ["TOTAL", "AEP"]])
    assert read_table(path, ftr.Path, totals="skip") == [ftr.Path(source="TOTAL", sink="AEP")]
    path = as_csv([["Source", "Sink"], ["Total Wind", "51288"]])
    assert read_table(path, ftr.Path, totals="skip") == [
        ftr.Path(source="Total Wind", sink="51288")
    ]
    path = as_csv([["Source", "Sink"], ["TOTAL", "51288"]])
    assert read_table(path, ftr.Path, totals="read") == [ftr.Path(source="TOTAL", sink="51288")]


def test_a_unit_in_a_format_must_be_the_columns():
    for style in ('0 "kW"', r"0\ \k\W", '0.0" MWh"'):
        [fault] = faults(read_table, as_workbook([OURS, ROW], E2=style), ftr.FtrQuote)
        assert "row 2, column MW: is shown in" in fault
    path = as_workbook([OURS, ROW], E2='0.0 "MW"', F2='0.00 "$/MW"')
    assert read_table(path, ftr.FtrQuote) == [BID]
    path = as_workbook([RATINGS, ["A", "2026-11-01 00:00", 150, 165]], C2='0 "A"', D2='0 "MVA"')
    [fault] = faults(forecast, path, hours=1)
    assert "column continuous: is shown in 'A', but the column is mva" in fault


@pytest.mark.parametrize("save", [as_csv, as_workbook, as_mappings])
@pytest.mark.parametrize("is_by_hour", [False, True])
def test_a_desks_forecast_over_the_repeated_hour(save, is_by_hour):
    rows = [
        [line, f"2026-11-01 {time}", 100 + n, 165] for line in "AB" for n, time in enumerate(NIGHT)
    ]
    rows.sort(key=lambda row: row[2] * is_by_hour)
    table = save([["Line", "Start", "Normal", "LTE"], *rows, ["Total", "", 812, 1320]])
    text = """
        repeated_hour = "row_order"
        totals = "skip"
        columns = { Line = "resource", Start = "hour", Normal = "continuous", LTE = "emergency" }
        values.resource_id = { A = "LINE-A" }
    """
    ratings = forecast(table, layout=layout(text)).ratings
    assert [resource.resource_id for resource in ratings] == ["LINE-A", "B"]
    for resource in ratings:
        assert rated(resource) == list(zip(NIGHT_IN_UTC, range(100, 104), strict=True))


@pytest.mark.parametrize("times", [NIGHT[::-1], NIGHT[:2], ["01:00"] * 3])
def test_row_order_settles_nothing_unless_the_hour_is_there_twice_in_time_order(times):
    table = as_csv([RATINGS, *(["A", f"2026-11-01 {time}", 150, 165] for time in times)])
    assert "comes twice" in faults(forecast, table, repeated_hour="row_order")[0]


def test_any_model_takes_the_repeated_hour_in_row_order():
    rows = [[name, f"2026-11-01 {time}"] for time in NIGHT for name in ("A", "B")]
    path, options = as_csv([["season_name", "begins"], *rows]), {"zone": "America/Chicago"}
    assert len(faults(read_table, path, trolie.Season, **options)) == 4
    seasons = read_table(path, trolie.Season, repeated_hour="row_order", **options)
    assert [s.begins for s in seasons[::2]] == [s.begins for s in seasons[1::2]] == NIGHT_IN_UTC


def test_the_zones_abbreviations_tell_the_hours_apart():
    times = {"2:00 AM CST": 103, "01:00 CST": 102, "01:00 cdt": 101, "00:00 CDT": 100}
    table = as_csv([RATINGS, *(["A", f"2026-11-01 {t}", mva, 165] for t, mva in times.items())])
    assert rated(*forecast(table).ratings) == list(zip(NIGHT_IN_UTC, range(100, 104), strict=True))


@pytest.mark.parametrize(
    ("time", "zone", "cause"),
    [
        ("2026-07-01 01:00 CST", "America/Chicago", "whose clocks show CDT then"),
        ("2026-11-01 01:00 EST", "America/Chicago", "is not a time in America/Chicago"),
        ("2026-11-01 01:00-05:00 CST", "America/Chicago", "has both an offset and CST"),
        ("2026-11-01 01:00 CST", None, "give the table's zone"),
    ],
)
def test_an_abbreviation_is_never_guessed(time, zone, cause):
    [fault] = faults(forecast, as_csv([RATINGS, ["A", time, 150, 165]]), zone=zone, hours=1)
    assert cause in fault
