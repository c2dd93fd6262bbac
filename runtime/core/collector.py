"""Pauses the cyclic garbage collector while a large message is read.

Models hold no cycles, yet the collector would walk the growing message again and again, and that
is half of the time. It is switched back on as soon as no thread is reading.
"""

from __future__ import annotations

import gc
import threading
from collections.abc import Iterator
from contextlib import contextmanager

_LARGE = 2**20

_lock = threading.RLock()
_readers = 0
_was_enabled = False


@contextmanager
def paused_for(size: int) -> Iterator[None]:
    global _readers, _was_enabled
    if size < _LARGE:
        yield
        return
    try:
        with _lock:
            _readers += 1
            if _readers == 1:
                _was_enabled = gc.isenabled()
                gc.disable()
        yield
    finally:
        with _lock:
            _readers -= 1
            if _readers == 0 and _was_enabled:
                gc.enable()
