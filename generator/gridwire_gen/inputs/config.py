"""`api.toml`: what a schema cannot say. docs/reference/api-toml.md describes each setting."""

from __future__ import annotations

import keyword
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from fnmatch import fnmatchcase
from pathlib import Path

from ..errors import InputError, Position
from . import sections
from .sections import OperationConfig, PagesConfig, RepliesConfig
from .toml_file import Table

FORMAT = 1

RESERVED_MODULES = ("core", "extend", "sandbox")


@dataclass(frozen=True, kw_only=True)
class ApiConfig:
    name: str
    folder: Path
    schema: Path
    title: str
    positions: Mapping[str, Position] = field(default_factory=dict)
    """Where each top-level setting stands, for errors."""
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
    """The code of each member's currency."""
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
        return not self.only or matches(operation, self.only)

    def position_of(self, setting: str) -> Position:
        return self.positions.get(setting, Position(self.file))


def matches(operation: str, patterns: Iterable[str]) -> bool:
    """Whether a list of names and globs in api.toml means this operation."""
    return any(operation == each or fnmatchcase(operation, each) for each in patterns)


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
    zone, write_times, member_zones = sections.time_in(table.table("time"))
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
        currencies=sections.currencies_in(table.table("currencies")),
        error_members={key: errors.texts(key) for key in ("codes", "texts", "transaction_ids")},
        refused_when={name: when.as_written(name) for name in when},
        media_type_parameters={name: parameters.texts(name) for name in parameters},
        aliases=sections.aliases_in(table.table("aliases")),
        names=table.text_map("names"),
        replies=sections.replies_in(table.table("replies")),
        pages=tuple(map(sections.pages_in, table.tables("pages"))),
        operations={name: sections.operation_in(operations.table(name)) for name in operations},
    )
    errors.refuse_other_keys()
    table.refuse_other_keys()
    for name in config.names.values():
        if not is_module_name(name):
            raise table.error("names", f"has {name!r}, which cannot be a name in Python")
    return config
