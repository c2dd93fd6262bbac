"""`update`: a new version of an API's schema takes the place of the old one."""

from __future__ import annotations

import tomllib
from argparse import Namespace
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from os.path import relpath
from pathlib import Path

from ..diff.changes import Report
from ..diff.formats import as_text
from ..diff.paths import compare_in_full, compare_paths
from ..diff.stored import Inputs, inputs_in_package, load_stored
from ..errors import InputError, Position, printable
from ..inputs.config import ApiConfig
from ..inputs.text_files import read_text
from ..output.trial import check_imports
from ..output.write import exclusive, swap
from ..project import NamedApi, load_api, project_of, settings_in
from ..read.schema_files import Family, companions, family_of, settings_for
from ..read.sources import Sources, normalized
from ..releases.snapshot import since_release
from ..render import render
from .common import BAD_INPUT, OK, log, report_is_optional
from .copying import (
    CopiedSources,
    edited_settings,
    note_waivers,
    print_waivers,
    refuse_own_names,
    waiver_reasons,
)


@dataclass(frozen=True)
class _Plan:
    """What is about to change in an API's folder."""

    api: NamedApi
    """The API as read from the new schema, before that is copied."""
    files: Mapping[str, bytes]
    """What to write, by its path in the folder."""
    stale: list[str]
    waivers: Mapping[str, str]
    """The waivers that api.toml gains, each with its reason."""


def update(options: Namespace) -> int:
    specs, only = options.specs, [options.name]
    [old] = settings_in(specs, only)
    package = project_of(specs, options.package, []).package
    with exclusive(specs):
        generated: Inputs = {}
        with report_is_optional():
            generated = inputs_in_package(options.out / "src" / package)
        try:
            planned = _plan(old, options.schema, options.allow, waive=options.waive)
            loaded = project_of(specs, package, [planned.api])
            files = render(loaded)
            check_imports(files, loaded.package)
            report = _report(old, planned.api, generated)
            since = since_release(loaded, specs, only, files)
        except InputError as error:
            log("error", *error.problems)
            note_waivers(error.problems)
            log("note", "nothing was changed; mend that, then run `update` again")
            return BAD_INPUT
        swap(planned.files, planned.stale, old.folder)
    for verb, paths in (("wrote", planned.files), ("removed", planned.stale)):
        for path in paths:
            print(printable(f"{verb} {Position(old.folder / path)}"))
    print_waivers(planned.waivers)
    log("warning", *planned.api.warnings, *filter(None, [report.caveat]))
    print(f"\n{as_text(report)}\n")
    print(since.advice(loaded, specs) if since else "Nothing is released yet: any version will do.")
    print("Next: generate, then verify.")
    return OK


def _plan(old: ApiConfig, schema: Path, allow: Sequence[Path], *, waive: bool) -> _Plan:
    """Raises `InputError` unless the API's settings and overlays fit the new schema."""
    settings = settings_for(schema, old)
    successors = [file for file in companions(settings) if file not in companions(old)]
    family = family_of(schema, [schema.parent, *allow], successors)
    settings = family.added_to(settings)
    sources = CopiedSources(settings, family, waive_all=waive)
    api = load_api(settings, sources)

    folder, paths = normalized(old.folder), _paths_in_folder(family, old)
    refuse_own_names(paths)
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
    return _Plan(api, files, stale, waivers)


def _report(old: ApiConfig, new: NamedApi, generated: Inputs) -> Report:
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
    """The schema's files in the API's folder. Those outside may serve other APIs too."""
    also = companions(settings)
    files = family_of(settings.schema, also=also).files if settings.schema.is_file() else ()
    folder = normalized(settings.folder)
    return {
        file
        for file in files
        if file.is_relative_to(folder) and file.parent.resolve().is_relative_to(folder.resolve())
    }
