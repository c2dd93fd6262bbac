"""`gridwire-gen verify --mend`: corrects the specs by what the recorded replies show."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import ExitStack

from ..errors import InputError, Position, printable
from ..inputs import config
from ..output.write import revertible
from ..project import load_api
from ..verify import verify
from ..verify.report import Verdict


def mend(verdicts: Sequence[Verdict], *, check_types: bool) -> tuple[list[Verdict], str]:
    """Returns the verdicts on the specs as they are now, and a report of what was done.

    Raises `InputError`, and leaves every file as it was, if a correction does harm.
    """
    # Imported on demand, as in `read`.
    from .openapi import corrections
    from .xsd import patch_for

    after, report = [], ""
    with ExitStack() as written:
        for verdict in verdicts:
            patch = ""
            if verdict.named.api.syntax == "xml":
                patch, said = patch_for(verdict)
                said += ["to apply this patch, pipe the output to `patch -p0`"] if patch else []
            else:
                texts, said = corrections(verdict)
                written.enter_context(revertible(texts))
                verdict = _verified_again(verdict, check_types) if texts else verdict
                said += [f"wrote {Position(file)}" for file in texts]
            lines = [*_undecided(verdict), *said] or ["nothing that --mend can correct"]
            report += f"\n{verdict.named.config.name}:\n"
            report += "".join(f"  {printable(line)}\n" for line in lines) + patch
            after.append(verdict)
    return after, report


def _verified_again(before: Verdict, check_types: bool) -> Verdict:
    remedy = "nothing was changed: write an overlay by hand"
    try:
        [after] = verify(
            [load_api(config.load(before.named.config.folder))], check_types=check_types
        )
    except InputError as error:
        failure = InputError(None, "the corrected spec cannot be generated", remedy)
        raise InputError.of([*error.problems, *failure.problems]) from None
    agreed = {outcome.example.position for outcome in before.outcomes if not outcome.differences}
    for outcome in after.outcomes:
        if outcome.differences and outcome.example.position in agreed:
            cause = "this message agrees now, and would not after the corrections"
            raise InputError(outcome.example.position, cause, remedy)
    return after


def _undecided(verdict: Verdict) -> Iterator[str]:
    differences = [each for outcome in verdict.outcomes for each in outcome.differences]
    if places := sorted({d.place for d in differences if "has no offset" in d.detail}):
        yield f"cannot decide the zone of {', '.join(places)}, whose times have no offset. Write:"
        if verdict.named.config.zone is None:
            yield '  [time] zone = "..."  in api.toml, with the zone that the operator names, or'
        yield '  [time.members] NAME = "none"  to read a member\'s times as they stand'
