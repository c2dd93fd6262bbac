"""A pattern that backtracks gives its verdict, or gives up."""

import pytest

from gridwire.core.scalars import patterns


@pytest.mark.parametrize("pattern", ["^([a-z]+ ?)*$", "^(a|aa)+$", "^(a{1,9}){1,20}$", "^[a-z]+$"])
def test_a_text_that_fails_at_its_end_is_judged(pattern, monkeypatch):
    search = patterns.searcher(pattern, pattern)
    assert search("a" * 60)
    monkeypatch.setattr(patterns, "_SECONDS_PER_MILLION", 0.05)
    assert not search("a" * 60 + ".")


def test_a_search_says_when_its_time_is_up(monkeypatch):
    monkeypatch.setattr(patterns, "_SECONDS_PER_MILLION", 0.05)
    assert patterns.searcher("^(a|aa)+$", "^(a|aa)+$")("a" * 80 + ".") is patterns.TIMED_OUT
