"""Sending one forecast in as many requests as it takes."""

from __future__ import annotations

from ...core.errors import Error, InvalidMessage, UsageError
from ...core.http.calls.session import Session
from ...core.http.flow import Flow
from ...core.http.operations.operation import Call
from .. import _operations as operations
from .. import models
from .conventions import IncompleteProposal
from .layout import limit_type_in
from .split import split_proposal

Forecast = models.ForecastProposal | models.ForecastProposalSlim


def submit_forecast(
    session: Session,
    proposal: Forecast,
    limit_type: str | None,
    max_resources: int | None,
    compress: str | None,
) -> Flow[models.ForecastProposalStatus]:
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
    invalid: IncompleteProposal | None = None
    for number, call in enumerate(calls, 1):
        try:
            status, _ = yield from session.exchange(call)
        except IncompleteProposal as error:
            # Until the last part is in, obligations are bound to be unmet.
            if number == len(calls):
                raise
            if error.detail.invalid_proposal_count or error.texts:
                invalid = error
        except Error as error:
            error.add_note(f"In part {number} of {len(calls)}. Only those before it were taken.")
            raise
    if invalid is not None:
        raise invalid
    return status


def _content_type(proposal: Forecast, limit_type: str | None) -> str:
    for media_type, body in operations.PATCH_RATING_FORECAST_PROPOSAL.request.items():
        takes_it = not isinstance(body, str) and body.takes(proposal)
        if takes_it and limit_type_in(media_type) == limit_type:
            return media_type
    raise UsageError(
        "submit_forecast takes a ForecastProposal without a limit_type, "
        "or a ForecastProposalSlim with one, such as 'apparent-power'"
    )
