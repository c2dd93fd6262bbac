"""An argument from a table."""

from __future__ import annotations

import logging
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any, NamedTuple

from ...codec.place import Check, Place, Unreadable, counted, report
from ...errors import UsageError
from ...tables.files import SHEETS_READ, open_table, simplified
from ...tables.grid import refusal
from ...tables.layout import layout_of
from ...tables.models import Shared, read_models, values_in
from ...tables.numbers import Numbers
from ...tables.options import Options
from ...tables.values import Values, is_text_as_typed, text_of
from ..terminal import say
from .api import Method
from .options import Option
from .shapes import Shape, members_of
from .values import codec_of, value_of


class Listed(NamedTuple):
    """The one list of models in a message that otherwise has only single values."""

    name: str
    item: type[Any]
    beside: dict[str, Shape]


def list_in(model: type) -> Listed | None:
    members = members_of(model)
    beside = {name: shape for name, shape in members.items() if shape.is_one_word}
    match [(name, shape) for name, shape in members.items() if name not in beside]:
        case [(name, Shape(many=True, models=[item]))]:
            return Listed(name, item, beside)
    return None


class _Telling(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        say(record.getMessage())


@contextmanager
def telling_the_sheet() -> Iterator[None]:
    """By way of the log, so that it holds for an API's own reader too."""
    SHEETS_READ.setLevel(logging.INFO)
    SHEETS_READ.addHandler(handler := _Telling())
    try:
        yield
    finally:
        SHEETS_READ.removeHandler(handler)


def read(
    method: Method, option: Option, path: str, options: Options, words: Mapping[str, str]
) -> tuple[object, dict[str, object]]:
    """The argument, and any others that the table has a column for.

    `words` has what the command line gives for those.
    """
    shape = option.shape
    if not option.takes_a_table:
        raise UsageError(f"{option.flag} cannot be a table")
    if not shape.models:
        return _not_empty(path, _column(path, option.name.rstrip("_"), shape, options)), {}
    model: type[Any] = shape.models[0]
    if shape.one and (listed := list_in(model)):
        return _message(path, model, listed, options), {}
    others = {name: other for name, other in method.shapes.items() if other.is_one_word}
    beside = {name: words.get(name, "") for name in others}
    models, shared = read_models(path, model, options, beside)
    if len(_not_empty(path, models)) > 1 and not shape.many:
        raise refusal(path, f"has {counted(len(models), 'row')}, and {option.flag} takes one")
    return models if shape.many else models[0], _shared_values(path, shared, others, options)


def _column(path: str, name: str, shape: Shape, options: Options) -> list[object]:
    """The values under the heading `name`, in a table that has no other column."""
    check = Check(strict=False, is_reading=True)
    table = open_table(path, options, lambda h: simplified(h) == simplified(name), [name], check)
    own = [i for i, text in table.headings.items() if simplified(text) == simplified(name)][:1]
    for index, heading in table.headings.items():
        if index not in own:
            why = f"is one too many beside {name}; remove it, or name it in ignore"
            report((check, table.where(table.heading_row, heading)), why)
    values = values_in(table, own if codec_of(shape) else [], options)
    found = [
        _value(values, cells[index], shape, (check, table.where(number, table.headings[index])))
        for index in own
        for number, cells in table.lines
    ]
    check.raise_faults()
    return found


def _message(path: str, model: type, listed: Listed, options: Options) -> object:
    """Each row is an item of its list, and repeats its other members."""
    items, shared = read_models(path, listed.item, options, dict.fromkeys(listed.beside, ""))
    values = _shared_values(path, shared, listed.beside, options)
    for name in values.keys() - listed.beside.keys():
        raise refusal(path, f"has a column {name}, which {model.__name__} has no place for")
    for name in layout_of(model).shape.required_columns():
        if name in listed.beside and name not in values:
            raise refusal(path, f"has no {name}, which is required")
    return model(**values, **{listed.name: _not_empty(path, items)})


def _shared_values(
    path: str, shared: Shared, shapes: Mapping[str, Shape], options: Options
) -> dict[str, object]:
    check, found = Check(strict=True), dict[str, object]()
    values = Values(options, Numbers(options.decimal))
    for name, cells in shared.items():
        if len({text_of(cell) for _, cell in cells}) > 1:
            raise refusal(path, f"has several values for {name}")
        for where, cell in cells:
            shape = shapes.get(name)
            found[name] = _value(values, cell, shape, (check, where)) if shape else text_of(cell)
    check.raise_faults()
    return found


def _value(values: Values, cell: object, shape: Shape, at: Place) -> object:
    """None for a cell that is reported."""
    if cell == "" or isinstance(cell, Unreadable):
        report(at, getattr(cell, "why", "has no value"))
        return None
    if codec := codec_of(shape):
        return values.read(cell, codec, at)
    may_be_text = str in shape.scalars or any(isinstance(c, str) for c in shape.choices.values())
    if may_be_text and not is_text_as_typed(cell, at):
        return None
    return value_of(text_of(cell), shape, at)


def _not_empty(path: str, items: list[Any]) -> list[Any]:
    if not items:
        raise refusal(path, "has headings, but no rows")
    return items
