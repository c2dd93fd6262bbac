"""An argument from a table, and an empty table to fill in."""

from __future__ import annotations

import argparse
from collections.abc import Mapping, Sequence
from typing import Any

from ...errors import Fault, InvalidMessage, UsageError
from ...place import Check, counted
from ...scalars.text import Text
from ...tables.layout import layout_of
from ...tables.models import Shared, read_column, read_models
from ...tables.numbers import Numbers
from ...tables.options import Options as Reading
from ...tables.template import columns_of, write_template
from ...tables.values import Values, is_text_as_typed, text_of
from ..terminal import say
from .api import Api, Method, kebab
from .options import Option, Options
from .shapes import Shape, members_of
from .values import codec_of, value_of


def read(
    method: Method, option: Option, path: str, reading: Reading
) -> tuple[object, dict[str, object]]:
    """The argument, and any others that the table has a column for."""
    shape = option.shape
    if not option.takes_a_table:
        raise UsageError(f"{option.flag} cannot be a table")
    if not shape.models:
        if codec := codec_of(shape):
            return _not_empty(path, read_column(path, codec, option.name.rstrip("_"), reading)), {}
        texts = _not_empty(path, read_column(path, Text(), option.name.rstrip("_"), reading))
        check = Check(strict=True)
        return check.run(lambda at: [value_of(text, shape, (at, path)) for text in texts]), {}
    model: type[Any] = shape.models[0]
    if shape.one and (listed := _only_list(model)):
        return _message(model, listed, path, reading), {}
    others = {name: other for name, other in method.shapes.items() if _is_one_value(other)}
    models, said = read_models(path, model, reading, others)
    if len(_not_empty(path, models)) > 1 and not shape.many:
        raise _fault(path, f"has {counted(len(models), 'row')}, and {option.flag} takes one")
    return models if shape.many else models[0], _values(path, said, others, reading)


def _message(model: Any, listed: str, path: str, reading: Reading) -> object:
    """Each row is an item of its list, and repeats its other members."""
    members = members_of(model)
    item: type[Any] = members.pop(listed).models[0]
    items, said = read_models(path, item, reading, members)
    values = _values(path, said, members, reading)
    for name in values.keys() - members.keys():
        raise _fault(path, f"has a column {name}, which {model.__name__} has no place for")
    for name in layout_of(model).shape.required_columns():
        if name in members and name not in values:
            raise _fault(path, f"has no {name}, which is required")
    return model(**values, **{listed: _not_empty(path, items)})


def _only_list(model: type) -> str | None:
    """Of a message that is some plain values and one list of models."""
    others = [(name, s) for name, s in members_of(model).items() if not _is_one_value(s)]
    is_list = len(others) == 1 and others[0][1].many and len(others[0][1].models) == 1
    return others[0][0] if is_list else None


def _is_one_value(shape: Shape) -> bool:
    return shape.is_text and not (shape.many or shape.mapping)


def _values(
    path: str, said: Shared, shapes: Mapping[str, Shape], reading: Reading
) -> dict[str, object]:
    check, values = Check(strict=True), dict[str, object]()
    reader = Values(reading, Numbers(reading.decimal, tuple))
    for name, cells in said.items():
        if len({text_of(cell) for _, cell in cells}) > 1:
            raise _fault(path, f"has several values for {name}")
        for where, cell in cells:
            at, text = (check, where), text_of(cell)
            if name not in shapes:
                values[name] = text
            elif codec := codec_of(shapes[name]):
                values[name] = reader.read(cell, codec, at)
            elif str not in shapes[name].scalars or is_text_as_typed(cell, at):
                values[name] = value_of(text, shapes[name], at)
    check.raise_faults()
    return values


def _not_empty(path: str, items: list[Any]) -> list[Any]:
    if not items:
        raise _fault(path, "has headings, but no rows")
    return items


def _fault(path: str, why: str) -> InvalidMessage:
    return InvalidMessage([Fault(path, why)])


def write_empty(api: Api, options: Options, given: argparse.Namespace) -> None:
    """`--template` has a path, with an argument's name before it if several take a table."""
    *named, path = given.template
    tabular = [option for option in options.arguments if option.takes_a_table]
    if not tabular:
        raise UsageError("no argument of this method takes a table")
    chosen = [
        option for option in tabular if not named or [option.flag[2:]] == [*map(kebab, named)]
    ]
    if len(chosen) != 1:
        names = " or ".join(option.flag[2:] for option in tabular)
        raise UsageError(f"say which argument it is for: --template ARGUMENT FILE, with {names}")
    try:
        write_template(path, *_columns(api, chosen[0], options, given))
    except OSError as error:
        raise UsageError(f"cannot write {path}: {error.strerror}") from None
    say(f"Wrote {path}. Fill it in, and pass it as {chosen[0].flag} {path}")


def _columns(
    api: Api, option: Option, options: Options, given: argparse.Namespace
) -> tuple[Sequence[str], Sequence[str]]:
    """The headings, and those of them that hold texts."""
    if not option.shape.models:
        headings = [option.name.rstrip("_")]
        return headings, headings
    model = option.shape.models[0]
    if reader := api.additions.tables.get(model):
        words = {own.name: getattr(given, own.flag) or [] for own in options.of_tables[model]}
        return reader.headings(words), reader.texts
    if option.shape.one and (listed := _only_list(model)):
        members = members_of(model)
        columns, texts = columns_of(members.pop(listed).models[0])
        return [*members, *columns], [*(n for n in members if str in members[n].scalars), *texts]
    return columns_of(model)
