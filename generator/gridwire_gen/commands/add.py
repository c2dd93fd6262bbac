"""`gridwire-gen add`: a new API's folder, from a schema and the files it refers to."""

from __future__ import annotations

import os
import tempfile
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

import tomlkit

from .. import ir
from ..errors import InputError, Position, Problem, Waiver, printable
from ..inputs import config
from ..read import read_api, schema_files
from ..read.problems import Problems
from ..read.sources import MAP_IT, Sources, is_remote
from .guess_pages import guessed_tables


@dataclass(frozen=True)
class Added:
    copies: dict[Path, Path]
    """By original."""
    settings_file: Path
    waivers: Mapping[str, str]
    """Those that were written, each with its reason."""
    warnings: tuple[Problem, ...]
    obstacles: tuple[Problem, ...]
    """What api.toml must still settle before the API can be generated."""


def add(
    name: str, schema: Path, specs: Path, allow: Sequence[Path] = (), *, waive: bool = False
) -> Added:
    """Write the whole folder or nothing. A broken schema is refused."""
    folder = specs / name
    if not config.is_module_name(name):
        raise InputError(None, f"{name!r} cannot be the name of a Python module")
    if folder.exists():
        raise InputError(Position(folder), "it exists already; to upgrade it, use `update`")
    family = schema_files.family_of(schema, [schema.parent, *allow])
    api, found, obstacles = _try_reading(family, waive)
    waivers = waiver_reasons(found.waivers, family.top) if waive else {}
    paths = {file: file.relative_to(family.top) for file in family.files}
    locations = {name: paths[file].as_posix() for name, file in family.locations.items()}
    settings = edited_settings(
        f"format = {config.FORMAT}\n", paths[family.files[0]].as_posix(), waivers, locations
    )
    for reference, file in family.locations.items():
        cause = f"guessed that {reference} means {Position(file)}"
        found.warn(Position(folder / "api.toml"), cause, "check locations")
    if api and (brackets := _guess_brackets(api)):
        settings += tomlkit.dumps({"brackets": brackets})
        cause = f"guessed that {', '.join(brackets)} are written as in a[b][]=1"
        found.warn(Position(folder / "api.toml"), cause, "check brackets against the API's guide")
    if api and (tables := guessed_tables(api)):
        settings += tables
        cause = "guessed how operations give their results in pages, for the iter_ methods"
        found.warn(Position(folder / "api.toml"), cause, "check [[pages]] against the API's guide")
    try:
        specs.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(prefix=".adding-", dir=specs) as temporary:
            staged = Path(temporary) / name
            _create(staged / "api.toml", settings.encode())
            for file, path in paths.items():
                _create(staged / path, file.read_bytes())
            _check_name(staged)
            staged.rename(folder)
    except OSError as error:
        raise InputError(Position(folder), f"cannot write it: {error.strerror}") from None
    copies = {file: folder / path for file, path in paths.items()}
    return Added(copies, folder / "api.toml", waivers, found.warnings, obstacles)


def _guess_brackets(api: ir.Api) -> list[str]:
    """A filter that may hold anything is a sign of brackets, in the lists beside it too."""
    names: set[str] = set()
    for operation in api.rest_operations:
        plain = [p for p in operation.parameters if (p.location, p.style) == ("query", "form")]
        types = {p.name: api.resolve(p.type) for p in plain if p.explode}
        if ir.MapOf(ir.Anything()) in map(types.get, ("facets", "filter", "filters")):
            names |= {
                name
                for name, type_ in types.items()
                if isinstance(type_, ir.MapOf | ir.ListOf) or api.record(type_)
            }
    return sorted(name for name in names if "[" not in name)


def _create(file: Path, data: bytes) -> None:
    file.parent.mkdir(parents=True, exist_ok=True)
    with file.open("xb") as stream:
        stream.write(data)


def _check_name(folder: Path) -> None:
    try:
        config.load(folder)
    except InputError:
        raise InputError(None, f"the package has another use for the name {folder.name}") from None


def _try_reading(
    family: schema_files.Family, waive: bool
) -> tuple[ir.Api | None, Problems, tuple[Problem, ...]]:
    """The API, what reading finds, and what of that api.toml must still settle."""
    settings = family.added_to(schema_files.settings_for(family.files[0]))
    sources = CopiedSources(settings, family, waive_all=waive)
    try:
        api = read_api(settings, sources)
    except InputError as error:
        if not all(problem.setting for problem in error.problems):
            raise
        return None, sources.problems, error.problems
    return api, sources.problems, ()


class CopiedSources(Sources):
    """Reads only what is copied, and what api.toml maps."""

    def __init__(
        self, settings: config.ApiConfig, family: schema_files.Family, *, waive_all: bool
    ) -> None:
        super().__init__(settings, waive_all=waive_all)
        self._passed_over = family.passed_over
        self._namesakes = family.namesakes

    def read(self, file: Path, wanted_at: Position | None) -> str:
        if seen := self._namesakes.get(file):
            folders = " and in ".join(str(Position(each.parent)) for each in seen)
            cause = f"{Position(file)} is missing, but there is a file of that name in {folders}"
            remedy = "pass --allow with the folder of the right one, or copy that file"
            raise InputError(wanted_at, cause, remedy)
        return super().read(file, wanted_at)

    def locate(self, reference: str, holder: Path, wanted_at: Position) -> Path:
        is_elsewhere = is_remote(reference) or Path(reference).is_absolute()
        if is_elsewhere and not self.has_location(reference):
            raise InputError(wanted_at, f"{reference} was not copied", MAP_IT, setting="locations")
        file = super().locate(reference, holder, wanted_at)
        if file in self._passed_over:
            raise InputError.of([self._passed_over[file]])
        return file


def waiver_reasons(waivers: Sequence[Waiver], top: Path) -> dict[str, str]:
    """Each name once, with the first place that needs it."""
    by_name: dict[str, list[Waiver]] = {}
    for waiver in waivers:
        by_name.setdefault(waiver.name, []).append(waiver)
    reasons = {}
    for name, (first, *others) in sorted(by_name.items()):
        file = Path(os.path.relpath(first.position.file, top)).as_posix()
        more = f" (and {len(others)} more)" if others else ""
        line = first.position.line or 1
        pointer = f" {first.position.pointer}".rstrip() if line == 1 else ""
        # A cause may name further places, and api.toml must not hold this machine's paths.
        cause = first.cause.replace(f"{top}{os.sep}", "")
        reasons[name] = printable(f"{file}:{line}{pointer}{more}: {cause}")
    return reasons


def edited_settings(
    text: str,
    schema: str,
    waivers: Mapping[str, str],
    locations: Mapping[str, str],
    payloads: Sequence[str] = (),
) -> str:
    """The text of an api.toml, with these files and these further waivers. Its comments stay."""
    document = tomlkit.parse(text)
    document["schema"] = schema
    if payloads and document["payloads"] != payloads:
        document["payloads"] = payloads
    if locations:
        document.setdefault("locations", tomlkit.inline_table()).update(locations)
    if waivers:
        listed = document.get("waive", tomlkit.array())
        if isinstance(listed, str):
            listed = tomlkit.item([listed])
        for name, reason in waivers.items():
            listed.add_line(name, comment=reason)
        listed.add_line(indent="")
        document["waive"] = listed
    return tomlkit.dumps(document)
