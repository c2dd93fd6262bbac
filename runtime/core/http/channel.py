"""The way of one call, without I/O: check, build, sign, send, read, and perhaps again."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from contextvars import ContextVar
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime
from typing import Any, TypeAlias, TypeVar
from urllib.parse import urlsplit

from ..errors import Error, ReplyError, TransportError, UsageError
from ..place import Check, Place
from .auth import Auth, Login, Token
from .flow import Flow, Send, Sleep
from .operation import Call, Operation
from .parameters import check_header
from .redaction import BLANK, Redactor
from .retry import Retry, pause_before_retry, unknown_outcome
from .session import Session
from .wire import Exchange, Request, Response

T = TypeVar("T")
Fetch: TypeAlias = Callable[[Request], Flow[Response]]

recordings: ContextVar[tuple[tuple[Channel, list[Exchange]], ...]] = ContextVar(
    "recordings", default=()
)
is_capturing: ContextVar[bool] = ContextVar("is_capturing", default=False)
is_dry_run: ContextVar[bool] = ContextVar("is_dry_run", default=False)


class DryRun(BaseException):
    """Carries the request out of a method. No workflow's `except` may catch it."""

    def __init__(self, request: Request) -> None:
        self.request = request


class Captured(BaseException):
    """Carries a call out of a method before anything is checked, to be made in another way."""

    def __init__(self, call: Call[Any]) -> None:
        self.call = call


class Broken(Exception):
    """Carries an error past the retries."""

    def __init__(self, error: TransportError) -> None:
        self.error = error


class Conventions:
    """What an operator expects beyond its schema. An API's hand-written code subclasses it."""

    def check(self, call: Call[Any]) -> None:
        """Raise `InvalidMessage` for a call that meets the schema but breaks the guide's rules."""

    def checked_items(self, call: Call[Any], items: Iterable[object]) -> Iterable[object]:
        """In place of `check` for an upload, whose body has no items of its own."""
        return items

    def prepare(self, call: Call[Any], request: Request) -> Request:
        """The request as the operator wants it, before it is signed."""
        return request

    def read(self, call: Call[T], response: Response) -> T:
        """The result, or the error that the response stands for."""
        return call.operation.read(response)


@dataclass(kw_only=True, eq=False, repr=False)
class Channel:
    base_url: str
    auth: Auth | Login | None
    conventions: Conventions
    retry: Retry
    strict: bool
    headers: Mapping[str, str]
    paths: Mapping[str, str]
    """By operation name."""
    secret_members: Sequence[str]
    on_exchange: Callable[[Exchange], object] | None
    _session: Session = field(init=False)

    def __post_init__(self) -> None:
        check_url(self.base_url, "base_url")
        if urlsplit(self.base_url).query:
            raise UsageError("base_url cannot have a query")
        if not isinstance(self.auth, Auth | Login | None):
            raise UsageError("auth must be one of this package's credentials, such as BasicAuth")
        self._session = Session(self._log_in)

    def call(self, operation: Operation[T], /, **arguments: object) -> Flow[T]:
        result, _ = yield from self.exchange(Call(operation, arguments))
        return result

    def exchange(
        self,
        call: Call[T],
        *,
        signed: bool = True,
        request: Request | None = None,
        fetch: Fetch | None = None,
    ) -> Flow[tuple[T, Response]]:
        """The result of a call, and the response that it was in."""
        if is_capturing.get():
            raise Captured(call)
        operation, request = call.operation, request or self.build(call)
        if is_dry_run.get():
            raise DryRun(request)

        def read(response: Response) -> tuple[T, Response]:
            response = operation.with_main_headers(response)
            return self.conventions.read(call, response), response

        advice = None if operation.safe else operation.if_unknown
        errand = _Errand(operation.name, request, signed, advice, fetch=fetch or _whole)
        try:
            return (yield from self._persist(errand, read))
        except Broken as broken:
            raise broken.error from None

    def build(self, call: Call[Any], *, checked: bool = True) -> Request:
        """The request for a call, without credentials."""
        operation, strict = call.operation, self.strict and checked
        path = self.paths.get(operation.name, operation.path)
        request = operation.build(call.arguments, self.base_url, path, strict=strict)
        if strict:
            self.conventions.check(call)
        request = request.with_headers(self.headers).with_headers(call.headers)
        return self.conventions.prepare(call, request)

    def send_for_login(self, name: str, request: Request, read: Callable[[Response], T]) -> Flow[T]:
        """Talk to a login service. No audit record gets a successful reply's body."""
        check_url(request.url, f"the address for {name}")
        return (yield from self._persist(_Errand(name, request, False, None, True), read))

    def log_out(self) -> Flow[None]:
        token = self._session.token
        if isinstance(self.auth, Login) and token is not None:
            # The token lapses by itself, and closing must not hide the caller's own error.
            with suppress(ReplyError, TransportError):
                yield from self.auth.log_out(self, token.value)
            self._session.forget(token)

    def _log_in(self) -> Flow[Token]:
        assert isinstance(self.auth, Login)
        return self.auth.log_in(self)

    def _persist(self, errand: _Errand, read: Callable[[Response], T]) -> Flow[T]:
        login = self.auth if errand.signed and isinstance(self.auth, Login) else None
        attempts, waited, may_log_in_again = 0, 0.0, True
        while True:
            # Outside the try: a failed login says nothing of the call, which was not sent.
            token = (yield from self._session.current()) if login else None
            started = time.monotonic()
            try:
                result = read((yield from self._send(errand, token)))
            except (ReplyError, TransportError) as caught:
                error: Error = caught
            else:
                if token is not None:
                    self._session.used(started)
                return result
            self._redactor(token).scrub(error)
            if login and token and isinstance(error, ReplyError) and login.is_refusal(error):
                self._session.forget(token)
                if not may_log_in_again:
                    raise error
                may_log_in_again = False
                continue
            attempts += 1
            safe = errand.if_unknown is None
            pause = pause_before_retry(
                self.retry, error, safe=safe, attempts=attempts, waited=waited
            )
            if pause is None:
                if errand.if_unknown and (
                    unknown := unknown_outcome(errand.name, error, errand.if_unknown)
                ):
                    raise unknown from error
                raise error
            waited += pause
            yield Sleep(pause)

    def _send(self, errand: _Errand, token: Token | None) -> Flow[Response]:
        request = errand.request
        if token is not None and isinstance(self.auth, Login):
            request = self.auth.sign(request, token.value)
        elif errand.signed and isinstance(self.auth, Auth):
            request = self.auth.sign(request)
        Check(strict=True).run(lambda at: _check_headers(request, at))
        started, clock = datetime.now(UTC), time.monotonic()
        response: Response | None = None
        failure: Error | Broken | None = None
        try:
            response = yield from errand.fetch(request)
        except (TransportError, ReplyError, Broken) as caught:
            failure = caught
        seconds = time.monotonic() - clock
        error = failure.error if isinstance(failure, Broken) else failure
        self._audit(
            errand, Exchange(errand.name, request, response, error, started, seconds), token
        )
        if response is None:
            assert failure is not None
            raise failure
        return response

    def _audit(self, errand: _Errand, exchange: Exchange, token: Token | None) -> None:
        listeners = [found.append for channel, found in recordings.get() if channel is self]
        if not listeners and self.on_exchange is None:
            return
        redactor, response = self._redactor(token), exchange.response
        if response is not None:
            if errand.hides_reply and response.is_success:
                response = replace(response, body=BLANK.encode())
            response = redactor.response(response)
        if exchange.error is not None:
            redactor.scrub(exchange.error)
        request = redactor.request(exchange.request)
        # Whatever the credentials added or changed is secret, under any name.
        added = [
            n for n, v in exchange.request.headers.items() if errand.request.headers.get(n) != v
        ]
        request = request.with_headers(dict.fromkeys(added, BLANK))
        exchange = replace(exchange, request=request, response=response)
        for listen in listeners:
            listen(exchange)
        if self.on_exchange is not None:
            _tell(self.on_exchange, exchange)

    def _redactor(self, token: Token | None) -> Redactor:
        secrets = [*self.auth.secrets()] if self.auth else []
        secrets += [known.value for known in (token, self._session.token) if known]
        return Redactor(self.secret_members, secrets)


def _whole(request: Request) -> Flow[Response]:
    response: Response = yield Send(request)
    return response


@dataclass(frozen=True, slots=True)
class _Errand:
    name: str
    request: Request
    signed: bool
    if_unknown: str | None
    """None for a call that is safe to repeat."""
    hides_reply: bool = False
    fetch: Fetch = _whole


def _tell(hook: Callable[[Exchange], object], exchange: Exchange) -> None:
    try:
        hook(exchange)
    except Exception:
        # Raising would hide the result of a submit that the operator has accepted.
        import logging

        logging.getLogger(__name__).exception("on_exchange failed for %s", exchange.operation)


def _check_headers(request: Request, at: Place) -> None:
    for name, value in request.headers.items():
        check_header(name + value, (at, name))


def check_url(url: object, what: str) -> None:
    """The error never quotes the URL, which may hold a password."""
    try:
        parts = urlsplit(url if isinstance(url, str) else "")
        is_valid = parts.scheme in ("http", "https") and parts.hostname and parts.port != 0
    except ValueError:
        is_valid = False
    if not is_valid or not str(url).isprintable() or " " in str(url) or "#" in str(url):
        raise UsageError(f"{what} must be an http or https URL, such as https://host/path")
    if "@" in parts.netloc:
        raise UsageError(f"{what} cannot hold credentials: pass them as auth")
