"""Models as plain rows, which pandas and polars take as they are."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from datetime import UTC, datetime, timedelta
from decimal import Decimal
from enum import StrEnum
from functools import cache, lru_cache
from itertools import chain
from typing import TypeAlias

import msgspec

from .errors import Error
from .limits import LIMITS
from .model import NULL, JsonModel, XmlAttribute, XmlExtra, XmlModel, XmlText, member_names
from .schema.names import local_name
from .xml.parsing import parse

Row: TypeAlias = dict[str, object]

UNKNOWN = "extra."
"""Marks the column of a value that the schema does not know. No field's name has a dot."""

_ALREADY_PLAIN = frozenset((str, int, float, bool, Decimal, type(None)))
_ROWS_THAT_POLARS_SEES = 100
_CELLS_OF_A_SMALL_TABLE = 1_000_000
_as_json = msgspec.json.Encoder(decimal_format="number").encode
_is_exact = ContextVar("is_exact", default=False)


class TooSparse(Error, ValueError):
    """The rows share so few columns that their table would grow with the square of their count."""


@contextmanager
def exactly() -> Iterator[None]:
    """For rows that become text, not a data frame: each value keeps its own offset and digits."""
    token = _is_exact.set(True)
    try:
        yield
    finally:
        _is_exact.reset(token)


def columns(
    model: XmlModel | JsonModel,
    prefix: str = "",
    *,
    skip: Collection[str] = (),
    unknown_prefix: str = "",
    taken: tuple[str, ...] = (),
) -> Row:
    """A model's fields, with those of a nested model as `path_source`. Lists stay lists.

    `unknown_prefix` keeps apart the unknown columns of two models that share a row.
    """
    row: Row = {}
    kind: type = type(model)
    for member, name, longer in column_names(kind, prefix, taken, tuple(skip)):
        value = getattr(model, member)
        if type(value) in _ALREADY_PLAIN:
            row[name] = value
        elif isinstance(value, (XmlModel, JsonModel)):
            row |= columns(value, f"{name}_", taken=longer)
        else:
            row[name] = plain(value)
    return row | unknown_columns(model, unknown_prefix or prefix) if model.extra else row


@cache
def column_names(
    model: type, prefix: str = "", taken: tuple[str, ...] = (), skip: tuple[str, ...] = ()
) -> list[tuple[str, str, tuple[str, ...]]]:
    """Each member, its column, and the names that are `taken` for a model nested there."""
    members = member_names(model)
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


def unknown_columns(model: XmlModel | JsonModel, prefix: str = "") -> Row:
    """What is in a model's `extra`, as `extra.name`. The values of a repeated name are a list."""
    if isinstance(model, JsonModel):
        return {prefix + UNKNOWN + name: value for name, value in (model.extra or {}).items()}
    found: dict[str, list[str]] = {}
    for name, text in map(_named, model.extra):
        found.setdefault(prefix + UNKNOWN + name, []).append(text)
    return {name: texts if len(texts) > 1 else texts[0] for name, texts in found.items()}


def _named(extra: XmlExtra) -> tuple[str, str]:
    if isinstance(extra, XmlText):
        return "text()", extra.text
    if isinstance(extra, XmlAttribute):
        return f"{extra.carrier[0] if extra.carrier else ''}@{local_name(extra.name)}", extra.value
    node = parse(extra.xml)
    text = None if len(node) or node.attrib else node.text
    return local_name(str(node.tag)), text or extra.xml


def plain(value: object) -> object:
    """Times go to UTC, because a column has one zone."""
    if isinstance(value, datetime):
        offset = value.utcoffset()
        return value if offset is None or _is_exact.get() else _in_utc(value, offset)
    if isinstance(value, XmlModel | JsonModel):
        return columns(value)
    if isinstance(value, list):
        return [plain(item) for item in value]
    return value.value if isinstance(value, StrEnum) else None if value is NULL else value


@lru_cache(maxsize=4096, typed=True)
def _in_utc(value: datetime, offset: timedelta) -> datetime:
    """`offset` is for the cache: within one zone, the two 01:00 of an autumn night are equal."""
    try:
        moment = value.astimezone(UTC)
    except OverflowError:  # The first or the last hours of the calendar.
        return value
    is_fine = getattr(moment, "nanosecond", 0)
    return moment if is_fine else datetime.combine(moment.date(), moment.timetz())


def table(rows: Iterable[Row]) -> list[Row]:
    """Give all rows the same keys, and each column one type. It may change the rows.

    polars takes a column's type from the first rows alone, and would round the later ones.
    """
    listed = list(rows)
    shapes = dict.fromkeys(map(tuple, listed))
    blank: Row = dict.fromkeys(chain.from_iterable(shapes))
    if len(shapes) > 1:
        check_density(len(listed), len(blank), sum(map(len, listed)))
        for index, row in enumerate(listed):
            listed[index] = blank | row
    if _is_exact.get():
        return listed
    for name in blank:
        if UNKNOWN in name:
            _give_one_type(listed, name)
    kinds = set(map(type, chain.from_iterable(map(dict.values, listed))))
    if any(issubclass(kind, Decimal) for kind in kinds):
        for name in blank:
            _give_same_places(listed, name)
    return listed


def check_density(rows: int, columns: int, values: int) -> None:
    if rows * columns - values > max(_CELLS_OF_A_SMALL_TABLE, rows * LIMITS.empty_cells):
        raise TooSparse(
            f"{rows} rows have {columns} different columns, so each would gain more empty cells "
            f"than LIMITS.empty_cells, which is {LIMITS.empty_cells}"
        )


def _give_one_type(rows: list[Row], name: str) -> None:
    """A column with no schema becomes text, unless its first rows show the type of them all."""
    kinds = {type(row[name]) for row in rows} - {type(None)}
    is_shown = any(row[name] is not None for row in rows[:_ROWS_THAT_POLARS_SEES])
    if is_shown and kinds == {int, Decimal}:
        for row in rows:
            row[name] = Decimal(value) if type(value := row[name]) is int else value
    elif not (is_shown and len(kinds) == 1 and kinds <= _ALREADY_PLAIN):
        # By identity, since a heading's long list stands in every row.
        texts: dict[int, str] = {id(None): ""}
        for row, value in [(row, row[name]) for row in rows]:
            if id(value) not in texts:
                texts[id(value)] = value if isinstance(value, str) else _as_json(value).decode()
            row[name] = texts[id(value)]


def _give_same_places(rows: list[Row], name: str) -> None:
    cells = [(row, value) for row in rows if isinstance(value := row[name], Decimal)]
    places = [-int(value.as_tuple().exponent) for _, value in cells]
    most = max([0, *places])
    for (row, value), own in zip(cells, places, strict=True):
        if own != most:
            row[name] = Decimal(f"{value:.{most}f}")
