"""Compares what is on disk with what the generator would write now."""

from __future__ import annotations

import difflib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import zip_longest
from pathlib import Path

from ..errors import printable
from .write import owned_in

_LINES_SHOWN, _LINES_COMPARED, _WIDTH, _CONTEXT = 60, 400, 200, 2
# What Python, its tools and file managers leave behind.
_LITTER = ("__pycache__", ".mypy_cache", ".ruff_cache", ".pytest_cache", ".DS_Store", ".git")
_LITTER_AT_TOP = ("build", "dist", ".venv")


@dataclass(frozen=True)
class Drift:
    file: Path
    problem: str
    difference: Sequence[str] = ()


def compare_folder(files: Mapping[str, str], out: Path) -> list[Drift]:
    present = {file.relative_to(out).as_posix() for file in out.rglob("*") if not file.is_dir()}
    paths = sorted(files.keys() | {path for path in present if not _is_litter(path)})
    ours = {path for path in owned_in(out) if (out / path).resolve() == out.resolve() / path}
    found = (compare_file(out / path, files.get(path), is_ours=path in ours) for path in paths)
    return [drift for drift in found if drift]


def compare_file(file: Path, expected: str | None, *, is_ours: bool) -> Drift | None:
    """Only our own file's text is shown: another, or a link, may hold a secret."""
    if expected is None:
        return Drift(file, "is not generated")
    if not file.is_file():
        return Drift(file, "is missing")
    # Line ends do not count, so that a Windows checkout shows no drift.
    actual = file.read_bytes().decode(errors="replace").replace("\r\n", "\n")
    if actual == expected:
        return None
    return Drift(file, "differs", _difference(file, actual, expected) if is_ours else ())


def _difference(file: Path, actual: str, expected: str) -> list[str]:
    """Only a stretch from the first difference is compared, because difflib is quadratic."""
    old, new = actual.split("\n"), expected.split("\n")
    first = next(number for number, (a, b) in enumerate(zip_longest(old, new)) if a != b)
    start = max(0, first - _CONTEXT)
    end = start + _LINES_COMPARED
    labels = (f"{file} (on disk, from line {start + 1})", f"{file} (regenerated)")
    diff = difflib.unified_diff(old[start:end], new[start:end], *labels, n=_CONTEXT, lineterm="")
    head, *hunks = "\n".join(diff).split("\n@@")
    is_cut = max(len(old), len(new)) > end
    # Where the stretch ends, lines that have only moved seem to differ.
    lines = "\n@@".join([head, *(hunks[:-1] if is_cut and hunks[1:] else hunks)]).split("\n")
    more = ["..."] if is_cut or lines[_LINES_SHOWN:] else []
    return [*(line[:_WIDTH] for line in lines[:_LINES_SHOWN]), *more, ""]


def described(found: Sequence[Drift]) -> str:
    lines = [line for entry in found for line in entry.difference]
    lines += [f"{entry.file} {entry.problem}" for entry in found]
    lines.append(
        "Run `make generate` or `gridwire-gen generate`, and remove any file that is not generated."
    )
    return "\n".join(map(printable, lines))


def _is_litter(path: str) -> bool:
    parts = path.split("/")
    return parts[0] in _LITTER_AT_TOP or any(p in _LITTER or p.endswith(".egg-info") for p in parts)
