"""Matches a schema's patterns, and gives up on one that backtracks without end."""

from __future__ import annotations

import re
from collections.abc import Callable

TIMED_OUT = False
"""What a search gives when its time is up. Like None, it counts as no match."""

_SECONDS_PER_MILLION = 1
# Only a repeated group with a repeat or a choice in it can take exponential time.
_MAY_BACKTRACK = re.compile(r"(?:[*+|}]|(?<!\()\?).*\)[*+{]", re.DOTALL)


def searcher(pattern: str, translated: str) -> Callable[[str], object]:
    """Returns the search for a schema's pattern, which is `translated` into Python's dialect."""
    if not _MAY_BACKTRACK.search(pattern):
        return re.compile(translated).search
    import regex  # Slower than `re`, also to import, but it has a timeout.

    compiled = regex.compile(translated)

    def search(text: str) -> object:
        seconds = _SECONDS_PER_MILLION * (1 + len(text) // 1_000_000)
        try:
            # It keeps the interpreter's lock, so that other threads' work is not counted.
            return compiled.search(text, timeout=seconds, concurrent=False)
        except TimeoutError:
            return TIMED_OUT

    return search
