"""What the hand-written code adds to the module."""

from ... import BasicAuth
from .clients import AsyncClient, Client
from .files import read_file, write_file
from .replacing import ReplaceFailed, ReplaceOutcomeUnknown
from .rows import rows, to_arrow
from .sign_on import SingleSignOn

__all__ = [
    "AsyncClient",
    "BasicAuth",
    "Client",
    "ReplaceFailed",
    "ReplaceOutcomeUnknown",
    "SingleSignOn",
    "read_file",
    "rows",
    "to_arrow",
    "write_file",
]
