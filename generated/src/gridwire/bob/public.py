"""What this API offers beside its generated names."""

from ._clients import AsyncClient, Client
from ._conventions import SANDBOX_PATHS
from ._days import Interval, french_day, interval
from ._revisions import latest
from ._rows import rows
from ._schedules import expand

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
]
