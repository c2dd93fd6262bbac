"""Who is calling, what their roles allow, and how much of their quota is left."""

from __future__ import annotations

import base64
import math
import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from typing import Any, Literal, TypeAlias

from ...core.http.operations.rest import RestOperation
from ...core.http.wire import Response
from ...core.sandbox.calls import Refusal
from ...core.sandbox.logins import TOKEN_LIFETIME, Tokens, bearer_token, grant_token
from ...core.sandbox.operator import Clock, Received
from .. import _operations as operations
from ..handwritten.signature import HEADER, SppAuth, api_token

Role: TypeAlias = Literal[
    "read-history",
    "read-forecast-snapshots",
    "read-forecast-proposals",
    "write-forecast-proposals",
    "read-realtime-snapshots",
    "read-realtime-proposals",
    "read-seasonal-snapshots",
    "write-monitoring-sets",
    "beyond-spp",
]
"""SPP's eight roles (3.3.2), and one for the TROLIE operations that none of those covers."""

_READ_EXCEPTIONS = (operations.GET_TEMPORARY_AAR_EXCEPTIONS, operations.GET_TEMPORARY_AAR_EXCEPTION)
_READ_PROPOSALS = (operations.GET_RATING_FORECAST_PROPOSAL_STATUS, *_READ_EXCEPTIONS)
_ALLOWS: Mapping[Role, Collection[RestOperation[Any]]] = {
    "read-history": [operations.GET_HISTORICAL_LIMITS_FORECAST_SNAPSHOT],
    "read-forecast-snapshots": [operations.GET_LIMITS_FORECAST_SNAPSHOT],
    "read-forecast-proposals": _READ_PROPOSALS,
    "write-forecast-proposals": [operations.PATCH_RATING_FORECAST_PROPOSAL, *_READ_PROPOSALS],
    "read-realtime-snapshots": [operations.GET_REAL_TIME_LIMITS],
    "read-realtime-proposals": [operations.GET_REAL_TIME_PROPOSAL_STATUS, *_READ_EXCEPTIONS],
    "read-seasonal-snapshots": [
        operations.GET_SEASONAL_RATINGS_SNAPSHOT,
        operations.GET_SEASONAL_OVERRIDES,
        operations.GET_SEASONAL_OVERRIDE,
    ],
    "write-monitoring-sets": [
        operations.CREATE_MONITORING_SET,
        operations.UPDATE_MONITORING_SET,
        operations.DELETE_MONITORING_SET,
        operations.CREATE_LEP_MONITORING_SET,
        operations.UPDATE_LEP_MONITORING_SET,
        operations.DELETE_LEP_MONITORING_SET,
    ],
}
_WITH_ANY_ROLE = (
    operations.GET_MONITORING_SET,
    operations.GET_DEFAULT_MONITORING_SET,
    operations.GET_LEP_MONITORING_SETS,
)

_SIGNATURE = re.compile(r"(?P<time>[0-9T:-]{19}Z)-(?P<nonce>.{1,128})-[A-Za-z0-9+/]{86}==")
_CLOCK_SKEW = timedelta(minutes=5)


@dataclass(frozen=True, slots=True)
class User:
    name: str
    provider: str
    roles: frozenset[Role]

    def may(self, operation: RestOperation[Any], *, is_provider: bool) -> bool:
        """SPP's roles that write are only for those who rate a facility."""
        if operation in _WITH_ANY_ROLE:
            return bool(self.roles)
        roles = {role for role, allowed in _ALLOWS.items() if operation in allowed}
        if roles and operation.method != "GET" and not is_provider:
            return False
        return not self.roles.isdisjoint(roles or {"beyond-spp"})


class Logins:
    """A user's name is also its bearer token, its OAuth2 secret and, in Base64, its API key."""

    def __init__(self, clock: Clock) -> None:
        self.users: dict[str, User] = {}
        self._tokens = Tokens(clock, TOKEN_LIFETIME, renewed_by_use=False)
        self._nonces: set[str] = set()

    def user_of(self, request: Received) -> User:
        """Where there is both a signature and a token, they must be one user's."""
        names: set[str | None] = set()
        if "Authorization" in request.headers:
            token = bearer_token(request) or ""
            names.add(self._tokens.user_of(token) or token)
        if HEADER in request.headers:
            names.add(self._signer(request))
        if len(names) != 1 or (found := self.users.get(names.pop() or "")) is None:
            raise Refusal(401, headers={"WWW-Authenticate": "Bearer"})
        return found

    def _signer(self, request: Received) -> str | None:
        parts = _SIGNATURE.fullmatch(request.headers[HEADER])
        if parts is None or parts["nonce"] in self._nonces:
            return None
        try:
            moment = datetime.fromisoformat(parts["time"])
        except ValueError:
            return None
        # Clients sign with the real time, wherever a test has set the sandbox's clock.
        if all(abs(moment - now) > _CLOCK_SKEW for now in (request.time, datetime.now(UTC))):
            return None
        for name in self.users:
            credentials = SppAuth(name, base64.b64encode(name.encode()).decode())
            if api_token(credentials, request.path, moment, parts["nonce"]) == parts[0]:
                self._nonces.add(parts["nonce"])
                return name
        return None

    def issue_token(self, request: Received) -> Response:
        return grant_token(request, self._tokens, self.users, ["client_credentials"])


class Quota:
    """Requests per period, for each provider. 304 and 4xx replies count too."""

    MOST_REQUESTS, LONGEST_PERIOD = 1000, 60

    def __init__(self, requests: int | None = None, seconds: int = LONGEST_PERIOD) -> None:
        """Without `requests` it renews itself once it is spent, so that no busy test is refused."""
        self._is_enforced = requests is not None
        self._limit = self.MOST_REQUESTS if requests is None else requests
        self._period = timedelta(seconds=seconds)
        self._used: dict[str | None, tuple[datetime, int]] = {}

    def spend(self, provider: str, now: datetime) -> None:
        began, count = self._state(provider, now)
        if count + 1 == self._limit and not self._is_enforced:
            began, count = now, 0
        self._used[provider] = began, count + 1
        if count >= self._limit:
            raise Refusal(429, headers={"Retry-After": str(self._seconds_left(began, now))})

    def headers(self, provider: str | None, now: datetime) -> dict[str, str]:
        """What is left of the quota, under TROLIE's header names and those in SPP's guide."""
        began, count = self._state(provider, now)
        values = {
            "Limit": self._limit,
            "Remaining": max(0, self._limit - count),
            "Reset": self._seconds_left(began, now),
        }
        prefixes = ("X-RateLimit", "X-Rate-Limit")
        return {f"{prefix}-{name}": str(n) for prefix in prefixes for name, n in values.items()}

    def _state(self, provider: str | None, now: datetime) -> tuple[datetime, int]:
        began, count = self._used.get(provider, (now, 0))
        return (began, count) if began <= now < began + self._period else (now, 0)

    def _seconds_left(self, began: datetime, now: datetime) -> int:
        return math.ceil((began + self._period - now).total_seconds())
