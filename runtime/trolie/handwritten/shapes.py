"""What TROLIE's many similar models have in common."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from datetime import datetime
from typing import Any, Protocol, TypeAlias, TypedDict, cast

from ...extend import Place
from .. import models

FullProposal: TypeAlias = (
    models.ForecastProposal | models.RealtimeProposal | models.SeasonalRatingsProposal
)
SlimProposal: TypeAlias = (
    models.ForecastProposalSlim | models.RealtimeProposalSlim | models.SeasonalRatingsProposalSlim
)
Proposal: TypeAlias = FullProposal | SlimProposal
Full: TypeAlias = FullProposal | models.ForecastLimitsSnapshot | models.RealtimeLimitsSnapshot
"""The messages that have a slim form."""
SlimForecastSnapshot: TypeAlias = (
    models.ForecastLimitsSnapshotSlim | models.ForecastLimitsSnapshotSlimInputsUsed
)
SlimRealtimeSnapshot: TypeAlias = (
    models.RealtimeLimitsSnapshotSlim | models.RealtimeLimitsSnapshotSlimInputsUsed
)
Slim: TypeAlias = SlimProposal | SlimForecastSnapshot | SlimRealtimeSnapshot
TemporaryRating: TypeAlias = (
    models.SeasonalOverride
    | models.SeasonalOverrideRequest
    | models.TemporaryAarException
    | models.TemporaryAarExceptionRequest
)
Status: TypeAlias = (
    models.ForecastProposalStatus
    | models.RealtimeProposalStatus
    | models.SeasonalRatingsProposalStatus
)


class Rated(Protocol):
    continuous_operating_limit: models.Limit
    emergency_operating_limits: list[models.EmergencyLimit]


class Period(Rated, Protocol):
    period_start: datetime
    period_end: datetime


class Series(Protocol):
    name: str
    unit: str
    values: list[list[float]]


class Header(Protocol):
    source: models.Source
    default_emergency_durations: list[models.EmergencyDuration]
    power_system_resources: list[models.PowerSystemResource]


class HeaderMembers(TypedDict):
    """What every header requires."""

    source: models.Source
    default_emergency_durations: list[models.EmergencyDuration]
    power_system_resources: list[models.PowerSystemResource]


def contents_of(message: Full | Slim, at: Place) -> tuple[Header, Sequence[Any], Place]:
    """The header, the list with an item for each resource, and the place of that list."""
    if isinstance(message, Proposal):
        return message.proposal_header, message.ratings, (at, "ratings")
    return message.snapshot_header, message.limits, (at, "limits")


def entries_of(resource: object) -> Sequence[Rated]:
    """A resource's periods. In real time there are none, and it holds the limits itself."""
    return cast("Sequence[Rated]", getattr(resource, "periods", [resource]) or [])


def placed_entries(resource: object, at: Place) -> Iterator[tuple[Any, Place]]:
    for index, entry in enumerate(entries_of(resource)):
        yield entry, at if entry is resource else ((at, "periods"), index)


def limits_of(entry: Rated) -> list[models.Limit]:
    return [entry.continuous_operating_limit, *(e.limit for e in entry.emergency_operating_limits)]


def header_members(header: Header) -> HeaderMembers:
    return HeaderMembers(
        source=header.source,
        default_emergency_durations=header.default_emergency_durations,
        power_system_resources=header.power_system_resources,
    )
