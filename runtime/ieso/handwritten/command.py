"""What `call` knows of IESO beyond the schema."""

from __future__ import annotations

from ... import Error
from ...extend import Additions, Saved
from .codes import PartialSuccess
from .cursor import Cursor


def _reply_of_a_partial_success(error: Error) -> object:
    return error.detail if isinstance(error, PartialSuccess) and error.succeeded else None


def _confirmations(confirm: bool = True, **_: object) -> str:
    return "confirms each instruction's receipt, unless you pass --confirm false" if confirm else ""


ADDITIONS = Additions(
    saved={Cursor: Saved(Cursor, Cursor.loads, Cursor.dumps)},
    watchers=("watch",),
    side_effects={"watch": _confirmations},
    partial_result=_reply_of_a_partial_success,
)
