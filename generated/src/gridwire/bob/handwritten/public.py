"""What this API offers beside its generated names."""

from .clients import AsyncClient, Client
from .conventions import SANDBOX_PATHS
from .days import Interval, french_day, interval
from .revisions import latest
from .rows import rows, to_arrow
from .schedules import expand

__all__ = [
    "SANDBOX_PATHS",
    "AsyncClient",
    "Client",
    "Interval",
    "expand",
    "french_day",
    "interval",
    "latest",
    "rows",
    "to_arrow",
]
