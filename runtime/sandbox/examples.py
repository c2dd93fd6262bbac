"""Finds the replies in a folder of examples and recordings. None of them is in the wheel."""

from __future__ import annotations

import json
import tomllib
from collections.abc import Collection, Iterator
from pathlib import Path

from ..core.errors import UsageError
from ..core.sandbox.operator import Example


def examples_by_api(folder: Path, apis: Collection[str]) -> dict[str, list[Example]]:
    """A folder that has one inside for any API, as `specs` does, is divided by API."""
    if not folder.is_dir():
        raise UsageError(f"the sandbox's examples must be a folder, and {folder} is none")
    is_divided = any((folder / api).is_dir() for api in apis)
    return {api: _examples_in(folder / api if is_divided else folder) for api in apis}


def _examples_in(folder: Path) -> list[Example]:
    found: list[Example] = []
    named: set[Path] = set()
    for file in [*sorted(folder.rglob("*.exchange.json")), *sorted(folder.rglob("index.toml"))]:
        try:
            found += (_indexed if file.suffix == ".toml" else _recorded)(file, named)
        except (OSError, ValueError, KeyError, TypeError, AttributeError) as error:
            raise UsageError(f"cannot read the examples of {file}: {error!r}") from None
    # XML says what it is, so it needs no index.
    bare = sorted(set(folder.rglob("*.xml")) - named)
    return found + [Example("", 200, "", file.read_bytes()) for file in bare if file.is_file()]


def _recorded(file: Path, named: set[Path]) -> Iterator[Example]:
    exchange = json.loads(file.read_bytes())
    request, reply = exchange["request"], exchange["reply"]
    if reply and not reply.get("not_recorded"):
        asked = request["url"], _content(file, request.get("file"), named)
        body, media_type = _content(file, reply["file"], named), reply["content_type"] or ""
        headers = reply.get("headers") or {}
        yield Example(exchange["operation"], reply["status"], media_type, body, asked, headers)


def _indexed(file: Path, named: set[Path]) -> Iterator[Example]:
    for entry in tomllib.loads(file.read_text(encoding="utf-8-sig")).get("example", []):
        body = _content(file, entry.get("file"), named)
        if entry.get("role") == "reply":
            operation, media_type = entry.get("operation", ""), entry.get("media_type", "")
            yield Example(operation, entry.get("status", 200), media_type, body)


def _content(beside: Path, name: str | None, named: set[Path]) -> bytes:
    if not name:
        return b""
    named.add(beside.parent / name)
    return (beside.parent / name).read_bytes()
