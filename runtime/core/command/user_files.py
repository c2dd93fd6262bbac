"""Files that the user names."""

from __future__ import annotations

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from ..errors import UsageError


@contextmanager
def trying_to(action: str) -> Iterator[None]:
    """A file that cannot be used makes the call a bad one."""
    try:
        yield
    except OSError as error:
        raise UsageError(f"cannot {action}: {error.strerror}") from None


def read_bytes(name: str) -> bytes:
    """The bytes of a file, or of standard input for `-`."""
    with trying_to(f"read {name}"):
        return sys.stdin.buffer.read() if name == "-" else Path(name).read_bytes()
