"""What this API offers beyond its schema."""

from .builders import build_forecast, build_realtime, build_seasonal
from .clients import AsyncClient, Client
from .conventions import SPP_GUIDE_PATHS, IncompleteProposal
from .hours import forecast_hours
from .layout import LimitType
from .rows import rows, to_arrow
from .signature import SppAuth
from .split import split_proposal
from .table import forecast_from_table
from .to_full import to_full
from .to_slim import to_slim

__all__ = [
    "SPP_GUIDE_PATHS",
    "AsyncClient",
    "Client",
    "IncompleteProposal",
    "LimitType",
    "SppAuth",
    "build_forecast",
    "build_realtime",
    "build_seasonal",
    "forecast_from_table",
    "forecast_hours",
    "rows",
    "split_proposal",
    "to_arrow",
    "to_full",
    "to_slim",
]
