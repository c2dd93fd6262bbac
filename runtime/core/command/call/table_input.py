"""An argument from a table."""

from __future__ import annotations

import logging
import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from itertools import pairwise
from typing import Any, NamedTuple

from ...codec.place import Check, Place, Unreadable, counted, report
from ...errors import Fault, UsageError
from ...schema.members import Member
from ...schema.records import record_of
from ...schema.types import Type, models_of
from ...tables.files import SHEETS_READ, open_table
from ...tables.grid import refusal, simplified, text_of
from ...tables.layout import layout_of
from ...tables.models import Origin, Shared, read_models, values_in
from ...tables.numbers import Numbers
from ...tables.options import Options
from ...tables.values import Values
from ..terminal import say
from .options import Option
from .values import cell_value, is_one_word


class Listed(NamedTuple):
    """The one list of models in a message that otherwise has only single values."""

    name: str
    item: type[Any]
    beside: dict[str, Member]


def list_in(model: type) -> Listed | None:
    members = record_of(model).members
    beside = {member.name: member for member in members if is_one_word(member.type)}
    match [member for member in members if member.name not in beside]:
        case [member] if member.many and len(items := models_of(member.each)) == 1:
            return Listed(member.name, items[0], beside)
    return None


class _Telling(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        say(record.getMessage())


@contextmanager
def telling_the_sheet() -> Iterator[None]:
    """Says which sheet is read. It listens to the log, so an API's own reader is heard too."""
    SHEETS_READ.setLevel(logging.INFO)
    SHEETS_READ.addHandler(handler := _Telling())
    try:
        yield
    finally:
        SHEETS_READ.removeHandler(handler)


def read(
    option: Option,
    path: str,
    options: Options,
    words: Mapping[Member, str],
    origins: dict[str, Origin],
) -> tuple[object, dict[str, object]]:
    """The argument, and any others that the table has a column for.

    `words` has each argument that could be such a column, with its word on the command line or "".
    `origins` gets the rows of a list of models, under the list's name.
    """
    if not option.takes_a_table:
        raise UsageError(f"{option.flag} cannot be a table")
    if not option.models:
        return _not_empty(path, _column(path, option.name.rstrip("_"), option.item, options)), {}
    model: type[Any] = option.models[0]
    if option.takes_one and (listed := list_in(model)):
        message, origins[listed.name] = _message(path, model, listed, options)
        return message, {}
    others = {member.name: member for member in words}
    beside = {member.name: word for member, word in words.items()}
    models, shared, origins[option.name] = read_models(path, model, options, beside)
    if len(_not_empty(path, models)) > 1 and not option.takes_a_list:
        raise refusal(path, f"has {counted(len(models), 'row')}, and {option.flag} takes one")
    return models if option.takes_a_list else models[0], _shared_values(
        path, shared, others, options
    )


def in_its_row(fault: Fault, origins: Mapping[str, Origin]) -> Fault:
    """Turns a path such as `quotes[3].price` into a file, a row and a column."""
    steps = [int(i) if i else name for name, i in re.findall(r"(\w+)|\[(\d+)\]", fault.path)]
    for depth, (name, index) in enumerate(pairwise(steps)):
        if isinstance(name, str) and name in origins and isinstance(index, int):
            return origins[name].fault(index, tuple(steps[depth + 2 :]), fault.message)
    return fault


def _column(path: str, name: str, type_: Type, options: Options) -> list[object]:
    """The values under the heading `name`, in a table that has no other column."""
    check = Check(strict=False, is_reading=True)
    table = open_table(path, options, lambda h: simplified(h) == simplified(name), [name], check)
    ours = {i: options.layout_file.ours(text) for i, text in table.headings.items()}
    own = [index for index in ours if simplified(ours[index]) == simplified(name)][:1]
    for index, heading in table.headings.items():
        if index not in own:
            why = f"is one too many beside {name}; remove it, or name it in ignore"
            report((check, table.where(table.heading_row, heading)), why)
    values = values_in(table, own, options)
    found = [
        _value(values, cells[index], type_, (check, table.where(number, table.headings[index])))
        for index in own
        for number, cells in table.lines
    ]
    check.raise_faults()
    return found


def _message(path: str, model: type, listed: Listed, options: Options) -> tuple[object, Origin]:
    """Each row is an item of its list, and repeats its other members."""
    beside = dict.fromkeys(listed.beside, "")
    items, shared, origin = read_models(path, listed.item, options, beside)
    values = _shared_values(path, shared, listed.beside, options)
    for name in values.keys() - listed.beside.keys():
        raise refusal(path, f"has a column {name}, which {model.__name__} has no place for")
    for name in layout_of(model).group.required_columns():
        if name in listed.beside and name not in values:
            raise refusal(path, f"has no {name}, which is required")
    return model(**values, **{listed.name: _not_empty(path, items)}), origin


def _shared_values(
    path: str, shared: Shared, members: Mapping[str, Member], options: Options
) -> dict[str, object]:
    check, found = Check(strict=True), dict[str, object]()
    values = Values(options, Numbers(options.decimal))
    for name, cells in shared.items():
        if len({text_of(cell) for _, cell in cells}) > 1:
            raise refusal(path, f"has several values for {name}")
        for where, cell in cells:
            member, at = members.get(name), (check, where)
            found[name] = _value(values, cell, member.type, at) if member else text_of(cell)
    check.raise_faults()
    return found


def _value(values: Values, cell: object, type_: Type, at: Place) -> object:
    if cell == "" or isinstance(cell, Unreadable):
        report(at, getattr(cell, "why", "has no value"))
        return None
    return cell_value(values, cell, type_, at)


def _not_empty(path: str, items: list[Any]) -> list[Any]:
    if not items:
        raise refusal(path, "has headings, but no rows")
    return items
