"""The quick lane for reading XML: the rows of a long list, which are most of any large message.

Asking lxml for each tag and text costs more than parsing. So rows in their plainest spelling (no
entities, no namespace declarations, every member in its place) are lifted out of the text with a
regular expression, and one marked element stands in for each run of them. lxml parses the rest,
any other row included, and so still settles where each run stood and in which namespace. If a
marker turns up anywhere but in its list, the careful codecs start over.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

from ..place import Runs

MARKER = "lifted-run"

# Less than XML allows, so that each means just what it says.
TEXT = r"[^<>&\x00-\x1f\"\ufffe\uffff]+"
INTEGER = r"-?[0-9]{1,18}"
DECIMAL = r"-?[0-9]{1,18}(?:\.[0-9]{1,18})?"

_SPACE = r"[ \t\r\n]"
_HEAD = 8192
"""How far into a message its list must start."""
_PREFIX = "\0"
"""Stands for the document's prefix in a pattern."""


def attribute(name: str, value: str = TEXT) -> str:
    return f'{_SPACE}+{re.escape(name)}="({value})"'


def leaf(name: str, value: str = TEXT) -> str:
    tag = _PREFIX + re.escape(name)
    return f"<{tag}>({value})</{tag}>{_SPACE}*"


def element(name: str, attributes: Iterable[str], children: Iterable[str] = ()) -> str:
    tag, content = _PREFIX + re.escape(name), "".join(children)
    rest = f">{_SPACE}*{content}</{tag}>" if content else f"(?:/>|></{tag}>)"
    return f"<{tag}{''.join(attributes)}{_SPACE}*{rest}{_SPACE}*"


def optional(pattern: str) -> str:
    return f"(?:{pattern})?"


@dataclass(frozen=True, slots=True)
class Lane:
    containers: tuple[str, ...]
    """The local names of the elements that hold such rows."""
    name: str
    pattern: str
    read: Callable[..., object]
    """Takes the pattern's groups."""
    careful: object
    """The reader that it stands in for."""


def lift(data: bytes, lanes: Iterable[Lane]) -> tuple[bytes, Runs]:
    """The UTF-8 text with markers in place of its plain rows, and those rows as models."""
    runs: Runs = {}
    # In a comment, CDATA or an instruction, what looks like an element is none.
    start = 1 if data.startswith(b"<?xml ") else 0
    if MARKER.encode() in data or _has_markup(data, b"!", 0) or _has_markup(data, b"?", start):
        return data, runs
    head = data[:_HEAD].decode(errors="ignore")
    for lane in lanes:
        containers, name = "|".join(map(re.escape, lane.containers)), re.escape(lane.name)
        container = re.search(rf"[<:](?:{containers})[\s>]", head)
        row = container and re.search(rf"<([\w.-]+:|){name}[\s/>]", head[container.end() :])
        if row:
            return _lift(data.decode(), lane, row[1], runs), runs
    return data, runs


def _has_markup(data: bytes, mark: bytes, start: int) -> bool:
    # One byte is found far faster than two of which the first is everywhere.
    return data.find(mark, start) >= 0 and data.find(b"<" + mark, start) >= 0


def _lift(text: str, lane: Lane, prefix: str, runs: Runs) -> bytes:
    pattern = re.compile(lane.pattern.replace(_PREFIX, re.escape(prefix)))
    pieces, width = pattern.split(text), pattern.groups + 1
    rows: list[Any] = list(map(lane.read, *(pieces[n::width] for n in range(1, width))))
    gaps = pieces[::width]
    starts = [index for index, gap in enumerate(gaps[:-1]) if gap or index == 0]
    kept = []
    for first, end in zip(starts, [*starts[1:], len(rows)], strict=False):
        runs[str(first)] = (lane.careful, rows[first:end])
        kept.append(f'{gaps[first]}<{prefix}{lane.name} {MARKER}="{first}"/>')
    return "".join([*kept, gaps[-1]]).encode()
