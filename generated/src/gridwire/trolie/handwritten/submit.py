"""Sending one forecast in as many requests as it takes."""

from __future__ import annotations

from typing import cast

from ... import InvalidMessage, Refused, Response, UsageError
from ...extend import Call, Change, Flow, Outcome, Session, reporting
from .. import _operations as operations
from .. import models
from .conventions import IncompleteProposal, require_complete
from .layout import limit_type_in
from .rules import rated_ids
from .split import split_proposal
from .units import unit_of

Forecast = models.ForecastProposal | models.ForecastProposalSlim

_NO_VALID_RESOURCE = 422
"""In a larger request, such resources would only have been reported in the status."""


def submit_forecast(
    session: Session,
    proposal: Forecast,
    limit_type: str | None,
    max_resources: int | None,
    compress: str | None,
) -> Flow[models.ForecastProposalStatus]:
    if isinstance(proposal, models.ForecastProposalSlim):
        limit_type = unit_of(proposal, limit_type)
    content_type = _content_type(proposal, limit_type)
    parts = [proposal] if max_resources is None else split_proposal(proposal, max_resources)
    calls = [
        Call(
            operations.PATCH_RATING_FORECAST_PROPOSAL,
            {"body": part, "content_type": content_type},
            {"Content-Encoding": compress} if compress else {},
        )
        for part in parts
    ]
    if len(calls) == 1:
        return (yield from session.exchange(calls[0]))[0]
    for number, call in enumerate(calls, 1):
        try:
            session.build(call)
        except InvalidMessage as error:
            error.add_note(f"In part {number} of {len(calls)}. No part was sent.")
            raise
    changes = [Change(f"part {number} of {len(calls)}") for number in range(1, len(calls) + 1)]
    with reporting(*changes):
        return (yield from _send_parts(session, calls, changes))


def _send_parts(
    session: Session, calls: list[Call[models.ForecastProposalStatus]], changes: list[Change]
) -> Flow[models.ForecastProposalStatus]:
    """Sends every part that one request would have got taken, and judges them as one."""
    last: tuple[models.ForecastProposalStatus, Response] | IncompleteProposal | None = None
    refused: dict[int, Refused] = {}
    texts: dict[str, None] = {}
    invalid = 0
    for number, (call, change) in enumerate(zip(calls, changes, strict=True), 1):
        try:
            last = yield from session.exchange(call, change=change)
        except IncompleteProposal as error:
            change.outcome = Outcome.DONE
            last, invalid = error, max(invalid, error.detail.invalid_proposal_count)
            texts |= dict.fromkeys(error.texts)
        except Refused as error:
            if error.status != _NO_VALID_RESOURCE:
                raise
            refused[number] = error
    if last is None:
        raise refused[1]
    for number, refusal in refused.items():
        why = f"was in part {number}, which was refused: {'; '.join(refusal.texts) or refusal}"
        names = rated_ids(cast(Forecast, calls[number - 1].arguments["body"]))
        texts |= dict.fromkeys(f"{name}: {why}" for name in names)
    # Until the last part is in, obligations are bound to be unmet.
    status, reply = (last.detail, last) if isinstance(last, IncompleteProposal) else last
    require_complete(calls[0].operation.name, status, reply, texts, invalid)
    return cast(models.ForecastProposalStatus, status)


def _content_type(proposal: Forecast, limit_type: str | None) -> str:
    for media_type, body in operations.PATCH_RATING_FORECAST_PROPOSAL.request.items():
        takes_it = isinstance(body, type) and isinstance(proposal, body)
        if takes_it and limit_type_in(media_type) == limit_type:
            return media_type
    raise UsageError(
        "submit_forecast takes a ForecastProposal without a limit_type, "
        "or a ForecastProposalSlim with one, such as 'apparent-power'"
    )
