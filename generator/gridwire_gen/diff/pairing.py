"""Matches the items of the old version with those of the new."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass
from typing import Generic, TypeAlias, TypeVar

T = TypeVar("T")
Keys: TypeAlias = Sequence[Hashable]
"""What may identify an item across versions, the most reliable first."""


@dataclass
class Pairing(Generic[T]):
    kept: list[tuple[T, T]]
    removed: list[T]
    added: list[T]


def pair(
    old: Iterable[T],
    new: Iterable[T],
    keys: Callable[[T], Keys],
    new_keys: Callable[[T], Keys] | None = None,
) -> Pairing[T]:
    """Pair items by their first key, then the rest by their second, and so on.

    A key counts only if it is not None, and is unique among the unpaired items of each side.
    """
    before = {index: (item, keys(item)) for index, item in enumerate(old)}
    after = {index: (item, (new_keys or keys)(item)) for index, item in enumerate(new)}
    kept = {}
    for rank in range(len(before[0][1]) if before else 0):
        uses = [Counter(ids[rank] for _, ids in side.values()) for side in (before, after)]
        partners = {ids[rank]: index for index, (_, ids) in after.items()}
        for index, (item, ids) in list(before.items()):
            if ids[rank] is not None and all(count[ids[rank]] == 1 for count in uses):
                kept[index] = (item, after.pop(partners[ids[rank]])[0])
                del before[index]
    return Pairing(
        [kept[index] for index in sorted(kept)],
        [item for item, _ in before.values()],
        [item for item, _ in after.values()],
    )
