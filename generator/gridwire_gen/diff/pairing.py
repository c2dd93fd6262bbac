"""Decides which new thing is which old one."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass
from typing import Generic, TypeVar

T = TypeVar("T")


@dataclass
class Pairing(Generic[T]):
    kept: list[tuple[T, T]]
    removed: list[T]
    added: list[T]


def pair(
    old: Iterable[T], new: Iterable[T], marks: Callable[[T], Sequence[Hashable]]
) -> Pairing[T]:
    """Pair things by their first mark, then the rest by their second, and so on.

    A mark counts only if it is not None and no rival on either side has it.
    """
    before, after = ({i: (x, marks(x)) for i, x in enumerate(side)} for side in (old, new))
    kept = {}
    for rank in range(max((len(m) for _, m in before.values()), default=0)):
        rivals = [Counter(m[rank] for _, m in side.values()) for side in (before, after)]
        partners = {m[rank]: index for index, (_, m) in after.items()}
        for index, (thing, m) in list(before.items()):
            if m[rank] is not None and all(count[m[rank]] == 1 for count in rivals):
                kept[index] = (thing, after.pop(partners[m[rank]])[0])
                del before[index]
    return Pairing(
        [kept[index] for index in sorted(kept)],
        [thing for thing, _ in before.values()],
        [thing for thing, _ in after.values()],
    )
