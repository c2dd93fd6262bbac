"""The package's changelog: each release's report, then what has changed since the last.

`release` stores exactly the entry that the package already ships, so it leaves `generated` in step.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from pathlib import Path
from typing import Annotated, Literal

import msgspec

from .. import ir
from ..diff.changes import Change, Harm
from ..diff.surface.compare import HEADING
from ..errors import InputError, Position
from ..inputs.package import VERSION
from ..inputs.text_files import read_text
from ..ir.usage import body_types, reachable
from ..project import NamedApi, Project
from ..render import page
from .snapshot import SinceRelease

FILE_NAME = "changelog.json"
_Version = Annotated[str, msgspec.Meta(pattern=f"^{VERSION}$")]
# The words of a change that name what Python had before it, or a value as programs may spell it.
_FORMER = re.compile(
    r"(?:in Python|Python type changed) from (\w+)"
    r"|no longer has (.+)"
    r"|^value (.+) (?:removed|renamed)"
)


class Entry(msgspec.Struct):
    where: str
    change: str
    breaks: list[str]
    affects: list[str]
    """The names that an affected line holds, as `core/command/uses.py` spells them."""


class Release(msgspec.Struct):
    version: _Version | None
    """It is None while the changes still stand under the last release's version."""
    changes: list[Entry]


class Changelog(msgspec.Struct):
    format: Literal[1]
    first: _Version
    """The earliest version from which all changes are known."""
    version: _Version
    releases: list[Release]
    """The newest comes first."""


def changelog_files(project: Project, specs: Path, since: SinceRelease | None) -> dict[str, str]:
    """What the changelog adds to the package."""
    log = _stored(specs / FILE_NAME, since.released if since else project.version)
    log.version = project.version
    if since:
        entries = [_entry(change, project) for change in since.report.changes]
        if project.version != since.released:
            # A release that was stopped halfway has stored its entry already.
            earlier = [each for each in log.releases if each.version != project.version]
            log.releases = [Release(project.version, entries), *earlier]
        elif entries:
            log.releases.insert(0, Release(None, entries))
    data = msgspec.json.format(msgspec.json.encode(log), indent=1).decode() + "\n"
    text = page("package/CHANGELOG.md.jinja", project, first=log.first, releases=log.releases)
    return {f"src/{project.package}/{FILE_NAME}": data, "docs/CHANGELOG.md": text}


def _stored(file: Path, first: str) -> Changelog:
    if not file.exists():
        return Changelog(1, first, first, [])
    try:
        return msgspec.json.decode(read_text(file), type=Changelog)
    except msgspec.DecodeError as error:
        cause = f"it is damaged, or from a later generator: {error}"
        raise InputError(Position(file), cause) from None


def _entry(change: Change, project: Project) -> Entry:
    if change.api == HEADING:
        where, affects = ", ".join(change.places), set(map(_used_as, change.places))
    else:
        symbols = [f"{change.api}.{name}" for name in change.symbols if name != change.api]
        where = ", ".join(symbols) or f"{change.api}, {', '.join(change.places)}"
        affects = set(_affected(change))
        for named in project.apis:
            if named.config.name == change.api and change.harm & Harm.REQUEST:
                affects.update(_senders(named, change))
    return Entry(where, change.text, change.breaks, sorted(affects) if change.harm else [])


def _used_as(name: str) -> str:
    holder, _, word = name.rpartition(".")
    if word.endswith("__"):
        return holder.rpartition(".")[2] + ("()" if word == "__init__" else "")
    return word


def _affected(change: Change) -> Iterator[str]:
    """A symbol is `Bid`, `Bid.mw`, `Client.get_bids` or `Client.get_bids(day)`."""
    if not change.symbols:
        yield change.api
    for symbol in change.symbols:
        *holders, name = re.findall(r"\w+", symbol) or [change.api]
        yield name
        if holders[:1] == ["Client"]:
            method = [*holders, name][1]
            yield from (method, f"iter_{method}")
        elif holders:
            # A call that leaves a member out is affected only if the member is now needed.
            yield holders[0] + ("()" if re.search("required|default", change.text) else "(**)")
    for found in _FORMER.finditer(change.text):
        yield from found[found.lastindex or 0].split(", ")


def _senders(named: NamedApi, change: Change) -> Iterator[str]:
    """The methods that can send what changed. Its value may come from a file, on no line at all."""
    classes = {symbol.partition(".")[0] for symbol in change.symbols}
    keys = {key for key, name in named.names.types.items() if name in classes}
    for operation in named.api.operations if keys else ():
        if isinstance(operation, ir.RestOperation):
            sent = body_types(operation.request) + [each.type for each in operation.parameters]
        else:
            sent = [each.record for each in operation.headers]
            sent += named.api.part_types(operation.request)
        if keys & reachable(named.api, sent):
            method = named.names.methods[operation.name]
            yield from (method, f"iter_{method}")
