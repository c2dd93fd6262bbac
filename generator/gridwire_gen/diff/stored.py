"""Compares APIs with the inputs that an earlier package or a release snapshot holds."""

from __future__ import annotations

import tempfile
from collections.abc import Mapping, Sequence
from itertools import takewhile
from pathlib import Path
from typing import TypeAlias

from ..errors import InputError, Position
from ..inputs import config
from ..inputs.text_files import read_text
from ..project import NamedApi, load_api
from ..read.sources import Sources, normalized
from .api import compare_all, compare_api
from .changes import Report

Inputs: TypeAlias = Mapping[str, Mapping[str, str]]
"""By API, the text of each of its files: `NamedApi.files`."""


def compare_with_stored(old: Inputs, new: Sequence[NamedApi]) -> Report:
    apis = {named.config.name: named for named in new}

    def compare(name: str) -> Report:
        if old[name] == apis[name].files:
            return Report()
        return compare_api(load_stored(name, old[name]), apis[name])

    return compare_all(old, apis, compare)


def inputs_in_package(source: Path) -> Inputs:
    """`source` is the package's folder under src/."""
    return {
        settings.parent.parent.name: {
            file.relative_to(settings.parent).as_posix(): read_text(file)
            for file in settings.parent.rglob("*")
            if file.is_file() and file.resolve().is_relative_to(source.resolve())
        }
        for settings in source.glob("*/spec/api.toml")
    }


def load_stored(name: str, files: Mapping[str, str]) -> NamedApi:
    with tempfile.TemporaryDirectory() as temporary:
        folder = normalized(Path(temporary) / name)
        for path, text in files.items():
            file = normalized(folder / path)
            if not (config.is_module_name(name) and file.is_relative_to(folder)):
                raise InputError(None, f"{name}/{path} cannot be a file of an API")
            file.parent.mkdir(parents=True, exist_ok=True)
            file.write_bytes(text.encode())
        try:
            settings = config.load(folder)
            return load_api(settings, _StoredSources(settings, files))
        except InputError as error:
            raise error.reworded(str(Position(folder)), name) from None


class _StoredSources(Sources):
    """What lay outside the API's folder was stored under the end of its path."""

    def __init__(self, settings: config.ApiConfig, files: Mapping[str, str]) -> None:
        # A later generator may ask for a waiver that the stored api.toml lacks.
        super().__init__(settings, waive_all=True)
        self._folder = settings.folder
        self._files = files

    def read(self, file: Path, wanted_at: Position | None) -> str:
        file = normalized(file)
        if file.is_relative_to(self._folder):
            return super().read(file, wanted_at)

        def common_suffix(path: str) -> tuple[int, bool]:
            alike = map(str.__eq__, reversed(file.parts), reversed(path.split("/")))
            return sum(takewhile(bool, alike)), path.startswith("outside/")

        path = max(self._files, key=common_suffix)
        if Path(path).name != file.name:
            raise InputError(wanted_at, f"{file.name} was not stored")
        return self._files[path]
