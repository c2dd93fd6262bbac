"""Makes the call, prints what comes of it, and tells what became of it."""

from __future__ import annotations

import os
import sys
from collections.abc import Generator
from contextlib import AbstractContextManager, closing, suppress

from ...errors import Error
from ..output.cells import json_of
from ..terminal import complain, say
from .api import Api
from .outcome import Exit, Submits, exit_code
from .printing import RawPrinter, RowPrinter
from .tabulating import rows_of


def send(
    api: Api,
    results: Generator[object, None, None],
    printer: RowPrinter | RawPrinter,
    submits: Submits,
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
                    failure, partial = error, _partial_result(api, error)
                    has_a_part = partial is not None or (result is not None and not is_watcher)
                    code = exit_code(error, submits, is_partial=has_a_part)
                    if partial is not None:
                        printer.print(result := partial)
            printer.finish(failure)
    except OSError as error:
        code = _output_failed(api, error, result, code, submits)
    except KeyboardInterrupt as stop:  # While the last rows were written.
        failure, code = failure or stop, exit_code(stop, submits, is_partial=False)
    if failure is not None:
        _explain(api, failure)
        if code == Exit.PARTIAL:
            say("The call took effect in part." if submits.were_sent else "The result is partial.")
    elif code == Exit.SUCCESS and isinstance(printer, RowPrinter) and not printer.rows:
        say("Done. There are no rows to show.")
    return code


def _explain(api: Api, error: BaseException) -> None:
    text = "interrupted" if isinstance(error, KeyboardInterrupt) else str(error)
    complain(api.in_command_words("\n".join([text, *getattr(error, "__notes__", [])])))


def _partial_result(api: Api, error: BaseException) -> object:
    known = api.additions.partial_result(error) if isinstance(error, Error) else None
    return getattr(error, "partial", None) if known is None else known


def _output_failed(api: Api, error: OSError, result: object, code: Exit, submits: Submits) -> Exit:
    if isinstance(error, BrokenPipeError):
        silence_standard_output()
        if not submits.were_sent:
            return code or Exit.READER_LEFT
    complain(f"cannot write {error.filename or 'the result'}: {error.strerror}")
    if not submits.were_sent:
        return Exit.FAILED
    # A receipt is not to be had again, and a plain failure would invite a second submit.
    say(f"The call was made, and its result is {json_of(rows_of(api, result))}")
    return code or Exit.PARTIAL


def silence_standard_output() -> None:
    """Python would flush it once more on leaving, and complain."""
    with suppress(OSError):
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
