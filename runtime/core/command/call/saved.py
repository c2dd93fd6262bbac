"""An argument that lives in a file from one run to the next, such as a watcher's cursor."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from ...http.flow import Emit, Sleep, Step
from ...streams.whole_files import whole_file
from ..user_files import trying_to
from .additions import Saved


class SavedFile:
    def __init__(self, path: Path, kind: Saved) -> None:
        self.path, self._kind = path, kind
        with trying_to(f"read {path}"):
            text = path.read_text("utf-8", "replace") if path.exists() else None
        self.value = kind.new() if text is None else kind.loads(text)

    def observe(self, step: Step | Emit[Any], answer: object) -> None:
        if isinstance(step, Sleep):
            self.save()

    def save(self) -> None:
        with whole_file(self.path) as file:
            file.write(self._kind.dumps(self.value).encode())
