"""What the hand-written code adds to the module."""

from ..core.http.auth import BasicAuth
from ._clients import AsyncClient, Client
from ._files import read_file, write_file
from ._replacing import ReplaceFailed, ReplaceOutcomeUnknown
from ._rows import rows
from ._sign_on import SingleSignOn

__all__ = [
    "AsyncClient",
    "BasicAuth",
    "Client",
    "ReplaceFailed",
    "ReplaceOutcomeUnknown",
    "SingleSignOn",
    "read_file",
    "rows",
    "write_file",
]
