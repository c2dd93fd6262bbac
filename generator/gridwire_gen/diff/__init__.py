"""The upgrade report: what changed between two versions of the specs, and what that breaks."""

from __future__ import annotations

from collections.abc import Callable, Collection, Sequence

from ..project import NamedApi
from .api import compare_api
from .changes import Change, Harm, Report
from .stored import Inputs, load_stored


def compare_with_stored(old: Inputs, new: Sequence[NamedApi]) -> Report:
    apis = {named.config.name: named for named in new}

    def compare(name: str) -> Report:
        if old[name] == apis[name].files:
            return Report()
        return compare_api(load_stored(name, old[name]), apis[name])

    return compare_all(old.keys(), apis.keys(), compare)


def compare_all(
    old: Collection[str], new: Collection[str], compare: Callable[[str], Report]
) -> Report:
    """`compare` is asked about each API that both sides have."""
    report = Report()
    for name in sorted({*old, *new}):
        if name in old and name in new:
            report += compare(name)
        else:
            text, harm = ("API added", Harm.NONE) if name in new else ("API removed", Harm.PYTHON)
            report += Report((Change(name, text, harm, ("the whole API",), (name,)),))
    return report
