"""The benchmark compares only contenders that did the same work."""

from importlib import import_module

import pytest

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


def test_a_shape_is_judged_by_its_ratio_and_only_against_the_same_values(monkeypatch):
    monkeypatch.syspath_prepend(ROOT)
    from benchmarks import report, shapes
    from benchmarks.harness import US, Result, Values

    peers = {
        "slow": Result(0.020, values=Values.SAME),
        "quick": Result(0.010, values=Values.SAME),
        "wrong": Result(0.020, values=Values.DIFFERENT),
    }
    shape = shapes.Shape("Decode", None, {}, dict.fromkeys(peers, 2))

    rows = report.shape_rows(shape, 1, {US: Result(0.030, values=Values.SAME), **peers})

    assert [[cell.strip() for cell in row.split("|")[5:8]] for row in rows] == [
        ["1.50", "same", "at most 2: met"],
        ["3.00", "same", "at most 2: **missed**"],
        ["", "**different**", ""],
    ]


def test_without_a_newer_python_the_reason_for_skipping_polyxml_is_given(tmp_path, monkeypatch):
    monkeypatch.syspath_prepend(ROOT)
    from benchmarks import newer_python

    monkeypatch.setattr(newer_python, "_interpreters", lambda: iter(()))

    with pytest.raises(newer_python.Unavailable, match=r"needs Python 3\.12"):
        newer_python.with_polyxml(tmp_path)
