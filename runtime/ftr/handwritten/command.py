"""What `call` knows of PJM beyond the schema."""

from __future__ import annotations

from ...core.command.call.additions import Additions
from ...core.errors import Error
from .replacing import ReplaceFailed, ReplaceOutcomeUnknown


def _deleted_quotes(error: Error) -> object:
    """PJM may have lost them, so the command's output is the only copy."""
    return error.deleted if isinstance(error, ReplaceFailed | ReplaceOutcomeUnknown) else None


ADDITIONS = Additions(partial_result=_deleted_quotes)
