"""Writes the results: as rows, or as the replies that they came in."""

from __future__ import annotations

import errno
import tempfile
from typing import Any

from ...errors import ReplyError, UnreadableReply
from ...http.flow import Emit, Open, Ready, Send, Step
from ...http.methods import item_model
from ...http.operations.operation import Call
from ...http.wire import Response
from ...rows.table import Table, TooSparse
from ..output.destination import Destination
from ..output.formats import Writer
from ..terminal import say
from .api import Api, Method
from .tabulating import table_of

_IN_MEMORY = 2**20


class RowPrinter:
    def __init__(self, api: Api, method: Method, writer: Writer, destination: Destination) -> None:
        self._api, self._method = api, method
        self._writer, self._destination = writer, destination
        self._empty: Table | None = None
        self._reply: Response | None = None
        self.rows = 0

    def observe(self, step: Step | Emit[Any], answer: object) -> None:
        if isinstance(answer, Response) and not self.rows:
            self._reply = answer

    def print(self, result: object) -> None:
        if isinstance(result, bytes | str):
            say("The reply is not a message of the schema. --format raw gives it as it came.")
        try:
            table = table_of(self._api, result, is_receipt=not self._method.is_read_only)
            if table.length:
                self._writer.write(table)
            elif table.columns:
                self._empty = table
        except TooSparse as error:
            raise OSError(errno.EFBIG, f"{error}. --format raw gives the reply") from None
        self.rows += table.length

    def finish(self, failure: BaseException | None) -> None:
        if not (self.rows or failure or self._destination.log):  # Its columns are the headings.
            self._writer.write(self._empty or self._no_items())
        if self.rows or failure is None:
            self._writer.close()
            self._destination.close(is_whole=failure is None)

    def _no_items(self) -> Table:
        """An iterator's reply may name its columns itself, apart from its rows."""
        paged = self._api.methods.get(self._method.name.removeprefix("iter_"), self._method)
        operation = paged.operation
        if self._reply and operation and operation.paging and operation.paging.columns:
            return table_of(self._api, Call(operation, {}).read(self._reply))
        return table_of(self._api, [], item_model(self._method.function))


class RawPrinter:
    """Prints raw replies, each once it is certain that no other attempt will take its place."""

    rows = 0

    def __init__(self, destination: Destination) -> None:
        self._destination = destination
        self._held = tempfile.SpooledTemporaryFile(_IN_MEMORY)  # noqa: SIM115
        self._has_printed = False
        self._is_new_reply = False

    def observe(self, step: Step | Emit[Any], answer: object) -> None:
        if isinstance(step, Ready | Emit):
            self._release()
        elif isinstance(step, Send | Open) and isinstance(answer, Response):
            self._hold(answer.body)
            self._is_new_reply = True
        elif isinstance(answer, bytes):
            self._held.write(answer)

    def print(self, result: object) -> None:
        self._release()

    def finish(self, failure: BaseException | None) -> None:
        is_unreadable = isinstance(failure, UnreadableReply)
        if isinstance(failure, ReplyError) and not is_unreadable and self._is_new_reply:
            self._hold(failure.body)  # Without the credentials that it may quote.
        self._release()
        self._held.close()
        if self._has_printed or failure is None:
            self._destination.write(b"\n" if self._destination.is_terminal else b"")
            self._destination.close(is_whole=failure is None)

    def _hold(self, start: bytes) -> None:
        self._held.truncate(self._held.seek(0))
        self._held.write(start)

    def _release(self) -> None:
        self._held.seek(0)
        is_log = self._destination.log is not None  # It starts each piece on a new line.
        while held := self._held.read(-1 if is_log else _IN_MEMORY):
            needs_line = self._has_printed and self._is_new_reply and not is_log
            self._destination.write(b"\n" * needs_line + held)
            self._has_printed, self._is_new_reply = True, False
        self._hold(b"")
