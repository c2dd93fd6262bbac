import io
import sys
from datetime import UTC, date, datetime
from decimal import Decimal

import polars
import pyarrow as pa
import pytest

from gridwire import bob, ftr, ieso, trolie
from support import large


def column(api, member, texts):
    readings = ",".join(f'{{"{member}": {text}}}' for text in texts)
    table = api.to_arrow(api.stream(io.BytesIO(f'{{"readings": [{readings}]}}'.encode()), api.Page))
    return table[member.replace("At", "_at")]


def test_decimals_keep_every_digit(api):
    texts = ["1", "-0.10", "12345678901234567.89", "1e-7", "1e3"]
    assert column(api, "value", texts).to_pylist() == list(map(Decimal, texts))


@pytest.mark.parametrize("text", ["1e-40", "1e40", "1" * 39])
def test_a_number_that_arrow_cannot_hold_makes_its_column_text(api, text):
    values = column(api, "value", ["1.5", text]).to_pylist()
    assert list(map(Decimal, values)) == [Decimal("1.5"), Decimal(text)]


def test_times_are_in_utc_with_their_nanoseconds(api):
    times = column(
        api, "takenAt", ['"1970-01-01T01:00:01.000000002+01:00"', '"1970-01-01T00:00:03Z"']
    )
    assert times.type == pa.timestamp("ns", "UTC")
    assert times.cast(pa.int64()).to_pylist() == [1_000_000_002, 3_000_000_000]


def test_the_end_of_the_calendar_is_a_time(api):
    times = column(api, "takenAt", ['"9999-12-31T00:00:00Z"'])
    assert times.to_pylist() == [datetime(9999, 12, 31, tzinfo=UTC)]


def test_lists_are_lists(api):
    readings = [api.Reading(phases=phases) for phases in ([1, 3], None, [])]
    assert api.to_arrow(iter(readings))["phases"].to_pylist() == [[1, 3], None, []]


def test_a_table_without_rows_has_its_columns(api):
    table = api.to_arrow(api.Page(readings=[]))
    assert table.num_rows == 0
    assert table.schema == pa.schema(
        {
            "region": pa.string(),
            "value": pa.decimal128(20, 0),
            "taken_at": pa.timestamp("us", "UTC"),
            "site_id": pa.string(),
            "site_parent": pa.string(),
            "phases": pa.list_(pa.int64()),
            "state": pa.string(),
        }
    )
    assert api.to_arrow([], kind=api.Reading).column_names == table.column_names[1:]


def test_each_operator_has_the_cells_of_its_rows(sandbox):
    with bob.Client(sandbox.bob.url) as rte:
        activations = rte.iter_activations(
            eic_code="17X123456789", start=date(2020, 4, 8), end=date(2020, 4, 9)
        )
        activations = list(activations)
    for api, result in [
        (bob, activations),
        (ftr, ftr.decode(large.cleared_ftrs([large.cleared_row(1), large.cleared_row(2)]))),
        (ieso, [ieso.DispatchInstruction(amount=1.5), ieso.DispatchInstruction(active=True)]),
        (trolie, trolie.decode(large.snapshot(2), large.SNAPSHOT)),
    ]:
        rows = api.rows(result)
        assert rows
        assert polars.DataFrame(api.to_arrow(result)).to_dicts() == rows


def test_each_operator_has_its_columns_without_a_row():
    assert "path_sink" in ftr.to_arrow(ftr.ClearedFtrs(market="M")).column_names
    assert "amount" in ieso.to_arrow([]).column_names
    assert {"sender_eic", "value"} < set(bob.to_arrow([], kind=bob.Schedule).column_names)
    assert {"mva", "amps"} < set(trolie.to_arrow([], kind=trolie.SeasonalOverride).column_names)


def test_an_empty_iterator_knows_its_model(server):
    server.reply("[]", "application/json")
    with bob.Client(server.url) as rte:
        span = {"start": date(2020, 4, 8), "end": date(2020, 4, 9)}
        none = rte.iter_schedules(
            eic_code="17X123456789", schedule_type=bob.ScheduleType.PA, **span
        )
        assert bob.to_arrow(none).equals(bob.to_arrow([], kind=bob.Schedule))


def test_without_the_extra_it_says_what_to_install(monkeypatch):
    monkeypatch.setitem(sys.modules, "pyarrow", None)
    with pytest.raises(ValueError, match=r"gridwire\[arrow\]"):
        ieso.to_arrow([])
