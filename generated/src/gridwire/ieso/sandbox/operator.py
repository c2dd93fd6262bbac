"""IESO's stand-in: which rules a call goes to, and the controls that a test has."""

from __future__ import annotations

import itertools
from collections.abc import Mapping
from dataclasses import replace
from datetime import datetime
from pathlib import Path

from ...core.errors import UsageError
from ...core.http.wire import Response
from ...core.sandbox.calls import Reply
from ...core.sandbox.operator import DEMO, Received, Setting
from ...core.sandbox.soap import SoapCall, SoapOperator
from .. import _codecs as codecs
from .. import _operations as operations
from .. import models
from ..handwritten.codes import ErrorCode
from ..handwritten.time import EST
from . import issuing, rules, shapes
from .accounts import Accounts, User
from .issuing import WINDOW, with_defaults
from .ledger import Entry, Ledger
from .refusals import fault, problem

_CONTROL_ROOM = "IESO"
_SPEC = Path(__file__).parents[1] / "spec"


class Operator(SoapOperator):
    """IESO's Dispatch Service."""

    _operations = operations.ALL
    _base_path = "/ieso"
    _credentials = f"login with user {DEMO}, password {DEMO}; the WSDL is at /ieso?wsdl"

    def __init__(self, setting: Setting) -> None:
        super().__init__(setting)
        self._accounts = Accounts(self._clock)
        self._ledger = Ledger()
        self._history: issuing.History | None = issuing.History(self._ledger)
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
            self._accounts.tokens.revoke_all()

    def fail_with_system_error(self, *, times: int = 1) -> None:
        """Answer the next calls with code -1."""
        with self._lock:
            self._system_errors += times

    def _answer(self, request: Received) -> Response:
        return self._wsdl(request, _SPEC) or super()._answer(request)

    def _perform(self, call: SoapCall) -> Reply:
        if self._system_errors > 0:
            self._system_errors -= 1
            raise fault(problem(ErrorCode.SYSTEM_ERROR))
        if isinstance(call.body, models.LoginRequest):
            return Reply(200, self._accounts.log_in(call.body))
        user, now = self._accounts.user_of(call.body), self._catch_up()
        match call.body:
            case models.RetrieveDispatchRequest():
                return Reply(200, rules.retrieve(self._ledger, user, call.body, now))
            case models.ConfirmReceiptRequest():
                return Reply(200, rules.confirm(self._ledger, user, call.body, now))
            case models.DispatchActionRequest():
                return Reply(200, rules.act(self._ledger, user, call.body, now))
        return super()._perform(call)

    def _now(self) -> datetime:
        return self._clock.now().astimezone(EST).replace(microsecond=0)

    def _catch_up(self) -> datetime:
        """Issue and time out the instructions that are due, and return the clock's time."""
        now = self._now()
        if self._history is not None:
            self._history.fill(now)
            if self._live_since is None or not now - WINDOW < self._live_since <= now:
                self._live_since = now
                for draft in issuing.LIVE:
                    self._issue(draft, now)
        self._ledger.time_out(now)
        return now

    def _issue(self, draft: models.DispatchInstruction, now: datetime) -> Entry:
        if draft.message_id in self._ledger.entries:
            raise UsageError(f"there already is an instruction {draft.message_id}")
        while True:
            instruction = with_defaults(draft, now, next(self._sequence) % issuing.FIRST_SEQUENCE)
            if instruction.message_id not in self._ledger.entries:
                return self._ledger.add(instruction)

    def _entry(self, message_id: str | None) -> Entry:
        self._catch_up()
        if message_id is None or message_id not in self._ledger.entries:
            raise UsageError(f"there is no instruction {message_id}")
        return self._ledger.entries[message_id]
