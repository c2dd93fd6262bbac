"""What the business rules are asked, and what they answer, apart from HTTP."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from datetime import datetime
from typing import Any, TypeAlias

from ...core.http.operations.rest import RestOperation
from ...core.model import JsonModel
from ..handwritten.layout import LimitType


@dataclass(frozen=True, slots=True)
class ReceivedCall:
    provider: str
    arguments: Mapping[str, Any]
    body: Any
    wanted: type[JsonModel]
    """The model of the negotiated reply. The bare base class for a list, or for no body."""
    limit_type: LimitType | None
    """That of the negotiated reply, if it is slim."""
    now: datetime
    lenient: bool


@dataclass(frozen=True, slots=True)
class Reply:
    status: int
    value: object = None
    created_id: str | None = None
    state: object = None
    """What all forms of the reply are made from, if it has several. The ETag stands for it."""


Handlers: TypeAlias = Mapping[RestOperation[Any], Callable[[ReceivedCall], Reply]]


class Refusal(Exception):
    """Raised before anything has changed. Only some statuses have a body for the details."""

    def __init__(
        self,
        status: int,
        kind: str = "",
        detail: str = "",
        *,
        headers: Mapping[str, str] | None = None,
        supported_values: list[str] | None = None,
    ) -> None:
        self.status = status
        self.kind = kind
        self.detail = detail
        self.headers = headers or {}
        self.supported_values = supported_values
