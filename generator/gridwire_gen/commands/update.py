"""`gridwire-gen update`: a new version of an API's schema takes the place of the old one."""

from __future__ import annotations

import tomllib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from os.path import relpath
from pathlib import Path

from ..diff.changes import Report
from ..diff.paths import compare_in_full, compare_paths
from ..diff.stored import Inputs, load_stored
from ..errors import InputError, Position
from ..inputs.config import ApiConfig
from ..inputs.text_files import read_text
from ..output.write import swap
from ..project import NamedApi, load_api
from ..read.schema_files import Family, companions, family_of, settings_for
from ..read.sources import Sources, normalized
from .add import CopiedSources, edited_settings, waiver_reasons


@dataclass(frozen=True)
class Update:
    """What is about to change in an API's folder. Nothing does before `apply`."""

    api: NamedApi
    """As read from the new schema, where that lies."""
    files: Mapping[str, bytes]
    """What to write, by its path in the folder."""
    stale: list[str]
    waivers: Mapping[str, str]
    """Those that api.toml gains, each with its reason."""

    def apply(self) -> None:
        swap(self.files, self.stale, self.api.config.folder)


def plan(old: ApiConfig, schema: Path, allow: Sequence[Path], *, waive: bool) -> Update:
    """Raises `InputError` unless the API's settings and overlays fit the new schema."""
    settings = settings_for(schema, old)
    successors = [file for file in companions(settings) if file not in companions(old)]
    family = family_of(schema, [schema.parent, *allow], successors)
    settings = family.added_to(settings)
    sources = CopiedSources(settings, family, waive_all=waive)
    api = load_api(settings, sources)

    folder, paths = normalized(old.folder), _paths_in_folder(family, old)
    files = {path: file.read_bytes() for file, path in paths.items()}
    replaced = _schema_files(old) - (sources.texts.keys() - paths.keys())
    for path, data in files.items():
        file = folder / path
        if file.exists() and file not in replaced and (file.is_dir() or file.read_bytes() != data):
            cause = "the new schema has a file of this name, and this is no part of the old one"
            raise InputError(Position(file), cause, "move it away")
    stale = sorted({file.relative_to(folder).as_posix() for file in replaced} - files.keys())

    needed = [waiver for waiver in api.waivers if waiver.name not in old.waive]
    waivers, entry = waiver_reasons(needed, family.top), paths[family.files[0]]
    locations = {name: paths[file] for name, file in settings.locations.items() if file in paths}
    payloads = [paths.get(f) or Path(relpath(f, folder)).as_posix() for f in settings.payloads]
    text = edited_settings(read_text(old.file), entry, waivers, locations, payloads)
    if tomllib.loads(text) != tomllib.loads(read_text(old.file)):
        files[old.file.name] = text.encode()
    return Update(api, files, stale, waivers)


def report(old: ApiConfig, new: NamedApi, generated: Inputs) -> Report:
    """`generated` holds the inputs of the last run of `generate`."""
    try:
        before = load_api(old, Sources(old, waive_all=True))
    except InputError:
        # api.toml or an overlay has been mended for the new schema, and no longer fits the old.
        if old.name not in generated:
            return compare_paths(str(old.schema), new.config.schema)
        before = load_stored(old.name, generated[old.name])
    return compare_in_full(before, new)


def _paths_in_folder(family: Family, old: ApiConfig) -> dict[Path, str]:
    """A schema of one file takes the old one's name, so that version control shows the edit."""
    (schema, *others), folder = family.files, normalized(old.folder)
    former = normalized(old.schema)
    if not others and schema.suffix == former.suffix and former.is_relative_to(folder):
        return {schema: former.relative_to(folder).as_posix()}
    return {file: file.relative_to(family.top).as_posix() for file in family.files}


def _schema_files(settings: ApiConfig) -> set[Path]:
    """Those outside the API's folder may serve others too, so they are left alone."""
    also = companions(settings)
    files = family_of(settings.schema, also=also).files if settings.schema.is_file() else ()
    folder = normalized(settings.folder)
    return {
        file
        for file in files
        if file.is_relative_to(folder) and file.parent.resolve().is_relative_to(folder.resolve())
    }
