"""SPP's stand-in: who may call, which rules a call goes to, and the controls that a test has."""

from __future__ import annotations

import base64
from collections.abc import Collection
from datetime import datetime
from typing import get_args

from ...core.errors import UsageError
from ...core.http.wire import Response
from ...core.sandbox.calls import Refusal, Reply
from ...core.sandbox.operator import DEMO, Received, Setting
from ...core.sandbox.rest import RestCall
from .. import _operations as operations
from .. import models
from .._codecs import MESSAGES
from ..handwritten.hours import pinned
from .access import Logins, Quota, Role, User
from .clearing import Clearing
from .grid import OPERATOR, UTILITY_A, UTILITY_B, Grid, Segment, described
from .http import TrolieHttp
from .monitoring_sets import MonitoringSets
from .overrides import NEVER, Exceptions, SeasonalOverrides
from .proposals import Proposals
from .ratings import Rating, in_mva, local
from .snapshots import Snapshots

_ROLES: tuple[Role, ...] = get_args(Role)
_TOKEN_PATH = "/oauth/token"


class Operator(TrolieHttp):
    """SPP's Limit Exchange Portal, with all of TROLIE."""

    _operations = operations.ALL
    _base_path = operations.SANDBOX_PATH
    _credentials = (
        f"bearer token {DEMO}; or screen name {DEMO} with API key "
        f"{base64.b64encode(DEMO.encode()).decode()}; or OAuth2 client {DEMO} with secret {DEMO} "
        f"at {_base_path}{_TOKEN_PATH}"
    )

    def __init__(self, setting: Setting) -> None:
        super().__init__(setting)
        self.lenient = setting.lenient
        self._logins, self._quota, self._grid = Logins(self._clock), Quota(), Grid()
        sets, proposals = MonitoringSets(self._grid), Proposals(self._grid)
        records = Exceptions(self._grid, sets), SeasonalOverrides(self._grid, sets)
        self._clearing = Clearing(self._grid, proposals, *records)
        parts = (sets, proposals, *records, Snapshots(self._grid, sets, self._clearing))
        self._handlers = {op: handler for part in parts for op, handler in part.handlers.items()}
        self.add_user(DEMO)
        self.add_user("neighbor", provider=UTILITY_B)
        self.add_user("reader", provider="MONITOR", roles=[r for r in _ROLES if "read-" in r])

    @property
    def token_url(self) -> str:
        """The `token_url` for `OAuth2ClientCredentials`."""
        return self.url + _TOKEN_PATH

    def add_user(
        self, name: str, *, provider: str = UTILITY_A, roles: Collection[Role] = _ROLES
    ) -> None:
        """The name is also the bearer token, the OAuth2 secret and, in Base64, the API key."""
        if not name or not set(roles) <= set(_ROLES):
            raise UsageError(f"a user needs a name, and roles from {', '.join(_ROLES)}")
        MESSAGES.encode(described(provider))
        with self._lock:
            self._logins.users[name] = User(name, provider, frozenset(roles))

    def add_facility(
        self, resource_id: str, *, provider: str = UTILITY_A, mva: float = 200
    ) -> None:
        """The provider has to rate it from now on. `mva` is its static rating in summer."""
        MESSAGES.encode([described(resource_id), described(provider)])
        MESSAGES.encode(models.ApparentPower(mva=mva))
        with self._lock:
            if self._grid.facility(resource_id) is not None:
                raise UsageError(f"{resource_id} is already in the model")
            self._grid.add([Segment(resource_id, resource_id, provider, mva)])
            self._grid.changed = self._clock.now()

    def impose_limit(
        self,
        resource_id: str,
        *,
        mva: float,
        start: datetime | None = None,
        end: datetime | None = None,
        reason: str = "Set by the operator on shift.",
    ) -> None:
        """Override all of a facility's limits, by default from now on and without an end."""
        with self._lock:
            facility, now = self._grid.facility(resource_id), self._clock.now()
            if facility is None:
                raise UsageError(f"{resource_id} is not in the model")
            source = models.Source(provider=OPERATOR, last_updated=local(now))
            override = models.OperatorOverride(
                source=source,
                start_time=pinned(start or local(now)).replace(microsecond=0),
                end_time=end and pinned(end).replace(microsecond=0),
                reason=reason,
                **in_mva(mva, mva),
            )
            MESSAGES.encode(override)
            span = override.start_time, override.end_time or NEVER
            self._clearing.imposed.append(Rating(facility, source, *span, override, {}))
            self._grid.changed = now

    def set_quota(self, requests: int, *, seconds: int = 60) -> None:
        """Answer 429 to a provider that makes more requests in a period of the sandbox's clock."""
        if not (0 <= requests <= Quota.MOST_REQUESTS and 0 < seconds <= Quota.LONGEST_PERIOD):
            raise UsageError("TROLIE's headers allow at most 1000 requests and 60 seconds")
        with self._lock:
            self._quota = Quota(requests, seconds)

    def _answer(self, request: Received) -> Response:
        if self._path_of(request) == _TOKEN_PATH:
            return self._logins.issue_token(request)
        return super()._answer(request)

    def _admit(self, call: RestCall) -> None:
        user = self._logins.user_of(call.request)
        call.caller = user.provider
        self._quota.spend(user.provider, call.request.time)
        if not user.may(call.operation, is_provider=bool(self._grid.segments_of(user.provider))):
            raise Refusal(403)

    def _perform(self, call: RestCall) -> Reply:
        handler = self._handlers.get(call.operation)
        return handler(self._for_rules(call)) if handler else super()._perform(call)

    def _write(self, call: RestCall, reply: Reply) -> Response:
        return self._with_quota(call, super()._write(call, reply))

    def _write_refusal(self, call: RestCall | None, refusal: Refusal) -> Response:
        return self._with_quota(call, super()._write_refusal(call, refusal))

    def _with_quota(self, call: RestCall | None, response: Response) -> Response:
        quota = self._quota.headers(call.caller if call else None, self._clock.now())
        return Response(response.status, response.headers | quota, response.body)
