"""Finds the names that Python programs use, from their syntax trees. Nothing is run.

No types are worked out, so `x.mw` is a use of `mw` whatever `x` is.
"""

from __future__ import annotations

import ast
import json
import os
import re
from collections.abc import Iterator
from pathlib import Path

from ..errors import UsageError
from .user_files import read_bytes

_PACKAGE_FOLDER = Path(__file__).resolve().parents[2]
_SUFFIXES = (".py", ".pyi", ".pyw", ".ipynb")


def python_files(path: Path) -> list[Path]:
    """Within a folder, hidden folders, virtual environments and this package are left out."""
    if not path.is_dir():
        return [path]
    files: list[Path] = []
    seen: set[Path] = set()
    for folder, inner, names in os.walk(path, onerror=_refuse, followlinks=True):
        seen.add(Path(folder).resolve())
        inner[:] = [name for name in inner if _is_searched(Path(folder, name), seen)]
        files += [Path(folder, name) for name in names if name.endswith(_SUFFIXES)]
    if not files:
        raise UsageError(f"{path} holds no Python file")
    return sorted(files)


def _refuse(error: OSError) -> None:
    raise UsageError(f"cannot read {error.filename}: {error.strerror}")


def _is_searched(folder: Path, seen: set[Path]) -> bool:
    is_environment = (folder / "pyvenv.cfg").exists()
    real = folder.resolve()
    return not (folder.name[0] == "." or is_environment or real == _PACKAGE_FOLDER or real in seen)


def uses_in(file: Path) -> Iterator[tuple[int, str]]:
    """Each line's number with a name on it. A name that is called also comes as `name()`."""
    return _in_notebook(file) if file.suffix == ".ipynb" else _in_script(file)


def _in_notebook(file: Path) -> Iterator[tuple[int, str]]:
    """Cells need not be valid Python, so every word counts. Lines are those of the code cells."""
    try:
        cells = json.loads(read_bytes(str(file)))["cells"]
        code = ["".join(cell["source"]) for cell in cells if cell["cell_type"] == "code"]
    except (ValueError, KeyError, TypeError, RecursionError):
        raise UsageError(f"cannot read {file} as a notebook") from None
    for number, line in enumerate("\n".join(code).split("\n"), 1):
        for word in re.findall(r"\w+", line) + re.findall(r"""(?<=['"])[^'"]+(?=['"])""", line):
            yield from ((number, word + use) for use in ("", "()", "(**)"))


def _in_script(file: Path) -> Iterator[tuple[int, str]]:
    try:
        nodes = list(ast.walk(ast.parse(read_bytes(str(file)))))
    except (SyntaxError, ValueError, RecursionError) as error:
        raise UsageError(f"cannot read {file} as Python: {error}") from None
    imported = {n.asname or n.name: n.name for n in nodes if isinstance(n, ast.alias)}
    for node in nodes:
        match node:
            case ast.Attribute(attr=name):
                yield node.end_lineno or node.lineno, name
            case ast.keyword(arg=str(name)):
                yield node.lineno, name
            case ast.Name(id=name) if name in imported or "*" in imported:
                yield from ((node.lineno, part) for part in imported.get(name, name).split("."))
            case ast.alias(name=path) | ast.ImportFrom(module=str(path)):
                yield from ((node.lineno, part) for part in path.split("."))
            case ast.Constant(value=str(text)):
                # Such as getattr's argument, a key, or an annotation in quotes.
                yield from ((node.lineno, name) for name in (text, text.rpartition(".")[2]))
            case ast.MatchClass():
                yield from zip((p.lineno for p in node.kwd_patterns), node.kwd_attrs, strict=True)
            case ast.FunctionDef() | ast.AsyncFunctionDef():
                yield node.lineno, node.name  # It may override a method.
            case ast.Call(func=ast.Name(id=name) | ast.Attribute(attr=name) as called):
                yield called.end_lineno or node.lineno, f"{imported.get(name, name)}()"
                if any(keyword.arg is None for keyword in node.keywords):
                    yield called.end_lineno or node.lineno, f"{imported.get(name, name)}(**)"
