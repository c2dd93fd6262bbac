"""A table as a `pyarrow.Table`. Only this module and the Parquet writer need the extra `arrow`."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from datetime import UTC, date, datetime, time
from decimal import Context, Decimal
from itertools import accumulate, chain
from types import NoneType
from typing import Any, get_args, get_origin

import pyarrow as pa
import pyarrow.compute as pc

from ..model import NULL, Null
from .dicts import as_text, finest_of, plain
from .table import Table, distinct

_SIMPLE: dict[type, pa.DataType] = {
    bool: pa.bool_(),
    int: pa.int64(),
    float: pa.float64(),
    str: pa.string(),
    bytes: pa.binary(),
    date: pa.date32(),
    time: pa.time64("us"),
}
# A bool is an int too, and a datetime a date, so each comes before that.
_KINDS = (datetime, Decimal, list, *_SIMPLE, object)
_WHOLE_DIGITS = 20
"""The same in every table, so that Arrow can join those whose decimal places differ."""
_MOST_DIGITS = 38
_EPOCH = datetime(1970, 1, 1)
_text = Context().to_sci_string  # As `str`, which would look up the context for each number.


def arrow_table(table: Table) -> pa.Table:
    picks = {id(column.picks): column.picks for column in table.columns.values()}
    indexes = {key: pa.array(each, pa.int64()) for key, each in picks.items() if each is not None}
    arrays = {}
    for name, column in table.columns.items():
        array = _array(column.values, column.kind)
        arrays[name] = array if column.picks is None else array.take(indexes[id(column.picks)])
    return pa.table(arrays)


def _array(values: Sequence[Any], declared: Any) -> Any:
    """Values that no one Arrow type holds exactly become text."""
    types = set(map(type, values))
    if Null in types:
        return _array([None if value is NULL else value for value in values], declared)
    kinds = {next(k for k in _KINDS if issubclass(each, k)) for each in types - {NoneType}}
    if not kinds or (kinds == {int} and declared in (Decimal, float)):
        kinds = {get_origin(declared) or declared}
    if kinds in ({int, Decimal}, {int, float}):
        kinds.remove(int)
    kind = kinds.pop() if len(kinds) == 1 else object
    with suppress(ValueError, OverflowError):
        if kind is Decimal:
            return _decimals(values, has_gaps=NoneType in types)
        if kind is datetime:
            return _moments(values)
        if kind is list:
            return _lists(values, next(iter(get_args(declared)), None))
        if kind is time and any(v and (v.tzinfo or getattr(v, "nanosecond", 0)) for v in values):
            return pa.array([value and value.isoformat() for value in values], pa.string())
        if kind in _SIMPLE:
            return pa.array(values, _SIMPLE[kind])
    texts = (None if value is None else as_text(plain(value)) for value in values)
    return pa.array(
        [text and text.encode(errors="backslashreplace") for text in texts], pa.string()
    )


def _decimals(values: Sequence[Any], *, has_gaps: bool) -> Any:
    """An array of decimals, made from texts, which Arrow reads several times as fast."""
    exponent = finest_of(values).as_tuple().exponent
    if not isinstance(exponent, int) or -exponent > _MOST_DIGITS:
        raise ValueError("too many decimal places, or no finite number")
    texts = [v if v is None else _text(v) for v in values] if has_gaps else list(map(_text, values))
    digits = min(_WHOLE_DIGITS - exponent, _MOST_DIGITS)
    return pa.array(texts, pa.string()).cast(pa.decimal128(digits, -exponent))


def _moments(values: Sequence[Any]) -> Any:
    """An array of times: in microseconds, which reach the year 9999, unless one has nanoseconds."""
    moments, picks = distinct(values)
    are_naive = {moment.utcoffset() is None for moment in moments if moment}
    if len(are_naive) > 1:
        raise ValueError("only some times have a zone")
    zone = None if True in are_naive else "UTC"
    epoch = _EPOCH.replace(tzinfo=UTC if zone else None)
    spans = [moment and datetime.__sub__(moment, epoch) for moment in moments]
    array: Any = pa.array(spans, pa.duration("us")).cast(pa.int64()).cast(pa.timestamp("us", zone))
    if any(rest := [getattr(moment, "nanosecond", 0) for moment in moments]):
        array = pc.add_checked(
            array.cast(pa.timestamp("ns", zone)), pa.array(rest, pa.duration("ns"))
        )
    return array.take(pa.array(picks, pa.int64()))


def _lists(values: Sequence[Any], declared: Any) -> Any:
    offsets = pa.array(accumulate((len(each or ()) for each in values), initial=0), pa.int32())
    items = _array(list(chain.from_iterable(filter(None, values))), declared)
    gaps = pa.array([value is None for value in values], pa.bool_())
    return pa.ListArray.from_arrays(offsets, items, mask=gaps)
