"""What the schema does not know shows in `repr`, and has columns in `rows`."""

import copy
import json
from datetime import UTC, datetime
from decimal import Decimal
from zoneinfo import ZoneInfo

import polars

import gridwire
from gridwire import bob, ftr, ieso, trolie
from support import large
from support.examples import EXAMPLES


def unknown_in(row):
    return {name: value for name, value in row.items() if "extra." in name}


def test_repr_shows_extra_unless_it_is_empty():
    assert repr(trolie.Current(amps=5.0)) == "Current(amps=5.0)"
    assert repr(trolie.Current(amps=5.0, extra={"a": 1})) == "Current(amps=5.0, extra={'a': 1})"
    path = ftr.Path(source="A", sink="B")
    assert repr(path) == "Path(source='A', sink='B')"
    path.extra = (gridwire.XmlElement("<Zone/>"),)
    assert repr(path).endswith(", extra=(XmlElement(xml='<Zone/>', position=None),))")


def test_each_level_of_a_forecast_has_its_own_columns():
    snapshot = json.loads(large.snapshot(2))
    line = snapshot["limits"][0]
    (period,) = line["periods"]
    (emergency,) = period["emergency-operating-limits"]
    levels = [snapshot, snapshot["snapshot-header"], line, period, emergency, emergency["limit"]]
    for number, level in enumerate(levels):
        level["new"] = number
    rows = trolie.rows(trolie.decode(json.dumps(snapshot), large.SNAPSHOT))
    prefixes = ["message_", "header_", "resource_", "", "emergency_", "limit_"]
    assert unknown_in(rows[1]) == {f"{prefix}extra.new": n for n, prefix in enumerate(prefixes)}
    assert rows[3]["extra.new"] is None


def test_unknown_elements_and_attributes():
    row = large.cleared_row(1).replace("<Path ", '<Path zone="W" ')
    row = row.replace("<Class>", '<Note>a &amp; b</Note><Tag>1</Tag><Tag>2</Tag><Class by="x">')
    reply = ftr.decode(large.cleared_ftrs([row, "<Total>7</Total>"]))
    assert unknown_in(ftr.rows(reply)[0]) == {
        "extra.Total": "7",
        "path_extra.@zone": "W",
        "extra.Note": "a & b",
        "extra.Tag": '["1","2"]',
        "extra.Class@by": "x",
    }


def test_an_unknown_element_of_an_instruction():
    instruction = ieso.DispatchInstruction(extra=(gridwire.XmlElement("<RAMP>3</RAMP>"),))
    assert unknown_in(ieso.rows([instruction])[0]) == {"extra.RAMP": "3"}


def test_polars_takes_unknown_columns_of_any_content():
    points = [
        bob.SchedulePoint(position=n + 1, quantity=Decimal(n), extra={"n": 1}) for n in range(200)
    ]
    points[0].extra["mixed"] = 1
    points[-1].extra = {"n": Decimal("1.5"), "late": Decimal("0.10"), "mixed": {"a": True}}
    schedule = bob.decode(
        next(e for e in EXAMPLES if "schedule" in str(e.file)).data, "SchedulesReply"
    )
    schedule = schedule[0] if isinstance(schedule, list) else schedule
    schedule.resolution, schedule.points = "PT5M", points
    last = polars.DataFrame(bob.rows(schedule)).row(-1, named=True)
    assert unknown_in(last) == {
        "point_extra.n": Decimal("1.5"),
        "point_extra.late": "0.10",
        "point_extra.mixed": '{"a":true}',
    }


def test_the_two_hours_of_an_autumn_night_get_their_own_rows():
    snapshot = trolie.decode(large.snapshot(2), large.SNAPSHOT)
    for fold, line in enumerate(snapshot.limits):
        line.periods[0].period_start = datetime(
            2026, 11, 1, 1, fold=fold, tzinfo=ZoneInfo("America/Chicago")
        )
    starts = [row["period_start"] for row in trolie.rows(snapshot)[::2]]
    assert starts == [datetime(2026, 11, 1, hour, tzinfo=UTC) for hour in (6, 7)]


def test_a_deep_copy_shares_nothing_that_can_change_and_keeps_what_was_shared():
    class Noted(trolie.EmergencyLimit):
        pass

    limit = trolie.ApparentPower(mva=5.0, extra={"seen": [1]})
    original = [Noted(duration_name=name, limit=limit) for name in ("a", "b")]
    original[0].note = ["mine"]
    first, second = copied = copy.deepcopy(original)

    assert copied == original
    assert first.limit is second.limit is not limit
    assert first.limit.extra["seen"] is not limit.extra["seen"]
    assert first.note == ["mine"] and first.note is not original[0].note
