"""How much memory this process may use, and how much of it a message will take."""

from __future__ import annotations

import os
import sys
from contextlib import suppress
from functools import cache
from pathlib import Path

if sys.platform != "win32":
    import resource

_WHERE_UNKNOWN = 32 * 2**30
_CGROUP_LIMITS = ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes")

# Bytes of tree and models for each, on a 64-bit CPython.
_XML_ELEMENT = 500
_XML_ATTRIBUTE = 300
_JSON_VALUE = 128
MOST_PER_BYTE = 512
"""No estimate is above so many times the message's size."""


def available_memory() -> int:
    """The least of the machine's memory, the container's, and the process's own limits."""
    if sys.platform == "win32":
        return _WHERE_UNKNOWN
    least = _installed_memory()
    for name in resource.RLIMIT_AS, resource.RLIMIT_DATA:
        if 0 < (limit := resource.getrlimit(name)[0]) < least:
            least = limit
    return least


@cache
def _installed_memory() -> int:
    sizes = []
    with suppress(ValueError, OSError):
        sizes.append(os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE"))
    for path in _CGROUP_LIMITS:
        with suppress(ValueError, OSError):
            sizes.append(int(Path(path).read_bytes()))
    return min((size for size in sizes if size > 0), default=_WHERE_UNKNOWN)


def memory_to_read(data: bytes) -> int:
    """An estimate from its punctuation: a tiny element takes a hundred times its size."""
    start = data[:4096].lstrip(b" \t\r\n\xef\xbb\xbf")[:1]
    size = 2 * len(data)
    if start in (b"<", b""):
        elements = data.count(b"<") - data.count(b"</")
        size += _XML_ELEMENT * elements + _XML_ATTRIBUTE * (data.count(b'="') + data.count(b"='"))
    if start in (b"{", b"[", b""):
        size += _JSON_VALUE * sum(map(data.count, (b",", b"{", b"[")))
    return size
