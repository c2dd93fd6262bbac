"""Gets one request to the operator: sign, send, audit, read, and perhaps again."""

from __future__ import annotations

import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime
from typing import Any, TypeAlias, TypeVar

from ...errors import AuthenticationError, Error, ReplyError, TransportError, UsageError
from ...limits import out_of_memory
from ...logger import LOGGER
from ...secrecy import BLANK
from ..audit.guard import Guard, refusal
from ..audit.hooks import Audit
from ..audit.redaction import Redactor
from ..checks import check_headers
from ..envelopes.headers import SoapHeaders
from ..envelopes.security import secret_elements, secured
from ..flow import AddCookies, Change, Deadline, Flow, NeverSent, Outcome, Send, Sleep
from ..login.auth import Token
from ..login.authenticator import Authenticator
from ..login.tokens import TokenCache
from ..operations.conventions import Conventions
from ..operations.operation import unreadable
from ..operations.soap import SoapOperation
from ..wire import Exchange, Request, Response
from .outcome import is_proof, unknown_outcome
from .pace import Pace, Turn
from .retry import Retry, is_transient, pause_before_retry

T = TypeVar("T")
Fetch: TypeAlias = Callable[[Request, Deadline], Flow[Response]]


def fetch_whole(request: Request, deadline: Deadline) -> Flow[Response]:
    response: Response = yield Send(request, deadline)
    return response


@dataclass(frozen=True, slots=True, kw_only=True)
class Outgoing:
    """A request, and how it is to be sent."""

    name: str
    request: Request
    retry: Retry
    deadline: Deadline
    signed: bool = False
    """Whether it gets the login's token."""
    safe: bool = True
    """Whether repeating it does no harm."""
    if_unknown: str = ""
    soap: SoapOperation[Any] | None = None
    to_login_service: bool = False
    """Whether it is for a login service: unsigned, unpaced, and its success's body blanked."""
    secrets_in_path: Sequence[str] = ()
    fetch: Fetch = fetch_whole
    can_start_over: Callable[[], bool] = lambda: True
    """False once the caller has been handed a part of the reply."""
    change: Change = field(default_factory=lambda: Change("the login"))


@dataclass(frozen=True, eq=False, repr=False)
class Sender:
    auth: Authenticator
    pace: Pace | None
    tokens: TokenCache
    conventions: Conventions
    audit: Audit
    guard: Guard
    soap_headers: SoapHeaders

    def deliver(self, outgoing: Outgoing, read: Callable[[Response], T]) -> Flow[T]:
        if self.guard.exposes(url := outgoing.request.url):
            if self._has_credentials(outgoing):
                raise refusal(url)
            if outgoing.soap and outgoing.soap.confidential:
                raise refusal(url, "what the WSDL's policy protects")
        if self.guard.proxies:
            self.guard.check_proxy(url)
        login = self.auth.login if outgoing.signed else None
        pace = None if outgoing.to_login_service else self.pace
        attempts, waited, may_log_in_again = 1, 0.0, True
        while True:
            # Outside the try: a failed login says nothing of the call, which was not sent.
            token = (yield from self.tokens.current(outgoing.deadline)) if login else None
            turn = (yield from _turn(pace, outgoing.deadline)) if pace else None
            if pace and not turn:
                continue  # The token may have lapsed during the wait.
            request: Request = yield AddCookies(self._signed(outgoing, token))
            started = time.monotonic()
            try:
                result = yield from self._attempt(outgoing, request, token, read)
            except (ReplyError, TransportError) as caught:
                error: Error = caught
            else:
                if token is not None:
                    self.tokens.worked(token, started)
                return result
            finally:
                if turn:
                    turn.end()
            self.redactor(request, token, outgoing.secrets_in_path).scrub(error)
            if (pause := self._pause(outgoing, error, attempts, waited)) is not None:
                attempts, waited = attempts + 1, waited + pause
                yield Sleep(pause)
                continue
            if login and token and isinstance(error, ReplyError) and login.is_refusal(error):
                self.tokens.forget(token)
                if may_log_in_again and self._may_follow_new_login(outgoing, error):
                    may_log_in_again = False
                    continue
            elif token:
                self.tokens.failed(token, error)
            if not (outgoing.safe or self._is_proof(outgoing, error)):
                raise unknown_outcome(outgoing.name, error, outgoing.if_unknown) from error
            raise error

    def _attempt(
        self,
        outgoing: Outgoing,
        request: Request,
        token: Token | None,
        read: Callable[[Response], T],
    ) -> Flow[T]:
        change = outgoing.change
        before, change.outcome = change.outcome, Outcome.UNKNOWN
        try:
            result = _read(outgoing, (yield from self._send(outgoing, request, token)), read)
        except (UsageError, NeverSent):
            change.outcome = before
            raise
        except ReplyError as error:
            # A refusal says nothing of an earlier attempt whose reply was lost.
            if before is not Outcome.UNKNOWN and self._is_proof(outgoing, error):
                change.outcome = Outcome.REFUSED
            raise
        change.outcome = Outcome.DONE
        return result

    def _pause(
        self, outgoing: Outgoing, error: Error, attempts: int, waited: float
    ) -> float | None:
        """The seconds until the next attempt, or None if there is to be none."""
        may_repeat = outgoing.safe and outgoing.can_start_over()
        may_help = may_repeat and (is_transient(error) or self.conventions.is_transient(error))
        if not (may_help or isinstance(error, NeverSent)):
            return None
        pace = None if outgoing.to_login_service else self.pace
        pause = pause_before_retry(outgoing.retry, error, pace, attempts=attempts, waited=waited)
        return pause if pause is not None and pause < outgoing.deadline.left else None

    def _may_follow_new_login(self, outgoing: Outgoing, error: Error) -> bool:
        if outgoing.safe:
            return outgoing.can_start_over()
        return isinstance(error, AuthenticationError) and self._is_proof(outgoing, error)

    def _is_proof(self, outgoing: Outgoing, error: Error) -> bool:
        is_soap = outgoing.soap is not None
        return is_proof(error, is_soap=is_soap) and not self.conventions.leaves_doubt(error)

    def _signed(self, outgoing: Outgoing, token: Token | None) -> Request:
        request, soap = outgoing.request, outgoing.soap
        if soap:
            request = self.soap_headers.add_to(request, soap.addressing)
        if not outgoing.to_login_service:
            request = self.auth.sign(request, token)
        # Last, since a login may add a header block.
        if soap and (security := self.soap_headers.security):
            request = secured(request, security, soap.signed_headers, inclusive=soap.inclusive_c14n)
        check_headers(request.headers)
        return request

    def _send(self, outgoing: Outgoing, request: Request, token: Token | None) -> Flow[Response]:
        started, clock = datetime.now(UTC), time.monotonic()

        def audit(response: Response | None, error: Error | None) -> None:
            if self.audit.is_wanted:
                seconds = time.monotonic() - clock
                exchange = Exchange(outgoing.name, request, response, error, started, seconds)
                self.audit.publish(self._blanked(exchange, outgoing, token))

        try:
            response = yield from outgoing.fetch(request, outgoing.deadline)
        except UsageError:
            raise  # Nothing left the client.
        except Error as failure:
            audit(None, failure)
            raise
        except BaseException as stop:
            lost = TransportError(f"no complete reply: stopped by {type(stop).__name__}")
            audit(None, lost)
            if outgoing.safe:
                raise
            if isinstance(stop, Exception):  # From a supplied transport or hook, say.
                raise lost from None
            # A cancellation or Ctrl-C must stay what it is, so it gets a note in place of a class.
            # `wait_for` raises another exception in its place, so the note is logged too.
            note = f"{outgoing.name} may or may not have taken effect. {outgoing.if_unknown}"
            stop.add_note(note)
            LOGGER.warning("%s", note, extra={"is_noted": True})
            raise
        audit(response, None)
        return response

    def _blanked(self, exchange: Exchange, outgoing: Outgoing, token: Token | None) -> Exchange:
        redactor = self.redactor(exchange.request, token, outgoing.secrets_in_path)
        response = exchange.response
        if response is not None:
            if outgoing.to_login_service and response.is_success:
                response = replace(response, body=BLANK.encode())
            response = redactor.response(response)
        if exchange.error is not None:
            redactor.scrub(exchange.error)
        # Whatever the credentials added or changed is secret, under any name and at any length.
        signed, unsigned = exchange.request, outgoing.request
        added = [n for n, value in signed.headers.items() if unsigned.headers.get(n) != value]
        request = redactor.request(replace(signed, url=unsigned.url))
        request = request.with_headers(dict.fromkeys(added, BLANK))
        return replace(exchange, request=request, response=response)

    def _has_credentials(self, outgoing: Outgoing) -> bool:
        if self.auth.all or self.guard.transport_credentials:
            return True
        request = self._signed(outgoing, None)
        return self.redactor(request, None, outgoing.secrets_in_path).request_has_secrets

    def redactor(self, request: Request, token: Token | None, in_path: Sequence[str]) -> Redactor:
        secrets = [*self.guard.secrets, *self.auth.secrets()]
        secrets += [known.value for known in (token, self.tokens.token) if known]
        if (security := self.soap_headers.security) and security.password:
            secrets.append(security.password)
        names = [*self.guard.names, *secret_elements(request.body)]
        return Redactor(names, secrets, request, in_path)


def _turn(pace: Pace, deadline: Deadline) -> Flow[Turn | None]:
    """A turn if one is free now. Otherwise None, after waiting until one may be."""
    if isinstance(taken := pace.take(), Turn):
        return taken
    if taken >= deadline.left:
        raise NeverSent(f"not sent: the rate {pace.rate} allows no request before the deadline")
    yield Sleep(taken)
    return None


def _read(outgoing: Outgoing, response: Response, read: Callable[[Response], T]) -> T:
    try:
        return read(response)
    except ReplyError:
        raise
    except MemoryError:
        pass  # Leaving the handler frees what was read so far.
    except Exception as error:
        if outgoing.safe:
            raise
        # Whatever went wrong here, the submit has arrived.
        raise unreadable(outgoing.name, response, f"{type(error).__name__}: {error}") from None
    raise unreadable(outgoing.name, response, out_of_memory())
