"""Answers as tables."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

from ...core.errors import UsageError
from ...core.model import XmlModel
from ...core.rows.dicts import as_rows
from ...core.rows.flattening import flat, unknown_columns
from ...core.rows.results import as_arrow, items_of, lists_of, with_items
from ...core.rows.table import Column, Row, Table, spread
from ...core.schema.types import models_of
from .. import models
from .answers import by_period

if TYPE_CHECKING:
    import pyarrow

# These say something even without entries: your credit limit, a period, that a portfolio exists.
_KEPT_WHEN_EMPTY = (models.CreditSummary, models.MarketPeriod, models.Portfolio)


def rows(result: XmlModel | Iterable[XmlModel]) -> list[Row]:
    """One plain row for each entry of an answer, of several answers of one kind, or of a stream.

    Each row repeats what the answer says of all its entries, such as `market` and `round`.
    """
    return as_rows(table_of(result))


def to_arrow(result: XmlModel | Iterable[XmlModel], *, kind: type | None = None) -> pyarrow.Table:
    """The columns of `rows`, each with its type. `kind` is the model of an empty list's items."""
    return as_arrow(table_of(result, kind))


def exact_rows(result: object) -> list[Row]:
    """Rows for a person to read, in which each value keeps its own digits."""
    return as_rows(table_of(result), exact=True)


def table_of(result: object, kind: type | None = None) -> Table:
    if isinstance(result, models.QueryResponse):
        if result.error:
            texts = "; ".join(text for error in result.error for text in error.text)
            raise UsageError(f"the reply holds errors, not rows: {texts}")
        table = table_of(result.items, kind)
        return table | unknown_columns([result], "message_").take([0] * table.length)
    answers = items_of(result)
    kinds = set(map(type, answers))
    if not all(issubclass(each, XmlModel) for each in kinds):
        raise UsageError("rows takes the result of a query, or a list of results")
    if len(kinds) > 1:
        names = ", ".join(sorted(each.__name__ for each in kinds))
        raise UsageError(f"a table holds one kind of answer; these are {names}")
    if (kind := next(iter(kinds), kind)) is None:
        return Table(0)
    parts = [part for answer in answers for part in by_period(answer)]
    return _unfolded(flat(parts, [kind], skip=_names_of_lists(kind)), parts, kind)


def _unfolded(table: Table, holders: Sequence[Any], kind: type) -> Table:
    """Each holder's row once for each entry of its lists, and so on for the lists in those."""
    lists = [member for member in lists_of(kind) if member.item is not kind]
    if not lists:
        return table
    entries = [[e for m in lists for e in getattr(holder, m.name, ())] for holder in holders]
    if issubclass(kind, _KEPT_WHEN_EMPTY):
        entries = [each or [None] for each in entries]
    member = next((m for m in lists if any(getattr(h, m.name, ()) for h in holders)), lists[0])
    inner = next(iter(models_of(member.item)), str)
    prefix = f"{member.name}_" if inner is models.Path else ""
    if kind is models.Trades:
        rights, owners = spread(["FTR"] * len(h.ftr) + ["ARR"] * len(h.arr) for h in holders)
        table = table.take(owners) | {"right_type": Column(rights, str)}
        entries = [[entry] for each in entries for entry in each]
    table = with_items(table, entries, member, prefix, skip=_names_of_lists(inner))
    return _unfolded(table, spread(entries)[0], inner) if lists_of(inner) else table


def _names_of_lists(kind: type) -> tuple[str, ...]:
    return tuple(member.name for member in lists_of(kind))
