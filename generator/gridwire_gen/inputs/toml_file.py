"""Reads a TOML file so that errors name the line, and a mistyped key is an error."""

from __future__ import annotations

import re
import tomllib
from collections.abc import Callable, Iterator
from difflib import get_close_matches
from functools import cached_property, partial
from pathlib import Path
from typing import Any, TypeVar

import tomlkit
from tomlkit.items import Array

from ..errors import InputError, Position
from .text_files import read_text

T = TypeVar("T", str, bool, int)

_NAMES = {
    str: "a string",
    bool: "true or false",
    int: "a whole number",
    dict: "a table",
    list: "a list",
}


class Table:
    def __init__(
        self, data: dict[str, Any], lines: list[str], locate: Callable[[], Position]
    ) -> None:
        """`locate` searches the lines, which is slow and needed only for an error."""
        self._data = data
        self._lines = lines
        self._asked: set[str] = set()
        self._locate = locate

    @classmethod
    def load(cls, file: Path, *, newest_format: int) -> Table:
        text = read_text(file)
        try:
            table = cls(tomllib.loads(text), text.split("\n"), lambda: Position(file, 1))
        except tomllib.TOMLDecodeError as error:
            line = re.search(r"at line (\d+)", str(error))
            position = Position(file, int(line[1]) if line else text.count("\n") + 1)
            raise InputError(position, f"not valid TOML: {error}") from None
        version = table.get("format", 1)
        if not 1 <= version <= newest_format:
            raise table.error("format", f"is {version}; this generator reads 1 to {newest_format}")
        return table

    @cached_property
    def position(self) -> Position:
        return self._locate()

    def __iter__(self) -> Iterator[str]:
        return iter(self._data)

    def position_of(self, key: str) -> Position:
        start = self.position.line or 1
        key_pattern = re.compile(rf"""(^\s*\[*|[.{{,])\s*["']?{re.escape(key)}["']?\s*[=.\]]""")
        found = (
            n for n, line in enumerate(self._lines, 1) if n >= start and key_pattern.search(line)
        )
        return Position(self.position.file, next(found, start))

    def error(self, key: str, problem: str) -> InputError:
        return InputError(self.position_of(key), f"{key} {problem}")

    def _typed(self, key: str, kind: type, default: object) -> Any:
        self._asked.add(key)
        value = self._data.get(key, default)
        if type(value) is not kind:
            raise self.error(key, f"must be {_NAMES[kind]}" if key in self._data else "is missing")
        return value

    def get(self, key: str, default: T) -> T:
        value: T = self._typed(key, type(default), default)
        return value

    def text(self, key: str) -> str:
        return str(self._typed(key, str, None))

    def texts(self, key: str) -> tuple[str, ...]:
        """A list of strings, or one string."""
        self._asked.add(key)
        value = self._data.get(key, [])
        values = value if isinstance(value, list) else [value]
        if not all(isinstance(item, str) for item in values):
            raise self.error(key, "must be a list of strings")
        return tuple(values)

    def as_written(self, key: str) -> tuple[str, ...]:
        """One or more strings, whole numbers or booleans, each as a message spells it."""
        values = self._data[key] if isinstance(self._data[key], list) else [self._data[key]]
        if not values or not all(isinstance(item, str | int) for item in values):
            raise self.error(key, "must list strings, whole numbers, true or false")
        return tuple(item if isinstance(item, str) else str(item).lower() for item in values)

    def table(self, key: str) -> Table:
        return Table(self._typed(key, dict, {}), self._lines, lambda: self.position_of(key))

    def tables(self, key: str) -> list[Table]:
        """An array of tables, each under a `[[key]]` of its own."""
        entries = self._typed(key, list, [])
        if not all(isinstance(entry, dict) for entry in entries):
            raise self.error(key, "must be a list of tables")
        header = re.compile(rf"\s*\[\[\s*{re.escape(key)}\s*\]\]")
        starts = (number for number, line in enumerate(self._lines, 1) if header.match(line))
        return [
            Table(entry, self._lines, partial(Position, self.position.file, next(starts, 1)))
            for entry in entries
        ]

    def text_map(self, key: str) -> dict[str, str]:
        table = self.table(key)
        return {name: table.text(name) for name in table}

    def refuse_other_keys(self) -> None:
        for key in self._data:
            if key not in self._asked:
                close = get_close_matches(key, sorted(self._asked), n=1)
                hint = f"; did you mean {close[0]}?" if close else ""
                raise self.error(key, f"is not a setting{hint}")


def editable_list(document: tomlkit.TOMLDocument, key: str) -> Array:
    """The list that `Table.texts` reads under a key, made if there is none or a lone string."""
    listed = document.get(key, [])
    if not isinstance(listed, Array):
        document[key] = listed = tomlkit.item([listed] if isinstance(listed, str) else [])
    return listed
