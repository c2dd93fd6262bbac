"""When a call has to be over."""

from __future__ import annotations

import math
import time


class Deadline:
    def __init__(self, seconds: float | None) -> None:
        """It starts at once. With None it never passes."""
        self.seconds = seconds
        self._end = math.inf if seconds is None else time.monotonic() + seconds

    @property
    def left(self) -> float:
        return max(0.0, self._end - time.monotonic())

    def __str__(self) -> str:
        return f"the deadline of {self.seconds} s has passed"
