"""The steps from a request to its reply, which are the same for every API."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Generic, TypeVar

from ..errors import InvalidMessage, UsageError
from ..http.operations.operation import Operation
from ..http.wire import Response
from .operator import Operator, Received, text_reply

Op = TypeVar("Op", bound=Operation[Any])


class Refusal(UsageError):
    """A request is turned down. A test that uses a control wrongly sees this as a `UsageError`."""

    def __init__(
        self,
        status: int,
        code: str = "",
        text: str = "",
        *,
        headers: Mapping[str, str] | None = None,
        details: Sequence[object] = (),
    ) -> None:
        """`details` are what the API's error form holds beside a code and a text."""
        super().__init__(text)
        self.status, self.code, self.text = status, code, text
        self.headers, self.details = headers or {}, details

    def as_text(self) -> Response:
        return text_reply(self.status, self.text, self.headers)


def malformed(error: InvalidMessage) -> Refusal:
    """The refusal of a request that breaks the schema. Its details are the faults."""
    return Refusal(400, "malformed", str(error).replace("\n", "; "), details=error.faults)


def only_post() -> Refusal:
    return Refusal(405, text="Only POST is allowed", headers={"Allow": "POST"})


@dataclass(slots=True)
class ReceivedCall(Generic[Op]):
    """A request for an operation. Each step fills in what it has found out."""

    operation: Op
    request: Received
    path_values: Mapping[str, str] = field(default_factory=dict)
    caller: Any = None
    """Who has logged in, in the operator's own terms."""
    arguments: Mapping[str, Any] = field(default_factory=dict)
    body: Any = None
    reply_type: str | None = None
    """The media type that was negotiated for the reply."""


@dataclass(frozen=True, slots=True)
class Reply:
    status: int
    value: object = None
    headers: Mapping[str, str] = field(default_factory=dict)


class SchemaOperator(Operator, Generic[Op]):
    """An operator that serves generated operations. It overrides steps as its guide demands."""

    _operations: Sequence[Op]

    def _answer(self, request: Received) -> Response:
        call = None
        try:
            try:
                call = self._route(request)
                self._admit(call)
                self._read(call)
                reply = self._perform(call)
            except InvalidMessage as error:
                raise malformed(error) from None
            # Outside the inner try: a reply that breaks the schema is not the caller's fault.
            return self._write(call, reply)
        except Refusal as refusal:
            return self._write_refusal(call, refusal)

    def _path_of(self, request: Received) -> str:
        return request.path.removeprefix(self._base_path)

    @abstractmethod
    def _route(self, request: Received) -> ReceivedCall[Op]:
        """Find the operation at the request's address."""

    def _admit(self, call: ReceivedCall[Op]) -> None:
        """Find out who is calling, and refuse a caller who may not. By default, anyone may."""

    @abstractmethod
    def _read(self, call: ReceivedCall[Op]) -> None:
        """Decode the call's arguments and body, and hold them to the schema."""

    def _perform(self, call: ReceivedCall[Op]) -> Reply:
        """Do what the call asks. An operator passes on to here what it has no rules for."""
        raise Refusal(501, text=f"The sandbox has no rules for {call.operation.name}")

    @abstractmethod
    def _write(self, call: ReceivedCall[Op], reply: Reply) -> Response:
        """Encode a reply, and hold it to the schema."""

    def _write_refusal(self, call: ReceivedCall[Op] | None, refusal: Refusal) -> Response:
        """Put a refusal in the API's error form. There is no call if no operation was found."""
        return refusal.as_text()
