"""Does a job on another core, while the generator goes on with one that does not need it."""

from __future__ import annotations

import multiprocessing
import os
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import TypeVar, cast

T = TypeVar("T")


@contextmanager
def meanwhile(job: Callable[[], T], *, is_slow: bool) -> Iterator[Callable[[], T]]:
    """Gives a function that waits for the job's result. The job must have no other effect.

    If no other process has delivered, that function does the job itself, and so raises its errors.
    """
    if not (is_slow and _can_fork()):
        yield job
        return
    receiver, sender = multiprocessing.Pipe(duplex=False)

    def deliver() -> None:
        receiver.close()  # Or it could wait for ever to send to a parent that was killed.
        with suppress(BaseException):
            sender.send(job())

    def result() -> T:
        with suppress(EOFError, OSError):
            return cast(T, receiver.recv())
        return job()

    child = multiprocessing.get_context("fork").Process(target=deliver)
    with sender:
        child.start()
    try:
        yield result
    finally:
        receiver.close()
        child.join()


def _can_fork() -> bool:
    """A process that is not forked would spend the gain on imports. Threads make a fork unsafe."""
    has_a_spare_core = sys.platform == "linux" and len(os.sched_getaffinity(0)) > 1
    return has_a_spare_core and threading.active_count() == 1
