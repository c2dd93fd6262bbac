"""A table, held by columns, so that what many rows share is stored and converted once."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import chain, count, repeat
from typing import Any, NamedTuple, TypeAlias, TypeVar

from ..errors import Error
from ..limits import LIMITS

T = TypeVar("T")
Row: TypeAlias = dict[str, Any]

_CELLS_OF_A_SMALL_TABLE = 1_000_000


class TooSparse(Error, ValueError):
    """The rows share so few columns that their table would grow with the square of their count."""


class Column(NamedTuple):
    values: Sequence[Any]
    """The values as the models hold them."""
    kind: Any = None
    """Their type by the schema, such as `list[int]`: `object` for several, and None for none."""
    picks: Sequence[int] | None = None
    """For each row, the index of its value. None if each row has its own."""

    def converted(self, convert: Callable[[Any], T]) -> list[T]:
        """The values, of which each distinct object is converted once."""
        objects, indexes = distinct(self.values)
        results = list(map(convert, objects))
        return [results[index] for index in indexes]

    def cells(self, values: Sequence[T]) -> Sequence[T]:
        """One for each row, of the column's values or of what they were converted to."""
        return values if self.picks is None else [values[index] for index in self.picks]


@dataclass(frozen=True)
class Table:
    length: int
    columns: dict[str, Column] = field(default_factory=dict)

    @staticmethod
    def of_dicts(rows: Sequence[Mapping[str, object]]) -> Table:
        names = dict.fromkeys(chain.from_iterable(rows))
        check_density(len(rows), len(names), sum(map(len, rows)))
        return Table(len(rows), {name: Column([row.get(name) for row in rows]) for name in names})

    def __or__(self, other: Table | dict[str, Column]) -> Table:
        """The same rows with more columns."""
        more = other.columns if isinstance(other, Table) else other
        return Table(self.length, self.columns | more)

    def take(self, rows: Sequence[int]) -> Table:
        """The rows with these indexes, which may repeat."""
        picks = {id(None): rows}
        columns = {}
        for name, column in self.columns.items():
            if column.picks is not None and id(column.picks) not in picks:
                picks[id(column.picks)] = [column.picks[row] for row in rows]
            columns[name] = Column(column.values, column.kind, picks[id(column.picks)])
        return Table(len(rows), columns)


def stacked(tables: Sequence[Table]) -> Table:
    """One below the other, with the columns of them all."""
    if len(tables) == 1:
        return tables[0]
    length = sum(table.length for table in tables)
    kinds: dict[str, set[object]] = {}
    for table in tables:
        for name, column in table.columns.items():
            kinds.setdefault(name, set()).add(column.kind)
    check_density(length, len(kinds), sum(table.length * len(table.columns) for table in tables))
    columns = {}
    for name, kind in kinds.items():
        values: list[object] = []
        for table in tables:
            own = table.columns.get(name)
            values += own.cells(own.values) if own else repeat(None, table.length)
        columns[name] = Column(values, kind.pop() if len(kind) == 1 else object)
    return Table(length, columns)


def spread(lists: Iterable[Sequence[T]]) -> tuple[list[T], list[int]]:
    """The items of all lists, and for each the index of its list."""
    lists = list(lists)
    owners = chain.from_iterable(map(repeat, count(), map(len, lists)))
    return list(chain.from_iterable(lists)), list(owners)


def distinct(values: Sequence[T]) -> tuple[list[T], list[int]]:
    """Each object once, and for each value the index of its object.

    By identity, since equal values can differ: 1.0 and 1.00, or the two 01:00 of an autumn night.
    """
    objects: list[T] = []
    indexes: list[int] = []
    index_of: dict[int, int] = {}
    last, index = object(), 0
    for value in values:
        if value is not last:  # Neighbours often share their object.
            last, index = value, index_of.setdefault(id(value), len(objects))
            if index == len(objects):
                objects.append(value)
        indexes.append(index)
    return objects, indexes


def check_density(rows: int, columns: int, values: int) -> None:
    if rows * columns - values > max(_CELLS_OF_A_SMALL_TABLE, rows * LIMITS.empty_cells):
        raise TooSparse(
            f"{rows} rows have {columns} different columns, so each would gain more empty cells "
            f"than LIMITS.empty_cells, which is {LIMITS.empty_cells}"
        )
