"""`gridwire-gen add`: a new API's folder, from a schema and the files it refers to."""

from __future__ import annotations

import os
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from ..errors import InputError, Position, Problem, Waiver
from ..inputs import config
from ..read import read_api, schema_files
from ..read.problems import Problems
from ..read.sources import MAP_IT, Sources, is_remote


@dataclass(frozen=True)
class Added:
    copies: dict[Path, Path]
    """By original."""
    settings_file: Path
    waivers: str
    """The `waive` setting that was written, if any."""
    warnings: tuple[Problem, ...]
    obstacles: tuple[Problem, ...]
    """What api.toml must still settle before the API can be generated."""


def add(name: str, schema: Path, specs: Path, *, waive: bool = False) -> Added:
    """Write the whole folder or nothing. A broken schema is refused."""
    folder = specs / name
    if not config.is_module_name(name):
        raise InputError(None, f"{name!r} cannot be the name of a Python module")
    if folder.exists():
        raise InputError(Position(folder), "it exists already; to upgrade it, replace its schema")
    family = schema_files.family_of(schema)
    found, obstacles = _try_reading(schema, waive)
    waivers = _waive_setting(found.waivers, family.top) if waive else ""
    paths = {file: file.relative_to(family.top) for file in family.files}
    entry = _toml_string(paths[family.files[0]].as_posix())
    try:
        specs.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(prefix=".adding-", dir=specs) as temporary:
            staged = Path(temporary) / name
            settings = f"format = {config.FORMAT}\nschema = {entry}\n{waivers}"
            _create(staged / "api.toml", settings.encode())
            for file, path in paths.items():
                _create(staged / path, file.read_bytes())
            _check_name(staged)
            staged.rename(folder)
    except OSError as error:
        raise InputError(Position(folder), f"cannot write it: {error.strerror}") from None
    copies = {file: folder / path for file, path in paths.items()}
    return Added(copies, folder / "api.toml", waivers, found.warnings, obstacles)


def _create(file: Path, data: bytes) -> None:
    file.parent.mkdir(parents=True, exist_ok=True)
    with file.open("xb") as stream:
        stream.write(data)


def _check_name(folder: Path) -> None:
    try:
        config.load(folder)
    except InputError:
        raise InputError(None, f"the package has another use for the name {folder.name}") from None


def _try_reading(schema: Path, waive: bool) -> tuple[Problems, tuple[Problem, ...]]:
    """What reading finds, and what of that api.toml must still settle."""
    settings = schema_files.settings_for(schema)
    sources = _CopiedSources(settings, waive_all=waive)
    try:
        read_api(settings, sources)
    except InputError as error:
        if not all(problem.setting for problem in error.problems):
            raise
        return sources.problems, error.problems
    return sources.problems, ()


class _CopiedSources(Sources):
    """Reads only what `add` copies."""

    def locate(self, reference: str, holder: Path, wanted_at: Position) -> Path:
        if is_remote(reference) or Path(reference).is_absolute():
            raise InputError(wanted_at, f"{reference} was not copied", MAP_IT, setting="locations")
        return super().locate(reference, holder, wanted_at)


def _waive_setting(waivers: Sequence[Waiver], top: Path) -> str:
    """Each name once, with the first place that needs it."""
    by_name: dict[str, list[Waiver]] = {}
    for waiver in waivers:
        by_name.setdefault(waiver.name, []).append(waiver)
    lines = []
    for name, (first, *others) in sorted(by_name.items()):
        file = Path(os.path.relpath(first.position.file, top)).as_posix()
        more = f" (and {len(others)} more)" if others else ""
        line = first.position.line or 1
        pointer = f" {first.position.pointer}".rstrip() if line == 1 else ""
        reason = f"{file}:{line}{pointer}{more}: {first.cause}"
        lines.append(f"    {_toml_string(name)},  # {_printable(reason)}\n")
    return f"waive = [\n{''.join(lines)}]\n" if lines else ""


def _toml_string(text: str) -> str:
    return '"' + _printable(text.replace("\\", "\\\\").replace('"', '\\"')) + '"'


def _printable(text: str) -> str:
    """A schema's text must not end a comment or a string."""
    return "".join(c if c.isprintable() else f"\\U{ord(c):08X}" for c in text)
