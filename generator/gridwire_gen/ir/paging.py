"""How an operation's result is cut into pages and windows."""

from __future__ import annotations

from dataclasses import dataclass

from .types import Type

PARAMETERS = ("page", "offset", "cursor", "size", "start", "end")
"""The settings that name a parameter."""
PATHS = ("items", "columns", "total", "total_pages", "next")
"""The settings that name a place in the reply."""


@dataclass(frozen=True, slots=True)
class Paging:
    settings: tuple[tuple[str, str | int | tuple[str, ...]], ...]
    """By the fields of the runtime's `Paging`, but with the parameters' names on the wire."""
    item: Type
    """What an iterator yields."""
