"""The snapshot of the last release, and how far the version must have risen since.

It holds the released inputs, not the IR, so that any later generator can open it.
"""

from __future__ import annotations

import json
import re
from collections.abc import Collection
from dataclasses import dataclass
from pathlib import Path

from ..diff import compare_with_stored
from ..diff.changes import Bump
from ..diff.formats import as_text
from ..diff.stored import Inputs
from ..errors import InputError, Position
from ..inputs.text_files import read_text
from ..output.write import write_if_changed
from ..project import VERSION, Project

FORMAT = 1
FILE_NAME = "released.json"


@dataclass(frozen=True)
class Snapshot:
    version: str
    inputs: Inputs


def record(project: Project, specs: Path) -> None:
    # Line by line, so that git shows what a release changed.
    apis = {
        named.config.name: {path: text.split("\n") for path, text in named.files.items()}
        for named in project.apis
    }
    snapshot = {"format": FORMAT, "version": project.version, "apis": apis}
    write_if_changed(specs / FILE_NAME, json.dumps(snapshot, indent=0) + "\n")


def shortfall(project: Project, specs: Path, only: Collection[str] = ()) -> str | None:
    """Why the version is too low, if it is. `only` limits the question to some APIs."""
    file = specs / FILE_NAME
    if not file.exists():
        return None
    released = _load(file)
    inputs = {name: files for name, files in released.inputs.items() if not only or name in only}
    try:
        report = compare_with_stored(inputs, project.apis)
    except InputError as error:
        raise InputError(Position(file), f"cannot read the released specs: {error}") from None
    least = _raised(_numbers(released.version), report.bump)
    if _numbers(project.version) >= least:
        return None
    return (
        f"Since release {released.version}:\n\n{as_text(report)}\n\n"
        f"The version is {project.version} and must be at least {'.'.join(map(str, least))}."
        f" Set it in {Position(specs / 'package.toml')}, then run `make generate`."
    )


def _load(file: Path) -> Snapshot:
    try:
        data = json.loads(read_text(file))
        if data["format"] != FORMAT:
            cause = f"its format is {data['format']}; this generator reads {FORMAT}"
            raise InputError(Position(file), cause)
        if not re.fullmatch(VERSION, data["version"]):
            raise ValueError
        inputs = {
            name: {path: "\n".join(lines) for path, lines in files.items()}
            for name, files in data["apis"].items()
        }
    except (ValueError, KeyError, TypeError, AttributeError):
        raise InputError(Position(file), "it is damaged; restore it from version control") from None
    return Snapshot(data["version"], inputs)


def _numbers(version: str) -> tuple[int, ...]:
    return tuple(map(int, version.split(".")))


def _raised(version: tuple[int, ...], bump: Bump) -> tuple[int, ...]:
    major, minor, patch = version
    return {
        Bump.MAJOR: (major + 1, 0, 0),
        Bump.MINOR: (major, minor + 1, 0),
        Bump.PATCH: (major, minor, patch + 1),
    }.get(bump, version)
