"""The steps from a request to its reply, which are the same for every API."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any, ClassVar, Generic, TypeVar

from ..codec.media_types import best_match
from ..errors import InvalidMessage, ReplyError, UsageError
from ..http.operations.operation import Call, Operation
from ..http.wire import Headers, Response
from .operator import Example, Operator, Received, Setting, text_reply

Op = TypeVar("Op", bound=Operation[Any])

SERVERS_FAULT = "Server"
"""The code of a refusal that does not blame the caller."""
_SEEDS = 20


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

    @property
    def method_name(self) -> str:
        return self.operation.method_name


@dataclass(frozen=True, slots=True)
class Reply:
    status: int
    value: object = None
    """Bytes are sent as they are, under the Content-Type in `headers`."""
    headers: Mapping[str, str] = field(default_factory=dict)


class SchemaOperator(Operator, Generic[Op]):
    """An operator that serves generated operations. It overrides steps as its guide demands."""

    _operations: Sequence[Op]
    _examples: ClassVar[Sequence[Example]] = ()
    """The examples that the schema has."""

    def __init__(self, setting: Setting) -> None:
        super().__init__(setting)
        self._calls: list[ReceivedCall[Op]] = []
        self._next_replies: dict[str, list[Reply]] = {}

    @property
    def calls(self) -> list[ReceivedCall[Op]]:
        """The requests that passed the login and the schema, decoded, oldest first.

        Each has `method_name`, `arguments`, `body` and `request`.
        """
        with self._lock:
            return list(self._calls)

    def reply_next(
        self,
        method: str,
        reply: object = None,
        *,
        status: int | None = None,
        headers: Mapping[str, str] | None = None,
    ) -> None:
        """Answer a method's next valid call with a result or an error's model, and do no work.

        The reply must fit the schema. Its status defaults to the first that is documented for it.
        """
        operation = next((o for o in self._operations if o.method_name == method), None)
        if operation is None:
            raise UsageError(f"this API has no operation whose method is called {method!r}")
        response = self._encoded(operation, reply, status)
        planned = Reply(response.status, response.body, response.headers | (headers or {}))
        with self._lock:
            self._next_replies.setdefault(method, []).append(planned)

    def _answer(self, request: Received) -> Response:
        call = None
        try:
            try:
                call = self._route(request)
                self._admit(call)
                self._read(call)
                if self._setting.keeps_requests:
                    self._calls.append(call)
                planned = self._next_replies.get(call.method_name)
                reply = planned.pop(0) if planned else self._perform(call)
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
        same, given = self._recordings_of(call), self._setting.examples
        found = (list(self._results_among(call, each)) for each in (same, given, self._examples))
        try:
            response = self._answer_from(call, next(filter(None, found), []))
        except InvalidMessage as error:
            text = f"The sandbox cannot make up a reply, so set one with reply_next: {error}"
            raise Refusal(501, SERVERS_FAULT, text) from None
        return Reply(response.status, response.body, response.headers)

    def _answer_from(self, call: ReceivedCall[Op], examples: Sequence[Response]) -> Response:
        if examples:
            return examples[0]
        # A sample may happen to say that the call has failed.
        for seed in range(_SEEDS):
            if _is_result(call, sample := self._sample(call, seed), strict=False):
                break
        return sample

    def _results_among(
        self, call: ReceivedCall[Op], among: Iterable[Example]
    ) -> Iterator[Response]:
        for example in (e for e in among if e.operation in ("", call.operation.name)):
            media_type = example.media_type or call.reply_type or ""
            headers = Headers({"Content-Type": media_type} if media_type else {})
            response = Response(example.status, headers, example.body)
            is_wanted = not call.reply_type or best_match(media_type, [call.reply_type])
            # Where an operator departs from its schema, a recording should show that.
            if is_wanted and _is_result(call, response, strict=example.request is None):
                yield response

    def _recordings_of(self, call: ReceivedCall[Op]) -> list[Example]:
        given = self._setting.examples
        return [e for e in given if e.request and self._is_same_request(call, *e.request)]

    def _is_same_request(self, call: ReceivedCall[Op], url: str, body: bytes) -> bool:
        return body == call.request.body

    @abstractmethod
    def _sample(self, call: ReceivedCall[Op], seed: int) -> Response:
        """A success with made-up values."""

    @abstractmethod
    def _encoded(self, operation: Op, value: object, status: int | None) -> Response:
        """A reply that a test has set, held to the schema."""

    @abstractmethod
    def _write(self, call: ReceivedCall[Op], reply: Reply) -> Response:
        """Encode a reply, and hold it to the schema."""

    def _write_refusal(self, call: ReceivedCall[Op] | None, refusal: Refusal) -> Response:
        """Put a refusal in the API's error form. There is no call if no operation was found."""
        return refusal.as_text()


def _is_result(call: ReceivedCall[Any], response: Response, *, strict: bool) -> bool:
    """Whether a client would take the response for a success."""
    with suppress(ReplyError):
        Call(call.operation, {"accept": call.reply_type}, strict_reply=strict).read(response)
        return True
    return False
