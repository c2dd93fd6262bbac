"""How much a message may hold before it is refused, and how much memory there is for it.

docs/reference/limits.md lists the limits.
"""

from __future__ import annotations

import os
import sys
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING

from .errors import InvalidMessage, invalid

if sys.platform != "win32":
    import resource

_ADVICE = "stream it, or raise the limit"
_WHERE_UNKNOWN = 32 * 2**30
_FITS_ANY_PROCESS = 4096
_CGROUP_LIMITS = ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes")

# The bytes of tree and model that each of these takes, on a 64-bit CPython.
_XML_ELEMENT = 500
_XML_ATTRIBUTE = 300
_JSON_VALUE = 128
_MOST_PER_BYTE = 512
"""No estimate is above so many times the message's size."""


@dataclass(slots=True, kw_only=True)
class Limits:
    """Assign to a field of `LIMITS` to change it for the whole process."""

    message_bytes: int = field(init=False)
    """The size of a message held whole, or of the part that a stream holds at once."""
    memory_bytes: int = field(init=False)
    """The memory that reading a message whole would take, by an estimate."""
    digits: int = 1000
    """The digits of a number written in full: 1e999999999 would fill the memory."""
    nesting: int = 64
    """Levels of elements, or of objects and arrays, in a message that is read."""
    attributes: int = 1000
    """The attributes of one XML element. lxml takes quadratic time over them."""
    namespaces: int = 10_000
    """The namespaces that one XML element declares. libxml2 searches them for each kept one."""
    pages: int = 10_000
    """Requests that an iterator makes for one query, or for one day or week of it."""
    table_bytes: int = 64 * 2**20
    """The size of a CSV file or a workbook, and of all that a workbook unpacks to."""
    empty_cells: int = 200
    """The empty cells that a large table's average row gains from other rows' columns."""

    def __setstate__(self, state: tuple[None, dict[str, int]]) -> None:
        """A pickle from before a limit was added gets that limit's default."""
        Limits.__init__(self)
        for name, value in state[1].items():
            setattr(self, name, value)

    if not TYPE_CHECKING:  # Or a misspelt limit would pass a type check.

        def __getattr__(self, name: str) -> int:
            """Until they are assigned, two limits follow the memory that the process may use."""
            if name == "message_bytes":
                return min(4 * 2**30, _available_memory() // 8)
            if name == "memory_bytes":
                return _available_memory() * 3 // 4
            raise AttributeError(name)


LIMITS = Limits()


def is_surely_within(size: int) -> bool:
    """Whether a message is so small that it can be spared the system calls behind the limits."""
    return size < _FITS_ANY_PROCESS and not (
        _is_assigned("message_bytes") or _is_assigned("memory_bytes")
    )


def _is_assigned(limit: str) -> bool:
    try:
        object.__getattribute__(LIMITS, limit)
    except AttributeError:
        return False
    return True


def check_memory(data: bytes) -> None:
    """Refuse a message of so many elements or values that it would fill the memory."""
    limit = LIMITS.memory_bytes
    if len(data) * _MOST_PER_BYTE > limit and (needed := memory_to_read(data)) > limit:
        raise invalid(
            f"the message is within LIMITS.message_bytes, but reading it would take about {needed} "
            f"bytes, over LIMITS.memory_bytes, which is {limit}: {_ADVICE}"
        )


def too_large() -> InvalidMessage:
    limit = f"LIMITS.message_bytes, which is {LIMITS.message_bytes}"
    return invalid(f"the message is over {limit}: {_ADVICE}")


def out_of_memory() -> InvalidMessage:
    limits = "LIMITS.message_bytes and LIMITS.memory_bytes"
    return invalid(f"the memory ran out, although the message is within {limits}: stream it")


def too_deep() -> InvalidMessage:
    return invalid(f"the message is nested deeper than LIMITS.nesting, which is {LIMITS.nesting}")


def too_deep_for_python() -> InvalidMessage:
    return invalid("the message is nested deeper than Python's recursion limit allows")


def too_many_digits() -> str:
    return f"has more digits, written in full, than LIMITS.digits, which is {LIMITS.digits}"


def _available_memory() -> int:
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
    """Estimates from a message's punctuation: a tiny element takes a hundred times its size."""
    start = data[:4096].lstrip(b" \t\r\n\xef\xbb\xbf")[:1]
    size = 2 * len(data)
    if start in (b"<", b""):
        elements = data.count(b"<") - data.count(b"</")
        size += _XML_ELEMENT * elements + _XML_ATTRIBUTE * (data.count(b'="') + data.count(b"='"))
    if start in (b"{", b"[", b""):
        size += _JSON_VALUE * sum(map(data.count, (b",", b"{", b"[")))
    return size
