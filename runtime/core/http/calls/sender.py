"""Gets one request to the operator: sign, send, audit, read, and perhaps again."""

from __future__ import annotations

import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from typing import TypeAlias, TypeVar

from ...errors import Error, ReplyError, TransportError, UsageError
from ..checks import check_headers
from ..flow import Flow, Send, Sleep
from ..login.auth import Auth, Login, Token
from ..login.tokens import TokenCache
from ..redaction import BLANK, Redactor
from ..wire import Exchange, Request, Response
from .audit import Audit
from .retry import Retry, pause_before_retry, unknown_outcome

T = TypeVar("T")
Fetch: TypeAlias = Callable[[Request], Flow[Response]]


class Broken(Exception):
    """Carries an error past the retries."""

    def __init__(self, error: TransportError) -> None:
        self.error = error


def fetch_whole(request: Request) -> Flow[Response]:
    response: Response = yield Send(request)
    return response


@dataclass(frozen=True, slots=True, kw_only=True)
class Outgoing:
    name: str
    request: Request
    retry: Retry
    signed: bool = False
    if_unknown: str | None = None
    """None for a call that is safe to repeat."""
    hides_reply: bool = False
    """Keeps the body of a success from the audit."""
    fetch: Fetch = fetch_whole


@dataclass(frozen=True, eq=False, repr=False)
class Sender:
    auth: Auth | Login | None
    tokens: TokenCache
    audit: Audit
    secret_members: Sequence[str]

    def deliver(self, outgoing: Outgoing, read: Callable[[Response], T]) -> Flow[T]:
        login = self.auth if outgoing.signed and isinstance(self.auth, Login) else None
        attempts, waited, may_log_in_again = 0, 0.0, True
        while True:
            # Outside the try: a failed login says nothing of the call, which was not sent.
            token = (yield from self.tokens.current()) if login else None
            request, started, may_retry = self._signed(outgoing, token), time.monotonic(), True
            try:
                result = read((yield from self._send(outgoing, request, token)))
            except (ReplyError, TransportError) as caught:
                error: Error = caught
            except Broken as broken:
                error, may_retry = broken.error, False
            else:
                if token is not None:
                    self.tokens.used(started)
                return result
            self._redactor(request, token).scrub(error)
            if login and token and isinstance(error, ReplyError) and login.is_refusal(error):
                self.tokens.forget(token)
                if not may_log_in_again:
                    raise error
                may_log_in_again = False
                continue
            attempts += 1
            advice = outgoing.if_unknown
            pause = pause_before_retry(
                outgoing.retry, error, safe=advice is None, attempts=attempts, waited=waited
            )
            if pause is None or not may_retry:
                if advice is not None and (
                    unknown := unknown_outcome(outgoing.name, error, advice)
                ):
                    raise unknown from error
                raise error
            waited += pause
            yield Sleep(pause)

    def _signed(self, outgoing: Outgoing, token: Token | None) -> Request:
        request = outgoing.request
        if token is not None and isinstance(self.auth, Login):
            request = self.auth.sign(request, token.value)
        elif outgoing.signed and isinstance(self.auth, Auth):
            request = self.auth.sign(request)
        check_headers(request.headers)
        return request

    def _send(self, outgoing: Outgoing, request: Request, token: Token | None) -> Flow[Response]:
        started, clock = datetime.now(UTC), time.monotonic()

        def audit(response: Response | None, error: Error | None) -> None:
            if self.audit.is_wanted:
                seconds = time.monotonic() - clock
                exchange = Exchange(outgoing.name, request, response, error, started, seconds)
                self.audit.tell(self._blanked(exchange, outgoing, token))

        try:
            response = yield from outgoing.fetch(request)
        except UsageError:
            raise  # Nothing left the client.
        except (Error, Broken) as failure:
            audit(None, failure.error if isinstance(failure, Broken) else failure)
            raise
        except BaseException as stop:
            # A cancellation or Ctrl-C must stay what it is, so it gets a note in place of a class.
            audit(None, TransportError(f"no complete reply: stopped by {type(stop).__name__}"))
            if outgoing.if_unknown is not None:
                stop.add_note(
                    f"{outgoing.name} may or may not have taken effect. {outgoing.if_unknown}"
                )
            raise
        audit(response, None)
        return response

    def _blanked(self, exchange: Exchange, outgoing: Outgoing, token: Token | None) -> Exchange:
        redactor, response = self._redactor(exchange.request, token), exchange.response
        if response is not None:
            if outgoing.hides_reply and response.is_success:
                response = replace(response, body=BLANK.encode())
            response = redactor.response(response)
        if exchange.error is not None:
            redactor.scrub(exchange.error)
        # Whatever the credentials added or changed is secret, under any name and at any length.
        signed, unsigned = exchange.request, outgoing.request
        added = [n for n, value in signed.headers.items() if unsigned.headers.get(n) != value]
        request = redactor.request(unsigned if signed.url != unsigned.url else signed)
        request = request.with_headers(dict.fromkeys(added, BLANK))
        return replace(exchange, request=request, response=response)

    def _redactor(self, request: Request, token: Token | None) -> Redactor:
        secrets = [*self.auth.secrets()] if self.auth else []
        secrets += [known.value for known in (token, self.tokens.token) if known]
        return Redactor(self.secret_members, secrets, request)
