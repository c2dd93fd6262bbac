"""The quick lane for writing XML: the rows of a long list, a column at a time.

The careful codecs still check and spell every value, but a text only once in its column, and no
Python runs for a row as such.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import repeat
from operator import attrgetter
from typing import Any

from ..model import OpenEnum
from ..place import Place
from ..quick import QUICK, Unusual


@dataclass(frozen=True, slots=True)
class Column:
    """An attribute or a child element of each row."""

    field: str
    tag: str
    write: Callable[[object, Place, str], str] | Table
    optional: bool = False

    def written(self, rows: Sequence[object]) -> Iterable[str]:
        values, write = list(map(attrgetter(self.field), rows)), self.write
        if isinstance(write, Table):
            return write.written(values, self.tag)
        if not _are_texts(values):
            if not self.optional:
                return map(write, values, repeat(QUICK), repeat(self.tag))
            return ["" if value is None else write(value, QUICK, self.tag) for value in values]
        spelled = {
            value: "" if value is None and self.optional else write(value, QUICK, self.tag)
            for value in set(values)
        }
        return map(spelled.__getitem__, values)


def _are_texts(values: list[Any]) -> bool:
    """Whether equal values are written alike. Equal numbers and times need not be."""
    kinds = set(map(type, values)) - {type(None)}
    return len(kinds) == 1 and all(kind is str or issubclass(kind, OpenEnum) for kind in kinds)


@dataclass(frozen=True, slots=True)
class Table:
    """If it has children, one at least is required."""

    model: type
    attributes: Sequence[Column]
    children: Sequence[Column]

    def written(self, rows: Sequence[object], tag: str) -> Iterator[str]:
        """Each row's element. It raises `Unusual`, at once or on the way."""
        if set(map(type, rows)) != {self.model} or any(map(attrgetter("extra"), rows)):
            raise Unusual
        pieces = [repeat(f"<{tag}", len(rows)), *(each.written(rows) for each in self.attributes)]
        if self.children:
            pieces += [repeat(">"), *(each.written(rows) for each in self.children)]
        pieces.append(repeat(f"</{tag}>" if self.children else "/>"))
        return map("".join, zip(*pieces, strict=False))


TABLES: dict[object, Table] = {}
"""By the careful writer that each stands in for."""
