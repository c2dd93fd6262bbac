"""The columns of a model, as its description gives them."""

from __future__ import annotations

from collections.abc import Sequence
from datetime import date, datetime, time
from decimal import Decimal
from functools import cache
from itertools import chain
from operator import attrgetter
from types import GenericAlias
from typing import Any

from ..model import JsonModel, Null, XmlAttribute, XmlExtra, XmlModel, XmlText
from ..scalars import compound, numbers, temporal, text
from ..schema.names import local_name
from ..schema.records import record_of
from ..schema.types import ListOf, Type, models_of, options_of
from ..xml.parsing import parse
from .table import Column, Row, Table, stacked

UNKNOWN = "extra."
"""Marks the column of a value that the schema does not know. No field's name has a dot."""

_LEVELS_OF_ABSENT_MODELS = 4
_KINDS: dict[type, type] = {
    numbers.Integer: int,
    numbers.DecimalNumber: Decimal,
    numbers.Float: float,
    temporal.DateAndTime: datetime,
    temporal.Day: date,
    temporal.TimeOfDay: time,
    text.Text: str,
    text.Enumerated: str,
    text.Boolean: bool,
    text.Binary: bytes,
}


def flat(
    values: Sequence[Any],
    declared: Sequence[type] = (),
    prefix: str = "",
    *,
    skip: tuple[str, ...] = (),
    unknown_prefix: str = "",
    taken: tuple[str, ...] = (),
    around: tuple[type, ...] = (),
) -> Table:
    """A row for each model, with the fields of a nested model as `path_source`. Lists stay lists.

    Args:
        values: Models. None gives an empty row, and a dict or a plain value is taken as it is.
        declared: The models whose columns the table has if there is no model among the values.
        prefix: What the names of the columns start with.
        skip: The members to leave out.
        unknown_prefix: Keeps apart the unknown columns of two models that share a row.
        taken: The columns beside a nested model whose names start with its own.
        around: The models that a nested one stands in.
    """
    groups: dict[type, list[int]] = {kind: [] for kind in dict.fromkeys(map(type, values))}
    if len(groups) > 1:
        for index, value in enumerate(values):
            groups[type(value)].append(index)
    parts = {kind: [values[i] for i in own] if own else values for kind, own in groups.items()}
    if not any(map(is_model, parts)) and len(around) < _LEVELS_OF_ABSENT_MODELS:
        # A model that holds its own kind would have no end of columns.
        parts |= {model: [] for model in declared if model not in around}
    if prefix and not parts:
        parts = {object: []}
    tables = []
    for kind, part in parts.items():
        if is_model(kind):
            table = _fields(part, kind, prefix, skip, taken, (*around, kind))
            tables.append(table | unknown_columns(part, unknown_prefix or prefix))
        elif issubclass(kind, dict) and not prefix:
            tables.append(Table.of_dicts(part))
        elif kind in (type(None), Null) and any(map(is_model, parts)):
            tables.append(Table(len(part)))
        else:
            tables.append(Table(len(part), {prefix[:-1] or "value": Column(part, object)}))
    if len(groups) < 2:
        return stacked(tables)
    order = list(chain.from_iterable(groups.values()))
    return stacked(tables).take(sorted(range(len(order)), key=order.__getitem__))


def is_model(kind: type) -> bool:
    return issubclass(kind, (XmlModel, JsonModel))


def _fields(
    values: Sequence[object],
    model: type,
    prefix: str,
    skip: tuple[str, ...],
    taken: tuple[str, ...],
    around: tuple[type, ...],
) -> Table:
    columns: dict[str, Column] = {}
    for member, name, longer in column_names(model, prefix, taken, skip):
        held = list(map(attrgetter(member), values))
        type_ = record_of(model).by_name[member].type
        if nested := models_of(type_):
            columns |= flat(held, nested, f"{name}_", taken=longer, around=around).columns
        else:
            columns[name] = Column(held, kind_of(type_))
    return Table(len(values), columns)


@cache
def kind_of(type_: Type) -> Any:
    """The Python type of a column's values, or `object` if they can have several."""
    kinds: set[object] = set()
    for option in options_of(type_):
        if isinstance(option, ListOf | compound.Words):
            kinds.add(GenericAlias(list, kind_of(option.item)))
        elif isinstance(option, compound.OrBlank):
            kinds.add(kind_of(option.filled))
        elif isinstance(option, compound.Either):
            kinds.update(map(kind_of, option.members))
        else:
            kinds.add(next((k for s, k in _KINDS.items() if isinstance(option, s)), object))
    return kinds.pop() if len(kinds) == 1 else object


@cache
def column_names(
    model: type, prefix: str = "", taken: tuple[str, ...] = (), skip: tuple[str, ...] = ()
) -> list[tuple[str, str, tuple[str, ...]]]:
    """Each member, its column, and the names that are `taken` for a model nested there."""
    members = record_of(model).by_name
    names = [_column_name(prefix, member.rstrip("_"), taken) for member in members]
    return [
        (member, name, tuple(other for other in names if other.startswith(f"{name}_")))
        for member, name in zip(members, names, strict=True)
        if member not in skip
    ]


def _column_name(prefix: str, member: str, taken: tuple[str, ...]) -> str:
    """Beside a member `site_id`, the `id` in a member `site` is `site.id`."""
    name = prefix + member
    # Either may hold a model, whose columns go on from its name.
    clashes = any(f"{name}_".startswith(f"{t}_") or t.startswith(f"{name}_") for t in taken)
    return f"{prefix[:-1]}.{member}" if clashes else name


def unknown_columns(models: Sequence[XmlModel | JsonModel | None], prefix: str = "") -> Table:
    """What is in each model's `extra`, as `extra.name`. A repeated name's values are a list."""
    extras = [model and model.extra for model in models]
    if not any(extras):
        return Table(len(models))
    table = Table.of_dicts([_by_name(extra or {}) for extra in extras])
    return Table(len(models), {prefix + UNKNOWN + name: c for name, c in table.columns.items()})


def _by_name(extra: Any) -> Row:
    if isinstance(extra, dict):
        return extra
    found: dict[str, list[str]] = {}
    for name, value in map(_named, extra):
        found.setdefault(name, []).append(value)
    return {name: texts if len(texts) > 1 else texts[0] for name, texts in found.items()}


def _named(extra: XmlExtra) -> tuple[str, str]:
    if isinstance(extra, XmlText):
        return "text()", extra.text
    if isinstance(extra, XmlAttribute):
        return f"{extra.carrier[0] if extra.carrier else ''}@{local_name(extra.name)}", extra.value
    node = parse(extra.xml)
    content = None if len(node) or node.attrib else node.text
    return local_name(str(node.tag)), content or extra.xml
