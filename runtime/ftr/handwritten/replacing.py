"""Replacing a transaction's quotes: query, delete, submit (section 8.1.3)."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace

from ... import (
    Error,
    Fault,
    InvalidMessage,
    OutcomeUnknown,
    Refused,
    ReplyError,
    Response,
    UsageError,
)
from ...extend import Change, Flow, Session, counted, invalid, reporting
from .. import _operations as operations
from .. import models
from .batches import submit_call
from .rows import exact_rows


class ReplaceFailed(Refused):
    """The old quotes were deleted and the new ones were not stored: neither are in the market.

    `status`, `texts` and the like are those of the last reply that came.
    """

    def __init__(self, deleted: list[models.FtrQuotes], cause: Error, deletion: Response) -> None:
        super().__init__(
            f"the old quotes were deleted, but the new ones were not stored: {cause}",
            status=deletion.status,
            headers=deletion.headers,
            body=deletion.body,
        )
        if isinstance(cause, ReplyError):
            vars(self).update(vars(cause))
        self.deleted = deleted
        """The old quotes, ready to be submitted again."""
        self.cause = cause
        """Why the new quotes were not stored."""


class ReplaceOutcomeUnknown(OutcomeUnknown):
    """A replacement stopped at a step that may or may not have taken effect: see `operation`."""

    def __init__(self, deleted: list[models.FtrQuotes], step: OutcomeUnknown, state: str) -> None:
        super().__init__(step.operation, step.cause, f"{state} {step.advice}")
        self.deleted = deleted
        """The old quotes, which are or may be gone, in the form that a submit takes."""


def replace_transaction(
    session: Session,
    transaction_id: str,
    quotes: models.FtrQuotes | Sequence[models.FtrQuotes],
    allow_other_market: bool,
) -> Flow[models.Success]:
    old, new = yield from old_and_new(session, transaction_id, quotes, allow_other_market)
    delete = operations.DELETE_BY_TRANSACTION.call(
        body=models.DeleteByTransaction(transaction_id=[transaction_id])
    )
    submit = submit_call(models.SubmitRequest(ftr_quotes=new))
    deleting = Change("the deletion of the old quotes", old, exact_rows(old))
    submitting = Change("the submit of the new quotes")
    with reporting(deleting, submitting):
        try:
            _, deletion = yield from session.exchange(delete, change=deleting)
        except OutcomeUnknown as error:
            raise ReplaceOutcomeUnknown(old, error, "The new quotes were not sent.") from error
        try:
            receipt, _ = yield from session.exchange(submit, change=submitting)
        except OutcomeUnknown as error:
            raise ReplaceOutcomeUnknown(old, error, "The old quotes were deleted.") from error
        except Error as error:
            raise ReplaceFailed(old, error, deletion) from error
    return receipt


def old_and_new(
    session: Session,
    transaction_id: str,
    quotes: models.FtrQuotes | Sequence[models.FtrQuotes],
    allow_other_market: bool,
) -> Flow[tuple[list[models.FtrQuotes], list[models.FtrQuotes]]]:
    """Reads the old quotes and makes every check. It changes nothing."""
    new = _checked(session, quotes)
    query = models.QueryByTransaction(transaction_id=[transaction_id])
    found = yield from session.call(operations.QUERY_BY_TRANSACTION.call(body=query))
    old = [item for item in found if isinstance(item, models.FtrQuotes)]
    if not old or len(old) != len(found):
        raise UsageError(f"transaction {transaction_id} is not one of quotes: nothing was changed")
    if not allow_other_market and not set(map(auction_of, new)) <= set(map(auction_of, old)):
        raise UsageError(
            f"transaction {transaction_id} holds {counts(old)}, but is to be replaced by "
            f"{counts(new)}. Nothing was changed. If that is meant, say so with "
            "allow_other_market=True, or in the command with --allow-other-market"
        )
    return _restorable(session, old), new


def auction_of(group: models.FtrQuotes) -> tuple[str, int]:
    """A monthly auction has one round, which a message may leave out."""
    return group.market, group.round or 1


def counts(groups: list[models.FtrQuotes]) -> str:
    """Such as "137 quotes in Year2027, round 2"."""
    return " and ".join(
        f"{counted(len(group.ftr_quote), 'quote')} in {group.market}"
        + (f", round {group.round}" if group.round else "")
        for group in groups
    )


def _checked(
    session: Session, quotes: models.FtrQuotes | Sequence[models.FtrQuotes]
) -> list[models.FtrQuotes]:
    request = models.SubmitRequest(
        ftr_quotes=list(quotes) if isinstance(quotes, Sequence) else [quotes]
    )
    session.build(submit_call(request))
    if not any(group.ftr_quote for group in request.ftr_quotes):
        raise invalid("there are no new quotes: to withdraw the old, use delete_by_transaction")
    return without_ids(request.ftr_quotes)


def without_ids(groups: list[models.FtrQuotes]) -> list[models.FtrQuotes]:
    """Quotes that came from a query carry the numbers of those about to be deleted."""
    return _with_each(groups, lambda quote: replace(quote, id=None))


def _restorable(session: Session, stored: list[models.FtrQuotes]) -> list[models.FtrQuotes]:
    """The quotes as a submit takes them. Raises if they could not be sent back."""
    request = models.SubmitRequest(ftr_quotes=_with_each(stored, _as_submitted))
    try:
        session.build(submit_call(request))
    except InvalidMessage as error:
        why = "the old quotes could not be sent back after a failure, so nothing was changed"
        raise InvalidMessage([Fault("", why), *error.faults]) from None
    return request.ftr_quotes


def _as_submitted(quote: models.FtrQuote) -> models.FtrQuote:
    """A query shows an id and a price for every quote (5.1.3), even for a self-schedule."""
    is_self_scheduled = quote.trade == models.Trade.SELF_SCHEDULED
    return replace(quote, id=None, price=None if is_self_scheduled else quote.price)


def _with_each(
    groups: list[models.FtrQuotes], change: Callable[[models.FtrQuote], models.FtrQuote]
) -> list[models.FtrQuotes]:
    return [replace(group, ftr_quote=list(map(change, group.ftr_quote))) for group in groups]
