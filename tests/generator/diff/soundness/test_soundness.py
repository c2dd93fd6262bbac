"""The report never calls a break harmless. Generated packages and outside validators judge it.

`make soundness` runs more rounds, and prints how many of the named breaks nothing bore out, and
how many of the breaks that random messages showed have a witness.
"""

import os
from collections import Counter

import pytest

from gridwire_gen.diff.changes import ROLES, Report

from .json_schemas import OpenApi, OpenApiUnion
from .trials import trials
from .xml_schemas import Wsdl, Xsd

ROUNDS = int(os.environ.get("SOUNDNESS_ROUNDS", "1"))
FIRST = int(os.environ.get("SOUNDNESS_FIRST", "0"))
SCHEMAS_IN_A_ROUND = {OpenApi: 4, OpenApiUnion: 5, Xsd: 6, Wsdl: 2}
KINDS = ("request", "reply", "python")


@pytest.mark.parametrize("language", SCHEMAS_IN_A_ROUND, ids=lambda language: language.__name__)
def test_each_break_is_named(language, tmp_path, caplog):
    caplog.set_level("ERROR")  # The old clients warn of each unknown member.
    size, counts, missed = SCHEMAS_IN_A_ROUND[language], Counter(), []
    for round_ in range(FIRST, FIRST + ROUNDS):
        seeds = range(round_ * size, (round_ + 1) * size)
        for trial in trials(language, seeds, tmp_path / str(round_)):
            missed += [str(trial)] if trial.missed or trial.false_witnesses else []
            real = {role for role in ROLES if trial.seen_breaks[role]}
            counts["real"] += len(real)
            counts["witnessed"] += len(real & {witness.role for witness in trial.witnesses})
            counts.update(["changes", *trial.named_breaks])
            counts.update(f"false {kind}" for kind in trial.false_alarms)
            counts["major"] += bool(trial.named_breaks)
            counts["false major"] += trial.named_breaks == trial.false_alarms != set()
            trial.report = Report()
            counts["caught if silent"] += bool(trial.missed)
    alarms = (
        f"{kind} {_share(counts[f'false {kind}'], counts[kind])}" for kind in (*KINDS, "major")
    )
    print(f"\n{language.__name__}: {counts['changes']} changes; false alarms: {', '.join(alarms)}")
    print(f"real wire breaks with a witness: {_share(counts['witnessed'], counts['real'])}")
    assert not missed, "\n\n".join(missed)
    assert counts["caught if silent"], "the judge would pass a report that names nothing"
    assert counts["witnessed"] >= 0.8 * counts["real"]


def _share(part, whole):
    return f"{part}/{whole} ({part / (whole or 1):.0%})"
