"""Describes the arguments of a hand-written function, which has no schema, as members."""

from __future__ import annotations

import inspect
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from decimal import Decimal
from enum import Enum
from types import NoneType, SimpleNamespace, UnionType
from typing import Any, Literal, Union, get_args, get_origin, get_type_hints

from ...codec.place import Place, quoted
from ...model import Null
from ...scalars.base import Scalar
from ...scalars.numbers import DecimalNumber, Float, Integer
from ...scalars.text import Binary, Boolean, Text, not_one_of
from ...schema.members import Member
from ...schema.types import ANYTHING, ListOf, MapOf, OneOf, Type
from ..output.cells import TIMES, text_of

_SCALARS: dict[type, Scalar[Any]] = {
    bool: Boolean(),
    int: Integer(),
    Decimal: DecimalNumber(),
    float: Float(),
    str: Text(),
    bytes: Binary("base64"),
    **TIMES,
}
_ARGUMENTS = re.compile(r"^Args:\n((?:(?: .*)?\n)*)", re.MULTILINE)
_ARGUMENT = re.compile(r"^    (\w+): (.*(?:\n        .*)*)", re.MULTILINE)


def arguments_of(function: Callable[..., object], *, after: int = 1) -> list[Member]:
    """The function's arguments but for the first `after`, and for any that is a function."""
    section = _ARGUMENTS.search(f"{inspect.getdoc(function)}\n")
    docs = dict(_ARGUMENT.findall(section[1] if section else ""))
    scope, members = inspect.unwrap(function).__globals__, []
    for each in list(inspect.signature(function).parameters.values())[after:]:
        if each.kind in (each.VAR_POSITIONAL, each.VAR_KEYWORD) or is_a_function(each):
            continue
        holder = SimpleNamespace(__annotations__={each.name: each.annotation})
        type_ = type_of(get_type_hints(holder, scope)[each.name])
        required, doc = each.default is each.empty, " ".join(docs.get(each.name, "").split())
        default = "" if required else text_of(each.default)
        members.append(Member(each.name, "", type_, required=required, default=default, doc=doc))
    return members


def is_a_function(argument: inspect.Parameter) -> bool:
    return "Callable[" in str(argument.annotation)


def type_of(hint: Any) -> Type:
    origin, parts = get_origin(hint), get_args(hint)
    if origin in (Union, UnionType):
        options = [type_of(part) for part in parts if part not in (NoneType, Null)]
        return options[0] if len(options) == 1 else OneOf(options, overlapping=True)
    if origin in (list, Sequence, Iterable):
        return ListOf(type_of(parts[0]))
    if origin in (dict, Mapping):
        return MapOf(type_of(parts[1]))
    if origin is Literal:
        return _Listed({str(value): value for value in parts})
    if origin or hint in (Any, object) or not isinstance(hint, type):
        return ANYTHING
    if issubclass(hint, Enum):
        return _Listed({str(member.value): member for member in hint})
    return _SCALARS.get(hint, hint)


class _Listed(Scalar[object]):
    """The values of a `Literal` or of any `Enum`, by their texts."""

    expected = "one of the choices"

    def __init__(self, values: Mapping[str, object]) -> None:
        super().__init__(allowed=tuple(values))
        self.known.update(values.items())

    def takes(self, value: object) -> bool:
        return value in self.known.values()

    def _parse(self, text: str, at: Place) -> object:
        return self._refuse(at, not_one_of(quoted(text), self.facets.allowed))

    def format(self, value: object, at: Place, /) -> str:
        return str(value)
