"""Compares what is on disk with what the generator would write now."""

from __future__ import annotations

import difflib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

_LINES_SHOWN = 60
# What Python, its tools and file managers leave behind.
_LITTER = ("__pycache__", ".mypy_cache", ".ruff_cache", ".pytest_cache", ".DS_Store", ".git")
_LITTER_AT_TOP = ("build", "dist", ".venv")


@dataclass(frozen=True)
class Drift:
    file: Path
    problem: str
    difference: str


def compare_folder(files: Mapping[str, str], out: Path) -> list[Drift]:
    present = {file.relative_to(out).as_posix() for file in out.rglob("*") if not file.is_dir()}
    paths = sorted(files.keys() | {path for path in present if not _is_litter(path)})
    return [drift for path in paths if (drift := compare_file(out / path, files.get(path)))]


def compare_file(file: Path, expected: str | None) -> Drift | None:
    """Line ends do not count, so that a Windows checkout shows no drift."""
    actual = None
    if file.is_file():
        actual = file.read_bytes().decode(errors="replace").replace("\r\n", "\n")
    if actual == expected and expected is not None:
        return None
    problem = (
        "is not generated" if expected is None else "is missing" if actual is None else "differs"
    )
    lines = list(
        difflib.unified_diff(
            (actual or "").split("\n"),
            (expected or "").split("\n"),
            f"{file} (on disk)",
            f"{file} (regenerated)",
            n=2,
            lineterm="",
        )
    )
    if len(lines) > _LINES_SHOWN:
        lines[_LINES_SHOWN:] = [f"... and {len(lines) - _LINES_SHOWN} more lines"]
    return Drift(file, problem, "\n".join(lines))


def described(found: Sequence[Drift]) -> str:
    differences = "".join(f"{entry.difference}\n\n" for entry in found)
    files = "".join(f"{entry.file} {entry.problem}\n" for entry in found)
    return f"{differences}{files}Run `make generate`, and remove any file that is not generated."


def _is_litter(path: str) -> bool:
    parts = path.split("/")
    return parts[0] in _LITTER_AT_TOP or any(p in _LITTER or p.endswith(".egg-info") for p in parts)
