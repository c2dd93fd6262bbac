"""`api.toml`: what a schema cannot say. docs/reference/api-toml.md describes each setting."""

from __future__ import annotations

import keyword
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from fnmatch import fnmatchcase
from pathlib import Path
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

from ..errors import InputError, Position
from .pages import PagesConfig, pages_in
from .toml_file import Table

FORMAT = 1

_OFFSET = re.compile(r"[+-](0\d|1[0-4]):[0-5]\d")
RESERVED_MODULES = ("core", "extend", "sandbox")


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


@dataclass(frozen=True, kw_only=True)
class ApiConfig:
    name: str
    folder: Path
    schema: Path
    title: str
    positions: Mapping[str, Position] = field(default_factory=dict)
    """Of the top-level settings, for errors."""
    overlays: tuple[Path, ...] = ()
    payloads: tuple[Path, ...] = ()
    locations: Mapping[str, Path] = field(default_factory=dict)
    allow: tuple[Path, ...] = ()
    waive: tuple[str, ...] = ()
    port: str = ""
    runtime: str = ""
    pydantic: bool = False
    only: tuple[str, ...] = ()
    read_only: tuple[str, ...] = ()
    safe: tuple[str, ...] = ()
    secrets: tuple[str, ...] = ()
    rate: str = ""
    headers: Mapping[str, str] = field(default_factory=dict)
    brackets: tuple[str, ...] = ()
    zone: str | None = None
    write_times: str = "offset"
    member_zones: Mapping[str, str] = field(default_factory=dict)
    currencies: Mapping[str, str] = field(default_factory=dict)
    """By member."""
    error_members: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    refused_when: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    """By member, the values that make a reply a refusal."""
    media_type_parameters: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    aliases: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    names: Mapping[str, str] = field(default_factory=dict)
    operations: Mapping[str, OperationConfig] = field(default_factory=dict)
    pages: tuple[PagesConfig, ...] = ()
    replies: RepliesConfig = field(default_factory=RepliesConfig)

    @property
    def file(self) -> Path:
        return self.folder / "api.toml"

    def keeps(self, operation: str) -> bool:
        return not self.only or any(fnmatchcase(operation, pattern) for pattern in self.only)

    def position_of(self, setting: str) -> Position:
        return self.positions.get(setting, Position(self.file))


def is_module_name(name: str) -> bool:
    return bool(re.fullmatch(r"[a-zA-Z]\w*", name, re.ASCII)) and not keyword.iskeyword(name)


def load_all(specs: Path) -> list[ApiConfig]:
    """Every API in a specs folder, by name."""
    if not specs.is_dir():
        raise InputError(Position(specs), "there is no such folder")
    folders = [f for f in sorted(specs.iterdir()) if f.is_dir() and f.name[0] not in "._"]
    if not folders:
        raise InputError(Position(specs), "it holds no API: each is a folder with an api.toml")
    return [load(folder) for folder in folders]


def load(folder: Path) -> ApiConfig:
    if not is_module_name(folder.name) or folder.name in RESERVED_MODULES:
        raise InputError(Position(folder), "the folder's name cannot be that of a Python module")
    table = Table.load(folder / "api.toml", newest_format=FORMAT)
    zone, write_times, member_zones = _time(table.table("time"))
    errors, parameters = table.table("errors"), table.table("media_type_parameters")
    operations, when = table.table("operations"), errors.table("when")
    config = ApiConfig(
        name=folder.name,
        folder=folder,
        schema=folder / table.text("schema"),
        title=" ".join(table.get("title", folder.name).split()),
        positions={key: table.position_of(key) for key in table},
        overlays=tuple(folder / name for name in table.texts("overlays")),
        payloads=tuple(folder / name for name in table.texts("payloads")),
        locations={url: folder / file for url, file in table.text_map("locations").items()},
        allow=tuple(folder / name for name in table.texts("allow")),
        waive=table.texts("waive"),
        port=table.get("port", ""),
        runtime=table.get("runtime", ""),
        pydantic=table.get("pydantic", False),
        only=table.texts("only"),
        read_only=table.texts("read_only"),
        safe=table.texts("safe"),
        secrets=table.texts("secrets"),
        rate=table.get("rate", ""),
        headers=table.text_map("headers"),
        brackets=table.texts("brackets"),
        zone=zone,
        write_times=write_times,
        member_zones=member_zones,
        currencies=_currencies(table.table("currencies")),
        error_members={key: errors.texts(key) for key in ("codes", "texts", "transaction_ids")},
        refused_when={name: when.as_written(name) for name in when},
        media_type_parameters={name: parameters.texts(name) for name in parameters},
        aliases=_aliases(table.table("aliases")),
        names=table.text_map("names"),
        replies=_replies(table.table("replies")),
        pages=tuple(map(pages_in, table.tables("pages"))),
        operations={name: _operation(operations.table(name)) for name in operations},
    )
    errors.refuse_other_keys()
    table.refuse_other_keys()
    for name in config.names.values():
        if not is_module_name(name):
            raise table.error("names", f"has {name!r}, which cannot be a name in Python")
    return config


def _time(table: Table) -> tuple[str | None, str, dict[str, str]]:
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


def _aliases(table: Table) -> dict[str, tuple[str, ...]]:
    for key in table:
        for alias in table.texts(key):
            if not re.fullmatch(r"[^\W\d][\w.-]*", alias):
                raise table.error(key, f"has {alias!r}, which is no XML name without a prefix")
    return {key: table.texts(key) for key in table}


def _replies(table: Table) -> RepliesConfig:
    layout = table.table("table")
    paths = (layout.text("rows"), *layout.text("columns").split(".")) if "table" in table else ()
    replies = RepliesConfig(table.get("wrapped", False), table.get("lone_items", False), paths)
    layout.refuse_other_keys()
    table.refuse_other_keys()
    return replies


def _currencies(table: Table) -> dict[str, str]:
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


def _operation(table: Table) -> OperationConfig:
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
