"""What users are told about their input: a place, a cause and a remedy."""

from __future__ import annotations

import os
import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

# What CI takes for a command: GitHub's ::name:: and ##[name], and Azure's ##vso[name].
_CI_COMMAND = re.compile(r"^ *:(?=:)|#(?=#(?:vso)?\[)", re.IGNORECASE)


@dataclass(frozen=True, slots=True)
class Position:
    file: Path
    line: int | None = None
    pointer: str = ""
    """The way from the top of the file: a JSON pointer, or a path of XML elements."""

    def __str__(self) -> str:
        file = Path(os.path.normpath(self.file.absolute()))
        shown = file.relative_to(Path.cwd()) if file.is_relative_to(Path.cwd()) else file
        return f"{shown}:{self.line}" if self.line else str(shown)


@dataclass(frozen=True, slots=True)
class Problem:
    position: Position | None
    cause: str
    remedy: str = ""
    setting: str = ""
    """The setting in api.toml that settles it, if there is one."""

    def __str__(self) -> str:
        text = f"{self.cause}; {self.remedy}" if self.remedy else self.cause
        if self.position is None:
            return printable(text)
        pointer = f" (at {self.position.pointer})" if self.position.pointer else ""
        return printable(f"{self.position}: {text}{pointer}")


@dataclass(frozen=True, slots=True)
class Waiver:
    """One place where the generator goes on without a part of the schema."""

    name: str
    """As under `waive` in api.toml: a construct, or `operation NAME` or `schema NAME`."""
    position: Position
    cause: str
    content: str = field(default="", repr=False)
    """What is passed over, as a text that differs whenever its meaning does."""
    leaves_out: bool = False
    """Whether a whole operation or schema is missing from the package."""
    remedy: str = ""
    """What would make the waiver needless."""


class InputError(Exception):
    """A schema, a setting or an argument cannot be used."""

    def __init__(
        self, position: Position | None, cause: str, remedy: str = "", *, setting: str = ""
    ) -> None:
        self.problems: tuple[Problem, ...] = (Problem(position, cause, remedy, setting),)

    @classmethod
    def of(cls, problems: Sequence[Problem]) -> InputError:
        error = cls(None, "")
        error.problems = tuple(problems)
        return error

    def reworded(self, old: str, new: str) -> InputError:
        """The same problems, with `new` for a temporary folder's name."""
        return self.of([Problem(None, str(each).replace(old, new)) for each in self.problems])

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))


def printable(line: str) -> str:
    """Text from a schema or a message must not start a line, or steer a terminal or CI."""
    shown = "".join(c if c.isprintable() else repr(c)[1:-1] for c in line)
    return _CI_COMMAND.sub(r"\g<0>\\", shown)
