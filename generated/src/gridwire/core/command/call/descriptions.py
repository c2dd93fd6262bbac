"""Help texts, from the docstrings that the schema gave to methods and members."""

from __future__ import annotations

import ast
import inspect
import re
from functools import cache
from itertools import pairwise

_SECTION = re.compile(r"^(?:Args|Raises|Returns):$", re.MULTILINE)
_ARGUMENTS = re.compile(r"^Args:\n((?:(?: .*)?\n)*)", re.MULTILINE)
_ARGUMENT = re.compile(r"^    (\w+): (.*(?:\n        .*)*)", re.MULTILINE)


def description_of(function: object) -> str:
    return " ".join(_SECTION.split(inspect.getdoc(function) or "")[0].split())


def summary_of(function: object) -> str:
    return re.split(r"(?<=\.) (?=[A-Z`])", description_of(function))[0]


def argument_help(function: object) -> dict[str, str]:
    section = _ARGUMENTS.search(f"{inspect.getdoc(function)}\n")
    found = _ARGUMENT.findall(section[1]) if section else []
    return {name: " ".join(text.split()) for name, text in found}


@cache
def member_help(model: type) -> dict[str, str]:
    """Python keeps no docstring of a field, so this reads the source."""
    try:
        (definition,) = ast.parse(inspect.getsource(model)).body
    except OSError:
        return {}
    found = {}
    for pair in pairwise(getattr(definition, "body", [])):
        match pair:
            case ast.AnnAssign(target=ast.Name(name)), ast.Expr(ast.Constant(str(text))):
                found[name] = " ".join(text.split())
    return found
