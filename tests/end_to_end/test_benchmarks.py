"""The benchmark compares only contenders that did the same work."""

from importlib import import_module

from support import ROOT

CONTENDERS = """
import json
from decimal import Decimal
from pathlib import Path

def read(file, number=Decimal):
    return json.loads(Path(file).read_bytes(), parse_float=number)

def streams(file):
    return lambda: iter(read(file))

def uses_floats(file):
    return lambda: read(file, float)

def alters_a_value(file):
    activations = read(file)
    activations[-1]["penalty_chronical"][-1]["value"] += Decimal("0.01")
    return lambda: activations

def cannot_read(file):
    raise ValueError("not for me")
"""


def test_a_contender_with_different_values_is_named_and_not_compared(tmp_path, monkeypatch):
    (tmp_path / "rivals.py").write_text(CONTENDERS)
    monkeypatch.syspath_prepend(ROOT)
    monkeypatch.syspath_prepend(tmp_path)
    from benchmarks import cases, harness, report, targets

    rivals = import_module("rivals")
    names = ["streams", "uses_floats", "alters_a_value", "cannot_read"]
    case = harness.Case(
        "Decode",
        cases.ACTIVATIONS,
        {harness.US: cases.activations.gridwire_decode}
        | {name: getattr(rivals, name) for name in names},
        {name: [targets.peak_under(1)] for name in names},
    )

    rows = report.rows(case, *harness.run(case, tmp_path, scale=0.01))

    table = [[cell.strip() for cell in row.split("|")] for row in rows]
    assert {row[2]: (row[6], row[7]) for row in table} == {
        "gridwire": ("same", ""),
        "streams": ("same", "under 1 MB: **missed**"),
        "uses_floats": ("equal, but trailing zeros lost", "under 1 MB: **missed**"),
        "alters_a_value": ("**different**", ""),
        "cannot_read": ("**failed**: ValueError: not for me", ""),
    }
