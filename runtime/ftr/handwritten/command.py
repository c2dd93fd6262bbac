"""What `call` knows of PJM beyond the schema."""

from __future__ import annotations

from ...core.command.call.additions import Additions
from ...core.errors import Error
from ...core.http.wire import Request
from .. import models
from .clients import Client
from .replacing import ReplaceFailed, ReplaceOutcomeUnknown, without_ids


def _deleted_quotes(error: Error) -> object:
    """PJM may have lost them, so the command's output is the only copy."""
    return error.deleted if isinstance(error, ReplaceFailed | ReplaceOutcomeUnknown) else None


def _replacement(
    client: Client, *, transaction_id: str, ftr_quotes: models.FtrQuotes | list[models.FtrQuotes]
) -> list[Request]:
    groups = without_ids(ftr_quotes if isinstance(ftr_quotes, list) else [ftr_quotes])
    return [
        client.dry_run(client.delete_by_transaction, transaction_id=[transaction_id]),
        client.dry_run(client.submit, models.SubmitRequest(ftr_quotes=groups)),
    ]


ADDITIONS = Additions(changes={"replace_transaction": _replacement}, partial_result=_deleted_quotes)
