"""Checks that a schema still has what its API's hand-written code uses.

That code names generated things as `models.X`, `operations.X` and `errors.X`. Whose field an
attribute is cannot be told without types, so a field counts as needed when the lock had it, the
schema has lost it, and a file uses its name and either names its class or no class has it.
The types that the workflows can handle in each member are listed in the API's `needs.toml`.
"""

from __future__ import annotations

import ast
import tomllib
from collections.abc import Collection, Iterator, Mapping
from pathlib import Path

from .. import ir
from ..errors import InputError, Position, Problem
from ..names import lock
from ..project import NamedApi
from .annotations import Annotations
from .formatting import nodes_in
from .operations import OTHER_CONSTANTS, constant_of

_NEEDS_FILE = "needs.toml"
_RENAME = (
    "if it is only named otherwise, say so under [names] in api.toml: "
    '"Class.new_member" = "old_member", or NewClass = "OldClass"'
)
_IN_EVERY_MODEL = {"extra", "soap_headers"}


def check_needs(named: NamedApi, files: Mapping[str, str], folder: Path) -> None:
    try:
        listed = tomllib.loads(files.get(_NEEDS_FILE, ""))
    except tomllib.TOMLDecodeError as error:
        raise InputError(Position(folder / _NEEDS_FILE), str(error)) from None
    members: dict[str, str] = listed.get("members", {})
    needs = _Needs(named, members, optional=listed.get("optional", []))
    problems = []
    for path in (path for path in files if path.endswith(".py")):
        try:
            module = _Module(files[path])
        except SyntaxError as error:
            raise InputError(Position(folder / path, error.lineno), error.msg) from None
        if missing := sorted(needs.missing_in(module)):
            names = ", ".join(dict.fromkeys(name for _, name in missing))
            cause = f"this code needs {names}, which the schema of {named.config.name} lacks"
            problems.append(Problem(Position(folder / path, missing[0][0]), cause, _RENAME))
        # A sandbox that cannot fill a new member must not keep anyone from having a client.
        if not path.startswith("sandbox/"):
            for line, member in needs.unfilled_in(module):
                cause = f"the schema requires {member}, for which this code has no value"
                problems.append(Problem(Position(folder / path, line), cause))
    for member, handled in members.items():
        if problem := needs.unfit(member, handled, Position(folder / _NEEDS_FILE)):
            problems.append(problem)
    if problems:
        raise InputError.of(problems)


class _Module:
    """The calls and attributes in one hand-written file."""

    def __init__(self, source: str) -> None:
        every = nodes_in(ast.parse(source))
        self.nodes = [node for node in every if isinstance(node, (ast.Attribute, ast.Call))]
        self._imported = {
            alias.asname or alias.name: alias.name.lstrip("_")
            for node in every
            if isinstance(node, ast.ImportFrom) and node.level and node.module is None
            for alias in node.names
            if alias.name in ("models", "_errors", "_operations")
        }

    def generated(self, node: ast.AST) -> tuple[str, str] | None:
        """Which generated thing a node names, such as ("models", "Path")."""
        match node:
            case ast.Attribute(ast.Name(module), name) if module in self._imported:
                return self._imported[module], name
        return None

    def model(self, node: ast.AST) -> str:
        """The model that a node names, if any."""
        found = self.generated(node)
        return found[1] if found and found[0] == "models" else ""


class _Needs:
    def __init__(self, named: NamedApi, listed: Collection[str], optional: Collection[str]) -> None:
        names = named.names
        self._optional = optional
        self._annotations = Annotations(named)
        self._fields = {
            name: {names.members[key][field.id]: field for field in record.fields}
            for key, name in names.types.items()
            if isinstance(record := named.api.definitions[key], ir.Record)
        }
        self._members = {name: set(e.members.values()) for name, e in names.lock.types.items()}
        self._offered = {
            "models": set(self._members),
            "errors": set(names.errors.values()),
            "operations": {*OTHER_CONSTANTS, *map(constant_of, names.methods.values())},
        }
        before = lock.Lock.load(named.config.folder / lock.FILE_NAME).types
        movable = {name for entry in listed if " or " in entry for name in entry.split(" or ")}
        self._lost = {
            name: {
                member
                for member in set(entry.members.values()) - self._members.get(name, set())
                if f"{name}.{member}" not in movable and name not in optional
            }
            for name, entry in before.items()
        }
        self._in_any_class = set().union(*self._members.values())

    def unfit(self, member: str, handled: str, listed_at: Position) -> Problem | None:
        """What is wrong with `Class.field`, or with the first that exists of `A.x or B.x`."""
        owners = [choice.partition(".") for choice in member.split(" or ")]
        for owner, _, name in owners:
            if field := self._fields.get(owner, {}).get(name):
                annotation = self._annotations.of_field(field)
                if set(annotation.split(" | ")) <= set(handled.split(" | ")):
                    return None
                cause = f"{owner}.{name} would be {annotation}, but the workflows need {handled}"
                remedy = "correct your copy of the schema, or adapt the hand-written code"
                return Problem(field.position, cause, remedy)
        if all(owner in self._optional and owner not in self._fields for owner, _, _ in owners):
            return None
        return Problem(listed_at, f"the workflows need {member}, which the schema lacks", _RENAME)

    def unfilled_in(self, module: _Module) -> Iterator[tuple[int, str]]:
        """The required fields that the code leaves out where it makes a model."""
        for node in module.nodes:
            if isinstance(node, ast.Call) and (model := module.model(node.func)):
                given = {keyword.arg for keyword in node.keywords}
                for name, field in self._fields.get(model, {}).items():
                    if field.required and name not in given and None not in given:
                        yield node.lineno, f"{model}.{name}"

    def missing_in(self, module: _Module) -> Iterator[tuple[int, str]]:
        classes = {found[1] for node in module.nodes if (found := module.generated(node))}
        for node in module.nodes:
            if found := module.generated(node):
                missing = [] if found[1] in self._offered[found[0]] else [found[1]]
            elif isinstance(node, ast.Call):
                used = {keyword.arg for keyword in node.keywords if keyword.arg}
                missing = self._lacking(module.model(node.func), used - _IN_EVERY_MODEL)
            elif node.attr.isupper() and not node.attr.startswith("DEFAULT_"):
                missing = self._lacking(module.model(node.value), {node.attr})
            else:
                is_gone = node.attr not in self._in_any_class
                owners = [name for name, lost in self._lost.items() if node.attr in lost]
                missing = [f"{name}.{node.attr}" for name in owners if name in classes or is_gone]
            yield from ((node.lineno, name) for name in missing)

    def _lacking(self, model: str, used: set[str]) -> list[str]:
        """Nothing if the model itself is missing, which is reported where it is named."""
        return [f"{model}.{name}" for name in used - self._members.get(model, used)]
