"""PJM's stand-in: its addresses, its error form, and the controls that a test has."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from datetime import date
from decimal import Decimal
from typing import get_args

from ...core.errors import UsageError
from ...core.http.wire import Headers, Response
from ...core.lazy import cached_property
from ...core.sandbox.calls import Refusal, Reply, only_post
from ...core.sandbox.operator import Received, Setting
from ...core.sandbox.soap import SoapCall, SoapOperator
from .. import _codecs as codecs
from .. import _operations as operations
from .. import models
from . import queries, submits
from .logins import Logins, Permission, User
from .markets import market_named
from .records import Notice
from .refusals import reports_of
from .state import State

_SIGN_ON = "/ftr/access"
_XML = Headers({"Content-Type": 'text/xml; charset="UTF-8"'})


class Operator(SoapOperator):
    """PJM's FTR system. A monthly market is named like August2002, an annual one like Year2002."""

    _operations = operations.ALL
    _checks_action = False
    _base_path = "/ftr/xml"
    _credentials = (
        f"user demo, password demo, by Basic or by single sign-on at {_SIGN_ON}/authenticate/\n"
        "        same password: alder and birch (other participants), reader (read-only), public"
    )

    def __init__(self, setting: Setting) -> None:
        super().__init__(setting)
        self._logins = Logins(self._clock)

    @cached_property
    def _state(self) -> State:
        # Made on first use, so that the seeded trades fit the time that a test has set.
        return State(self._clock, lenient=self._setting.lenient)

    @property
    def sign_on_url(self) -> str:
        """The `url` for `SingleSignOn`."""
        return f"{self._setting.origin}{_SIGN_ON}/authenticate/"

    def open_market(self, market: str, *, round: int | None = None) -> None:
        """Take quotes in a market, whatever the clock says."""
        with self._lock:
            self._state.statuses[market_named(market, round)] = models.MarketStatus.OPEN

    def close_market(self, market: str, *, round: int | None = None) -> None:
        """Take no more quotes or deletions in a market, whatever the clock says."""
        with self._lock:
            self._state.statuses[market_named(market, round)] = models.MarketStatus.CLOSED

    def clear_market(
        self,
        market: str,
        *,
        round: int | None = None,
        awards: Mapping[int, tuple[Decimal, Decimal]] | None = None,
    ) -> None:
        """Close a market and publish its results.

        Args:
            awards: The cleared MW and price, by the quote's `id`. Other quotes clear 0 MW.
        """
        with self._lock:
            auction = market_named(market, round)
            quotes = {
                id: replace(quote, cleared_mw=Decimal(0), awarded_price=None)
                for id, quote in self._state.quotes.items()
                if quote.market == auction
            }
            for id, (mw, price) in (awards or {}).items():
                if id not in quotes:
                    raise UsageError(f"no quote with the id {id!r} was submitted to {auction}")
                quotes[id] = replace(quotes[id], cleared_mw=mw, awarded_price=price)
            results = [quote.as_result() for quote in quotes.values()]
            _check_schema(models.MarketResults(market=market, ftr_cleared=results))
            if excess := [quote.id for quote in quotes.values() if quote.cleared_mw > quote.mw]:
                raise UsageError(f"quote {excess[0]} cannot clear more MW than it is for")
            self._state.quotes |= quotes
            self._state.statuses[auction] = models.MarketStatus.CLEARED

    def add_user(
        self, user: str, password: str, *, participant: str, permission: Permission = "write"
    ) -> None:
        """Register a user. Those of one participant share its private data.

        Args:
            permission: "public" for public data alone, "read" for private data too, or "write".
        """
        if permission not in get_args(Permission):
            raise UsageError(f"permission must be one of {', '.join(get_args(Permission))}")
        if not (participant and participant.isprintable() and len(participant) <= 40):
            raise UsageError("participant must be a name of 1 to 40 characters")
        with self._lock:
            self._logins.users[user] = User(password, participant, permission)

    def add_message(
        self, text: str, *, start: date, end: date, participant: str | None = None
    ) -> None:
        """Publish a notice for those days, to everyone or to one participant."""
        message = models.MessageType(effective_date=start, termination_date=end, value=text)
        _check_schema(models.Messages(message=[message]))
        with self._lock:
            self._state.notices.append(Notice(message, participant))

    def _answer(self, request: Received) -> Response:
        services = {
            f"{_SIGN_ON}/authenticate": self._logins.log_in,
            f"{_SIGN_ON}/authenticate/pjmauthcert": self._logins.log_in,
            f"{_SIGN_ON}/logout": self._logins.log_out,
        }
        service = services.get(request.path.removesuffix("/"))
        if service is None:
            return super()._answer(request)
        return service(request) if request.method == "POST" else only_post().as_text()

    def _admit(self, call: SoapCall) -> None:
        call.caller = self._logins.caller(call.request)
        if call.caller is None:
            raise Refusal(
                401, "", "Unauthorized", headers={"WWW-Authenticate": 'Basic realm="FTR"'}
            )
        if call.operation.request.root is models.SubmitRequest:
            call.caller.require("write")

    def _perform(self, call: SoapCall) -> Reply:
        if isinstance(call.body, models.QueryRequest):
            return Reply(200, queries.answer_all(self._state, call.caller, call.body), _XML)
        draft = self._state.draft()
        response = submits.submit(draft, call.caller, call.body)
        if response.success:
            self._state = draft
        return Reply(200, response, _XML)

    def _write_refusal(self, call: SoapCall | None, refusal: Refusal) -> Response:
        if call is None or call.caller is None or call.operation.errors is None:
            return refusal.as_text()
        message = call.operation.errors.root(error=reports_of(refusal))
        return self._write(call, Reply(200, message, _XML))


def _check_schema(answer: models.MarketResults | models.Messages) -> None:
    """Refuse a test's data now, rather than fail in the query that reports it."""
    codecs.MESSAGES.encode(models.QueryResponse(items=[answer]))
