"""What a workflow makes its calls through. It does no I/O itself."""

from __future__ import annotations

import time
from collections.abc import Callable, Mapping
from contextlib import nullcontext, suppress
from copy import copy
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any, TypeVar

from ...errors import Error, ReplyError, UsageError
from ..audit.guard import Guard
from ..audit.hooks import Audit
from ..audit.redaction import Redactor
from ..checks import check_headers, check_url
from ..envelopes.headers import SoapHeaders
from ..envelopes.security import secret_elements
from ..flow import Change, Deadline, Flow, Ready, Stream
from ..login.auth import Token
from ..login.authenticator import Authenticator
from ..login.tokens import TokenCache
from ..operations.conventions import Conventions
from ..operations.operation import Call
from ..operations.soap import SoapOperation
from ..wire import Headers, Request, Response
from .outcome import reporting
from .pace import Pace
from .retry import Retry
from .sender import Fetch, Outgoing, Sender, fetch_whole
from .unknowns import UnknownsLog

T = TypeVar("T")


@dataclass(kw_only=True, eq=False, repr=False)
class Session:
    base_url: str
    auth: Authenticator
    pace: Pace | None
    conventions: Conventions
    retry: Retry
    deadline: float | None
    strict: bool
    strict_replies: bool
    headers: Mapping[str, str]
    soap_headers: SoapHeaders
    paths: Mapping[str, str]
    """The paths that replace the schema's, by operation name."""
    audit: Audit
    guard: Guard
    unknowns: UnknownsLog = field(default_factory=UnknownsLog)
    _headers: Headers = field(init=False)
    _sender: Sender = field(init=False)
    _running_deadline: Deadline | None = None
    """The waiting call's deadline, while a login runs for it."""

    def __post_init__(self) -> None:
        check_url(self.base_url, "base_url")
        if "?" in self.base_url:
            raise UsageError("base_url cannot have a query")
        if not isinstance(self.retry, Retry):
            raise UsageError("retry must be a Retry, such as Retry(attempts=2)")
        check_headers(self.headers)
        self._headers = Headers(self.headers)
        tokens = TokenCache(self._log_in)
        self._sender = Sender(
            self.auth,
            self.pace,
            tokens,
            self.conventions,
            self.audit,
            self.guard,
            self.soap_headers,
        )

    def call(self, call: Call[T], *, request: Request | None = None) -> Flow[T]:
        result, _ = yield from self.exchange(call, request=request)
        return result

    def exchange(
        self,
        call: Call[T],
        *,
        signed: bool = True,
        request: Request | None = None,
        fetch: Fetch = fetch_whole,
        can_start_over: Callable[[], bool] = lambda: True,
        change: Change | None = None,
    ) -> Flow[tuple[T, Response]]:
        """The result of a call, and the response that it was in. `request` replaces `build`'s.

        A workflow passes the `change` that it is `reporting` on.
        """
        deadline = self._deadline()
        operation, request = call.operation, request or self.build(call)
        # The error of a submit says that its outcome is unknown. That of a repeatable one does not.
        needs_report = change is None and operation.safe and not operation.read_only
        change = change or Change(operation.name)
        yield Ready(self.ready(call, request).request, None if operation.read_only else change)
        outgoing = Outgoing(
            name=operation.name,
            request=request,
            retry=self.retry,
            deadline=deadline,
            signed=signed,
            safe=operation.safe,
            if_unknown=operation.if_unknown,
            soap=operation if isinstance(operation, SoapOperation) else None,
            secrets_in_path=self.guard.secrets_in_path(call),
            fetch=fetch,
            can_start_over=can_start_over,
            change=change,
        )
        with reporting(change) if needs_report else nullcontext():
            return (yield from self._sender.deliver(outgoing, partial(self._read, call)))

    def blanking(self, stream: Stream[T], call: Call[Any] | None = None) -> Stream[T]:
        """A stream may find fault with a reply that the sender has passed, and so not blanked."""
        try:
            yield from stream
        except ReplyError as error:
            request = Request("GET", self.base_url, self._headers)
            request = self.build(call, checked=False) if call else request
            in_path = self.guard.secrets_in_path(call) if call else ()
            self._sender.redactor(request, None, in_path).scrub(error)
            raise

    def ready(self, call: Call[Any], request: Request) -> Ready:
        """What a dry run shows of a request from `build`."""
        if isinstance(call.operation, SoapOperation):
            request = self.soap_headers.add_to(request, call.operation.addressing)
            if secret := secret_elements(request.body):
                request = replace(request, body=Redactor(secret, (), request).body(request.body))
        return Ready(request)

    def _read(self, call: Call[T], response: Response) -> tuple[T, Response]:
        name, response = call.operation.name, call.operation.with_main_headers(response)
        call = replace(
            call,
            strict_reply=self.strict_replies,
            warn=partial(self.unknowns.warn, name),
            header_namespaces=self.soap_headers.namespaces,
        )
        try:
            result = self.conventions.read(call, response)
        except ReplyError as error:
            self.unknowns.note(name, [getattr(error, "partial", None), error.detail])
            raise
        self.unknowns.note(name, [result])
        return result, response

    def build(self, call: Call[Any], *, checked: bool = True) -> Request:
        """The request for a call, without credentials."""
        operation, strict = call.operation, self.strict and checked
        path = self.paths.get(operation.name, operation.path)
        request = operation.build(call.arguments, self.base_url, path, self._headers, strict=strict)
        if strict:
            self.conventions.check(call)
        request = request.with_headers(call.headers)
        return self.conventions.prepare(call, request)

    def send_for_login(
        self, name: str, request: Request, read: Callable[[Response], T], *, once: bool = False
    ) -> Flow[T]:
        """Talk to a login service. No audit record gets a successful reply's body."""
        check_url(request.url, f"the address for {name}")
        retry = Retry(attempts=1) if once else self.retry
        outgoing = Outgoing(
            name=name,
            request=request,
            retry=retry,
            deadline=self._deadline(),
            to_login_service=True,
        )
        return (yield from self._sender.deliver(outgoing, read))

    def log_out(self) -> Flow[None]:
        tokens = self._sender.tokens
        if self.auth.login and (token := tokens.token):
            # The token lapses by itself, and closing must not hide the caller's own error.
            with suppress(Error):
                yield from self.auth.login.log_out(self, token.value)
            tokens.forget(token)

    def keep_token(self, token: Token) -> None:
        """Use a token from a login that the caller made."""
        self._sender.tokens.keep(token, time.monotonic())

    def _log_in(self, deadline: Deadline) -> Flow[Token]:
        assert self.auth.login
        session = copy(self)
        session._running_deadline = deadline
        return self.auth.login.log_in(session)

    def _deadline(self) -> Deadline:
        return self._running_deadline or Deadline(self.deadline)
