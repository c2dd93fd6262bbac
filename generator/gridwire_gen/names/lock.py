"""`names.lock`: the Python names that consumers already use, by place on the wire."""

from __future__ import annotations

import json
import keyword
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

from ..inputs.toml_file import Table
from ..ir.wire_paths import WirePath

FORMAT = 1
FILE_NAME = "names.lock"

_HEADER = f"""\
# The Python names in use, by place on the wire. `gridwire-gen generate` updates this file;
# commit it. To rename something on purpose, edit its name here.
format = {FORMAT}
"""


@dataclass(frozen=True)
class Entry:
    at: WirePath
    members: Mapping[str, str]
    """The names of its fields, values or arguments, by their names on the wire."""
    traits: tuple[str, ...] = ()
    """What tells an option of a union from others that have the same label."""


@dataclass(frozen=True)
class Lock:
    types: Mapping[str, Entry] = field(default_factory=dict)
    methods: Mapping[str, Entry] = field(default_factory=dict)

    @classmethod
    def load(cls, file: Path) -> Lock:
        if not file.exists():
            return cls()
        table = Table.load(file, newest_format=FORMAT)
        lock = cls(_entries(table.table("types")), _entries(table.table("methods")))
        table.refuse_other_keys()
        return lock

    def text(self) -> str:
        blocks = [_HEADER]
        for section, entries in (("types", self.types), ("methods", self.methods)):
            for name, entry in sorted(entries.items()):
                lines = [f"[{section}.{_key(name)}]", f"at = {_list(entry.at)}"]
                lines += [f"traits = {_list(entry.traits)}"] if entry.traits else []
                for wire, python in sorted(entry.members.items()):
                    lines.append(f"members.{_key(wire)} = {_string(python)}")
                blocks.append("\n".join(lines) + "\n")
        return "\n".join(blocks)


def _entries(section: Table) -> dict[str, Entry]:
    entries = {}
    for name in section:
        table = section.table(name)
        entry = Entry(table.texts("at"), table.text_map("members"), table.texts("traits"))
        entries[name] = entry
        table.refuse_other_keys()
        if not entry.at:
            raise table.error("at", "is missing")
        for python_name in (name, *entry.members.values()):
            if not is_public_name(python_name):
                raise section.error(name, f"has {python_name!r}, which cannot be a name in Python")
        if len(set(entry.members.values())) < len(entry.members):
            raise section.error(name, "gives two members the same name")
    return entries


def is_public_name(name: str) -> bool:
    return name.isidentifier() and not name.startswith("_") and not keyword.iskeyword(name)


def _key(text: str) -> str:
    return text if re.fullmatch(r"[A-Za-z0-9_-]+", text) else _string(text)


def _list(texts: tuple[str, ...]) -> str:
    return f"[{', '.join(map(_string, texts))}]"


def _string(text: str) -> str:
    return json.dumps(text, ensure_ascii=False).replace("\x7f", "\\u007f")
