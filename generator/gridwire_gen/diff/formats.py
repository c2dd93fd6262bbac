"""A report as text for people, as Markdown for a pull request, and as JSON."""

from __future__ import annotations

import json
from collections.abc import Callable, Sequence
from dataclasses import asdict
from itertools import groupby

from ..errors import printable
from ..render.literals import cell, code_block, code_span, markdown
from .changes import Bump, Change, Failure, Harm, Report, Witness

_PLACES_SHOWN = 3
_CHANGES_IN_SHORT = 10
_FAILURES = "Messages that passed before, and fail now"


def as_text(report: Report) -> str:
    lines = []
    for api, changes in groupby(report.changes, key=lambda change: change.api):
        lines.append(api)
        for change in changes:
            lines.append(f"  {_where(change)}: {change.text}")
            symbols = f" ({_some(change.symbols)})" if change.symbols else ""
            lines.append(f"      {_verdict(change)}{symbols}")
        lines.append("")
    if report.failures:
        lines.append(f"{_FAILURES}:")
        for failure in report.failures:
            lines.append(f"  {failure.api}/{failure.file}")
            lines += [f"      {cause}" for cause in _causes(failure)]
        lines.append("")
    lines += [_passed_over(report), ""] if report.passed_over else []
    return "\n".join(map(printable, [*lines, _summary(report)]))


def as_short_text(report: Report) -> str:
    changes = sorted(report.changes, key=lambda change: not change.harm)
    lines = [
        f"  {change.api} {_where(change, 1)}: {change.text}"
        + (f" ({_verdict(change)})" if change.harm or change.is_notice else "")
        for change in changes[:_CHANGES_IN_SHORT]
    ]
    if len(changes) > len(lines):
        lines.append(
            f"  and {len(changes) - len(lines)} more; `gridwire-gen diff HEAD specs` lists all"
        )
    return "\n".join(map(printable, [*lines, _summary(report)]))


def as_markdown(report: Report) -> str:
    lines = ["## Upgrade report", "", _summary(report)]
    for api, group in groupby(report.changes, key=lambda change: change.api):
        changes = list(group)
        lines += ["", f"### {markdown(api)}", ""]
        lines += ["| Breaks | Where | Change | Python |", "|---|---|---|---|"]
        for change in changes:
            cells = [
                (f"**{', '.join(change.breaks)}**" if change.harm else "nothing") + _marks(change),
                code_span(_where(change)),
                markdown(printable(change.text)),
                code_span(_some(change.symbols)) if change.symbols else "",
            ]
            lines.append(f"| {' | '.join(map(cell, cells))} |")
        lines += [line for c in changes for each in c.witnesses or () for line in _folded(c, each)]
    lines += ["", f"### {_FAILURES}", ""] if report.failures else []
    for failure in report.failures:
        causes = markdown(printable("; ".join(_causes(failure))))
        lines.append(f"- {code_span(f'{failure.api}/{failure.file}')}: {causes}")
    lines += ["", markdown(printable(_passed_over(report)))] if report.passed_over else []
    return "\n".join(map(printable, lines))


def _folded(change: Change, witness: Witness) -> list[str]:
    """Only our own words stand in the HTML, where Markdown's escapes do not work."""
    text = "\n\n".join(filter(None, [witness.head, witness.message]))
    return [
        *("", f"{code_span(_where(change))}: {markdown(printable(change.text))}"),
        *("", f"<details><summary>A {witness.role} that shows it</summary>", ""),
        *(markdown(printable(witness.cause)), ""),
        *code_block(text, "text").split("\n"),
        *("", "</details>"),
    ]


def as_json(report: Report) -> str:
    changes = [
        {
            "api": change.api,
            "where": _where(change, len(change.places)),
            "symbol": ", ".join(change.symbols),
            "change": change.text,
            "breaks": change.breaks,
            **_proof(change),
        }
        for change in report.changes
    ]
    more = {"failures": list(map(asdict, report.failures)), "passed_over": report.passed_over}
    present = {key: entries for key, entries in more.items() if entries}
    text = json.dumps({"bump": str(report.bump), "changes": changes, **present}, indent=2)
    return text.replace("##", "#\\u0023")  # CI takes ##[ for a command, even within a line.


def _proof(change: Change) -> dict[str, object]:
    found: dict[str, object] = {"notice": change.is_notice, "unproven": change.unproven}
    found |= zip(("witness", "second_witness"), map(asdict, change.witnesses or ()), strict=False)
    return {key: entry for key, entry in found.items() if entry}


FORMATS: dict[str, Callable[[Report], str]] = {
    "text": as_text,
    "markdown": as_markdown,
    "json": as_json,
}


def _summary(report: Report) -> str:
    if report.bump is Bump.NONE:
        return "No changes. Version bump: none."
    if report.bump is Bump.PATCH:
        return "Only descriptions or settings changed. Version bump: patch."
    unjudged = sum(change.harm is Harm.UNKNOWN for change in report.changes)
    count, breaking = len(report.changes), sum(bool(c.harm) for c in report.changes) - unjudged
    counts = [f"{count} change{'s' * (count > 1)}", f"{breaking} breaking"]
    counts += [f"{unjudged} not judged"] if unjudged else []
    return f"{', '.join(counts)}. Version bump: {report.bump}."


def _verdict(change: Change) -> str:
    if change.harm is Harm.UNKNOWN:
        return "could not be judged"
    return f"breaks {', '.join(change.breaks) or 'nothing'}{_marks(change)}"


def _marks(change: Change) -> str:
    unproven = f"; unproven: {', '.join(change.unproven)}" if change.unproven else ""
    return unproven + ("; notice" if change.is_notice else "")


def _causes(failure: Failure) -> list[str]:
    more = len(failure.causes) - _PLACES_SHOWN
    return [*failure.causes[:_PLACES_SHOWN], *([f"and {more} more"] if more > 0 else [])]


def _passed_over(report: Report) -> str:
    return f"Waived or left out, and the same on both sides: {', '.join(report.passed_over)}."


def _where(change: Change, most: int = _PLACES_SHOWN) -> str:
    places = [place for place in change.places if place != change.shared_type]
    if change.shared_type and places:
        return f"{change.shared_type} (in {_some(places, most)})"
    return _some(change.places, most)


def _some(names: Sequence[str], most: int = _PLACES_SHOWN) -> str:
    return ", ".join(names[:most]) + (f" and {len(names) - most} more" if names[most:] else "")
