"""What an argument can be, as its annotation says."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime, time
from decimal import Decimal
from enum import Enum
from functools import cache
from types import NoneType, SimpleNamespace, UnionType
from typing import Any, Literal, Union, get_args, get_origin, get_type_hints

from ...model import JsonModel, Null, XmlModel
from ...rows import column_names

SCALARS: tuple[type, ...] = (bool, int, Decimal, float, datetime, date, time, str)
"""In the order in which a text is tried."""


@dataclass
class Shape:
    scalars: list[type] = field(default_factory=list)
    choices: dict[str, object] = field(default_factory=dict)
    """The values of enumerations and literals, by their texts."""
    models: list[type] = field(default_factory=list)
    others: list[object] = field(default_factory=list)
    """Such as bytes, or a list of lists."""
    one: bool = False
    many: bool = False
    mapping: bool = False

    @property
    def is_text(self) -> bool:
        """Whether a word on the command line can be a value."""
        return bool(self.scalars or self.choices)

    @property
    def is_one_word(self) -> bool:
        return self.is_text and not (self.many or self.mapping)

    @property
    def is_flag(self) -> bool:
        """Whether it is a message with no members, whose presence is all that counts."""
        return self.one and len(self.models) == 1 and not members_of(self.models[0])


def shape_of(hint: object) -> Shape:
    shape = Shape()
    for option in _options(hint):
        origin = get_origin(option)
        if origin in (list, Sequence, Iterable):
            shape.many, items = True, _options(get_args(option)[0])
        elif origin in (dict, Mapping):
            shape.mapping, items = True, _options(get_args(option)[1])
        else:
            shape.one, items = True, [option]
        for item in items:
            _add(shape, item)
    return shape


def _options(hint: object) -> list[Any]:
    options = get_args(hint) if get_origin(hint) in (Union, UnionType) else [hint]
    return [option for option in options if option not in (NoneType, Null)]


def _add(shape: Shape, item: Any) -> None:
    if get_origin(item) is Literal:
        shape.choices |= {str(value): value for value in get_args(item)}
    elif item in SCALARS:
        shape.scalars = list(dict.fromkeys([*shape.scalars, item]))
    elif isinstance(item, type) and issubclass(item, Enum):
        shape.choices |= {str(member.value): member for member in item}
    elif isinstance(item, type) and issubclass(item, XmlModel | JsonModel):
        shape.models = list(dict.fromkeys([*shape.models, item]))
    else:
        shape.others.append(get_origin(item) or item)


def shapes_of_parameters(function: Callable[..., object], after: int = 1) -> dict[str, Shape]:
    """Without the first `after`, such as a method's `self`."""
    hints = {
        name: parameter.annotation
        for name, parameter in list(inspect.signature(function).parameters.items())[after:]
        if parameter.kind not in (parameter.VAR_POSITIONAL, parameter.VAR_KEYWORD)
    }
    scope = inspect.unwrap(function).__globals__
    hints = get_type_hints(SimpleNamespace(__annotations__=hints), scope)
    return {name: shape_of(hint) for name, hint in hints.items()}


@cache
def members_of(model: type) -> Mapping[str, Shape]:
    hints = get_type_hints(model)
    return {name: shape_of(hints[name]) for name, _, _ in column_names(model)}
