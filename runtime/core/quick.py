"""The quick lane, for messages with nothing unusual in them.

Its compiled functions explain nothing and tolerate nothing: at an unknown member or any fault they
give up, and the careful codecs start over. So both lanes give the same result, at different speeds.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, TypeVar

from .errors import Fault
from .place import Check, Place

T = TypeVar("T")

MEMO_SIZE = 8192


class Unusual(Exception):
    """This is a case for the careful codecs."""


class _NoFaults(list[Fault]):
    def append(self, fault: Fault) -> None:
        raise Unusual


QUICK = Check(strict=True, faults=_NoFaults())
"""The place for a careful codec inside the lane: it gives up at the first fault."""


class Memo(dict[object, T]):
    """Remembers what a codec makes of a text, so that the next time costs one look-up."""

    def __init__(self, codec: Callable[[Any, Place], T]) -> None:
        self._codec = codec

    def __missing__(self, text: object) -> T:
        result = self._codec(text, QUICK)
        if len(self) >= MEMO_SIZE:
            self.clear()
        self[text] = result
        return result
