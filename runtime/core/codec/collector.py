"""Pauses the cyclic garbage collector while a large message is read.

Models hold no cycles, yet the collector would walk the growing message again and again, and that
is half of the time. A pause ends with the message that began it, whatever other threads are still
reading, so that readers who overlap cannot keep the collector off.
"""

from __future__ import annotations

import gc
import os
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext

_LARGE = 2**20
_AS_IT_IS = nullcontext()

_pauses: set[object] = set()


def paused_for(size: int) -> AbstractContextManager[None]:
    return _paused() if size >= _LARGE and gc.isenabled() else _AS_IT_IS


@contextmanager
def _paused() -> Iterator[None]:
    pause = object()
    try:
        _pauses.add(pause)
        gc.disable()
        yield
    finally:
        gc.enable()
        _pauses.discard(pause)


def _resume_in_child() -> None:
    """The thread that would end the pause does not survive a fork."""
    if _pauses:
        gc.enable()
        _pauses.clear()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_resume_in_child)
