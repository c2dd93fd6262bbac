"""Everything that a package is generated from, read and named."""

from __future__ import annotations

import os
import runpy
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path

from . import ir
from .errors import InputError, Position, Problem, Waiver
from .inputs import config
from .inputs import package as package_config
from .inputs.config import ApiConfig
from .inputs.package import PackageConfig
from .ir.access import fields_in_secrets, secret_names
from .names import Names, assign, lock
from .names.shared_enums import with_shared_enums
from .read import read_api
from .read.sources import Sources, normalized
from .read.unsendable import report_unsendable

_HERE = Path(__file__).resolve().parent
HOME = _HERE / "bundled" if (_HERE / "bundled").is_dir() else _HERE.parent.parent
"""Holds templates/, runtime/ and the specs that come with the generator."""
SECRECY = runpy.run_path(str(HOME / "runtime/core/secrecy.py"))
"""The runtime's own rule for the usual names of secrets, so that the two cannot disagree."""
_PACE = runpy.run_path(str(HOME / "runtime/core/http/calls/pace.py"))["Pace"]
_SPELLINGS = runpy.run_path(str(HOME / "runtime/core/scalars/spellings.py"))


@dataclass(frozen=True)
class NamedApi:
    config: ApiConfig
    api: ir.Api
    names: Names
    files: Mapping[str, str]
    """The text of each input, by its path in the API's folder."""
    waivers: tuple[Waiver, ...]
    warnings: tuple[Problem, ...]

    def is_secret(self, member: ir.Field) -> bool:
        return ir.local_name(member.name) in self.config.secrets or id(member) in self._in_secrets

    @cached_property
    def _in_secrets(self) -> set[int]:
        """By identity, since an ordinary type may have an equal field."""
        return set(map(id, fields_in_secrets(self.api, self.config.secrets)))

    @property
    def waived(self) -> list[str]:
        """The constructs that were passed over."""
        return sorted({waiver.name for waiver in self.waivers if not waiver.leaves_out})

    @property
    def left_out(self) -> list[str]:
        return sorted({waiver.name for waiver in self.waivers if waiver.leaves_out})


@dataclass(frozen=True)
class Project:
    package: str
    version: str
    apis: tuple[NamedApi, ...]
    settings: PackageConfig = field(default_factory=PackageConfig)

    @property
    def locks(self) -> dict[Path, str]:
        """The text that each API's lock should have."""
        return {api.config.folder / lock.FILE_NAME: api.files[lock.FILE_NAME] for api in self.apis}


def load(specs: Path, package: str = "", only: Collection[str] = ()) -> Project:
    """`package` overrides the name in package.toml. `only` is a choice of APIs."""
    apis: list[NamedApi] = []
    problems: list[Problem] = []
    for api in settings_in(specs, only):
        try:
            apis.append(load_api(api))
        except InputError as error:
            problems += error.problems
    if problems:
        raise InputError.of(problems)
    return project_of(specs, package, apis)


def project_of(specs: Path, package: str, apis: Sequence[NamedApi]) -> Project:
    settings = package_config.load(specs)
    if package and settings.name not in ("", package):
        # That package's licence and authors are not this one's.
        settings = PackageConfig(package, settings.version)
    return Project(package or settings.name or "gridwire", settings.version, tuple(apis), settings)


def settings_in(specs: Path, only: Collection[str] = ()) -> list[ApiConfig]:
    settings = {api.name: api for api in config.load_all(specs)}
    for name in only:
        if name not in settings:
            raise InputError(Position(specs), f"it has no API {name}; it has {', '.join(settings)}")
    return [api for name, api in settings.items() if not only or name in only]


def generator_version() -> str:
    """The generator carries the bundled specs, so the two have one version."""
    return package_config.load(HOME / "specs").version


def load_api(
    settings: ApiConfig, sources: Sources | None = None, *, locked: lock.Lock | None = None
) -> NamedApi:
    """`locked` stands in for the lock in the API's folder."""
    sources = sources or Sources(settings)
    if settings.file.exists():
        sources.read(settings.file, None)
    locked = locked or lock.Lock.load(settings.folder / lock.FILE_NAME)
    api = with_shared_enums(read_api(settings, sources), locked, settings.schema)
    settings = replace(settings, secrets=secret_names(api, settings.secrets, SECRECY["is_usual"]))
    report_unsendable(api, sources.problems, _SPELLINGS["of_time_loosely"])
    _check_client_settings(settings)
    names = assign(api, settings, locked)
    files = _by_relative_path(sources.texts, normalized(settings.folder))
    files[lock.FILE_NAME] = names.lock.text()
    found = sources.problems
    return NamedApi(
        settings, api, names, dict(sorted(files.items())), found.waivers, found.warnings
    )


def _check_client_settings(settings: ApiConfig) -> None:
    try:
        if settings.rate:
            _PACE(settings.rate)
    except ValueError as error:
        raise InputError(settings.position_of("rate"), str(error)) from None
    secret = {name.lower().removeprefix("header ") for name in settings.secrets}
    for name in settings.headers:
        if name.lower() in secret or SECRECY["is_credential_header"](name):
            cause = f"the header {name} is a secret, and api.toml goes into the wheel"
            raise InputError(settings.position_of("headers"), f"{cause}; give it to the client")


def _by_relative_path(texts: Mapping[Path, str], folder: Path) -> dict[str, str]:
    """No path of this machine may reach the output."""
    outside = [file for file in texts if not file.is_relative_to(folder)]
    common = Path(os.path.commonpath([file.parent for file in outside])) if outside else folder
    return {
        (
            "outside" / file.relative_to(common) if file in outside else file.relative_to(folder)
        ).as_posix(): text
        for file, text in texts.items()
    }
