"""A layout file, which says how one desk's tables differ from ours."""

from __future__ import annotations

import os
from collections.abc import Callable, Collection
from pathlib import Path
from typing import Any, TypeAlias

from ..errors import UsageError
from .delimited import toml_in
from .grid import simplified

Meaning: TypeAlias = Callable[[str], object]
"""Gives equal results for the names of one column, and a false one for an unknown name."""

_VERSION = 1


class LayoutFile:
    def __init__(self, path: str | os.PathLike[str] | None) -> None:
        """Without a path, the tables are taken as they are."""
        self.name = str(path)
        document = toml_in(self.name, Path(path).read_bytes(), _VERSION) if path else {}
        self._columns = self._texts("columns", document.pop("columns", {}), simplified)
        if not isinstance(values := document.pop("values", {}), dict):
            raise UsageError(f"{self.name}: values belong below a line such as [values.trade]")
        self._values = {
            column: self._texts(f"values.{column}", pairs, str.casefold)
            for column, pairs in values.items()
        }
        self.options: dict[str, Any] = document

    def _texts(self, section: str, pairs: object, key: Callable[[str], str]) -> dict[str, str]:
        if not isinstance(pairs, dict) or not all(isinstance(v, str) for v in pairs.values()):
            why = 'takes lines such as "theirs" = "ours", and options go above it'
            raise UsageError(f"{self.name}: [{section}] {why}")
        found: dict[str, str] = {}
        for theirs, ours in pairs.items():
            if found.setdefault(key(theirs.strip()), ours) != ours:
                raise UsageError(f"{self.name}: [{section}] gives {theirs!r} two meanings")
        return found

    def ours(self, heading: str) -> str:
        return self._columns.get(simplified(heading), heading)

    def replacements(
        self, headings: Collection[str], meaning: Meaning
    ) -> dict[str, dict[str, str]]:
        """By heading, our value for each of the desk's, which are case-folded."""

        def column(name: str) -> object:
            return meaning(self.ours(name)) or simplified(self.ours(name))

        found: dict[str, dict[str, str]] = {}
        for name, pairs in self._values.items():
            own = [heading for heading in headings if column(heading) == column(name)]
            if not own and not meaning(self.ours(name)):
                raise UsageError(f"{self.name}: [values.{name}] names no column")
            found |= {heading: found.get(heading, {}) | pairs for heading in own}
        return found
