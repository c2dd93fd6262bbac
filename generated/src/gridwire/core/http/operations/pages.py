"""For workflows that read on past a failure, so that it costs no good record."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from typing import TypeVar

from ...errors import Error, ReplyError, UnreadableReply
from ..flow import Emit, Flow, Stepper, Stream
from ..wire import Response, response_in
from .operation import Operation

T = TypeVar("T")


@contextmanager
def deferred_errors() -> Iterator[list[Error]]:
    """A list for errors that can wait. The first is raised at the end, with the rest as notes."""
    errors: list[Error] = []
    try:
        yield errors
    except Error as fatal:
        errors.insert(0, fatal)
    if errors:
        first, *others = errors
        for text in dict.fromkeys(str(other) for other in others if str(other) != str(first)):
            first.add_note(f"Also: {text}")
        raise first


def faulty_items(error: UnreadableReply) -> set[str]:
    """The path of the innermost list item around each fault, such as `quotes[3]`."""
    return {fault.path[: fault.path.rfind("]") + 1] for fault in error.faults} - {""}


def response_of(error: ReplyError, operation: Operation[object]) -> Response:
    return operation.with_main_headers(response_in(error))


def gather(stream: Stream[T], into: list[T]) -> Flow[None]:
    """Run a stream inside another workflow. What it emits stays in `into`, even if it fails."""
    with Stepper[None](stream) as steps:
        for step in steps:
            if isinstance(step, Emit):
                into.append(step.item)
                continue
            try:
                steps.answer = yield step
            except BaseException as error:
                steps.error = error
