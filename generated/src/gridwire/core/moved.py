"""Opens pickles that name a class by the module where an earlier release had it."""

from __future__ import annotations

import re
import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.machinery import ModuleSpec
from importlib.util import find_spec
from types import ModuleType

_PACKAGE = __name__.split(".")[0]
_MOVES = {
    r"core\.http\.auth": "core.http.login.auth",
    r"core\.http\.recorder": "core.http.audit.recorder",
    r"core\.http\.retry": "core.http.calls.retry",
    r"core\.http\.tls": "core.http.transport.tls",
    r"trolie\._forecast": "trolie.handwritten.builders",
    r"(\w+)\._([a-z]\w+)": r"\1.handwritten.\2",
}


def _present_name(name: str) -> str | None:
    for former, present in _MOVES.items():
        if found := re.fullmatch(rf"{_PACKAGE}\.{former}", name):
            moved = f"{_PACKAGE}.{found.expand(present)}"
            try:
                return moved if find_spec(moved) else None
            except ModuleNotFoundError:
                return None
    return None


class _FormerModules:
    """A finder and its loader. It is asked last, so only for modules that do not exist."""

    def find_spec(
        self, name: str, path: Sequence[str] | None = None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        present = _present_name(name)
        return ModuleSpec(name, self, loader_state=present) if present else None  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        assert module.__spec__
        sys.modules[module.__name__] = import_module(module.__spec__.loader_state)


def keep_former_modules() -> None:
    sys.meta_path.append(_FormerModules())
