"""How a request is handled, and the controls that a test has."""

from __future__ import annotations

from dataclasses import replace
from itertools import count

from ...core.errors import UsageError
from ...core.http.wire import Response
from ...core.sandbox import operator
from ...core.sandbox.rest import respond
from .. import _operations as operations
from .. import decode, encode, models
from ..handwritten.days import DAY
from ..handwritten.revisions import Revised
from ..handwritten.rules import is_by_update, window_of
from .archive import Archive
from .portfolio import DEMO_EIC
from .refusals import Refusal, functional, technical
from .resources import RESOURCES
from .routing import resolve

_LONGEST_ADDRESS = 2048


class Operator(operator.Operator):
    """RTE, with settlement data for any date."""

    _base_path = "/bob/v1"
    _credentials = f"EIC {DEMO_EIC}; no login"

    def __init__(self, setting: operator.Setting) -> None:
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

    def _answer(self, request: operator.Received) -> Response:
        try:
            return self._serve(request)
        except Refusal as refusal:
            details = models.ErrorDetails(transaction_id=f"Id-{next(self._transactions):024x}")
            report = models.ErrorReport(
                error=refusal.code,
                error_description=refusal.text,
                error_uri="",
                error_details=details,
            )
            headers = {"Allow": "GET"} if refusal.status == 405 else {}
            # All errors have one body, also where no operation was found.
            response = respond(operations.GET_ACTIVATIONS, 400, report, headers=headers)
            return replace(response, status=refusal.status)

    def _serve(self, request: operator.Received) -> Response:
        if len(f"{request.path}?{request.query}") > _LONGEST_ADDRESS:
            raise technical(414)
        operation, arguments = resolve(request, request.path.removeprefix(self._base_path))
        if self._is_revoked:
            raise functional("COMMON_F14")
        is_by_day = "start_date" in arguments and not is_by_update(arguments)
        if self._refuses_long_days and is_by_day and window_of(arguments).length > DAY:
            raise functional("COMMON_F01")
        if operation not in RESOURCES:
            raise technical(404)
        answer = RESOURCES[operation](self._archive, arguments)
        response = respond(operation, answer.status, answer.body, headers=answer.headers)
        if len(response.body) > self._largest_reply:
            raise technical(413)
        return response
