"""A forecast from a table of resources, hours and limits."""

import csv
import io
import json
from datetime import UTC, datetime, timedelta
from decimal import Decimal
from zoneinfo import ZoneInfo

import pandas
import polars
import pytest

import gridwire
from gridwire import trolie

from .common import NOW, forecast

CENTRAL = "America/Chicago"
AUTUMN = ["00:00:00-05:00", "01:00:00-05:00", "01:00:00-06:00", "02:00:00-06:00"]
SPRING = ["00:00:00-06:00", "01:00:00-06:00", "03:00:00-05:00", "04:00:00-05:00"]
HEADING = "resource,hour,continuous,emergency\n"


def build(table, **options):
    table = csv.DictReader(io.StringIO(table)) if isinstance(table, str) else table
    defaults = {"durations": {"emergency": 30}, "zone": CENTRAL, "hours": 4, "last_updated": NOW}
    return trolie.forecast_from_table(table, provider="UTILITY-A", **defaults | options)


def periods(proposal):
    return json.loads(trolie.encode(proposal))["ratings"][0]["periods"]


def faults(table, **options):
    with pytest.raises(gridwire.InvalidMessage) as raised:
        build(table, **options)
    return list(map(str, raised.value.faults))


def pandas_records(text):
    frame = pandas.read_csv(io.StringIO(text), dtype={"continuous": "float32"})
    frame["hour"] = pandas.to_datetime(frame["hour"], utc=True).dt.tz_convert(CENTRAL)
    return [
        dict(zip(frame, row, strict=True))
        for row in zip(*(frame[c].array for c in frame), strict=True)
    ]


def polars_records(text):
    return polars.read_csv(io.StringIO(text), try_parse_dates=True).to_dicts()


@pytest.mark.parametrize("read", [str, pandas_records, polars_records])
@pytest.mark.parametrize(("day", "times"), [("2026-11-01", AUTUMN), ("2027-03-14", SPRING)])
def test_rows_in_any_order_across_a_clock_change(read, day, times):
    lines = [f"L,{day}T{time},{150 + n}.1,{170 + n}\n" for n, time in enumerate(times)]
    sent = periods(build(read(HEADING + "".join(reversed(lines)))))
    assert [period["period-start"] for period in sent] == [f"{day}T{time}" for time in times]
    assert [p["continuous-operating-limit"]["mva"] for p in sent] == [150.1, 151.1, 152.1, 153.1]
    assert sent[2]["emergency-operating-limits"][0]["limit"] == {"mva": 172}


def test_local_times_and_headings_as_people_write_them():
    text = "\ufeffResource ID, Hour ,Continuous (Amps),EMERGENCY_amps,\n,,,,\n"
    text += "".join(f" L ,2027-03-14 {hour:02}:00, 900 ,1e3,\n" for hour in (0, 1, 3, 4))
    sent = periods(build(text))
    assert [period["period-start"][11:] for period in sent] == SPRING
    assert sent[0]["continuous-operating-limit"] == {"amps": 900}


def test_mw_and_power_factor_have_a_column_each():
    heading = "resource,hour,continuous,continuous_pf,emergency_mw,emergency_pf\n"
    (period,) = periods(build(heading + "L,2027-01-05T00:00Z,100,0.9,110,0.8", hours=1, zone=None))
    assert period["continuous-operating-limit"] == {"mw": 100, "pf": 0.9}
    assert period["emergency-operating-limits"][0]["limit"] == {"mw": 110, "pf": 0.8}


@pytest.mark.parametrize("through", [list, lambda rows: pandas.DataFrame(rows).to_dict("records")])
def test_it_is_the_inverse_of_rows(through):
    proposal = forecast("ab", begins=datetime(2026, 10, 30, tzinfo=ZoneInfo(CENTRAL)))
    proposal.proposal_header.source.last_updated = NOW
    period = proposal.ratings[1].periods[50]
    period.current_source = trolie.CurrentSource.MANUAL
    period.continuous_operating_limit.kv = Decimal("13.8")
    period.emergency_operating_limits[0].limiting_analysis = trolie.LimitingAnalysis.OTHER
    rebuilt = build(through(trolie.rows(proposal)), durations=None, hours=240)
    assert trolie.encode(rebuilt) == trolie.encode(proposal)


def test_all_faults_are_told_at_once_by_row_and_column():
    rows = [
        "resource,hour,continuous,emergency,remark",
        "A,2026-11-01 01:00,150,165",
        "A,2027-03-14 02:00,150,165",
        "A,11/01/2026 03:00,150,165",
        "A,2026-11-01 03:30,150,165",
        'B,2026-11-01 03:00,"1,200",165',
        "B,2026-11-01 03:00,150,165",
        "B,2026-11-01 05:00,150,140",
        "B,2026-11-01 06:00,0,",
        "B,2026-11-01 07:00,20000,20000,,9",
    ]
    assert faults("\n".join(rows)) == [
        "the heading, column remark: is not a known column; a limit needs its name in durations",
        "row 1, column hour: '2026-11-01 01:00' comes twice in America/Chicago; write "
        "2026-11-01T01:00-05:00 or 2026-11-01T01:00-06:00, or set repeated_hour to 'row_order' if "
        "two like rows have it, in time order",
        "row 2, column hour: '2027-03-14 02:00' is skipped by the clocks of America/Chicago",
        "row 3, column hour: '11/01/2026 03:00' could be 2026-01-11 or 2026-11-01; set "
        "date_order to 'dmy' or 'mdy'",
        "row 4, column hour: '2026-11-01 03:30' is not on the hour",
        "row 5, column continuous: '1,200' could be 1200 or 1.200; set decimal to '.' or ','",
        "row 6, column hour: rates 'B' at 2026-11-01T03:00:00-06:00 a second time; the first is "
        "in row 5",
        "row 9: has a value in a column without a heading",
        "row 9, column hour: is not one of the 4 hours from 2026-11-01T03:00:00-06:00 (row 5)",
        "row 5, column hour: 'B' lacks 1 hour from 2026-11-01T04:00:00-06:00, after this one",
        "row 7, column emergency: 140 is below the continuous limit of 150",
        "row 8, column emergency: has no value",
        "row 9, column continuous: 20000.0 is above the maximum of 10000.0",
        "row 9, column emergency: 20000.0 is above the maximum of 10000.0",
    ]


START = datetime(2027, 1, 5, tzinfo=UTC)
WIDE = {"resource": "L", "hour": START, "continuous": 150, "emergency": 165}
ONE = {"resource_id": "L", "period_start": START, "duration_name": "continuous", "mva": 150}
OTHER = ONE | {"duration_name": "emergency"}


@pytest.mark.parametrize(
    ("table", "options", "message"),
    [
        ([], {}, "the table has no rows"),
        ([WIDE | {"hour": "2027-01-05 00:00"}], {"zone": None}, "has no offset"),
        ([WIDE | {"hour": 7}], {}, "row 1, column hour: '7' is not a time"),
        ([WIDE | {"hour": "2027-01-05"}], {}, "is not a time"),
        ([WIDE | {"hour": pandas.NaT}], {}, "row 1, column hour: has no value"),
        ([WIDE | {"resource": 1.0}], {}, "row 1, column resource: expected text"),
        ([WIDE | {"Continuous": 1}], {}, "column Continuous: repeats another column"),
        (HEADING[:-1] + ",emergency\nL,2027-01-05T00:00Z,1,2,3", {}, "repeats another column"),
        ([WIDE | {"emergancy": 1}], {}, "did you mean emergency?"),
        ([WIDE | {"continuous_mva": 1}], {}, "column continuous: has no place"),
        ([WIDE | {"period_end": START + timedelta(hours=2)}], {}, "is not one hour after"),
        ([WIDE | {"kv": 138}], {"limit_type": "current"}, "column kv: has no place"),
        ([ONE], {}, "row 1, column emergency: has no value"),
        ([ONE, OTHER | {"duration_name": "short"}], {}, "'short' is not one of durations"),
        ([ONE, OTHER | {"duration_minutes": 15}], {}, "is 15, but emergency lasts 30 minutes"),
        ([ONE, OTHER | {"mva": None, "amps": 900}], {}, "row 2, column amps: has no place"),
        ([ONE, OTHER | {"current_source": "manual"}], {}, "current_source: differs"),
        ([ONE, OTHER | {"limiting_analysis": "?"}], {}, "is not one of THERMAL_RATING"),
        ([ONE], {"durations": None}, "name at least one in durations"),
    ],
)
def test_nothing_is_guessed(table, options, message):
    (fault,) = faults(table, hours=1, **options)
    assert message in fault


@pytest.mark.parametrize(
    ("table", "options"),
    [(pandas.DataFrame([WIDE]), {}), ([("L", START, 1, 2)], {}), ([WIDE], {"zone": "Central"})],
)
def test_what_is_no_table_or_zone(table, options):
    with pytest.raises(gridwire.UsageError):
        build(table, **options)
