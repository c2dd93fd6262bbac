"""Takes the requests, and offers a test its controls."""

from __future__ import annotations

import itertools
from collections.abc import Mapping
from dataclasses import replace
from datetime import datetime

from ...core.errors import InvalidMessage, UsageError, invalid
from ...core.http.wire import Response
from ...core.model import XmlMessage
from ...core.sandbox import operator
from ...core.sandbox.operator import DEMO, Received, Setting
from .. import _codecs as codecs
from .. import models
from ..handwritten.codes import ErrorCode
from ..handwritten.time import EST
from . import responses, schedule, search, shapes, soap
from .accounts import Accounts, User
from .drafts import WINDOW, with_defaults
from .ledger import Entry, Ledger
from .refusals import Refusal, problem

_CONTROL_ROOM = "IESO"


class Operator(operator.Operator):
    """IESO's Dispatch Service."""

    _base_path = "/ieso"
    _credentials = f"login with user {DEMO}, password {DEMO}; the WSDL is at /ieso?wsdl"

    def __init__(self, setting: Setting) -> None:
        super().__init__(setting)
        self._accounts = Accounts()
        self._ledger = Ledger()
        self._history: schedule.History | None = schedule.History(self._ledger)
        self._live_since: datetime | None = None
        self._sequence = itertools.count(1)
        self._system_errors = 0

    def clear(self) -> None:
        """Remove every instruction, and from now on have only those that the test issues."""
        with self._lock:
            self._ledger, self._history = Ledger(), None

    def issue_dispatch(
        self, draft: models.DispatchInstruction | None = None
    ) -> models.DispatchInstruction:
        """Send an instruction, and return it. What the draft leaves out is filled in."""
        draft = models.DispatchInstruction() if draft is None else draft
        codecs.MESSAGES.encode(shapes.retrieve_reply([draft]))
        if draft.state not in (None, models.DispatchState.NEW) or draft.active:
            raise UsageError("an instruction starts as New and not active; answer it afterwards")
        with self._lock:
            return replace(self._issue(replace(draft, state=None), self._catch_up()).instruction)

    def dispatch(self, message_id: str | None) -> models.DispatchInstruction:
        """An instruction as it stands."""
        with self._lock:
            return replace(self._entry(message_id).instruction)

    def confirmed_at(self, message_id: str | None) -> datetime | None:
        """When its receipt was first confirmed, which no reply tells."""
        with self._lock:
            return self._entry(message_id).confirmed

    def answer_on_behalf(self, message_id: str | None, action: models.DispatchActionType) -> None:
        """Answer as IESO's control room does, even after the instruction has timed out."""
        if action not in list(models.DispatchActionType):
            raise UsageError(f"{action!r} is not a DispatchActionType")
        with self._lock:
            self._ledger.answer(self._entry(message_id), action, _CONTROL_ROOM, self._now())

    def add_user(self, name: str, password: str, roles: Mapping[str, models.AccessRole]) -> None:
        """Add or replace a user, with a role for each participant that is named."""
        codecs.MESSAGES.encode(shapes.login_reply("", roles))
        with self._lock:
            self._accounts.users[name] = User(name, password, dict(roles))

    def revoke_tokens(self) -> None:
        """Forget every login, as a restart of the service would."""
        with self._lock:
            self._accounts.sessions.clear()

    def fail_with_system_error(self, *, times: int = 1) -> None:
        """Answer the next calls with code -1."""
        with self._lock:
            self._system_errors += times

    def _answer(self, request: Received) -> Response:
        path = request.path.removeprefix(self._base_path).strip("/")
        if request.method == "POST" and not path:
            try:
                result = self._perform(soap.read(request))
            except InvalidMessage as error:
                return soap.bad_request(str(error))
            except Refusal as refusal:
                return soap.refusal(refusal.problems)
            return soap.reply(result)
        if not path and request.query.lower() in ("wsdl", "wsdl="):
            path = soap.wsdl_path()
        found = soap.document(path, self.url) if request.method in ("GET", "HEAD") else None
        advice = f"POST a SOAP request to {self.url}, or GET {self.url}?wsdl"
        return found or soap.bad_request(advice, 404 if path else 405)

    def _perform(self, message: XmlMessage) -> XmlMessage:
        if self._system_errors > 0:
            self._system_errors -= 1
            raise Refusal(problem(ErrorCode.SYSTEM_ERROR))
        if isinstance(message, models.LoginRequest):
            return self._accounts.log_in(message, self._clock.now())
        user = self._accounts.user_of(soap.tokens_in(message), self._clock.now())
        now = self._catch_up()
        match message:
            case models.RetrieveDispatchRequest():
                return search.retrieve(self._ledger, user, message, now)
            case models.ConfirmReceiptRequest():
                return responses.confirm(self._ledger, user, message, now)
            case models.DispatchActionRequest():
                return responses.act(self._ledger, user, message, now)
        raise invalid("the WSDL has this operation, but the sandbox has no rules for it")

    def _now(self) -> datetime:
        return self._clock.now().astimezone(EST).replace(microsecond=0)

    def _catch_up(self) -> datetime:
        """Issue and time out the instructions that are due, and return the clock's time."""
        now = self._now()
        if self._history is not None:
            self._history.fill(now)
            if self._live_since is None or not now - WINDOW < self._live_since <= now:
                self._live_since = now
                for draft in schedule.LIVE:
                    self._issue(draft, now)
        self._ledger.time_out(now)
        return now

    def _issue(self, draft: models.DispatchInstruction, now: datetime) -> Entry:
        if draft.message_id in self._ledger.entries:
            raise UsageError(f"there already is an instruction {draft.message_id}")
        while True:
            instruction = with_defaults(draft, now, next(self._sequence) % schedule.FIRST_SEQUENCE)
            if instruction.message_id not in self._ledger.entries:
                return self._ledger.add(instruction)

    def _entry(self, message_id: str | None) -> Entry:
        self._catch_up()
        if message_id is None or message_id not in self._ledger.entries:
            raise UsageError(f"there is no instruction {message_id}")
        return self._ledger.entries[message_id]
