"""Lets the command's watchers poll on through an outage. In Python, the caller's loop decides."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from datetime import datetime

from ...errors import Error, TransportError, UnreadableReply
from ...logger import LOGGER
from ..operations.conventions import Conventions
from .retry import is_transient

OUTLIVES_OUTAGES = ContextVar("outlives_outages", default=False)


class Outages:
    def __init__(self, conventions: Conventions) -> None:
        self._conventions = conventions
        self._began: str | None = None

    @contextmanager
    def poll(self, *, is_last: bool = False) -> Iterator[None]:
        try:
            yield
        except Error as error:
            # Such as the page that a gateway shows during maintenance.
            is_no_message = isinstance(error, UnreadableReply) and error.partial is None
            may_pass = is_no_message or is_transient(error) or self._conventions.is_transient(error)
            if not (may_pass and OUTLIVES_OUTAGES.get()):
                raise
            self._began = self._began or datetime.now().astimezone().isoformat(timespec="seconds")
            outage = f"polls have failed since {self._began}"
            if is_last:  # Not as a refusal, whose exit code is that of a bad password.
                raise TransportError(f"{outage}: {error}") from error
            LOGGER.warning("%s, and the watcher goes on: %s", outage, error)
        else:
            if self._began:
                LOGGER.warning("the outage that began at %s is over", self._began)
            self._began = None
