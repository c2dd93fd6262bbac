"""Keeps one client's requests within a rate, across its threads and tasks.

The generator runs this file by itself to check api.toml, so it imports nothing of the package.
"""

from __future__ import annotations

import re
import threading
import time
from collections import deque

_RATE = r"([1-9]\d{0,8}) ?/ ?(\d{1,9}(?:\.\d+)?)? ?(s|m|min|h|d)"
_SECONDS = {"s": 1, "m": 60, "min": 60, "h": 3600, "d": 86400}


class Turn:
    """The right to send one request.

    The server counts a request at some moment before it replies, so the period runs from the reply.
    A request that is still open, such as a stream, is taken to have arrived within one period.
    """

    def __init__(self, period: float) -> None:
        self._period = period
        self.counts_until = time.monotonic() + 2 * period

    def end(self) -> None:
        self.counts_until = min(self.counts_until, time.monotonic() + self._period)


class Pace:
    def __init__(self, rate: object) -> None:
        found = re.fullmatch(_RATE, rate) if isinstance(rate, str) else None
        if not found or not float(found[2] or 1):
            raise ValueError('rate must be requests in a period, such as "30/60s" or "1000/h"')
        self.rate = rate
        self.period = float(found[2] or 1) * _SECONDS[found[3]]
        self._turns: deque[Turn] = deque(maxlen=int(found[1]))
        self._lock = threading.Lock()

    def take(self) -> Turn | float:
        """A turn, or else the seconds before which there will be none."""
        with self._lock:
            is_full = len(self._turns) == self._turns.maxlen
            if is_full and (wait := self._turns[0].counts_until - time.monotonic()) > 0:
                return min(wait, self.period)
            self._turns.append(Turn(self.period))
            return self._turns[-1]
