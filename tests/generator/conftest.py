import json

import pytest

from support.tiny import run_generator


@pytest.fixture
def diff():
    """`diff(old, new)` gives the JSON report."""

    def run(old, new):
        done = run_generator("diff", old, new, "--format", "json")
        assert done.code == 0, done.err
        return json.loads(done.out)

    return run


@pytest.fixture
def planted(tmp_path, diff):
    """`planted(schema, edits)` gives the report on replacing each key of `edits` by its value."""

    def run(schema, edits):
        changed = schema
        for before, after in edits.items():
            assert before in changed
            changed = changed.replace(before, after)
        (tmp_path / "old").write_text(schema, encoding="utf-8")
        (tmp_path / "new").write_text(changed, encoding="utf-8")
        return diff(tmp_path / "old", tmp_path / "new")

    return run


@pytest.fixture
def check_planted(planted, monkeypatch):
    """The edits must give exactly these changes: (where, words of the text, what breaks)."""
    # Witnesses change no verdict, and would take most of the time.
    monkeypatch.setattr("gridwire_gen.diff.witnesses.with_witnesses", lambda report, *_: report)

    def check(schema, edits, expected):
        report = planted(schema, edits)
        assert len(report["changes"]) == len(expected), report
        for change, (where, words, breaks) in zip(report["changes"], expected, strict=True):
            assert (change["where"], change["breaks"]) == (where, breaks.split()), change
            assert words in change["change"]
        is_breaking = any(breaks for _, _, breaks in expected)
        assert report["bump"] == ("major" if is_breaking else "minor" if expected else "none")

    return check
