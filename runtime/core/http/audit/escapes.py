"""Finds a text however JSON, XML, HTML or a URL has escaped it, also one inside another."""

from __future__ import annotations

import html
import json
import re
from bisect import bisect_right
from collections.abc import Collection, Iterator
from functools import lru_cache
from typing import TypeAlias

Span: TypeAlias = tuple[int, int]

_DEEPEST = 3
"""How many escapes inside one another are undone."""
_MANY = 500
"""From this many texts on, one pass in Python is quicker than a search for each."""
_BACKSLASH = re.compile(
    rb"""\\(?:u(?i:d[89ab][\da-f]{2})\\u(?i:d[c-f][\da-f]{2})"""
    rb"""|u(?i:[\da-f]{4})|x(?i:[\da-f]{2})|[\\/"'bfnrt])"""
)
_ENTITY = re.compile(rb"&(?:#\d{1,20}|#(?i:x[\da-f]{1,20})|\w{2,32});")
_PERCENT = re.compile(rb"%(?i:[\da-f]{2})")


def find(data: bytes, texts: Collection[bytes], depth: int = _DEEPEST) -> Iterator[Span]:
    """Where `data` has one of the texts. The spans may overlap."""
    yield from _find_few(data, texts) if len(texts) < _MANY else _find_many(data, texts)
    # One scheme at a time: what looks like another's escape may be part of the text.
    for scheme in (_BACKSLASH, _ENTITY, _PERCENT) if depth and texts else ():
        plain = scheme.sub(lambda found: _meaning(found[0]), data)
        if plain != data and (spans := list(find(plain, texts, depth - 1))):
            yield from _before_unescaping(scheme, data, spans)


def _find_few(data: bytes, texts: Collection[bytes]) -> Iterator[Span]:
    for text in texts:
        start = data.find(text)
        while start >= 0:
            yield start, start + len(text)
            start = data.find(text, start + len(text))


def _find_many(data: bytes, texts: Collection[bytes]) -> Iterator[Span]:
    shortest = min(map(len, texts))
    lengths: dict[bytes, set[int]] = {}  # Of the texts, by how they start.
    for text in texts:
        lengths.setdefault(text[:shortest], set()).add(len(text))
    for start in range(len(data)):
        for length in lengths.get(data[start : start + shortest], ()):
            if data[start : start + length] in texts:
                yield start, start + length


@lru_cache(maxsize=1024)
def _meaning(escape: bytes) -> bytes:
    text = escape.decode()
    if text.startswith("%"):
        return bytes.fromhex(text[1:])
    if text.startswith("&"):
        return html.unescape(text).encode()
    text = text.replace("\\x", "\\u00").replace("\\'", "'")  # As Python and JavaScript write.
    return str(json.loads(f'"{text}"')).encode(errors="replace")


def _before_unescaping(scheme: re.Pattern[bytes], data: bytes, spans: list[Span]) -> Iterator[Span]:
    ends, shifts = [0], [0]  # Of each escape: where it ends once unescaped, and the bytes saved.
    for found in scheme.finditer(data):
        shifts.append(shifts[-1] + len(found[0]) - len(_meaning(found[0])))
        ends.append(found.end() - shifts[-1])
    for start, end in spans:
        first, last = bisect_right(ends, start) - 1, bisect_right(ends, end) - 1
        yield start + shifts[first], end + shifts[last]
