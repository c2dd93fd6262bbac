"""Shows on standard error how far a long call has come."""

from __future__ import annotations

import shutil
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from ...codec.place import counted
from ...http.flow import Emit, Open, Send, Step
from ...http.wire import Response
from ..terminal import STATUS, say

SECONDS_BEFORE_THE_FIRST = 1.0
_SECONDS_ON_A_TERMINAL = 0.25
_SECONDS_IN_A_LOG = 10.0


class Meter:
    def __init__(self, name: str, rows: Callable[[], int]) -> None:
        self._name, self._rows = name, rows
        self._replies = self._bytes = 0
        self._started = time.monotonic()

    def observe(self, step: Step | Emit[Any], answer: object) -> None:
        self._replies += isinstance(step, Send | Open)
        body = answer.body if isinstance(answer, Response) else answer
        self._bytes += len(body) if isinstance(body, bytes) else 0

    def __str__(self) -> str:
        parts = [f"{time.monotonic() - self._started:.0f} s"]
        parts += [counted(self._replies, "request")] if self._replies > 1 else []
        parts += [f"{self._bytes / 1e6:.1f} MB" if self._bytes else "waiting for the reply"]
        parts += [counted(self._rows(), "row")] if self._rows() else []
        return f"{self._name}: {', '.join(parts)}"

    @contextmanager
    def shown(self) -> Iterator[None]:
        """Another thread shows the progress, so that it goes on while the operator is silent."""
        done = threading.Event()
        thread = threading.Thread(target=self._show_until, args=(done,), daemon=True)
        thread.start()
        try:
            yield
        finally:
            done.set()
            thread.join()
            with STATUS.cleared():
                pass

    def _show_until(self, done: threading.Event) -> None:
        pause = SECONDS_BEFORE_THE_FIRST
        while not done.wait(pause):
            if sys.stderr.isatty():
                STATUS.show(str(self)[: shutil.get_terminal_size().columns - 1])
                pause = _SECONDS_ON_A_TERMINAL
            else:
                say(str(self))
                pause = _SECONDS_IN_A_LOG
