"""Checks which members may stand together, given as in a DTD: `(all | path+)?, period`.

It follows all readings at once instead of backtracking, so no model makes it slow.
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby
from random import Random

from ..codec.place import Place, beyond_schema

_TOKEN = re.compile(r"\{[0-9]+,[0-9]*\}|\w+|\S")
_REPEATS = {"": (1, 1), "?": (0, 1), "*": (0, None), "+": (1, None)}
_NAMES_SHOWN = 12


@dataclass(frozen=True, slots=True)
class _Term:
    name: str = ""
    alternatives: tuple[tuple[_Term, ...], ...] = ()
    least: int = 1
    most: int | None = 1

    def ends(self, names: Sequence[str], starts: set[int]) -> set[int]:
        """Every index at which this term can end, if it starts at one of `starts`."""
        for _ in range(self.least):
            starts = self._once(names, starts)
        reached, frontier, count = set(starts), starts, self.least
        while frontier and count != self.most:
            frontier = self._once(names, frontier) - reached
            reached |= frontier
            count += 1
        return reached

    def reading(self, random: Random, is_full: bool, spread: int) -> list[str]:
        count = max(self.least, is_full and self.most != 0)
        if spread:
            count = random.randint(count, min(count + spread, self.most or count + spread))
        if self.name:
            return [self.name] * count
        terms = [term for _ in range(count) for term in random.choice(self.alternatives)]
        return [name for term in terms for name in term.reading(random, is_full, spread)]

    def _once(self, names: Sequence[str], starts: set[int]) -> set[int]:
        if self.name:
            return {i + 1 for i in starts if i < len(names) and names[i] == self.name}
        ends: set[int] = set()
        for sequence in self.alternatives:
            reached = starts
            for term in sequence:
                reached = term.ends(names, reached)
            ends |= reached
        return ends


class ContentModel:
    def __init__(self, notation: str) -> None:
        self._notation = notation
        self._term = _Term(alternatives=_parse(_TOKEN.findall(notation)[::-1]))
        self.names = tuple(dict.fromkeys(re.findall(r"[^\W\d]\w*", notation)))

    def reading(self, random: Random, *, is_full: bool, spread: int = 0) -> list[str]:
        """One sequence that it allows, with up to `spread` more repeats of each term.

        A full one has what is optional, too.
        """
        return self._term.reading(random, is_full, spread)

    def check(self, names: Sequence[str], at: Place) -> None:
        if len(names) not in self._term.ends(names, {0}):
            runs = [name for name, _ in groupby(names)]
            present = ", ".join(runs[:_NAMES_SHOWN]) or "nothing"
            beyond_schema(at, f"has {present}; the schema asks for {self._notation}")


def _parse(tokens: list[str]) -> tuple[tuple[_Term, ...], ...]:
    """Consume one group from the reversed tokens."""
    alternatives: list[list[_Term]] = [[]]
    while tokens and (token := tokens.pop()) != ")":
        if token == "|":
            alternatives.append([])
        elif token == "(":
            alternatives[-1].append(_Term("", _parse(tokens), *_repeats(tokens)))
        elif token != ",":
            alternatives[-1].append(_Term(token, (), *_repeats(tokens)))
    return tuple(map(tuple, alternatives))


def _repeats(tokens: list[str]) -> tuple[int, int | None]:
    """The least and the most that "", "?", "*", "+" or "{2,5}" stands for."""
    notation = tokens.pop() if tokens and tokens[-1][0] in "?*+{" else ""
    if notation in _REPEATS:
        return _REPEATS[notation]
    least, most = notation[1:-1].split(",")
    return int(least), int(most) if most else None
