"""Runs a case's contenders in fresh processes, and checks the values that they got."""

import json
import os
import subprocess
import sys
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from math import inf
from pathlib import Path

from .contenders import TOOLS_PYTHON, Contender
from .digests import Digest, digest

ROOT = Path(__file__).resolve().parents[1]
US = "gridwire"
"""The contender that the others are compared with."""


class Values(StrEnum):
    UNCHECKED = ""
    SAME = "same"
    ZEROS_LOST = "equal, but trailing zeros lost"
    UNKNOWN_LOST = "the unknown dropped"
    DIFFERENT = "**different**"


@dataclass
class Result:
    """A contender's best figures."""

    seconds: float = inf
    megabytes: float = inf
    values: Values = Values.UNCHECKED
    error: str = ""

    @property
    def counts(self) -> bool:
        """Whether it did the work, so that its figures mean something."""
        return not self.error and self.values is not Values.DIFFERENT


Target = Callable[[Result, Result], str]
"""The verdict, given our result and that of the contender in whose row it stands."""


@dataclass(frozen=True)
class Input:
    """`count` items: the file to read, in chunks, and the values that must come of it."""

    count: int
    chunks: Callable[[int], Iterable[bytes]]
    values: Callable[[int], object] | None = None
    """None where the contenders make different things of it."""


@dataclass(frozen=True)
class Case:
    title: str
    """`{count}` stands for the number of items."""
    input: Input | None
    contenders: Mapping[str, Contender]
    targets: Mapping[str, Sequence[Target]] = field(default_factory=dict)
    """By contender."""


def run(
    case: Case, folder: Path, *, scale: float = 1, repeat: int = 1, python: str | None = None
) -> tuple[str, dict[str, Result]]:
    """The case's title at this scale, and its results. Inputs and peers' models go in `folder`."""
    title, file, expected = case.title, folder / "input", None
    if case.input:
        count, expected = _write(case.input, scale, file)
        title = f"{title.format(count=f'{count:,}')} ({file.stat().st_size / 1e6:.1f} MB)"

    results = {name: Result() for name in case.contenders}
    # Taking turns spreads a busy spell of the machine over everyone.
    for turn in range(repeat):
        for name, result in results.items():
            if not result.error:
                _measure(case.contenders[name], file, None if turn else expected, result, python)
    return title, results


def run_in_turns(
    shape: str, source: Input, folder: Path, *, scale: float, seconds: float
) -> tuple[int, dict[str, Result]]:
    """The number of items at this scale, and the results of one of `SHAPES`."""
    file = folder / "input"
    count, expected = _write(source, scale, file)
    try:
        figures = json.loads(_last_line(None, "turns", [shape, str(file), str(seconds)], folder))
    except _Failed as error:
        return count, {US: Result(error=str(error))}
    return count, {
        name: Result(
            best, values=_compare(Digest(*got), expected) if expected else Values.UNCHECKED
        )
        for name, (best, got) in figures.items()
    }


def _write(source: Input, scale: float, file: Path) -> tuple[int, Digest | None]:
    """The number of items, and the digest of the values that must come of them."""
    count = max(1, round(source.count * scale))
    with file.open("wb") as output:
        output.writelines(source.chunks(count))
    return count, digest(source.values(count)) if source.values else None


class _Failed(Exception):
    pass


def _last_line(python: str | None, module: str, arguments: list[str], folder: Path) -> str:
    done = subprocess.run(
        [python or sys.executable, "-m", f"benchmarks.{module}", *arguments],
        cwd=folder,
        env=_environment(),
        capture_output=True,
        text=True,
    )
    if done.returncode:
        print(done.stderr, file=sys.stderr)
        raise _Failed(done.stderr.strip().rpartition("\n")[2] or f"exit status {done.returncode}")
    return done.stdout.splitlines()[-1]


def _measure(
    contender: Contender, file: Path, expected: Digest | None, best: Result, python: str | None
) -> None:
    arguments = [contender.__module__, contender.__name__, str(file), "check" if expected else ""]
    try:
        seconds, peak, *got = _last_line(python, "worker", arguments, file.parent).split()
    except _Failed as error:
        best.error = str(error)
        return
    best.seconds = min(best.seconds, float(seconds))
    best.megabytes = min(best.megabytes, int(peak) / 1e6)
    if expected:
        best.values = _compare(Digest(*got), expected)


def _compare(got: Digest, expected: Digest) -> Values:
    if got.exact == expected.exact:
        return Values.SAME
    if got.known == expected.known:
        return Values.UNKNOWN_LOST
    return Values.ZEROS_LOST if got.by_value == expected.by_value else Values.DIFFERENT


def _environment() -> dict[str, str]:
    """This checkout's code, and this interpreter's tools: the peers' generators call ruff."""
    first = {
        "PYTHONPATH": [ROOT, ROOT / "generator", ROOT / "generated/src"],
        "PATH": [Path(sys.executable).parent],
    }
    return (
        os.environ
        | {TOOLS_PYTHON: sys.executable}
        | {
            name: os.pathsep.join(filter(None, [*map(str, folders), os.environ.get(name)]))
            for name, folders in first.items()
        }
    )
