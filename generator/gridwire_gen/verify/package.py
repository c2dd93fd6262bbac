"""A package that is generated into a temporary folder and imported, and its type check."""

from __future__ import annotations

import importlib
import itertools
import linecache
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from types import ModuleType

from ..errors import InputError, Position, Problem
from ..output import write
from ..project import NamedApi, Project
from ..render import render, runtime_folder

_numbers = itertools.count()
_HAND_WRITTEN = ("handwritten", "sandbox")
# Without the libraries' own types: what matters here is how the code meets the models.
_MYPY = ("--no-site-packages", "--ignore-missing-imports", "--follow-imports=silent")


@dataclass(frozen=True)
class Package:
    name: str
    source: Path

    def module(self, *path: str) -> ModuleType:
        return importlib.import_module(".".join([self.name, *path]))

    def type_errors(self, apis: Sequence[NamedApi]) -> dict[str, list[Problem]]:
        """Where each API's hand-written code does not fit its models, by the API's name."""
        runtimes = {n.config.name: runtime_folder(n.config) for n in apis if n.config.runtime}
        folders = [f"{self.name}/{name}/{part}" for name in runtimes for part in _HAND_WRITTEN]
        folders = [folder for folder in folders if any((self.source / folder).rglob("*.py"))]
        found: dict[str, list[Problem]] = {}
        if not folders:
            return found
        command = [sys.executable, "-m", "mypy", *_MYPY, "--config-file=", *folders]
        done = subprocess.run(command, cwd=self.source, capture_output=True, text=True)
        pattern = rf"^{self.name}[/\\](\w+)[/\\](.+?):(\d+): error: (.+?)(?:  \[[\w-]+\])?$"
        for api, file, line, cause in re.findall(pattern, done.stdout, re.MULTILINE):
            position = Position(runtimes.get(api, Path(api)) / file, int(line))
            # mypy names the types; the line of code names the member.
            code = linecache.getline(str(position.file), int(line)).strip()
            found.setdefault(api, []).append(Problem(position, f"{cause}, in `{code}`"))
        if done.returncode and not found:
            raise InputError(None, f"mypy failed: {(done.stderr or done.stdout).strip()}")
        return found


@contextmanager
def temporary_package(apis: Sequence[NamedApi]) -> Iterator[Package]:
    name = f"gridwire_aside_{next(_numbers)}"
    with tempfile.TemporaryDirectory(prefix="gridwire-verify-") as folder:
        write.write(render(Project(name, "0.0.0", tuple(apis))), Path(folder))
        source = Path(folder, "src")
        sys.path.insert(0, str(source))
        try:
            yield Package(name, source)
        finally:
            sys.path.remove(str(source))
            for module in [m for m in sys.modules if m.partition(".")[0] == name]:
                del sys.modules[module]
