"""The generated clients, with the workflows."""

from __future__ import annotations

import math
from collections.abc import AsyncIterator, Awaitable, Callable
from numbers import Real
from typing import TYPE_CHECKING, Literal, ParamSpec, TypeVar

from ... import UsageError
from ...extend import Flow, Stream, methods
from .. import _client, models
from . import submit, watcher
from .conventions import TrolieConventions
from .layout import LimitType

T = TypeVar("T")
P = ParamSpec("P")


class Client(_client.Client):
    """A TROLIE client, which threads can share. Each repeated GET is conditional."""

    _conventions = TrolieConventions

    @methods.blocking
    def submit_forecast(
        self,
        proposal: models.ForecastProposal | models.ForecastProposalSlim,
        *,
        limit_type: LimitType | None = None,
        max_resources: int | None = None,
        compress: Literal["gzip", "br"] | None = None,
    ) -> Flow[models.ForecastProposalStatus]:
        """Send a forecast. Raises `IncompleteProposal` unless the window then lacks nothing.

        Args:
            limit_type: What the numbers of a slim proposal are. One from `to_slim` knows.
            max_resources: Send it in parts of this size. All are checked before the first goes.
            compress: The content coding of the requests.
        """
        return submit.submit_forecast(self._session, proposal, limit_type, max_resources, compress)

    @methods.iterator
    def watch(
        self, method: Callable[P, T], interval: float, /, *args: P.args, **kwargs: P.kwargs
    ) -> Stream[T]:
        """The result of a `get_` method now, and again whenever it has changed.

        It asks every `interval` seconds, and waits for a spent quota to be renewed. Any other
        failure that outlasts the client's retries is raised, so that old limits never pass for
        current ones.
        """
        call = self._call_of(method, *args, **kwargs)
        if getattr(call.operation, "method", None) != "GET":
            raise UsageError("watch takes one of this client's get_ methods")
        if not isinstance(interval, Real) or not 0 < interval < math.inf:
            raise UsageError("the interval must be a number of seconds above 0")
        return watcher.watch(self._session, call, float(interval))


class AsyncClient(_client.AsyncClient):
    """A TROLIE client, which tasks can share. Each repeated GET is conditional."""

    _conventions = TrolieConventions

    submit_forecast = methods.awaited(Client.submit_forecast)

    if TYPE_CHECKING:

        def watch(
            self,
            method: Callable[P, Awaitable[T]],
            interval: float,
            /,
            *args: P.args,
            **kwargs: P.kwargs,
        ) -> AsyncIterator[T]: ...

    else:
        watch = methods.async_iterator(Client.watch)
