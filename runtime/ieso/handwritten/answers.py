"""Confirming and answering one instruction."""

from __future__ import annotations

from datetime import datetime

from ... import UsageError
from ...extend import Change, Flow, Outcome, Session, reporting
from .. import _operations as operations
from .. import models
from .codes import PartialSuccess

_WITH_ID = (models.DispatchInstruction, models.DispatchActionResponseRow)


def confirm_receipt(session: Session, message_id: str, change: Change | None = None) -> Flow[None]:
    request = models.ConfirmReceiptRequest(message_id=[message_id])
    yield from session.exchange(operations.CONFIRM_RECEIPT.call(body=request), change=change)


def answer(
    session: Session,
    dispatch: models.DispatchInstruction | str,
    action: models.DispatchActionType,
    alt_sync_time: datetime | None,
) -> Flow[models.DispatchActionResponseRow]:
    message_id = dispatch.message_id if isinstance(dispatch, _WITH_ID) else dispatch
    if not isinstance(message_id, str):
        raise UsageError("only an instruction with a message id, or that id, can be answered")
    row = models.DispatchActionRow(
        message_id=message_id, action=action, alt_sync_time=alt_sync_time
    )
    call = operations.DISPATCH_ACTION.call(body=models.DispatchActionRequest(action=[row]))
    # An invalid answer sends nothing, not even the confirmation. A dry run shows the answer.
    yield session.ready(call, session.build(call))
    confirming, answering = Change("the confirmation of receipt"), Change("the answer")
    with reporting(confirming, answering):
        try:
            yield from confirm_receipt(session, message_id, confirming)
            reply, _ = yield from session.exchange(call, change=answering)
        except PartialSuccess as error:
            if message_id in error.succeeded:  # The reply has an error code beside the success.
                last = confirming if answering.outcome is Outcome.NOT_SENT else answering
                last.outcome = Outcome.DONE
            raise
    return next(row for row in reply.action_response if row.message_id == message_id)
