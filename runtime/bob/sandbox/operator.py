"""RTE's stand-in: its addresses, its error form, and the controls that a test has."""

from __future__ import annotations

from dataclasses import replace
from itertools import count

from ...core.errors import UsageError
from ...core.http.wire import Response
from ...core.sandbox.calls import Refusal, Reply
from ...core.sandbox.operator import Received, Setting
from ...core.sandbox.rest import RestCall, RestOperator, Routes, respond
from .. import _operations as operations
from .. import decode, encode, models
from ..handwritten.days import DAY
from ..handwritten.revisions import Revised
from ..handwritten.rules import is_by_update, window_of
from .archive import Archive
from .input_rules import checked_arguments, functional, trial_routes, wording_of
from .portfolio import DEMO_EIC
from .resources import RESOURCES

_LONGEST_ADDRESS = 2048


class Operator(RestOperator):
    """RTE, with settlement data for any date."""

    _operations = operations.ALL
    _base_path = operations.SANDBOX_PATH
    _credentials = f"EIC {DEMO_EIC}; no login"

    def __init__(self, setting: Setting) -> None:
        super().__init__(setting)
        self._archive = Archive(self.url)
        self._transactions = count(1)
        self._largest_reply = 2 * 2**20
        self._refuses_long_days = False
        self._is_revoked = False

    def publish(self, *records: Revised) -> None:
        """Add activations, activated offers or schedules to the demo provider's.

        One with the id and the revision number of another replaces it.
        """
        if not all(isinstance(record, Revised) for record in records):
            raise UsageError("publish takes activations, activated offers and schedules")
        # By way of the wire, which checks each record and leaves the caller's own alone.
        copies = [decode(encode(record), type(record)) for record in records]
        with self._lock:
            self._archive.added += copies

    def follow_clock(self) -> None:
        """Serve only what RTE would have published by the time on the sandbox's clock."""
        with self._lock:
            self._archive.clock = self._clock

    def limit_replies(self, max_bytes: int) -> None:
        """Answer 413 in place of a larger reply. RTE's limit, and the default, is 2 MB."""
        with self._lock:
            self._largest_reply = max_bytes

    def refuse_long_days(self) -> None:
        """Take the limit of 24 hours to the letter, and refuse the 25-hour day with F01."""
        with self._lock:
            self._refuses_long_days = True

    def revoke_access(self) -> None:
        """Refuse every valid call with F14."""
        with self._lock:
            self._is_revoked = True

    def _routes(self, request: Received) -> Routes:
        path = self._path_of(request)
        if len(f"{request.path}?{request.query}") > _LONGEST_ADDRESS:
            raise Refusal(414)
        with_eic = (o.path for o in operations.ALL if "/{eic_code}" in o.path)
        if any(path.rstrip("/") == each.partition("/{")[0] for each in with_eic):
            raise functional("COMMON_F05")  # The EIC is missing.
        return trial_routes(path) or super()._routes(request)

    def _read(self, call: RestCall) -> None:
        if call.operation in RESOURCES:
            call.arguments = checked_arguments(call)
        else:
            super()._read(call)

    def _perform(self, call: RestCall) -> Reply:
        if self._is_revoked:
            raise functional("COMMON_F14")
        if call.operation not in RESOURCES:
            return super()._perform(call)
        is_by_day = "start_date" in call.arguments and not is_by_update(call.arguments)
        if self._refuses_long_days and is_by_day and window_of(call.arguments).length > DAY:
            raise functional("COMMON_F01")
        return RESOURCES[call.operation](self._archive, call.arguments)

    def _write(self, call: RestCall, reply: Reply) -> Response:
        response = super()._write(call, reply)
        if len(response.body) > self._largest_reply:
            raise Refusal(413)
        return response

    def _write_refusal(self, call: RestCall | None, refusal: Refusal) -> Response:
        code, text = wording_of(refusal)
        details = models.ErrorDetails(transaction_id=f"Id-{next(self._transactions):024x}")
        report = models.ErrorReport(
            error=code, error_description=text, error_uri="", error_details=details
        )
        # All errors have one body, also where no operation was found.
        response = respond(operations.GET_ACTIVATIONS, Reply(400, report, refusal.headers))
        return replace(response, status=refusal.status)
