"""The hooks in each call that an API's hand-written code can override."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, TypeVar

from ...errors import Error
from ..wire import Request, Response
from .operation import Call

T = TypeVar("T")


class Conventions:
    """What an operator expects beyond its schema. An API's hand-written code subclasses it."""

    def check(self, call: Call[Any]) -> None:
        """Raise `InvalidMessage` for a call that meets the schema but breaks the guide's rules."""

    def checked_items(self, call: Call[Any], items: Iterable[object]) -> Iterable[object]:
        """Checks an upload's items as they pass. It replaces `check`, as the body has no items."""
        return items

    def prepare(self, call: Call[Any], request: Request) -> Request:
        """The request as the operator wants it, before it is signed."""
        return request

    def read(self, call: Call[T], response: Response) -> T:
        """The result, or the error that the response stands for."""
        return call.read(response)

    def is_transient(self, error: Error) -> bool:
        """Whether one of the operator's own errors is worth a retry, as status 503 is."""
        return False

    def leaves_doubt(self, error: Error) -> bool:
        """Whether a submit may have taken effect, although the operator's error says no."""
        return False
