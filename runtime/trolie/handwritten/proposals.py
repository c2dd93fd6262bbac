"""Full proposals from each resource's limits, for the builders and for `to_full`."""

from __future__ import annotations

from collections.abc import Iterable
from datetime import datetime
from itertools import pairwise
from typing import TypeAlias

from .. import models
from .layout import Limits
from .recasting import as_declared
from .shapes import HeaderMembers

LimitsByResource: TypeAlias = Iterable[tuple[str, list[Limits]]]
"""Each resource's id, and its limits period by period."""


def forecast_proposal(
    header: models.ForecastProposalHeader,
    edges: list[datetime],
    table: LimitsByResource,
    source: models.CurrentSource | None = None,
) -> models.ForecastProposal:
    """`edges` are the start of each hour, and the end of the last."""
    ratings = [
        models.ResourceForecastProposal(
            resource_id=name,
            periods=[
                models.ForecastProposalPeriod(
                    period_start=start, period_end=end, current_source=source, **row
                )
                for (start, end), row in zip(pairwise(edges), rows, strict=True)
            ],
        )
        for name, rows in table
    ]
    return models.ForecastProposal(proposal_header=header, ratings=ratings)


def realtime_proposal(
    header: HeaderMembers, table: LimitsByResource, source: models.CurrentSource | None = None
) -> models.RealtimeProposal:
    ratings = [
        models.ResourceRealtimeProposal(resource_id=name, current_source=source, **row)
        for name, (row,) in table
    ]
    own = as_declared(models.ProposalHeader(**header), models.RealtimeProposal, "proposal_header")
    return models.RealtimeProposal(proposal_header=own, ratings=ratings)


def seasonal_proposal(
    header: HeaderMembers, year: models.SeasonalSchedule, table: LimitsByResource
) -> models.SeasonalRatingsProposal:
    ends = [*(season.begins for season in year.schedule), year.ends][1:]
    ratings = [
        models.ResourceSeasonalProposal(
            resource_id=name,
            periods=[
                models.SeasonalProposalPeriod(
                    season_name=season.season_name,
                    period_start=season.begins,
                    period_end=end,
                    day_night=year.day_night,
                    **row,
                )
                for season, end, row in zip(year.schedule, ends, rows, strict=True)
            ],
        )
        for name, rows in table
    ]
    model = models.SeasonalRatingsProposal
    own = as_declared(models.ProposalHeader(**header), model, "proposal_header")
    return model(proposal_header=own, ratings=ratings)
