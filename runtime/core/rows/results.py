"""What `rows` takes, and the table of a result whose API has no rules of its own for that."""

from __future__ import annotations

from collections.abc import AsyncIterable, Awaitable, Iterable, Sequence
from dataclasses import asdict, replace
from importlib.util import find_spec
from itertools import groupby
from typing import TYPE_CHECKING, Any

from ..errors import UsageError
from ..http.methods import item_model
from ..http.wire import Redirect
from ..json.paths import column_names, member_at
from ..model import JsonModel, XmlModel
from ..schema.members import Member
from ..schema.records import JsonRecord, record_of
from ..schema.types import Choice, models_of
from ..streams.items import Items
from .dicts import as_rows
from .flattening import flat, is_model, kind_of
from .table import Column, Row, Table, spread, stacked

if TYPE_CHECKING:
    import pyarrow


def rows(result: object) -> list[Row]:
    """Plain rows, which `pandas.DataFrame` and `polars.DataFrame` take as they are.

    Args:
        result: A message or a stream, whose other members each item's row repeats. Or any
            iterable of items, such as what an `iter_` method returned.
    """
    return as_rows(table_of(result))


def to_arrow(result: object, *, kind: type | None = None) -> pyarrow.Table:
    """The columns of `rows`, each with its type. It needs the extra `arrow`.

    Args:
        result: Whatever `rows` takes.
        kind: The model of the items, which gives an empty list its columns.
    """
    return as_arrow(table_of(result, kind))


def as_arrow(table: Table) -> pyarrow.Table:
    need_pyarrow("to_arrow")
    from .arrow import arrow_table

    return arrow_table(table)


def need_pyarrow(what: str) -> None:
    if find_spec("pyarrow") is None:
        raise UsageError(f'{what} needs an extra: pip install "{__name__.split(".")[0]}[arrow]"')


def table_of(result: object, kind: type | None = None, *, is_receipt: bool = False) -> Table:
    """`kind` is the model of the items, for the columns of a table that has none.

    A message with an empty list keeps one row, unless it is only a wrapper: that is, the list holds
    models, and JSON requires it. A receipt is never only that.
    """
    result = asdict(result) if isinstance(result, Redirect) else _unwrapped(whole(result))
    if not isinstance(result, XmlModel | JsonModel):
        kind = kind or item_model(result)
        return flat(items_of(result), [kind] if kind else [])
    if isinstance(record := record_of(type(result)), JsonRecord) and record.table:
        return _named_columns(result, *record.table)
    if found := _envelope(result):
        around, payloads = found
        table = stacked([table_of(each, is_receipt=is_receipt) for each in payloads])
        if is_receipt and not table.length:
            return around
        return around.take([0] * table.length) | _named_apart(table.columns, around, "payload")
    if (member := _main_list(result)) is None:
        return flat([result])
    own = flat([result], skip=(member.name,))
    is_optional = isinstance(result, JsonModel) and not member.required
    is_wrapper = models_of(member.item) and not (is_optional or is_receipt)
    has_values = any(column.values[0] is not None for column in own.columns.values())
    items = getattr(result, member.name) or [None] * (has_values and not is_wrapper)
    return with_items(own, [items], member)


def _envelope(message: object, prefix: str = "") -> tuple[Table, list[object]] | None:
    """The columns around a wildcard that holds typed payloads, and what it holds."""
    for member in record_of(type(message)).members if isinstance(message, XmlModel) else ():
        value = getattr(message, member.name)
        found = _envelope(value, f"{prefix}{member.name}_")
        # A choice that also has the envelope's own elements is a list like any other.
        if isinstance(choice := member.item, Choice) and all(b.is_payload for b in choice.branches):
            held = value if isinstance(value, list) else [value]
            found = (Table(1), held) if any(map(choice.of_value, held)) else None
        if found:
            return flat([message], prefix=prefix, skip=(member.name,)) | found[0], found[1]
    return None


def _unwrapped(result: object) -> object:
    """The model with a list that is all there is to a JSON message, or else the result itself."""
    members = record_of(type(result)).members if isinstance(result, JsonModel) else ()
    if len(members) != 1 or not members[0].required or getattr(result, "extra", None):
        return result
    inner = getattr(result, members[0].name)
    return inner if lists_of(type(inner)) else result


def _named_columns(message: object, rows_member: str, *path: str) -> Table:
    """For a message whose rows are arrays, and which names their columns apart from them."""
    arrays = member_at(message, [rows_member]) or []
    try:
        names = column_names(message, path, arrays)
    except ValueError as error:
        raise UsageError(str(error)) from None
    cells = {name: Column([array[i] for array in arrays], object) for i, name in enumerate(names)}
    return Table(len(arrays), cells)


def whole(result: Any) -> Any:
    """A stream as its message, with the items that are still to come. Anything else as it is."""
    if not isinstance(result, Items):
        return result
    items, header = list(result), result.header
    for member in lists_of(type(header)):
        models = tuple(models_of(member.item)) or object
        if not getattr(header, member.name) and all(isinstance(i, models) for i in items[:1]):
            return replace(header, **{member.name: items})
    return items


def items_of(result: object) -> list[Any]:
    if isinstance(result := whole(result), AsyncIterable):
        raise UsageError("collect the items first: [item async for item in items]")
    if callable(result) or isinstance(result, Awaitable):
        raise UsageError("pass a call's result: call the method, and await it if it is async")
    if isinstance(result, Iterable) and not isinstance(result, str | bytes | dict):
        return list(result)
    return [] if result is None else [result]


def runs_of(result: object, kind: type | None = None) -> list[tuple[type, list[Any]]]:
    """The items, in runs of one type. If there are none, an empty run of their model or `kind`."""
    kind = item_model(result) or kind
    runs = [(model, list(run)) for model, run in groupby(items_of(result), type)]
    return runs or ([(kind, [])] if kind else [])


def lists_of(kind: type) -> list[Member]:
    return [member for member in record_of(kind).members if member.many] if is_model(kind) else []


def _main_list(message: XmlModel | JsonModel) -> Member | None:
    """The first list of models that may be long, as in a JSON stream, or else the only list."""
    lists = lists_of(type(message))
    for member in lists if isinstance(message, JsonModel) else ():
        if models_of(member.item) and member.as_list and member.as_list.max_items is None:
            return member
    lists = [member for member in lists if getattr(message, member.name)] or lists
    return lists[0] if len(lists) == 1 else None


def with_items(
    table: Table, lists: Iterable[Sequence[Any]], member: Member, prefix: str = "", **how: Any
) -> Table:
    """Each row of the table once for each item of its list, with that item's columns."""
    items, owners = spread(lists)
    if models := models_of(member.item):
        added = flat(items, models, prefix, **how).columns
    elif items and all(isinstance(item, dict) for item in items):
        added = Table.of_dicts(items).columns
    else:
        added = {member.name: Column(items, kind_of(member.item))}
    return table.take(owners) | _named_apart(added, table, member.name)


def _named_apart(added: dict[str, Column], table: Table, name: str) -> dict[str, Column]:
    """A column that the table has too is called `name_key`, or failing that `name.key`."""
    columns = {}
    for key, column in added.items():
        longer = f"{name}_{key}"
        is_free = longer not in table.columns and longer not in added
        other = longer if is_free else f"{name}.{key}"
        columns[other if key in table.columns else key] = column
    return columns
