"""The snapshot of the last release, and how far the version must have risen since.

It holds the released inputs, not the IR, so that any later generator can open it. Format 2 adds
the package's Python surface, so that no git history is needed to see a change in `runtime/`. Its
`digests`, which early snapshots lack, tie each wheel's name and version to one content.
"""

from __future__ import annotations

import hashlib
import json
import re
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path

from packaging.utils import canonicalize_name
from packaging.version import Version

from ..diff.changes import Bump, Harm, Report
from ..diff.formats import as_text
from ..diff.stored import Inputs, compare_with_stored, load_stored
from ..diff.surface import Surface
from ..diff.surface.compare import compare_surfaces
from ..errors import InputError, Position
from ..inputs.package import VERSION
from ..inputs.text_files import read_text
from ..output.write import write_if_changed
from ..project import HOME, NamedApi, Project

FORMAT = 2
FILE_NAME = "released.json"
_DAMAGED = "it is damaged; restore it from version control"
# What the generator's own wheel holds, besides the inputs of the package.
_GENERATOR = (
    *("pyproject.toml", "README.md", "LICENSE", "generator/**/*.py", "docs/**/*.md"),
    *("hatch_build.py", "specs/package.toml", "specs/*/*", "specs/*/examples/*"),
)


@dataclass(frozen=True)
class Snapshot:
    version: str
    inputs: Inputs
    surface: Surface
    digests: Mapping[str, str]


@dataclass(frozen=True)
class SinceRelease:
    released: str
    report: Report

    @property
    def least_version(self) -> Version:
        return _raised(Version(self.released), self.report.bump)

    def advice(self, project: Project, specs: Path) -> str:
        if Version(project.version) >= self.least_version:
            return f"The version is {project.version}, which is enough after {self.released}."
        return (
            f"The version is {project.version} and must be at least {self.least_version}."
            f" Set it in {Position(specs / 'package.toml')}, then generate."
        )


def record(project: Project, specs: Path, only: Collection[str], files: Mapping[str, str]) -> None:
    """With `only`, the other APIs keep their records. `files` are the rendered package."""
    inputs = {named.config.name: named.files for named in project.apis}
    surface = dict(_surface_of(project, files))
    if only and (specs / FILE_NAME).exists():
        earlier = _load(specs / FILE_NAME)
        inputs = {**earlier.inputs, **inputs}
        renewed = _parts(surface, inputs).keys()
        for part, entries in _parts(earlier.surface, inputs).items():
            surface |= {} if part in renewed else entries
    # Line by line, so that git shows what a release changed.
    apis = {
        name: {path: text.split("\n") for path, text in inputs[name].items()}
        for name in sorted(inputs)
    }
    surface = dict(sorted(surface.items()))
    data = {"format": FORMAT, "version": project.version, "apis": apis, "surface": surface}
    others = _released_digests(project, specs) or {}
    data["digests"] = {**others, **_digests(project, specs, files)}
    write_if_changed(specs / FILE_NAME, json.dumps(data, indent=0) + "\n")


def shortfall(project: Project, specs: Path, since: SinceRelease | None) -> str | None:
    """Why the version is too low, if it is."""
    if since is None or Version(project.version) >= since.least_version:
        return None
    report = as_text(since.report)
    return f"Since release {since.released}:\n\n{report}\n\n{since.advice(project, specs)}"


def since_release(
    project: Project, specs: Path, only: Collection[str], files: Mapping[str, str]
) -> SinceRelease | None:
    """The changes since the last release, or None if there is none. `only` chooses APIs."""
    file = specs / FILE_NAME
    if not file.exists():
        return None
    released = _load(file)
    inputs = {name: texts for name, texts in released.inputs.items() if not only or name in only}
    try:
        report = compare_with_stored(inputs, project.apis)
    except InputError as error:
        raise InputError(Position(file), f"cannot read the released specs: {error}") from None
    if released.surface:
        surface = _surface_of(project, files)
        try:
            report += _surface_report(released, project, surface, report, is_whole=not only)
        except SyntaxError:
            raise InputError(Position(file), _DAMAGED) from None
    return SinceRelease(released.version, report)


def reuse(project: Project, specs: Path, files: Mapping[str, str]) -> str | None:
    """Why this version cannot be released, if it already stands for other content."""
    released = _released_digests(project, specs)
    if released is None:
        return None
    for name, digest in _digests(project, specs, files).items():
        # A snapshot without digests is from an earlier generator, whose runtime was another.
        if not released or released.get(name, digest) != digest:
            return (
                f"{name} has changed since it was released as {project.version}. Raise the"
                f" version in {Position(specs / 'package.toml')}, then generate and release."
            )
    return None


def is_recorded(project: Project, specs: Path, files: Mapping[str, str]) -> bool:
    released = _released_digests(project, specs) or {}
    return _digests(project, specs, files).items() <= released.items()


def _released_digests(project: Project, specs: Path) -> Mapping[str, str] | None:
    """The digests that this version was released with, or None if it has not been."""
    released = _load(specs / FILE_NAME) if (specs / FILE_NAME).exists() else None
    is_released = released and Version(released.version) == Version(project.version)
    return released.digests if released and is_released else None


def _digests(project: Project, specs: Path, files: Mapping[str, str]) -> dict[str, str]:
    """A digest of each distribution that is built here, by the name that an index gives it."""
    contents = {canonicalize_name(project.package): ascii(sorted(files.items()))}
    if specs.resolve() == HOME / "specs":
        own = sorted(file for pattern in _GENERATOR for file in HOME.glob(pattern))
        own = [file for file in own if file.is_file() and not file.name.startswith(".")]
        sources = [(file.relative_to(HOME).as_posix(), file.read_bytes()) for file in own]
        contents[canonicalize_name("gridwire-gen")] = ascii(sources)
    return {name: hashlib.sha256(text.encode()).hexdigest() for name, text in contents.items()}


def _surface_of(project: Project, files: Mapping[str, str]) -> Surface:
    from ..diff.surface.read import surface_of  # griffe is slow to import

    return surface_of(files, project.package)


def _surface_report(
    released: Snapshot, project: Project, surface: Surface, of_schemas: Report, *, is_whole: bool
) -> Report:
    """The changes to Python names, except in an API that came or went: that is listed already."""
    apis = {*released.inputs, *(named.config.name for named in project.apis)}
    old, new = _parts(released.surface, apis), _parts(surface, apis)
    compared = [part for part in old if part in new or (is_whole and part not in apis)]
    before, after = (
        {name: entry for part in compared for name, entry in side.get(part, {}).items()}
        for side in (old, new)
    )
    changed = [n for n in project.apis if n.files != released.inputs.get(n.config.name)]
    # What a schema has broken is listed already, with its cause.
    broken = {change.api for change in of_schemas.changes if change.harm & Harm.PYTHON}
    earlier = [load_stored(api, released.inputs[api]) for api in broken & old.keys() & new.keys()]
    reported = _from_schemas([*earlier, *(n for n in changed if n.config.name in broken)])
    return compare_surfaces(before, after, _from_schemas(changed), reported)


def _parts(surface: Surface, apis: Collection[str]) -> dict[str, dict[str, str]]:
    """The surface by API. The package's own names are under "", and the sandbox's apart."""
    parts: dict[str, dict[str, str]] = {}
    for name, entry in surface.items():
        first = name.removeprefix("sandbox.Sandbox.").partition(".")[0]
        part = first if first in apis else "sandbox" if name.startswith("sandbox.") else ""
        parts.setdefault(part, {})[name] = entry
    return parts


def _from_schemas(apis: Iterable[NamedApi]) -> set[str]:
    return {name for named in apis for name in _from_schema(named)}


def _from_schema(named: NamedApi) -> list[str]:
    names = named.names
    methods = [f"{c}.{m}" for c in ("Client", "AsyncClient") for m in names.methods.values()]
    # These have an overload for each message.
    general = ["decode", "stream", "Client.stream", "AsyncClient.stream"]
    words = [*names.types.values(), *names.errors.values(), *methods, *general]
    return [f"{named.config.name}.{word}" for word in words]


def _load(file: Path) -> Snapshot:
    try:
        data = json.loads(read_text(file))
        if data["format"] not in range(1, FORMAT + 1):
            cause = f"its format is {data['format']}; this generator reads 1 to {FORMAT}"
            raise InputError(Position(file), cause)
        inputs = {
            name: {path: "\n".join(lines) for path, lines in files.items()}
            for name, files in data["apis"].items()
        }
        surface = data["surface"] if data["format"] > 1 else {}
        digests = dict(data.get("digests", {}))
        is_text = all(isinstance(entry, str) for entry in surface.values())
        if not (is_text and re.fullmatch(VERSION, data["version"])):
            raise ValueError
    except (ValueError, KeyError, TypeError, AttributeError):
        raise InputError(Position(file), _DAMAGED) from None
    return Snapshot(data["version"], inputs, surface, digests)


def _raised(version: Version, bump: Bump) -> Version:
    major, minor, patch = version.release
    raised = {
        Bump.MAJOR: f"{major + 1}.0.0" if major else f"0.{minor + 1}.0",
        Bump.MINOR: f"{major}.{minor + 1}.0",
        Bump.PATCH: f"{major}.{minor}.{patch + 1}",
    }
    return Version(raised[bump]) if bump in raised else version
