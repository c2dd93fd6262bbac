"""What a workflow makes its calls through. It does no I/O itself."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import InitVar, dataclass, field
from typing import Any, TypeVar

from ...errors import Error, UsageError
from ..checks import check_headers, check_url
from ..flow import Flow, Ready
from ..login.auth import Auth, Login, Token
from ..login.tokens import TokenCache
from ..operations.conventions import Conventions
from ..operations.operation import Call, Operation
from ..wire import Request, Response
from .audit import Audit
from .retry import Retry
from .sender import Fetch, Outgoing, Sender, fetch_whole

T = TypeVar("T")


@dataclass(kw_only=True, eq=False, repr=False)
class Session:
    base_url: str
    auth: Auth | Login | None
    conventions: Conventions
    retry: Retry
    strict: bool
    headers: Mapping[str, str]
    paths: Mapping[str, str]
    """By operation name."""
    audit: Audit
    secret_members: InitVar[Sequence[str]]
    _sender: Sender = field(init=False)

    def __post_init__(self, secret_members: Sequence[str]) -> None:
        check_url(self.base_url, "base_url")
        if "?" in self.base_url:
            raise UsageError("base_url cannot have a query")
        if not isinstance(self.auth, Auth | Login | None):
            raise UsageError("auth must be one of this package's credentials, such as BasicAuth")
        if self.auth and not all(isinstance(secret, str) for secret in self.auth.secrets()):
            raise UsageError("the password, token or key in auth must be a str")
        if not isinstance(self.retry, Retry):
            raise UsageError("retry must be a Retry, such as Retry(attempts=2)")
        check_headers(self.headers)
        self._sender = Sender(self.auth, TokenCache(self._log_in), self.audit, secret_members)

    def call(self, operation: Operation[T], /, **arguments: object) -> Flow[T]:
        result, _ = yield from self.exchange(Call(operation, arguments))
        return result

    def exchange(
        self,
        call: Call[T],
        *,
        signed: bool = True,
        request: Request | None = None,
        fetch: Fetch = fetch_whole,
    ) -> Flow[tuple[T, Response]]:
        """The result of a call, and the response that it was in."""
        operation, request = call.operation, request or self.build(call)
        yield Ready(request)

        def read(response: Response) -> tuple[T, Response]:
            response = operation.with_main_headers(response)
            return self.conventions.read(call, response), response

        outgoing = Outgoing(
            name=operation.name,
            request=request,
            retry=self.retry,
            signed=signed,
            if_unknown=None if operation.safe else operation.if_unknown,
            fetch=fetch,
        )
        return (yield from self._sender.deliver(outgoing, read))

    def build(self, call: Call[Any], *, checked: bool = True) -> Request:
        """The request for a call, without credentials."""
        operation, strict = call.operation, self.strict and checked
        path = self.paths.get(operation.name, operation.path)
        request = operation.build(call.arguments, self.base_url, path, strict=strict)
        if strict:
            self.conventions.check(call)
        request = request.with_headers(self.headers).with_headers(call.headers)
        return self.conventions.prepare(call, request)

    def send_for_login(
        self, name: str, request: Request, read: Callable[[Response], T], *, once: bool = False
    ) -> Flow[T]:
        """Talk to a login service. No audit record gets a successful reply's body."""
        check_url(request.url, f"the address for {name}")
        retry = Retry(attempts=1) if once else self.retry
        outgoing = Outgoing(name=name, request=request, retry=retry, hides_reply=True)
        return (yield from self._sender.deliver(outgoing, read))

    def log_out(self) -> Flow[None]:
        tokens = self._sender.tokens
        if isinstance(self.auth, Login) and (token := tokens.token):
            # The token lapses by itself, and closing must not hide the caller's own error.
            with suppress(Error):
                yield from self.auth.log_out(self, token.value)
            tokens.forget(token)

    def _log_in(self) -> Flow[Token]:
        assert isinstance(self.auth, Login)
        return self.auth.log_in(self)
