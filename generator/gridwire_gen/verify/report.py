"""What `verify` found, grouped by place."""

from __future__ import annotations

import textwrap
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from ..errors import Problem, printable
from ..project import NamedApi
from .round_trip import Difference, Outcome

_DETAILS_SHOWN = 5


@dataclass(frozen=True)
class Verdict:
    named: NamedApi
    outcomes: Sequence[Outcome]
    of_schema: Sequence[Outcome]
    """The OpenAPI document's own examples. They are often wrong, so they fail nothing."""
    type_errors: Sequence[Problem]

    @property
    def agrees(self) -> bool:
        return not self.type_errors and not any(o.differences for o in self.outcomes)

    @property
    def messages(self) -> list[Outcome]:
        return _messages(self.outcomes)

    @property
    def uncovered(self) -> list[str]:
        covered = {name for outcome in self.outcomes for name in outcome.operations}
        return [o.name for o in self.named.api.operations if o.name not in covered]


def as_text(verdicts: Sequence[Verdict]) -> str:
    lines: list[str] = []
    for verdict in verdicts:
        name = verdict.named.config.name
        lines += _section(name, verdict.outcomes)
        if verdict.of_schema:
            lines += _section(f"{name}, in the schema itself (not counted)", verdict.of_schema)
        if verdict.type_errors:
            lines.append(f"{name}: the hand-written code does not fit the schema")
            lines += [f"  {problem}" for problem in verdict.type_errors]
    lines.append("")
    for verdict in verdicts:
        if verdict.uncovered:
            text = f"{verdict.named.config.name}: no example covers {', '.join(verdict.uncovered)}"
            lines += textwrap.wrap(text, 100, subsequent_indent="  ", break_on_hyphens=False)
    if not any(verdict.uncovered for verdict in verdicts):
        lines.append("Every operation has an example.")
    return "\n".join(map(printable, lines))


def _messages(outcomes: Sequence[Outcome]) -> list[Outcome]:
    return [outcome for outcome in outcomes if outcome.example.data or outcome.differences]


def _section(title: str, outcomes: Sequence[Outcome]) -> Iterator[str]:
    messages = _messages(outcomes)
    agreeing = sum(not outcome.differences for outcome in messages)
    yield f"{title}: {agreeing} of {_counted(len(messages), 'message')} agree"
    if unchecked := sorted({f"<{name}>" for outcome in outcomes for name in outcome.unchecked}):
        yield f"  not checked: {', '.join(unchecked)}; give their schemas as payloads in api.toml"
    groups: dict[tuple[str, str], list[Difference]] = {}
    for difference in (d for outcome in outcomes for d in outcome.differences):
        groups.setdefault((difference.place, difference.finding), []).append(difference)
    for (place, finding), group in sorted(groups.items()):
        files = len({difference.example.file for difference in group})
        yield f"  {place}: {finding} ({_counted(len(group), 'time')} in {_counted(files, 'file')})"
        details = list(dict.fromkeys(difference.detail for difference in group))
        yield from (f"      {detail}" for detail in details[:_DETAILS_SHOWN])
        if len(details) > _DETAILS_SHOWN:
            yield f"      and {len(details) - _DETAILS_SHOWN} more"
        yield f"      message: {group[0].example}"
        if lines := dict.fromkeys(map(str, group[0].schema)):
            yield f"      schema:  {', and its type at '.join(lines)}"


def _counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
