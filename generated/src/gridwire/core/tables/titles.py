"""What stands above the headings must not contradict what the rows are sent with."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping

from ..codec.place import Place, quoted, report
from .files import InputTable
from .grid import simplified
from .numbers import other_currency
from .options import Options
from .times import months_in

_BETWEEN_PHRASES = re.compile(r"[,;|()]|\s[-\u2013]\s")


def check_titles(table: InputTable, given: Mapping[str, str], options: Options, top: Place) -> None:
    """`given` has the value of each name that a title may speak of, or "" if there is none."""
    ignored = set(map(simplified, options.ignore))
    for name, value in given.items():
        if simplified(name) in ignored:
            continue
        for where, cells in table.titles:
            if said := next(_contradictions(cells, name, value), None):
                own = f"it is {quoted(value)}" if value else "none is given"
                fix = "correct one" if value else "give it (in Python, as expect)"
                why = f"names the {name} {quoted(said)}, but {own}; {fix}, or name {name} in ignore"
                report((top, where), why)


def check_currency(table: InputTable, currencies: set[str | None], top: Place) -> None:
    """Reports a title such as `Prices in CAD`, unless a column is in that currency."""
    for where, cells in table.titles if any(currencies) else ():
        others = [other_currency(" ".join(cells), own) for own in currencies]
        if all(others):
            own = " and ".join(sorted(filter(None, currencies)))
            why = f"speaks of {others[0]}, but amounts are sent in {own}; correct it, or remove it"
            report((top, where), why)


def _contradictions(cells: list[str], name: str, value: str) -> Iterator[str]:
    """`Market: A`, `Market` with `A` in the next cell, `Round 2`, or another month."""
    words = r"[\s_-]*".join(map(re.escape, name.split("_")))
    label = re.compile(rf"\b{words}(?:\s*[:=]\s*|\s+(?=\d))(.+)", re.IGNORECASE)
    for cell, following in zip(cells, [*cells[1:], ""], strict=False):
        said = [found[1] for found in map(label.search, _BETWEEN_PHRASES.split(cell)) if found]
        if following and simplified(cell.rstrip(":=")) == simplified(name):
            said = [following]
        yield from (text for text in said if not _begins_with(text, value))
    own, named = months_in(value), months_in(", ".join(cells))
    if own and own.keys().isdisjoint(named):
        yield from named.values()


def _begins_with(text: str, value: str) -> bool:
    words = text.split()
    starts = (" ".join(words[: count + 1]) for count in range(min(len(words), len(value))))
    return any(simplified(start) == simplified(value) for start in starts)
