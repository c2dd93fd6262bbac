"""`add`: a new API's folder, from a schema and the files it refers to."""

from __future__ import annotations

import os
from argparse import Namespace

import tomlkit

from .. import ir
from ..errors import InputError, Position, Problem, printable
from ..inputs import config
from ..output.write import exclusive, swap
from ..read import read_api, schema_files
from ..read.problems import Problems
from .common import OK, log
from .copying import (
    CopiedSources,
    edited_settings,
    note_waivers,
    print_waivers,
    refuse_own_names,
    waiver_reasons,
)
from .guesses import guessed_brackets, guessed_pages


def add(options: Namespace) -> int:
    """Write the whole folder or nothing. A broken schema is refused."""
    name, folder = options.name, options.specs / options.name
    if not config.is_module_name(name):
        raise InputError(None, f"{name!r} cannot be the name of a Python module")
    if name in config.RESERVED_MODULES:
        raise InputError(None, f"the package has another use for the name {name}")
    if os.path.lexists(folder):
        raise InputError(Position(folder), "it exists already; to upgrade it, use `update`")
    family = schema_files.family_of(options.schema, [options.schema.parent, *options.allow])
    api, found, obstacles = _try_reading(family, options.waive)
    waivers = waiver_reasons(found.waivers, family.top) if options.waive else {}
    paths = {file: file.relative_to(family.top).as_posix() for file in family.files}
    locations = {reference: paths[file] for reference, file in family.locations.items()}
    entry, at = paths[family.files[0]], Position(folder / "api.toml")
    refuse_own_names(paths)
    settings = edited_settings(f"format = {config.FORMAT}\n", entry, waivers, locations)
    for reference, file in family.locations.items():
        found.warn(at, f"guessed that {reference} means {Position(file)}", "check locations")
    if api and (brackets := guessed_brackets(api)):
        settings += tomlkit.dumps({"brackets": brackets})
        cause = f"guessed that {', '.join(brackets)} are written as in a[b][]=1"
        found.warn(at, cause, "check brackets against the API's guide")
    if api and (tables := guessed_pages(api)):
        settings += tables
        cause = "guessed how operations give their results in pages, for the iter_ methods"
        remedy = "check [[pages]] against the API's guide, and set stable if results never change"
        found.warn(at, cause, remedy)

    with exclusive(options.specs):
        files = {f"{name}/{path}": file.read_bytes() for file, path in paths.items()}
        folder.mkdir()  # This fails if another run has added the name meanwhile.
        swap(files | {f"{name}/api.toml": settings.encode()}, [], options.specs)
    for file, path in paths.items():
        print(printable(f"copied {Position(file)} to {Position(folder / path)}"))
    print(f"wrote {at}")
    print_waivers(waivers)
    log("warning", *found.warnings, *obstacles)
    note_waivers(obstacles)
    print(f"Next: {'settle that in api.toml, then ' if obstacles else ''}generate.")
    return OK


def _try_reading(
    family: schema_files.Family, waive: bool
) -> tuple[ir.Api | None, Problems, tuple[Problem, ...]]:
    """Returns the API, its warnings and waivers, and the problems that api.toml must settle."""
    settings = family.added_to(schema_files.settings_for(family.files[0]))
    sources = CopiedSources(settings, family, waive_all=waive)
    try:
        api = read_api(settings, sources)
    except InputError as error:
        if not all(problem.setting for problem in error.problems):
            raise
        return None, sources.problems, error.problems
    return api, sources.problems, ()
