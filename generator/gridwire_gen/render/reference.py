"""The reference pages. They describe the imported package, hand-written code and all."""

from __future__ import annotations

import inspect
from collections.abc import Container, Iterator, Mapping
from dataclasses import dataclass
from enum import Enum
from importlib import import_module
from textwrap import indent
from types import ModuleType
from typing import Any, ForwardRef

from ..project import NamedApi, Project
from . import page
from .api_module import ApiModule
from .operations import Argument, Method

_WIDTH = 96


@dataclass(frozen=True)
class ClientMethod:
    name: str
    operation: Method | None
    stub: str
    """Its declaration in Python, unless the operation describes the method in full."""
    arguments: list[Argument]
    returns: str


def reference_pages(project: Project, top: ModuleType) -> dict[str, str]:
    """`top` is the package, imported under any name."""
    shared = [top, *filter(None, [_inner(top, "sandbox")])]
    stubs = {m.__name__: {n: _stub(n, getattr(m, n)) for n in m.__all__} for m in shared}
    pages = {"docs/all-apis.md": page("package/all-apis.md.jinja", project, modules=stubs)}
    for named in project.apis:
        context = _context(named, import_module(f"{top.__name__}.{named.config.name}"))
        pages[f"docs/{named.config.name}.md"] = page("api/reference.md.jinja", project, **context)
    return {path: text.replace(top.__name__, project.package) for path, text in pages.items()}


def _inner(module: ModuleType, name: str) -> ModuleType | None:
    """A submodule, if there is one. The trial has imported all, so each is an attribute."""
    found = vars(module).get(name)
    return found if isinstance(found, ModuleType) else None


def _context(named: NamedApi, module: ModuleType) -> dict[str, object]:
    api = ApiModule(named, {})
    described = {"Client", "AsyncClient", *api.model_names, *api.error_names}
    others = {name: getattr(module, name) for name in module.__all__ if name not in described}
    classes = {name: thing for name, thing in others.items() if isinstance(thing, type)}
    errors = [name for name, each in classes.items() if issubclass(each, Exception)]
    logins = [name for name, each in classes.items() if {"Auth", "Login"} & _lineage(each)]
    stubs = {name: _stub(name, thing) for name, thing in others.items()}
    methods = list(_methods(api, module))
    operator = getattr(_inner(module, "sandbox"), "Operator", None)
    return {
        "api": api,
        "schema": named.api,
        "needs": sorted({need for o in named.api.soap_operations for need in o.policy.needs}),
        "client": _stub("Client", module.Client, omit={method.name for method in methods}),
        "methods": methods,
        "login_classes": [stubs.pop(name) for name in logins],
        "errors": [stubs.pop(name) for name in errors],
        "others": stubs,
        "sandbox": _stub("Operator", operator, omit={"__init__"}) if operator else "",
    }


def _lineage(class_: type) -> set[str]:
    return {each.__name__ for each in class_.__mro__}


def _methods(api: ApiModule, module: ModuleType) -> Iterator[ClientMethod]:
    package = module.__name__.partition(".")[0]
    has_plan = import_module(f"{package}.core.http.methods").has_plan
    operations = {method.name: method for method in api.methods}
    for name, member in _members(module.Client).items():
        operation = operations.get(name)
        if not (operation or has_plan(member)):
            continue
        signature = inspect.signature(member)
        is_generated = operation and inspect.unwrap(member).__module__.endswith("._client")
        known = operation.signature.arguments if operation else ()
        arguments = [argument for argument in known if argument.name in signature.parameters]
        stub = "" if is_generated else _stub(name, member)
        yield ClientMethod(name, operation, stub, arguments, _type(signature.return_annotation))


def _members(class_: type) -> Mapping[str, Any]:
    """A class's public members, but not the standard library's, which differ between Pythons."""
    package = class_.__module__.partition(".")[0]
    own = [each for each in class_.__mro__ if each.__module__.partition(".")[0] == package]
    members: dict[str, Any] = {}
    for each in reversed(own):
        members |= {name: _type(hint) for name, hint in inspect.get_annotations(each).items()}
        for name, member in vars(each).items():
            if inspect.isfunction(member) or isinstance(member, property):
                members[name] = member
            elif isinstance(member, classmethod | staticmethod):
                members[name] = getattr(class_, name)
    return {name: each for name, each in members.items() if name == "__init__" or name[0] != "_"}


def _stub(name: str, thing: object, omit: Container[str] = ()) -> str:
    """A public name as Python would declare it, with its docstring."""
    doc, body = thing.__doc__, []
    if isinstance(thing, type):
        bases = [base.__name__ for base in thing.__bases__ if issubclass(thing, Exception)]
        head = f"class {name}({', '.join(bases)}):" if bases else f"class {name}:"
        # A dataclass without a docstring is given its signature.
        doc = None if (doc or "").startswith(f"{thing.__name__}(") else doc
        omit = {"__init__"} if bases else omit  # Callers catch errors, and do not make them.
        members = {word: each for word, each in _members(thing).items() if word not in omit}
        body = [f"{word}: {each}" for word, each in members.items() if isinstance(each, str)]
        body += [f"\n{_stub(w, each)}" for w, each in members.items() if not isinstance(each, str)]
        if issubclass(thing, Enum):
            body = [f"{member.name} = {_value(member.value)}" for member in thing]
    elif isinstance(thing, property):
        head = f"{name}: {_type(getattr(thing.fget, '__annotations__', {}).get('return', 'Any'))}"
    elif inspect.isroutine(thing):
        head = "@classmethod\n" * inspect.ismethod(thing)
        head += _declaration(name, inspect.signature(thing))
    else:
        return f"{name} = {_value(thing)}"
    lines = [f'"""{inspect.cleandoc(doc)}"""', *body] if doc else body
    return "\n".join([head, *(indent(line, "    ") for line in lines or ["..."])])


def _declaration(name: str, signature: inspect.Signature) -> str:
    parts: list[str] = []
    for one in signature.parameters.values():
        if one.kind is one.KEYWORD_ONLY and not any(part[0] == "*" for part in parts):
            parts.append("*")
        stars = "*" * (one.kind is one.VAR_POSITIONAL) + "**" * (one.kind is one.VAR_KEYWORD)
        hint = "" if one.annotation is one.empty else f": {_type(one.annotation)}"
        default = "" if one.default is one.empty else f" = {_value(one.default)}"
        parts += [] if one.name == "self" else [f"{stars}{one.name}{hint}{default}"]
    end = f") -> {_type(signature.return_annotation)}:"
    line = f"def {name}({', '.join(parts)}{end}"
    if len(line) <= _WIDTH:
        return line
    return "\n".join([f"def {name}(", *(f"    {part}," for part in parts), end])


def _type(hint: object) -> str:
    if hint is inspect.Signature.empty:
        return "Any"
    hint = hint.__forward_arg__ if isinstance(hint, ForwardRef) else hint
    text = hint if isinstance(hint, str) else inspect.formatannotation(hint)
    return text.replace("models.", "")


def _value(value: object) -> str:
    """Only a simple value is shown: another's repr may hold an address, which varies by run."""
    return repr(value) if type(value) in (str, int, float, bool, type(None)) else "..."
