"""The tables within api.toml, each read and checked by itself."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

from ..errors import Position
from .toml_file import Table

_OFFSET = re.compile(r"[+-](0\d|1[0-4]):[0-5]\d")
_PAGE_TEXTS = (
    *("page", "offset", "cursor", "size", "start", "end", "longest"),
    *("items", "total", "total_pages", "next"),
)


@dataclass(frozen=True, kw_only=True)
class OperationConfig:
    position: Position
    path: str = ""
    action: str = ""
    request: str = ""
    reply: tuple[str, ...] = ()
    many: bool = False
    error: str = ""
    if_unknown: str = ""


@dataclass(frozen=True)
class RepliesConfig:
    wrapped: bool = False
    lone_items: bool = False
    table: tuple[str, ...] = ()
    """The member that holds the rows, and then the path to the names of the columns."""


@dataclass(frozen=True)
class PagesConfig:
    position: Position
    operations: tuple[str, ...]
    """Names or globs."""
    settings: Mapping[str, str | int]
    """The settings that the table has, without defaults."""


def pages_in(table: Table) -> PagesConfig:
    operations = table.texts("operations")
    values: dict[str, str | int] = {key: table.get(key, "") for key in _PAGE_TEXTS}
    values["first_page"] = table.get("first_page", 1)
    values |= {key: table.get(key, False) for key in ("end_included", "stable")}
    table.refuse_other_keys()
    if not operations:
        raise table.error("operations", "is missing")
    if values["longest"] and not re.fullmatch("[1-9][0-9]{0,5}[dh]", str(values["longest"])):
        raise table.error("longest", 'must be days or hours, such as "7d" or "24h"')
    settings = {key: values[key] for key in table if key in values}
    return PagesConfig(table.position, operations, settings)


def time_in(table: Table) -> tuple[str | None, str, dict[str, str]]:
    zone, write = table.get("zone", ""), table.get("write", "offset")
    members = table.table("members")
    table.refuse_other_keys()
    if write not in ("offset", "utc", "local"):
        raise table.error("write", 'must be "offset", "utc" or "local"')
    if write == "local" and not zone:
        raise table.error("write", 'is "local", which needs a zone')
    if zone and not _is_zone(zone):
        raise table.error("zone", "must be an IANA name or an offset such as -05:00")
    member_zones = {name: members.text(name) for name in members}
    for name, own in member_zones.items():
        if own != "none" and not _is_zone(own):
            raise members.error(name, 'must be an IANA name, an offset such as -05:00, or "none"')
    return zone or None, write, member_zones


def aliases_in(table: Table) -> dict[str, tuple[str, ...]]:
    for key in table:
        for alias in table.texts(key):
            if not re.fullmatch(r"[^\W\d][\w.-]*", alias):
                raise table.error(key, f"has {alias!r}, which is no XML name without a prefix")
    return {key: table.texts(key) for key in table}


def replies_in(table: Table) -> RepliesConfig:
    layout = table.table("table")
    paths = (layout.text("rows"), *layout.text("columns").split(".")) if "table" in table else ()
    replies = RepliesConfig(table.get("wrapped", False), table.get("lone_items", False), paths)
    layout.refuse_other_keys()
    table.refuse_other_keys()
    return replies


def currencies_in(table: Table) -> dict[str, str]:
    by_member: dict[str, str] = {}
    for code in table:
        if not re.fullmatch("[A-Z]{3}", code):
            raise table.error(code, "is not a currency's code, such as USD")
        for name in table.texts(code):
            if by_member.setdefault(name, code) != code:
                raise table.error(code, f"has {name}, which is in {by_member[name]} too")
    return by_member


def _is_zone(name: str) -> bool:
    try:
        return bool(_OFFSET.fullmatch(name) or ZoneInfo(name))
    except (ZoneInfoNotFoundError, ValueError, OSError):
        return False


def operation_in(table: Table) -> OperationConfig:
    operation = OperationConfig(
        position=table.position,
        path=table.get("path", ""),
        action=table.get("action", ""),
        request=table.get("request", ""),
        reply=table.texts("reply"),
        many=table.get("many", False),
        error=table.get("error", ""),
        if_unknown=table.get("if_unknown", ""),
    )
    table.refuse_other_keys()
    if operation.path and not operation.path.startswith("/"):
        raise table.error("path", "must start with a slash")
    return operation
