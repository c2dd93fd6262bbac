"""What RTE expects of a call, and what its replies mean, beyond the schema."""

from __future__ import annotations

from collections.abc import Mapping
from types import MappingProxyType
from typing import Any, TypeVar, cast

from ... import Fault, InvalidMessage, Response, UnreadableReply
from ...extend import Call, Conventions, unreadable
from .. import _operations as operations
from .rules import breaches

T = TypeVar("T")

SANDBOX_PATHS: Mapping[str, str] = MappingProxyType(
    {
        operation.name: path
        for operation in operations.ALL
        if (path := operation.extensions.get("x-sandbox-path"))
    }
)
"""Pass it as a client's `paths` to call RTE's trial resources in place of the real ones."""


class BobConventions(Conventions):
    def check(self, call: Call[Any]) -> None:
        if found := list(breaches(call.arguments)):
            raise InvalidMessage(Fault(b.argument, f"{b.why} ({b.code})") for b in found)

    def read(self, call: Call[T], response: Response) -> T:
        """Always a list, be the reply null, one record or several."""
        has_range = call.arguments.get("range") is not None
        if response.status == 416 and not has_range:  # A range may only be too long.
            return cast(T, [])
        try:
            records = _as_list(call.read(response))
        except UnreadableReply as error:
            error.partial = None if error.partial is None else _as_list(error.partial)
            raise
        if response.status == 206 and not has_range:
            why = "it is only the first page: use the iter_ method, or pass a range"
            raise unreadable(call.operation.name, response, why, records)
        return cast(T, records)


def _as_list(result: object) -> list[object]:
    return result if isinstance(result, list) else [] if result is None else [result]
