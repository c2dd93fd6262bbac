"""Says how far a call or a workflow got, whatever stopped it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import groupby

from ...errors import Error
from ...logger import LOGGER
from ..flow import Change

DELETED = "The error's `deleted` holds what was or may have been deleted:"


@contextmanager
def reporting(*changes: Change) -> Iterator[None]:
    """Adds notes to any exception that leaves the block, saying what became of each change."""
    try:
        yield
    except GeneratorExit:
        raise
    except BaseException as error:
        notes = report(changes, error)
        if notes and not isinstance(error, Error):
            # Nobody sees the notes of a cancellation or a SystemExit.
            LOGGER.warning("%s", "\n".join(notes), extra={"is_noted": True})
        raise


def report(changes: Sequence[Change], error: BaseException) -> list[str]:
    """Gives the error `steps`, `deleted` and notes, unless it has them. Returns the new notes."""
    made = [change for change in changes if change.may_have_effect]
    if hasattr(error, "steps") or not (made or len(changes) > 1):
        return []
    vars(error)["steps"] = {change.name: change.outcome.value for change in changes}
    notes = []
    for outcome, alike in groupby(changes, lambda change: change.outcome):
        names = [change.name for change in alike]
        which = " and ".join(names) if len(names) < 3 else f"{names[0]} to {names[-1]}"
        notes.append(f"{outcome.capitalize()}: {which}.")
    if deleted := [record for change in made for record in change.deletes]:
        vars(error)["deleted"] = deleted
        rows = (row for change in made for row in change.deleted_rows)
        lines = (", ".join(f"{k}={v}" for k, v in row.items() if v is not None) for row in rows)
        notes.append("\n  ".join([DELETED, *lines]))
    for note in notes:
        error.add_note(note)
    return notes
