"""Reads the surface from a package's source with griffe. Nothing of it is imported or run."""

from __future__ import annotations

import ast
import tempfile
from collections.abc import Iterator, Mapping
from contextlib import suppress
from copy import copy
from functools import lru_cache
from pathlib import Path
from typing import TypeAlias

import griffe

from . import Surface

_Expression: TypeAlias = str | griffe.Expr | None
_UNRESOLVED = (KeyError, ValueError, griffe.AliasResolutionError, griffe.CyclicAliasError)
_NOT_FOR_CALLERS = (
    *("__slots__", "__post_init__", "__init_subclass__", "__getattr__", "__repr__", "__str__"),
    *("__reduce__", "__reduce_ex__", "__getstate__", "__setstate__", "__getnewargs__"),
)
_Kind = griffe.ParameterKind


def surface_of(files: Mapping[str, str], package: str) -> Surface:
    """`files` is what `render` gives. Public is the `__all__` of the package and its children."""
    paths = (p for p in files if p.startswith("src/") and p.endswith(".py") and "/spec/" not in p)
    return _read(tuple((path, files[path]) for path in paths), package)


@lru_cache(maxsize=1)  # The changelog, the version check and the snapshot each ask for it.
def _read(sources: tuple[tuple[str, str], ...], package: str) -> Surface:
    with tempfile.TemporaryDirectory() as folder:
        for path, text in sources:
            file = Path(folder, path)
            file.parent.mkdir(parents=True, exist_ok=True)
            file.write_bytes(text.encode())
        top = griffe.load(
            package,
            search_paths=[Path(folder, "src")],
            try_relative_path=False,
            allow_inspection=False,
        )
    assert isinstance(top, griffe.Module)
    return dict(sorted(_Reader(top).entries()))


class _Reader:
    def __init__(self, top: griffe.Module) -> None:
        self._top = top
        children = [m for m in top.modules.values() if m.is_subpackage and m.name != "core"]
        self._public = {
            f"{module.path}.{name}".partition(".")[2]: found
            for module in (top, *children)
            for name in map(str, module.exports or ())
            if (found := self._find(f"{module.path}.{name}"))
        }
        self._names = {thing.path: name.split(".")[-1] for name, thing in self._public.items()}

    def entries(self) -> Iterator[tuple[str, str]]:
        for name, thing in self._public.items():
            yield from self._entries(name, thing, ())

    def _find(self, path: str) -> griffe.Object | None:
        """What a path in the package stands for, through any imports."""
        with suppress(*_UNRESOLVED):
            found = self._top.modules_collection[path]
            target: griffe.Object = found.final_target if found.is_alias else found
            return target
        return None

    def _entries(
        self, name: str, thing: griffe.Object, holders: tuple[str, ...]
    ) -> Iterator[tuple[str, str]]:
        results: list[_Expression] = []
        thing = self._as_called(thing)
        if isinstance(thing, griffe.Class):
            yield name, f"class({', '.join(self._ancestors(thing))})"
            yield from self._members(name, thing, holders)
        elif isinstance(thing, griffe.Function):
            forms = thing.overloads or [thing]
            yield name, "\n".join(map(self._signature, forms))
            results = [form.returns for form in forms]
        elif isinstance(thing, griffe.Attribute) and _is_type_alias(thing):
            yield name, f"type: {self._type(thing.value)}"
        elif isinstance(thing, griffe.Attribute):
            yield name, f"attribute: {self._type(thing.annotation)}"
            results = [thing.annotation]
        else:
            yield name, "attribute: Any"
        # Callers use what they are handed, such as `Sandbox.clock`, though its class has no name.
        for hidden in (c for result in results for c in self._hidden_classes(result)):
            if hidden.path not in holders:
                members = self._members(name, hidden, (*holders, hidden.path))
                yield from (entry for entry in members if entry[0] != f"{name}.__init__")

    def _as_called(self, thing: griffe.Object) -> griffe.Object:
        """A client's method is written as its plan, or made from another method."""
        made = thing.value if isinstance(thing, griffe.Attribute) else None
        if isinstance(thing, griffe.Function) and thing.decorators:
            made = thing.decorators[0].value
            makers = [_method_maker(decorator.callable_path) for decorator in thing.decorators]
            if any(makers):
                return _made_by(max(makers), thing)
        if isinstance(made, griffe.ExprCall) and len(made.arguments) == 1:
            original = self._find(getattr(made.arguments[0], "canonical_path", ""))
            if original and isinstance(method := self._as_called(original), griffe.Function):
                return _made_by(_method_maker(made.canonical_path), method)
        return thing

    def _members(
        self, name: str, holder: griffe.Class, holders: tuple[str, ...]
    ) -> Iterator[tuple[str, str]]:
        for word, member in holder.all_members.items():
            is_special = word.endswith("__") and word not in _NOT_FOR_CALLERS
            if is_special or not word.startswith("_"):
                target = member.final_target if isinstance(member, griffe.Alias) else member
                yield from self._entries(f"{name}.{word}", target, holders)

    def _hidden_classes(self, type_: _Expression) -> Iterator[griffe.Class]:
        if isinstance(type_, griffe.ExprName | griffe.ExprAttribute):
            found = self._find(type_.canonical_path)
            if isinstance(found, griffe.Class) and found.path not in self._names:
                yield found
        elif isinstance(type_, griffe.Expr) and not self._is_generic_alias(type_):
            for part in type_.iterate(flat=False):
                yield from self._hidden_classes(part)

    def _is_generic_alias(self, type_: griffe.Expr) -> bool:
        """Such as `Flow[Token]`, which only the package itself can use."""
        is_subscript = isinstance(type_, griffe.ExprSubscript)
        return is_subscript and isinstance(self._find(type_.canonical_path), griffe.Attribute)

    def _ancestors(self, class_: griffe.Class) -> list[str]:
        """Those that `isinstance` and `except` can name."""
        bases = [base for each in (class_, *class_.mro()) for base in each.bases]
        names = {self._type(base).partition("[")[0] for base in bases}
        return sorted(names - {"ABC", "Any", "Generic", "Protocol", "object"})

    def _signature(self, function: griffe.Function) -> str:
        parameters = list(self._parameters(function))
        kinds = [parameter.kind for parameter in parameters]
        parts = list(map(self._parameter, parameters))
        if _Kind.keyword_only in kinds and _Kind.var_positional not in kinds:
            parts.insert(kinds.index(_Kind.keyword_only), "*")
        if _Kind.positional_only in kinds:
            parts.insert(kinds.count(_Kind.positional_only), "/")
        keyword = "async def" if "async" in function.labels else "def"
        return f"{keyword}({', '.join(parts)}) -> {self._type(function.returns)}"

    def _parameters(self, function: griffe.Function) -> Iterator[griffe.Parameter]:
        """With `**settings: Unpack[Settings]` spelled out."""
        for parameter in list(function.parameters)["classmethod" in function.labels :]:
            type_ = parameter.annotation
            keys = None
            if isinstance(type_, griffe.ExprSubscript) and str(type_.left) == "Unpack":
                keys = self._find(getattr(type_.slice, "canonical_path", ""))
            if isinstance(keys, griffe.Class):
                for name, key in keys.attributes.items():
                    default = None if str(key.annotation).startswith("Required[") else "..."
                    yield griffe.Parameter(
                        name, annotation=key.annotation, kind=_Kind.keyword_only, default=default
                    )
            elif parameter.name == "self":
                yield griffe.Parameter("self", kind=_Kind.positional_only)
            elif not (parameter.name.startswith("_") and parameter.default is not None):
                yield parameter

    def _parameter(self, parameter: griffe.Parameter) -> str:
        stars = {_Kind.var_positional: "*", _Kind.var_keyword: "**", None: ""}.get(parameter.kind)
        text = f"{stars or ''}{parameter.name}"
        if parameter.annotation is not None:
            text += f": {self._type(parameter.annotation)}"
        if parameter.default is not None and not stars:
            text += f" = {self._value(parameter.default)}"
        return text

    def _value(self, value: _Expression) -> str:
        """A literal, perhaps by way of a constant. Anything else is `...`."""
        constant = isinstance(value, griffe.ExprName) and self._find(value.canonical_path)
        try:
            text = str(constant.value if isinstance(constant, griffe.Attribute) else value)
            ast.literal_eval(text)
        except (ValueError, SyntaxError, TypeError):
            return "..."
        return text

    def _type(self, type_: _Expression, aliases: tuple[str, ...] = ()) -> str:
        """In names that do not depend on imports. What callers cannot name is `Any`."""
        if not isinstance(type_, griffe.Expr):
            return type_ or "Any"
        if isinstance(type_, griffe.ExprSubscript):
            if str(type_.left) in ("Required", "NotRequired", "ClassVar", "Final"):
                return self._type(type_.slice, aliases)
            if self._is_generic_alias(type_):
                return "Any"
        if not isinstance(type_, griffe.ExprName | griffe.ExprAttribute):
            return "".join(self._type(p, aliases) if p else "" for p in type_.iterate(flat=False))
        path = type_.canonical_path
        if (found := self._find(path)) is None:
            return path.rpartition(".")[2]
        if found.path in self._names or found.path in aliases:
            return self._names.get(found.path, "Any")
        if isinstance(found, griffe.Attribute) and _is_type_alias(found):
            return self._type(found.value, (*aliases, found.path))
        return "Any"


def _method_maker(path: str) -> str:
    """Generated code takes `methods` from `core`, and hand-written code from `extend`."""
    return path.partition(".core.http.methods.")[2] or path.partition(".extend.methods.")[2]


def _made_by(maker: str, function: griffe.Function) -> griffe.Function:
    """What one of `core.http.methods` returns. Any other maker is taken to keep the arguments."""
    held = function.returns.slice if isinstance(function.returns, griffe.ExprSubscript) else None
    results = {
        "blocking": held,
        "awaited": function.returns,
        "iterator": griffe.ExprSubscript("Iterator", held or "Any"),
        "async_iterator": griffe.ExprSubscript("AsyncIterator", held or "Any"),
    }
    method = copy(function)
    method.returns, method.overloads = results.get(maker), list(map(copy, function.overloads or ()))
    for form in (method, *method.overloads) if maker == "awaited" else ():
        form.labels = {"async"}
    return method


def _is_type_alias(attribute: griffe.Attribute) -> bool:
    is_union = isinstance(attribute.value, griffe.ExprBinOp) and attribute.name[0].isupper()
    return str(attribute.annotation) == "TypeAlias" or (
        is_union and not attribute.name.isupper() and attribute.annotation is None
    )
