"""An argument from a table, and an empty table to fill in."""

from __future__ import annotations

from ...errors import UsageError
from .api import Api, Method
from .options import Option, Options


def read(
    api: Api, method: Method, option: Option, name: str, sheet: str | None
) -> tuple[object, dict[str, object]]:
    raise UsageError(f"{option.flag} takes XML or JSON")


def write_template(api: Api, options: Options, words: list[str]) -> None:
    raise UsageError("no argument of this method takes a table")
