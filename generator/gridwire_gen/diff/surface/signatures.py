"""Whether calls and types that were right under one signature are right under another."""

from __future__ import annotations

import ast
from collections.abc import Iterator
from dataclasses import dataclass

from . import Surface, bases

_WIDER = {
    "bool": ("int", "float", "SupportsIndex", "SupportsFloat"),
    "int": ("float", "SupportsIndex", "SupportsFloat"),
    "float": ("SupportsFloat",),
    "Decimal": ("SupportsFloat",),
    "datetime": ("date",),
    "list": ("Sequence", "Collection", "Iterable"),
    "tuple": ("Sequence", "Collection", "Iterable"),
    "set": ("Collection", "Iterable"),
    "frozenset": ("Collection", "Iterable"),
    "Sequence": ("Collection", "Iterable"),
    "Collection": ("Iterable",),
    "Iterator": ("Iterable",),
    "Generator": ("Iterator", "Iterable"),
    "AsyncIterator": ("AsyncIterable",),
    "AsyncGenerator": ("AsyncIterator", "AsyncIterable"),
    "dict": ("Mapping",),
}


@dataclass(frozen=True)
class Types:
    """Compares annotations, whose names mean what they do in one module of a surface."""

    surface: Surface
    module: str

    def is_within(self, type_: ast.expr | str | None, other: ast.expr | str | None) -> bool:
        """`Any`, which stands for all that callers cannot name, fits either way."""
        ours, theirs = list(self._options(type_)), list(self._options(other))
        return all(any(self._is_one_within(one, wide) for wide in theirs) for one in ours)

    def _entry(self, name: str, prefix: str) -> str:
        """What follows `prefix` in the name's entry. Empty if it is another sort of entry."""
        entry = self.surface.get(f"{self.module}.{name}") or self.surface.get(name, "")
        return entry.removeprefix(prefix) if entry.startswith(prefix) else ""

    def _options(self, type_: ast.expr | str | None) -> Iterator[ast.expr]:
        match type_:
            case None:
                yield ast.Name("Any")
            case str(text) | ast.Constant(str(text)):
                yield from self._options(ast.parse(text, mode="eval").body)
            case ast.BinOp(left, ast.BitOr(), right):
                yield from (*self._options(left), *self._options(right))
            case ast.Subscript(ast.Name("Literal"), ast.Tuple(values)):
                yield from (ast.Subscript(ast.Name("Literal"), value) for value in values)
            case ast.Name(name) if (meant := self._entry(name, "type: ")) and name not in meant:
                yield from self._options(meant)
            case _:
                yield type_

    def _is_one_within(self, type_: ast.expr, other: ast.expr) -> bool:
        (name, parts), (wide, wide_parts) = _split(type_), _split(other)
        if "Any" in (name, wide) or wide == "object" or ast.dump(type_) == ast.dump(other):
            return True
        if name == "Literal":
            return isinstance(parts[0], ast.Constant) and type(parts[0].value).__name__ == wide
        if wide not in (name, *_WIDER.get(name, ()), *bases(self._entry(name, "class("))):
            return False
        if name == "Callable":
            return all(map(self.is_within, wide_parts[:1] + parts[1:], parts[:1] + wide_parts[1:]))
        is_alike = len(parts) == len(wide_parts) or name not in (wide, "list") or not wide_parts
        return is_alike and all(map(self.is_within, parts, wide_parts))


def _split(type_: ast.expr) -> tuple[str, list[ast.expr]]:
    if isinstance(type_, ast.List):
        return "list", type_.elts
    if not isinstance(type_, ast.Subscript):
        return ast.unparse(type_), []
    parts = type_.slice.elts if isinstance(type_.slice, ast.Tuple) else [type_.slice]
    return ast.unparse(type_.value), parts


@dataclass(frozen=True)
class _Argument:
    name: str
    index: int | None
    """None if it must be given by name."""
    has_keyword: bool
    type: ast.expr | None
    default: str | None


class Signature:
    def __init__(self, text: str) -> None:
        function = ast.parse(text.replace("def(", "def _(", 1) + ": ...").body[0]
        assert isinstance(function, ast.FunctionDef | ast.AsyncFunctionDef)
        self.is_async, self.returns = isinstance(function, ast.AsyncFunctionDef), function.returns
        given = function.args
        self.takes_any_position, self.takes_any_name = bool(given.vararg), bool(given.kwarg)
        ordered = [*given.posonlyargs, *given.args]
        defaults = [None] * (len(ordered) - len(given.defaults)) + [*given.defaults]
        self.arguments = [
            _Argument(
                argument.arg,
                index if index < len(ordered) else None,
                index >= len(given.posonlyargs),
                argument.annotation,
                ast.unparse(default) if default else None,
            )
            for index, (argument, default) in enumerate(
                zip(ordered + given.kwonlyargs, defaults + given.kw_defaults, strict=True)
            )
        ]

    def breaks(self, new: Signature, types: Types, *, names_only: bool) -> Iterator[str]:
        """Each reason why a call that was right may not be under `new`."""
        if self.is_async != new.is_async:
            yield "became async" if new.is_async else "is no longer async"
        if self.takes_any_position and not new.takes_any_position:
            yield "*args removed"
        if self.takes_any_name and not new.takes_any_name:
            yield "**kwargs removed"
        matches = {argument: new._match_for(argument) for argument in self.arguments}
        for argument, match in matches.items():
            if match is None:
                yield f"argument {argument.name} removed"
            elif argument.index not in (None, match.index):
                yield f"argument {argument.name} moved"
            elif not names_only:
                yield from _argument_breaks(argument, match, types)
        if not names_only:
            for added in new.arguments:
                if added.default is None and added not in matches.values():
                    yield f"required argument {added.name} added"
            was, now = (ast.unparse(r) if r else "Any" for r in (self.returns, new.returns))
            if was != "None" and not types.is_within(new.returns, self.returns):
                yield f"result changed from {was} to {now}"

    def _match_for(self, old: _Argument) -> _Argument | None:
        """One that `**kwargs` would take counts as gone: nothing says that it is still heeded."""
        if old.has_keyword:
            return next((a for a in self.arguments if a.has_keyword and a.name == old.name), None)
        return next((a for a in self.arguments if a.index == old.index), None)


def _argument_breaks(old: _Argument, new: _Argument, types: Types) -> Iterator[str]:
    if old.default is not None and new.default is None:
        yield f"argument {old.name} became required"
    elif old.default not in (None, "...") and new.default not in (old.default, "..."):
        yield f"default of {old.name} changed from {old.default} to {new.default}"
    if old.type and new.type and not types.is_within(old.type, new.type):
        yield f"type of {old.name} changed from {ast.unparse(old.type)} to {ast.unparse(new.type)}"
