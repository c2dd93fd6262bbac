"""Stops a caller's own function before it sends. It has no plan to look at, so it must be run."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from .flow import Open, Ready, Send

_stops: ContextVar[tuple[type, ...]] = ContextVar("stops", default=())


class _Stopped(BaseException):
    """No `except Exception` in the caller's function may catch it."""


@contextmanager
def stopped(*also_at: type) -> Iterator[list[object]]:
    """Ends the block at its first request, or at such a plan, and puts that in the list."""
    found: list[object] = []
    before = _stops.set((Ready, Send, Open, *also_at))
    try:
        yield found
    except _Stopped as stop:
        found += stop.args
    finally:
        _stops.reset(before)


def stop_if_asked(plan_or_step: object) -> None:
    if isinstance(plan_or_step, _stops.get()):
        raise _Stopped(plan_or_step)
