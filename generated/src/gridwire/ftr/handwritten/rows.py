"""Answers as tables."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import fields

from ...core.errors import UsageError
from ...core.model import XmlModel
from ...core.rows import Row, columns, table, unknown_columns
from .. import models
from .answers import by_period

# These say something even without entries: your credit limit, a period, that a portfolio exists.
_KEPT_WHEN_EMPTY = (models.CreditSummary, models.MarketPeriod, models.Portfolio)


def rows(result: XmlModel | Sequence[XmlModel]) -> list[Row]:
    """One plain row for each entry of an answer, or of several answers of one kind.

    Each row repeats what the answer says of all its entries, such as `market` and `round`.
    """
    unknown: Row = {}
    if isinstance(result, models.QueryResponse):
        unknown = unknown_columns(result, "message_")
        if result.error:
            texts = "; ".join(text for error in result.error for text in error.text)
            raise UsageError(f"the reply holds errors, not rows: {texts}")
        result = result.items
    answers = result if isinstance(result, Sequence) else [result]
    if not all(isinstance(answer, XmlModel) for answer in answers):
        raise UsageError("rows takes the result of a query, or a list of results")
    if len(kinds := sorted({type(answer).__name__ for answer in answers})) > 1:
        raise UsageError(f"a table holds one kind of answer; these are {', '.join(kinds)}")
    parts = (part for answer in answers for part in by_period(answer))
    return table(row | unknown for part in parts for row in _flattened(part))


def _flattened(model: XmlModel) -> Iterator[Row]:
    values = {member.name: getattr(model, member.name) for member in fields(model)}
    lists = {name: value for name, value in values.items() if isinstance(value, list)}
    own = columns(model, skip=lists)
    if not lists or (isinstance(model, _KEPT_WHEN_EMPTY) and not any(lists.values())):
        yield own
    for name, entries in lists.items():
        if isinstance(model, models.Trades):
            own["right_type"] = name.upper()
        for entry in entries:
            for row in _entry_rows(name, entry):
                yield own | {f"{name}_{key}" if key in own else key: row[key] for key in row}


def _entry_rows(name: str, entry: object) -> Iterator[Row]:
    if isinstance(entry, models.Path):
        yield columns(entry, f"{name}_")
    elif isinstance(entry, XmlModel):
        yield from _flattened(entry)
    else:
        yield {name: entry}
