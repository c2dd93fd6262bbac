"""Checks that a schema still has what its API's hand-written code uses.

That code names generated things as `models.X`, `operations.X` and `errors.X`. Whose field an
attribute is cannot be told without types, so a field counts as needed when the lock had it, the
schema has lost it, and a file uses its name and either names its class or no class has it.
"""

from __future__ import annotations

import ast
from collections.abc import Iterator, Mapping
from pathlib import Path

from ..errors import InputError, Position
from ..names import lock
from ..project import NamedApi
from .formatting import nodes_in
from .operations import constant_of

_IN_EVERY_MODEL = {"extra", "soap_headers"}


def check_needs(named: NamedApi, files: Mapping[str, str], folder: Path) -> None:
    needs = _Needs(named)
    for path in (path for path in files if path.endswith(".py")):
        try:
            module = ast.parse(files[path])
        except SyntaxError as error:
            raise InputError(Position(folder / path, error.lineno), error.msg) from None
        if missing := sorted(needs.missing_in(module)):
            names = ", ".join(dict.fromkeys(name for _, name in missing))
            cause = f"this code needs {names}, which the schema of {named.config.name} lacks"
            advice = "if it is only named otherwise, say so under [names] in api.toml"
            raise InputError(Position(folder / path, missing[0][0]), f"{cause}; {advice}")


class _Needs:
    def __init__(self, named: NamedApi) -> None:
        names = named.names
        self._members = {name: set(e.members.values()) for name, e in names.lock.types.items()}
        self._offered = {
            "models": set(self._members),
            "errors": set(names.errors.values()),
            "operations": {"ALL", "FAILURES", *map(constant_of, names.methods.values())},
        }
        before = lock.Lock.load(named.config.folder / lock.FILE_NAME).types
        self._lost = {
            name: set(entry.members.values()) - self._members.get(name, set())
            for name, entry in before.items()
        }
        self._in_any_class = set().union(*self._members.values())

    def missing_in(self, module: ast.Module) -> Iterator[tuple[int, str]]:
        every = nodes_in(module)
        imported = {
            alias.asname or alias.name: alias.name.lstrip("_")
            for node in every
            if isinstance(node, ast.ImportFrom) and node.level and node.module is None
            for alias in node.names
            if alias.name in ("models", "_errors", "_operations")
        }

        def generated(node: ast.AST) -> tuple[str, str] | None:
            if isinstance(node, ast.Attribute) and isinstance(node.value, ast.Name):
                return (imported[node.value.id], node.attr) if node.value.id in imported else None
            return None

        nodes = [node for node in every if isinstance(node, (ast.Attribute, ast.Call))]
        classes = {found[1] for node in nodes if (found := generated(node))}
        for node in nodes:
            if found := generated(node):
                if found[1] not in self._offered[found[0]]:
                    yield node.lineno, found[1]
            elif isinstance(node, ast.Call):
                used = {keyword.arg for keyword in node.keywords if keyword.arg}
                yield from self._of_class(generated(node.func), used - _IN_EVERY_MODEL, node.lineno)
            elif node.attr.isupper() and not node.attr.startswith("DEFAULT_"):
                yield from self._of_class(generated(node.value), {node.attr}, node.lineno)
            else:
                for name, lost in self._lost.items():
                    if node.attr in lost and (
                        name in classes or node.attr not in self._in_any_class
                    ):
                        yield node.lineno, f"{name}.{node.attr}"

    def _of_class(
        self, found: tuple[str, str] | None, used: set[str], line: int
    ) -> Iterator[tuple[int, str]]:
        if found and found[0] == "models" and found[1] in self._members:
            yield from ((line, f"{found[1]}.{name}") for name in used - self._members[found[1]])
