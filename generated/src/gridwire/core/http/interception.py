"""Stops a client's method before it sends, to get at its call or its request."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, TypeVar

from ..errors import UsageError
from .operations.operation import Call
from .wire import Request

T = TypeVar("T")

is_capturing: ContextVar[bool] = ContextVar("is_capturing", default=False)
is_dry_run: ContextVar[bool] = ContextVar("is_dry_run", default=False)


class DryRun(BaseException):
    """Carries the request out of a method. No workflow's `except` may catch it."""

    def __init__(self, request: Request) -> None:
        self.request = request


class Captured(BaseException):
    """Carries a call out of a method before anything is checked, to be made in another way."""

    def __init__(self, call: Call[Any]) -> None:
        self.call = call


@contextmanager
def holding(variable: ContextVar[T], value: T) -> Iterator[None]:
    before = variable.set(value)
    try:
        yield
    finally:
        variable.reset(before)


@contextmanager
def dry_run() -> Iterator[list[Request]]:
    """Ends the block at its first request, which it puts in the list."""
    requests: list[Request] = []
    try:
        with holding(is_dry_run, True):
            yield requests
    except DryRun as stop:
        requests.append(stop.request)
    else:
        raise UsageError("dry_run takes a client's method that makes a call")
