"""Finds a text however JSON, XML, HTML or a URL has escaped it, also one inside another."""

from __future__ import annotations

import html
import json
import re
from bisect import bisect_right
from collections.abc import Callable, Collection, Iterator
from functools import lru_cache
from typing import TypeAlias

Span: TypeAlias = tuple[int, int]

_DEEPEST = 3


def _from_backslash(escape: str) -> bytes:
    escape = escape.replace("\\x", "\\u00").replace("\\'", "'")  # As Python and JavaScript write.
    return str(json.loads(f'"{escape}"')).encode(errors="replace")


_SCHEMES: dict[re.Pattern[bytes], Callable[[str], bytes]] = {
    re.compile(
        rb"""\\(?:u(?i:d[89ab][\da-f]{2})\\u(?i:d[c-f][\da-f]{2})"""
        rb"""|u(?i:[\da-f]{4})|x(?i:[\da-f]{2})|[\\/"'bfnrt])"""
    ): _from_backslash,
    re.compile(rb"&(?:#\d{1,20}|#(?i:x[\da-f]{1,20})|\w{2,32});"): lambda escape: html.unescape(
        escape
    ).encode(),
    re.compile(rb"%(?i:[\da-f]{2})"): lambda escape: bytes.fromhex(escape[1:]),
}


def find(data: bytes, texts: Collection[bytes], depth: int = _DEEPEST) -> Iterator[Span]:
    """Where `data` has one of the texts. The spans may overlap."""
    for text in texts:
        start = data.find(text)
        while start >= 0:
            yield start, start + len(text)
            start = data.find(text, start + len(text))
    # One scheme at a time: what looks like another's escape may be part of the text.
    for scheme in _SCHEMES if depth and texts else ():
        plain = _unescaped(scheme, data)
        if plain != data and (spans := list(find(plain, texts, depth - 1))):
            yield from _before_unescaping(scheme, data, spans)


def _unescaped(scheme: re.Pattern[bytes], data: bytes) -> bytes:
    return scheme.sub(lambda found: _meaning(scheme, found[0]), data)


@lru_cache(maxsize=1024)
def _meaning(scheme: re.Pattern[bytes], escape: bytes) -> bytes:
    return _SCHEMES[scheme](escape.decode())


def _before_unescaping(scheme: re.Pattern[bytes], data: bytes, spans: list[Span]) -> Iterator[Span]:
    ends, shifts = [0], [0]  # Of each escape: where it ends once unescaped, and the bytes saved.
    for found in scheme.finditer(data):
        shifts.append(shifts[-1] + len(found[0]) - len(_meaning(scheme, found[0])))
        ends.append(found.end() - shifts[-1])
    for start, end in spans:
        yield start + shifts[bisect_right(ends, start) - 1], end + shifts[
            bisect_right(ends, end) - 1
        ]
