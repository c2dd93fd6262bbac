"""What TROLIE's many similar models have in common."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import fields
from datetime import datetime
from typing import Protocol, TypeAlias, TypeVar, cast

from ...core.model import JsonModel
from .. import models

M = TypeVar("M", bound=JsonModel)

FullProposal: TypeAlias = (
    models.ForecastProposal | models.RealtimeProposal | models.SeasonalRatingsProposal
)
SlimProposal: TypeAlias = (
    models.ForecastProposalSlim | models.RealtimeProposalSlim | models.SeasonalRatingsProposalSlim
)
Proposal: TypeAlias = FullProposal | SlimProposal
SlimForecastSnapshot: TypeAlias = (
    models.ForecastLimitsSnapshotSlim | models.ForecastLimitsSnapshotSlimInputsUsed
)
SlimRealtimeSnapshot: TypeAlias = (
    models.RealtimeLimitsSnapshotSlim | models.RealtimeLimitsSnapshotSlimInputsUsed
)
Slim: TypeAlias = SlimProposal | SlimForecastSnapshot | SlimRealtimeSnapshot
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


class Header(Protocol):
    default_emergency_durations: list[models.EmergencyDuration]
    power_system_resources: list[models.PowerSystemResource]


def entries_of(resource: object) -> Sequence[Rated]:
    """A resource's periods. In real time there are none, and it holds the limits itself."""
    return cast("Sequence[Rated]", getattr(resource, "periods", [resource]) or [])


def limits_of(entry: Rated) -> list[models.Limit]:
    return [entry.continuous_operating_limit, *(e.limit for e in entry.emergency_operating_limits)]


def recast(original: object, model: type[M], /, **changes: object) -> M:
    """A `model` with the fields that it shares with `original`."""
    shared = {f.name: getattr(original, f.name) for f in fields(model) if hasattr(original, f.name)}
    return cast("Callable[..., M]", model)(**(shared | changes))
