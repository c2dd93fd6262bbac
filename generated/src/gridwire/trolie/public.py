"""What this API offers beyond its schema."""

from ._clients import AsyncClient, Client
from ._conventions import SPP_GUIDE_PATHS, IncompleteProposal
from ._forecast import build_forecast
from ._hours import forecast_hours
from ._layout import LimitType
from ._rows import rows
from ._signature import SppAuth
from ._split import split_proposal
from ._to_full import to_full
from ._to_slim import to_slim

__all__ = [
    "SPP_GUIDE_PATHS",
    "AsyncClient",
    "Client",
    "IncompleteProposal",
    "LimitType",
    "SppAuth",
    "build_forecast",
    "forecast_hours",
    "rows",
    "split_proposal",
    "to_full",
    "to_slim",
]
