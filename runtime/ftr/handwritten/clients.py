"""The generated clients, with the guide's rules, whole requests and replacing."""

from __future__ import annotations

from collections.abc import Sequence

from ...extend import Call, Flow, methods
from .. import _client, models
from .. import _operations as operations
from . import replacing
from .batches import QUERY, submit_call
from .conventions import FtrConventions


class Client(_client.Client):
    """PJM Financial Transmission Rights. One client can be shared between threads."""

    _conventions = FtrConventions
    _operations = [*operations.ALL, QUERY]  # noqa: RUF012

    @methods.blocking
    def query(self, request: models.QueryRequest) -> Call[models.QueryResponse]:
        """Sends a batch of queries. The result's `items` are the answers, in the order asked."""
        return QUERY.call(body=request)

    @methods.blocking
    def submit(self, request: models.SubmitRequest) -> Call[models.Success]:
        """Sends data of one kind as one transaction, which PJM stores whole or not at all."""
        return submit_call(request)

    @methods.blocking
    def replace_transaction(
        self,
        *,
        transaction_id: str,
        ftr_quotes: models.FtrQuotes | Sequence[models.FtrQuotes],
        allow_other_market: bool = False,
    ) -> Flow[models.Success]:
        """Checks the new quotes, deletes the transaction, and submits them (section 8.1.3).

        Args:
            transaction_id: From the receipt for the old quotes.
            ftr_quotes: All that is to stand in their place. A quote's `id` is not sent.
            allow_other_market: Lets the new quotes be for another market or round than the old.

        Raises:
            ReplaceFailed: The old quotes are gone, and the new ones were not stored.
            ReplaceOutcomeUnknown: The deletion or the submit may or may not have taken effect.
        """
        return replacing.replace_transaction(
            self._session, transaction_id, ftr_quotes, allow_other_market
        )


class AsyncClient(_client.AsyncClient):
    """PJM Financial Transmission Rights. One client can be shared between tasks."""

    _conventions = FtrConventions
    _operations = Client._operations

    query = methods.awaited(Client.query)
    submit = methods.awaited(Client.submit)
    replace_transaction = methods.awaited(Client.replace_transaction)
