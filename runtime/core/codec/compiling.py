"""Makes a function from lines of Python, for the readers and writers of each type."""

from __future__ import annotations

import linecache
from collections.abc import Callable, Iterable, Mapping
from typing import Any


def compiled(
    name: str, lines: Iterable[str], namespace: Mapping[str, object], *, label: str = ""
) -> Callable[..., Any]:
    """The function `name` that `lines` define. Tracebacks show its source under `label`.

    A schema's text belongs in `namespace`, or in the lines as its `repr`, so that it stays text.
    """
    source = "\n".join(lines) + "\n"
    file = f"<{__package__} {label or name}>"
    linecache.cache[file] = (len(source), None, source.splitlines(keepends=True), file)
    scope: dict[str, Any] = dict(namespace)
    exec(compile(source, file, "exec"), scope)
    function: Callable[..., Any] = scope[name]
    return function


def indented(lines: Iterable[str], levels: int = 1) -> list[str]:
    return ["    " * levels + line for line in lines]
