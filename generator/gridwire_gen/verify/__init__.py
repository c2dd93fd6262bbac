"""`gridwire-gen verify`: holds the specs to real messages, with a package generated aside."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from ..project import NamedApi
from .aside import generated_aside
from .examples import FOLDER, Example, examples_in_schema, examples_under
from .report import Verdict
from .trying import Outcome, Trial


def verify(apis: Sequence[NamedApi], *, check_types: bool = True) -> list[Verdict]:
    examples = [examples_under(named.config.folder / FOLDER) for named in apis]
    with generated_aside(apis) as package:
        type_errors = package.type_errors(apis) if check_types else {}
        verdicts = []
        for named, own in zip(apis, examples, strict=True):
            trial = Trial(named, package)
            verdicts.append(
                Verdict(
                    named,
                    outcomes=try_all(trial, own),
                    of_schema=try_all(trial, examples_in_schema(named)),
                    type_errors=type_errors.get(named.config.name, []),
                )
            )
        return verdicts


def try_all(trial: Trial, examples: Iterable[Example]) -> list[Outcome]:
    return [outcome for outcome in map(trial.run, examples) if outcome]
