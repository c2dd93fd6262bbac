"""What the command shows to a person. No text from elsewhere can steer their terminal."""

from __future__ import annotations

import re
import sys
import threading
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from difflib import get_close_matches

PACKAGE = __name__.partition(".")[0]
"""The command has its name."""

# Controls but for the tab and the line feed, and the marks that reorder a line.
UNPRINTABLE = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff]")


def printable(text: str) -> str:
    return UNPRINTABLE.sub(lambda found: ascii(found[0])[1:-1], text.replace("\r\n", "\n"))


class StatusLine:
    """The last line of standard error, which the next one replaces."""

    def __init__(self) -> None:
        self._lock = threading.RLock()
        self._width = 0

    def show(self, text: str) -> None:
        with self._lock:
            print(f"\r{text:<{self._width}}", end="", file=sys.stderr, flush=True)
            self._width = max(self._width, len(text))

    @contextmanager
    def cleared(self) -> Iterator[None]:
        with self._lock:
            if self._width:
                print(f"\r{'':<{self._width}}\r", end="", file=sys.stderr, flush=True)
            self._width = 0
            yield


STATUS = StatusLine()


def say(text: str) -> None:
    """Prints on standard error, since standard output is for results alone."""
    with STATUS.cleared():
        print(printable(text), file=sys.stderr, flush=True)


def complain(problem: object) -> None:
    say(f"{PACKAGE}: {problem}")


def suggestion(word: str, known: Iterable[str]) -> str:
    """The end of a sentence about an unknown word. Empty if nothing is near."""
    names, wanted = list(known), word.lower()
    close = get_close_matches(wanted, names, n=1, cutoff=0.8)
    close = close or [name for name in names if len(wanted) > 3 and wanted.lstrip("-") in name][:3]
    close = close or get_close_matches(wanted, names, n=2)
    return f"; did you mean {' or '.join(close)}?" if close else ""
