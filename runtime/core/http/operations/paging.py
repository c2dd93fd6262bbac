"""How an operation's result is cut into pages and windows, as `[[pages]]` in api.toml has it."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TypeAlias

Path: TypeAlias = tuple[str, ...]
"""The members that lead to a value in a reply, by their names on the wire, or ("header Name",)."""


@dataclass(frozen=True, kw_only=True)
class Paging:
    """Texts name the method's arguments. At most one of `page`, `offset` and `next` is set."""

    page: str = ""
    first_page: int = 1
    offset: str = ""
    cursor: str = ""
    size: str = ""
    items: Path = ()
    """Empty if the reply is the list itself."""
    columns: Path = ()
    """The names of the columns, if each item is a row of bare values."""
    total: Path = ()
    total_pages: Path = ()
    next: Path = ()
    """The value for `cursor` or, without one, the next page's URL."""
    start: str = ""
    end: str = ""
    end_included: bool = False
    longest_days: int = 0
    longest_hours: int = 0
    zone: str = ""
    """Whose calendar the days are counted by. Without one, a day has 24 hours."""
