"""Makes a call that changes data. Whatever stops it, the user learns what went through."""

from __future__ import annotations

import sys
from collections.abc import Generator
from contextlib import AbstractContextManager, closing, suppress
from tempfile import NamedTemporaryFile
from typing import Any, Self

from ...errors import Error
from ...http.calls.outcome import note_changes
from ...http.flow import Change, Emit, Ready, Step
from ..output.cells import json_of
from ..terminal import PACKAGE, say
from .api import Api
from .printing import RawPrinter, RowPrinter
from .sending import Exit, exit_code, explanation, partial_result_of, silence
from .tabulating import rows_of


class Submission:
    def __init__(self, api: Api, printer: RowPrinter | RawPrinter) -> None:
        self._api, self._printer = api, printer
        self._changes: list[Change] = []
        self.code = Exit.SUCCESS

    @property
    def may_have_effect(self) -> bool:
        return any(change.may_have_effect for change in self._changes)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: object, error: BaseException | None, traceback: object) -> bool:
        """A later failure, as in the logout, must not pass for one that changed nothing."""
        if error is None or not self.may_have_effect:
            return False
        note_changes(self._changes, error)
        self.code = self.code or exit_code(error, self._changes)
        _tell([f"{PACKAGE}: {explanation(self._api, error)}"], is_only_copy=False)
        return True

    def observe(self, step: Step | Emit[Any], answer: object) -> None:
        if isinstance(step, Ready) and step.change:
            self._changes.append(step.change)

    def make(
        self, results: Generator[object, None, None], progress: AbstractContextManager[None]
    ) -> None:
        result, failure = None, None
        lines: list[str] = []
        try:
            with progress, closing(results):
                result = next(results)
        except (Exception, KeyboardInterrupt) as error:
            failure = error
            note_changes(self._changes, error)
            lines.append(f"{PACKAGE}: {explanation(self._api, error)}")
            if result is None and (result := getattr(error, "deleted", None)):
                lines.append("The result is what was or may have been deleted. Keep it.")
            elif result is None:
                result = partial_result_of(self._api, error)
            self.code = exit_code(error, self._changes, is_partial=result is not None)
        try:
            if result is not None or failure is None:
                self._printer.print(result)
            self._printer.finish(failure)
        except (Exception, KeyboardInterrupt) as error:
            silence(sys.stdout)
            lines.append(f"{PACKAGE}: cannot write the result: {explanation(self._api, error)}")
            if failure is None or result is not None:
                # A receipt cannot be had again, and a plain failure would invite a second submit.
                lines.append(
                    f"The call was made, and its result is {json_of(rows_of(self._api, result))}"
                )
            self.code = self.code or Exit.PARTIAL
            _tell(lines, is_only_copy=True)
            return
        if self.code == Exit.PARTIAL and isinstance(failure, Error):
            lines.append("The call took effect in part.")
        elif not self.code and isinstance(self._printer, RowPrinter) and not self._printer.rows:
            lines.append("Done. There are no rows to show.")
        _tell(lines, is_only_copy=False)


def _tell(lines: list[str], *, is_only_copy: bool) -> None:
    try:
        for line in lines:
            say(line)
    except OSError:  # The terminal has hung up.
        silence(sys.stderr)
        if is_only_copy:
            prefix = f"{PACKAGE}-result-"
            with (
                suppress(OSError),
                NamedTemporaryFile(prefix=prefix, suffix=".txt", dir=".", delete=False) as kept,
            ):
                kept.write("\n".join(lines).encode(errors="replace"))
