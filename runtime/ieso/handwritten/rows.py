"""Instructions and answers as plain rows."""

from __future__ import annotations

from collections.abc import Iterable
from datetime import date

from ...core.errors import UsageError
from ...core.rows import Row, columns, plain, table, unknown_columns
from .. import models
from .shapes import instructions_in
from .time import EST, as_moment, is_whole_day


def rows(
    result: (
        models.RetrieveDispatchResponse
        | models.DispatchActionResponse
        | Iterable[models.DispatchInstruction | models.DispatchActionResponseRow]
    ),
) -> list[Row]:
    """A row for each instruction or answer, which pandas and polars take. Times are in UTC."""
    unknown: Row = {}
    if isinstance(result, models.RetrieveDispatchResponse | models.DispatchActionResponse):
        unknown = unknown_columns(result, "message_")
    if isinstance(result, models.RetrieveDispatchResponse):
        result = instructions_in(result)
    elif isinstance(result, models.DispatchActionResponse):
        result = result.action_response
    items = result if isinstance(result, Iterable) else [result]
    found = table(_row(item) | unknown for item in items)
    _unify_days(found)
    return found


def _row(item: object) -> Row:
    if not isinstance(item, models.DispatchInstruction | models.DispatchActionResponseRow):
        raise UsageError(f"rows takes instructions or answers, not {type(item).__name__}")
    return columns(item)


def _unify_days(found: list[Row]) -> None:
    """A column has one type: dates, unless that would cut off a time of day."""
    days = [(row, day) for row in found if isinstance(day := row.get("delivery_date"), date)]
    are_dates = all(is_whole_day(day) for _, day in days)
    for row, day in days:
        moment = as_moment(day)
        row["delivery_date"] = moment.astimezone(EST).date() if are_dates else plain(moment)
