"""The generated clients, with conditional GET and the workflows."""

from __future__ import annotations

import inspect
import math
from collections.abc import AsyncIterator, Awaitable, Callable, Iterator, Mapping
from functools import cached_property
from typing import Any, Literal, ParamSpec, TypeVar

from ...core.errors import UsageError
from ...core.http.calls.session import Session
from ...core.http.flow import Stream
from ...core.http.operations.operation import Call, Operation
from .. import _client, models
from .. import _operations as operations
from . import conditional, submit
from .conventions import TrolieConventions
from .layout import LimitType

T = TypeVar("T")
P = ParamSpec("P")


class _Reading:
    _session: Session

    @cached_property
    def _cache(self) -> conditional.ReplyCache:
        return conditional.ReplyCache()

    def _watching(
        self,
        method: Callable[..., object],
        interval: float,
        args: tuple[object, ...],
        kwargs: Mapping[str, object],
    ) -> Stream[Any]:
        reads = {op.method_name: op for op in operations.ALL if op.method == "GET"}
        if getattr(method, "__self__", None) is not self or method.__name__ not in reads:
            raise UsageError("watch takes one of this client's get_ methods")
        if not isinstance(interval, int | float) or not 0 < interval < math.inf:
            raise UsageError("the interval must be a number of seconds above 0")
        arguments = inspect.signature(method).bind(*args, **kwargs).arguments
        return conditional.watch(self._session, Call(reads[method.__name__], arguments), interval)


class Client(_Reading, _client.Client):
    """A TROLIE client, which threads can share. Each repeated GET is conditional."""

    _conventions = TrolieConventions

    def submit_forecast(
        self,
        proposal: models.ForecastProposal | models.ForecastProposalSlim,
        *,
        limit_type: LimitType | None = None,
        max_resources: int | None = None,
        compress: Literal["gzip", "br"] | None = None,
    ) -> models.ForecastProposalStatus:
        """Send a forecast. Raises `IncompleteProposal` unless the window then lacks nothing.

        Args:
            limit_type: What the numbers of a slim proposal are.
            max_resources: Send it in parts of this size. All are checked before the first goes.
            compress: The content coding of the requests.
        """
        return self._run(
            submit.submit_forecast(self._session, proposal, limit_type, max_resources, compress)
        )

    def watch(
        self, method: Callable[P, T], interval: float, /, *args: P.args, **kwargs: P.kwargs
    ) -> Iterator[T]:
        """The result of a `get_` method now, and again whenever it has changed.

        It asks every `interval` seconds, and waits for a spent quota to be renewed. Any other
        failure that outlasts the client's retries is raised, so that old limits never pass for
        current ones.
        """
        return self._iterate(self._watching(method, interval, args, kwargs))

    def _call(self, operation: Operation[T], /, **arguments: object) -> T:
        return self._run(self._cache.call(self._session, Call(operation, arguments)))


class AsyncClient(_Reading, _client.AsyncClient):
    """A TROLIE client, which tasks can share. Each repeated GET is conditional."""

    _conventions = TrolieConventions

    async def submit_forecast(
        self,
        proposal: models.ForecastProposal | models.ForecastProposalSlim,
        *,
        limit_type: LimitType | None = None,
        max_resources: int | None = None,
        compress: Literal["gzip", "br"] | None = None,
    ) -> models.ForecastProposalStatus:
        """See `Client.submit_forecast`."""
        return await self._run(
            submit.submit_forecast(self._session, proposal, limit_type, max_resources, compress)
        )

    def watch(
        self,
        method: Callable[P, Awaitable[T]],
        interval: float,
        /,
        *args: P.args,
        **kwargs: P.kwargs,
    ) -> AsyncIterator[T]:
        """See `Client.watch`."""
        return self._iterate(self._watching(method, interval, args, kwargs))

    async def _call(self, operation: Operation[T], /, **arguments: object) -> T:
        return await self._run(self._cache.call(self._session, Call(operation, arguments)))
