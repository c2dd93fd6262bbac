"""Makes a call that reads, prints what comes of it, and tells what became of it."""

from __future__ import annotations

import os
import sys
from collections.abc import Generator, Sequence
from contextlib import AbstractContextManager, closing, suppress
from enum import IntEnum
from typing import TextIO

from ...errors import (
    AuthenticationError,
    Error,
    InvalidMessage,
    RateLimited,
    Refused,
    UsageError,
)
from ...http.calls.outcome import DELETED
from ...http.flow import Change, Outcome
from ..terminal import complain, say
from .api import Api
from .printing import RawPrinter, RowPrinter


class Exit(IntEnum):
    """What became of a call, as the command's exit code."""

    SUCCESS = 0
    FAILED = 1
    INVALID = 2
    REFUSED = 3
    PARTIAL = 4
    UNKNOWN = 5
    INTERRUPTED = 130
    READER_LEFT = 141


def exit_code(
    failure: BaseException, changes: Sequence[Change] = (), *, is_partial: bool = False
) -> Exit:
    outcomes = [change.outcome for change in changes]
    if Outcome.UNKNOWN in outcomes:
        return Exit.UNKNOWN
    if Outcome.DONE in outcomes:
        return Exit.PARTIAL
    if isinstance(failure, KeyboardInterrupt):
        return Exit.INTERRUPTED
    if is_partial:
        return Exit.PARTIAL
    if isinstance(failure, UsageError | InvalidMessage):
        return Exit.INVALID
    is_refusal = isinstance(failure, Refused | AuthenticationError | RateLimited)
    return Exit.REFUSED if is_refusal else Exit.FAILED


def send(
    api: Api,
    results: Generator[object, None, None],
    printer: RowPrinter | RawPrinter,
    progress: AbstractContextManager[None],
    *,
    is_watcher: bool,
) -> Exit:
    failure: BaseException | None = None
    result, code = None, Exit.SUCCESS
    try:
        with progress:
            try:
                with closing(results):
                    for result in results:
                        printer.print(result)
            except (Error, KeyboardInterrupt) as error:
                if not (is_watcher and isinstance(error, KeyboardInterrupt)):
                    failure, partial = error, partial_result_of(api, error)
                    has_a_part = partial is not None or (result is not None and not is_watcher)
                    code = exit_code(error, is_partial=has_a_part)
                    if partial is not None:
                        printer.print(result := partial)
            printer.finish(failure)
    except OSError as error:
        code = _output_failed(error, code)
    except KeyboardInterrupt as stop:  # While the last rows were written.
        failure, code = failure or stop, Exit.INTERRUPTED
    if failure is not None:
        complain(explanation(api, failure))
        if code == Exit.PARTIAL:
            say("The result is partial.")
    elif code == Exit.SUCCESS and isinstance(printer, RowPrinter) and not printer.rows:
        say("Done. There are no rows to show.")
    return code


def explanation(api: Api, error: BaseException) -> str:
    text = str(error) if isinstance(error, Error) else f"{type(error).__name__}: {error}"
    text = "interrupted" if isinstance(error, KeyboardInterrupt) else text
    # What was deleted is printed as the result.
    notes = [note for note in getattr(error, "__notes__", []) if not note.startswith(DELETED)]
    return api.in_command_words("\n".join([text, *notes]))


def partial_result_of(api: Api, error: BaseException) -> object:
    known = api.additions.partial_result(error) if isinstance(error, Error) else None
    return getattr(error, "partial", None) if known is None else known


def _output_failed(error: OSError, code: Exit) -> Exit:
    if isinstance(error, BrokenPipeError):
        silence(sys.stdout)
        return code or Exit.READER_LEFT
    complain(f"cannot write {error.filename or 'the result'}: {error.strerror}")
    return Exit.FAILED


def silence(stream: TextIO) -> None:
    """Discards a stream's output, or Python's last flush would fail and change the exit code."""
    with suppress(OSError):
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
