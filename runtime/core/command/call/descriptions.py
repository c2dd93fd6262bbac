"""Help texts, from the docstrings of methods."""

from __future__ import annotations

import inspect
import re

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
