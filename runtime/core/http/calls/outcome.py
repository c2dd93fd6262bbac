"""What became of a submit or a workflow that failed, and how its error says so.

The outcome is unknown, unless one of a few things proves otherwise.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import groupby

from ...errors import (
    AuthenticationError,
    Error,
    InconclusiveReply,
    OutcomeUnknown,
    ReplyError,
    SoapError,
    UnreadableOutcome,
    UnreadableReply,
)
from ...logger import LOGGER
from ..flow import Change, NeverSent
from ..operations.operation import RATE_LIMITS

_NOT_PROCESSED = ("Client", "Sender", "VersionMismatch", "MustUnderstand", "DataEncodingUnknown")

DELETED = "The error's `deleted` holds what was or may have been deleted:"


def is_proof(error: Error, *, is_soap: bool) -> bool:
    """Whether the error shows what became of the request. This is the whole list."""
    if isinstance(error, NeverSent):
        return True
    if not isinstance(error, ReplyError) or isinstance(error, UnreadableReply):
        return False
    if 400 <= error.status < 500 or error.status in RATE_LIMITS:
        return True
    # SOAP sends every fault with status 500. Elsewhere that means a crash, at any stage.
    is_answer = 200 <= error.status < 300 or (is_soap and error.status == 500)
    return is_answer and (error.detail is not None or blames_sender(error))


def blames_sender(error: Error) -> bool:
    """Whether a SOAP fault blames the request. A Server fault may come after the work was done."""
    return isinstance(error, SoapError) and error.code.partition(".")[0] in _NOT_PROCESSED


def unknown_outcome(operation: str, error: Error, advice: str) -> OutcomeUnknown:
    if not isinstance(error, ReplyError):
        return OutcomeUnknown(operation, error, advice)
    is_page = isinstance(error, AuthenticationError) and error.status < 300
    if isinstance(error, UnreadableReply) or is_page:
        return UnreadableOutcome(operation, error, advice)
    return InconclusiveReply(operation, error, advice)


@contextmanager
def reporting(*changes: Change) -> Iterator[None]:
    """Adds notes to any exception that leaves the block, saying what became of each change."""
    try:
        yield
    except GeneratorExit:
        raise
    except BaseException as error:
        notes = note_changes(changes, error)
        if notes and not isinstance(error, Error):
            # Nobody sees the notes of a cancellation or a SystemExit.
            LOGGER.warning("%s", "\n".join(notes), extra={"is_noted": True})
        raise


def note_changes(changes: Sequence[Change], error: BaseException) -> list[str]:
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
