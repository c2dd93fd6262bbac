"""Instructions and answers as tables."""

from __future__ import annotations

from collections.abc import Iterable
from datetime import date, datetime
from typing import TYPE_CHECKING, TypeAlias

from ...core.errors import UsageError
from ...core.rows.dicts import as_rows
from ...core.rows.flattening import flat, unknown_columns
from ...core.rows.results import as_arrow, items_of, whole
from ...core.rows.table import Column, Row, Table
from .. import models
from .shapes import instructions_in
from .time import EST, as_moment, is_whole_day

if TYPE_CHECKING:
    import pyarrow

Item: TypeAlias = models.DispatchInstruction | models.DispatchActionResponseRow
Reply: TypeAlias = models.RetrieveDispatchResponse | models.DispatchActionResponse
Result: TypeAlias = Reply | Iterable[Item | models.DispatchInstructions]


def rows(result: Result) -> list[Row]:
    """A row for each instruction or answer, which pandas and polars take. Times are in UTC."""
    return as_rows(table_of(result))


def to_arrow(result: Result, *, kind: type | None = None) -> pyarrow.Table:
    """The columns of `rows`, each with its type. `kind` is the model of an empty list's items."""
    return as_arrow(table_of(result, kind))


def table_of(result: object, kind: type | None = None) -> Table:
    if isinstance(result := whole(result), Reply):
        if isinstance(result, models.RetrieveDispatchResponse):
            table = table_of(instructions_in(result))
        else:
            table = table_of(result.action_response, models.DispatchActionResponseRow)
        return table | unknown_columns([result], "message_").take([0] * table.length)
    items = items_of(result)
    for each in set(map(type, items)):
        if not issubclass(each, Item):
            raise UsageError(f"rows takes instructions or answers, not {each.__name__}")
    table = flat(items, [kind or models.DispatchInstruction])
    days = table.columns.get("delivery_date")
    return table | {"delivery_date": _unified(days)} if days else table


def _unified(days: Column) -> Column:
    """A column has one type: dates, unless that would cut off a time of day."""
    moments = [as_moment(day) if day else None for day in days.values]
    if all(map(is_whole_day, filter(None, moments))):
        return Column([each and each.astimezone(EST).date() for each in moments], date, days.picks)
    return Column(moments, datetime, days.picks)
