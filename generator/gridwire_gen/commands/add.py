"""`gridwire-gen add`: a new API's folder, from a schema and the files it refers to."""

from __future__ import annotations

import contextlib
import json
import tempfile
from dataclasses import dataclass
from pathlib import Path

from ..errors import InputError, Position
from ..inputs import config
from ..read import read_api, schema_files
from ..read.sources import Sources, is_remote


@dataclass(frozen=True)
class Added:
    copies: dict[Path, Path]
    """By original."""
    settings_file: Path
    obstacles: list[str]
    """What api.toml must still settle before the API can be generated."""


def add(name: str, schema: Path, specs: Path) -> Added:
    """Write the whole folder or nothing. A broken schema is refused."""
    folder = specs / name
    if not config.is_module_name(name):
        raise InputError(None, f"{name!r} cannot be the name of a Python module")
    if folder.exists():
        raise InputError(Position(folder), "it exists already; to upgrade it, replace its schema")
    family, obstacles = schema_files.family_of(schema), _obstacles(schema)
    paths = {file: file.relative_to(family.top) for file in family.files}
    entry = json.dumps(paths[family.files[0]].as_posix(), ensure_ascii=False)
    try:
        specs.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(prefix=".adding-", dir=specs) as temporary:
            staged = Path(temporary) / name
            settings = f"format = {config.FORMAT}\nschema = {entry}\n"
            _create(staged / "api.toml", settings.encode())
            for file, path in paths.items():
                _create(staged / path, file.read_bytes())
            _check_name(staged)
            staged.rename(folder)
    except OSError as error:
        raise InputError(Position(folder), f"cannot write it: {error.strerror}") from None
    copies = {file: folder / path for file, path in paths.items()}
    return Added(copies, folder / "api.toml", obstacles)


def _create(file: Path, data: bytes) -> None:
    file.parent.mkdir(parents=True, exist_ok=True)
    with file.open("xb") as stream:
        stream.write(data)


def _check_name(folder: Path) -> None:
    try:
        config.load(folder)
    except InputError:
        raise InputError(None, f"the package has another use for the name {folder.name}") from None


def _obstacles(schema: Path) -> list[str]:
    settings = schema_files.settings_for(schema)
    trial = _Trial(settings)
    with contextlib.suppress(_Incomplete):
        read_api(settings, trial)
    return list(trial.obstacles.values())


class _Incomplete(Exception):
    """A file is missing that the user has yet to supply."""


class _Trial(Sources):
    """Notes what a line in api.toml would mend."""

    def __init__(self, settings: config.ApiConfig) -> None:
        super().__init__(settings)
        self.obstacles: dict[str, str] = {}

    def locate(self, reference: str, holder: Path, wanted_at: Position) -> Path:
        if is_remote(reference) or Path(reference).is_absolute():
            advice = "save it in the API's folder and map it under [locations] in api.toml"
            self.obstacles[reference] = f"{wanted_at}: {reference} was not copied: {advice}"
            raise _Incomplete
        return super().locate(reference, holder, wanted_at)

    def unsupported(self, construct: str, position: Position) -> None:
        try:
            super().unsupported(construct, position)
        except InputError as error:
            self.obstacles.setdefault(construct, str(error))
