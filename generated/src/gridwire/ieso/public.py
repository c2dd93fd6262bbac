"""What the API's module offers beyond the generated names."""

from ._clients import AsyncClient, Client
from ._codes import ErrorCode, NotAuthorized, PartialSuccess
from ._cursor import Cursor
from ._login import PasswordLogin
from ._message_ids import MessageId, parse_message_id
from ._rows import rows
from ._time import EST

__all__ = [
    "EST",
    "AsyncClient",
    "Client",
    "Cursor",
    "ErrorCode",
    "MessageId",
    "NotAuthorized",
    "PartialSuccess",
    "PasswordLogin",
    "parse_message_id",
    "rows",
]
