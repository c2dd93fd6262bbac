"""The `[[pages]]` tables of api.toml."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass

from ..errors import Position
from .toml_file import Table

_TEXTS = (
    *("page", "offset", "cursor", "size", "start", "end", "longest"),
    *("items", "total", "total_pages", "next"),
)


@dataclass(frozen=True)
class PagesConfig:
    position: Position
    operations: tuple[str, ...]
    """Names or globs."""
    settings: Mapping[str, str | int]
    """Those that the table has."""


def pages_in(table: Table) -> PagesConfig:
    operations = table.texts("operations")
    values: dict[str, str | int] = {key: table.get(key, "") for key in _TEXTS}
    values["first_page"] = table.get("first_page", 1)
    values["end_included"] = table.get("end_included", False)
    table.refuse_other_keys()
    if not operations:
        raise table.error("operations", "is missing")
    if values["longest"] and not re.fullmatch("[1-9][0-9]{0,5}[dh]", str(values["longest"])):
        raise table.error("longest", 'must be days or hours, such as "7d" or "24h"')
    settings = {key: values[key] for key in table if key in values}
    return PagesConfig(table.position, operations, settings)
