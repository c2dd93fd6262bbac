"""What `call` knows of IESO beyond the schema."""

from __future__ import annotations

from ... import Error
from ...extend import Additions, Saved
from .codes import PartialSuccess
from .cursor import Cursor


def _reply_of_a_partial_success(error: Error) -> object:
    return error.detail if isinstance(error, PartialSuccess) and error.succeeded else None


ADDITIONS = Additions(
    saved={Cursor: Saved(Cursor, Cursor.loads, Cursor.dumps)},
    watchers=("watch",),
    partial_result=_reply_of_a_partial_success,
)
