"""The former home of `core.sandbox.operator`, which pickles and a team's own operator may name."""

from ..core.sandbox.operator import (
    DEMO,
    Operator,
    Received,
    Setting,
    basic_credentials,
    bearer_token,
    json_reply,
    text_reply,
)

__all__ = [
    "DEMO",
    "Operator",
    "Received",
    "Setting",
    "basic_credentials",
    "bearer_token",
    "json_reply",
    "text_reply",
]
