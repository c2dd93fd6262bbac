"""Writes the results: as rows, or as the replies that they came in."""

from __future__ import annotations

from typing import Any

from ...errors import ReplyError, UnreadableReply
from ...http.flow import Emit, Open, Ready, Send, Step
from ...http.wire import Response
from ..output.destination import Destination
from ..output.formats import Writer
from ..terminal import say
from .api import Api
from .tabulating import rows_of


class RowPrinter:
    def __init__(self, api: Api, writer: Writer, destination: Destination) -> None:
        self._api, self._writer, self._destination = api, writer, destination
        self.rows = 0

    def observe(self, step: Step | Emit[Any], answer: object) -> None:
        pass

    def print(self, result: object) -> None:
        if isinstance(result, bytes | str):
            say("The reply is not a message of the schema. --format raw gives it as it came.")
        rows = rows_of(self._api, result)
        self._writer.write(rows)
        self.rows += len(rows)

    def finish(self, failure: BaseException | None) -> None:
        if self.rows or failure is None:
            self._writer.close()
            self._destination.close()


class RawPrinter:
    """A reply is held until it is certain that no other attempt will take its place."""

    rows = 0

    def __init__(self, destination: Destination) -> None:
        self._destination = destination
        self._held: list[bytes] = []
        self._has_printed = False
        self._is_new_reply = False

    def observe(self, step: Step | Emit[Any], answer: object) -> None:
        if isinstance(step, Ready | Emit):
            self._release()
        elif isinstance(step, Send | Open) and isinstance(answer, Response):
            self._held, self._is_new_reply = [answer.body], True
        elif isinstance(answer, bytes):
            self._held.append(answer)

    def print(self, result: object) -> None:
        self._release()

    def finish(self, failure: BaseException | None) -> None:
        is_unreadable = isinstance(failure, UnreadableReply)
        if isinstance(failure, ReplyError) and not is_unreadable and self._is_new_reply:
            self._held = [failure.body]  # Without the credentials that it may quote.
        self._release()
        if self._has_printed or failure is None:
            self._destination.write(b"\n" if self._destination.is_terminal else b"")
            self._destination.close()

    def _release(self) -> None:
        held, self._held = b"".join(self._held), []
        if held:
            self._destination.write(b"\n" * (self._has_printed and self._is_new_reply) + held)
            self._has_printed, self._is_new_reply = True, False
