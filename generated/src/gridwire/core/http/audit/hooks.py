"""Hands each exchange to the client's hook and to `record()`."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from ...errors import UsageError
from ...logger import LOGGER
from ..wire import Exchange

_recordings: ContextVar[tuple[tuple[Audit, list[Exchange]], ...]] = ContextVar(
    "recordings", default=()
)


class Audit:
    def __init__(self, hook: Callable[[Exchange], object] | None) -> None:
        if hook is not None and (not callable(hook) or inspect.iscoroutinefunction(hook)):
            # Nothing would await it, and the audit trail would be empty without a word.
            raise UsageError("on_exchange must be a plain function, for an AsyncClient too")
        self._hook = hook

    @contextmanager
    def record(self) -> Iterator[list[Exchange]]:
        exchanges: list[Exchange] = []
        before = _recordings.set((*_recordings.get(), (self, exchanges)))
        try:
            yield exchanges
        finally:
            _recordings.reset(before)

    @property
    def is_wanted(self) -> bool:
        return self._hook is not None or bool(self._lists())

    def publish(self, exchange: Exchange) -> None:
        for exchanges in self._lists():
            exchanges.append(exchange)
        try:
            if self._hook is not None:
                self._hook(exchange)
        except Exception:
            # Raising would hide the result of a submit that the operator has accepted.
            LOGGER.exception("on_exchange failed for %s", exchange.operation)

    def _lists(self) -> list[list[Exchange]]:
        return [exchanges for audit, exchanges in _recordings.get() if audit is self]
