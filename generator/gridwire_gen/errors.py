"""The one error that users see: a place and a cause."""

from __future__ import annotations

import os
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True, slots=True)
class Position:
    file: Path
    line: int | None = None

    def __str__(self) -> str:
        file = Path(os.path.normpath(self.file.absolute()))
        shown = file.relative_to(Path.cwd()) if file.is_relative_to(Path.cwd()) else file
        return f"{shown}:{self.line}" if self.line else str(shown)


class InputError(Exception):
    """A schema, a setting or an argument cannot be used."""

    def __init__(self, position: Position | None, cause: str) -> None:
        super().__init__(f"{position}: {cause}" if position else cause)
