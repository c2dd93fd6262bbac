"""The only way for a reader to get at a file. It never leaves the API's folder or the machine."""

from __future__ import annotations

import os
from pathlib import Path
from urllib.parse import unquote, urlsplit

from ..errors import InputError, Position
from ..inputs.config import ApiConfig
from ..inputs.text_files import read_text
from .problems import Problems

MAP_IT = "save it in the API's folder and map it under [locations] in api.toml"


class Sources:
    def __init__(self, config: ApiConfig, *, waive_all: bool = False) -> None:
        """`waive_all` reads as if api.toml waived whatever can be waived."""
        self._config = config
        named = [config.schema, *config.overlays, *config.payloads, *config.locations.values()]
        # A file that api.toml names outside the folder brings its own folder with it.
        folders = [config.folder, *config.allow, *(normalized(file).parent for file in named)]
        self._allowed = [folder.resolve() for folder in folders]
        self.texts: dict[Path, str] = {}
        """Every file that was read."""
        self.problems = Problems(config.waive, waive_all=waive_all)

    def read(self, file: Path, wanted_at: Position | None) -> str:
        file = normalized(file)
        if file not in self.texts:
            if not self._is_allowed(file):
                cause = f"{Position(file)} is outside the API's folder"
                folder = Path(os.path.relpath(file.resolve().parent, self._config.folder.resolve()))
                remedy = f'to read it, list "{folder.as_posix()}" under allow in api.toml'
                raise InputError(wanted_at, cause, remedy, setting="allow")
            self.texts[file] = read_text(file, wanted_at)
        return self.texts[file]

    def holds(self, file: Path) -> bool:
        """Whether there is such a file, and it may be read."""
        return self._is_allowed(file) and file.is_file()

    def _is_allowed(self, file: Path) -> bool:
        return any(file.resolve().is_relative_to(folder) for folder in self._allowed)

    def locate(self, reference: str, holder: Path, wanted_at: Position) -> Path:
        """The file that a reference in `holder` means."""
        if reference in self._config.locations:
            return normalized(self._config.locations[reference])
        if is_remote(reference):
            raise InputError(
                wanted_at, f"{reference} is never fetched", MAP_IT, setting="locations"
            )
        return normalized(holder.parent / unquote(reference).replace("\\", "/").replace("\0", ""))

    def has_location(self, reference: str) -> bool:
        return reference in self._config.locations


def is_remote(reference: str) -> bool:
    try:
        parts = urlsplit(reference)
    except ValueError:
        return True
    return bool(parts.scheme or parts.netloc)


def normalized(file: Path) -> Path:
    return Path(os.path.normpath(file.absolute()))
