"""What `call` knows of TROLIE beyond the schema."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import asdict
from typing import Any

from ... import Error, sample
from ...core.tables.options import Options
from ...extend import Additions, Call, TableReader
from .. import models
from .conventions import IncompleteProposal
from .hours import FORECAST_HOURS
from .layout import LimitType
from .table import forecast_from_table


def _forecast(
    path: str,
    options: Options,
    *,
    provider: str,
    durations: Mapping[str, int] | None = None,
    limit_type: LimitType | None = None,
    hours: int = FORECAST_HOURS,
    origin_id: str | None = None,
) -> models.ForecastProposal:
    """A forecast from a table of resources, hours and limits.

    Args:
        provider: The ratings provider's code.
        durations: The minutes of each emergency limit's column, such as emergency=30.
        limit_type: What the numbers are, in a table or a slim proposal. A table's default is MVA.
        hours: How many hours each resource has.
        origin_id: Your own reference for this forecast.
    """
    return forecast_from_table(
        path,
        **asdict(options),
        provider=provider,
        durations=durations,
        limit_type=limit_type,
        hours=hours,
        origin_id=origin_id,
    )


def _headings(words: Mapping[str, Sequence[str]]) -> Sequence[str]:
    names = [word.partition("=")[0] for word in words["durations"]]
    return ["resource", "hour", "continuous", *(names or ["emergency"])]


def _is_streamed(call: Call[Any]) -> bool:
    """The rows of a slim snapshot go by their positions in the whole list."""
    return "slim" not in str(call.arguments.get("accept"))


def _status_of_an_incomplete_proposal(error: Error) -> object:
    return error.detail if isinstance(error, IncompleteProposal) else None


def _fit_sample(part: Any) -> None:
    """A sample has one resource, period and duration. A slim one would need its unit beside it."""
    if isinstance(part, dict) and "proposal" in part:
        part["proposal"] = sample(models.ForecastProposal)
    elif isinstance(part, models.ForecastProposal):
        part.proposal_header.begins = part.ratings[0].periods[0].period_start
    elif isinstance(part, models.EmergencyDuration):
        part.name = "emergency"
    for each in getattr(part, "emergency_operating_limits", ()):
        each.duration_name, each.limit = "emergency", part.continuous_operating_limit


ADDITIONS = Additions(
    fit_sample=_fit_sample,
    tables={models.ForecastProposal: TableReader(_forecast, _headings, texts=["resource"])},
    watchers=("watch",),
    is_streamed=_is_streamed,
    partial_result=_status_of_an_incomplete_proposal,
)
