"""What the API's module offers beyond the generated names."""

from .clients import AsyncClient, Client
from .codes import ErrorCode, NotAuthorized, PartialSuccess
from .cursor import Cursor
from .login import PasswordLogin
from .message_ids import MessageId, parse_message_id
from .rows import rows, to_arrow
from .time import EST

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
    "to_arrow",
]
