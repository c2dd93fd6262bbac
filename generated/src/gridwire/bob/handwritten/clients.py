"""The clients. Every `get_` method returns a list, and every `iter_` method takes any span."""

from __future__ import annotations

import inspect
import re
from collections.abc import Callable, Iterator
from functools import wraps
from typing import Any, Concatenate, ParamSpec, TypeVar, cast

from ...extend import Session, Stream, methods
from .. import _client
from . import iterators
from .conventions import BobConventions

T = TypeVar("T")
P = ParamSpec("P")


def _listing(method: Callable[P, list[T] | T | None]) -> Callable[[object], Callable[P, list[T]]]:
    """Give a method the result that `BobConventions.read` makes of a reply.

    It replaces an empty `def`, because pyright keeps the inherited type through an assignment.
    """
    planner = inspect.unwrap(method)
    signature = inspect.signature(planner)
    item = re.findall(r"models\.\w+", signature.return_annotation)[0]

    @wraps(planner)
    def plan(*args: Any, **kwargs: Any) -> Any:
        return planner(*args, **kwargs)

    vars(plan)["__signature__"] = signature.replace(return_annotation=f"Call[list[{item}]]")
    return lambda _: cast(Callable[P, list[T]], methods.blocking(plan))


def _iterating(
    stream: Callable[Concatenate[Session, P], Stream[T]],
) -> methods.Method[P, Iterator[T]]:
    @wraps(stream)
    def plan(self: Client, /, *args: P.args, **kwargs: P.kwargs) -> Stream[T]:
        return stream(self._session, *args, **kwargs)

    return methods.iterator(plan)


class Client(_client.Client):
    """RTE Back Office Balancing. One client can be shared between threads."""

    _conventions = BobConventions

    @_listing(_client.Client.get_activations)
    def get_activations(self) -> None: ...

    @_listing(_client.Client.get_activated_offers)
    def get_activated_offers(self) -> None: ...

    @_listing(_client.Client.get_activated_offer)
    def get_activated_offer(self) -> None: ...

    @_listing(_client.Client.get_schedules)
    def get_schedules(self) -> None: ...

    @_listing(_client.Client.get_prea)
    def get_prea(self) -> None: ...

    @_listing(_client.Client.get_monthly_balance_report)
    def get_monthly_balance_report(self) -> None: ...

    @_listing(_client.Client.get_detailed_monthly_balance_report)
    def get_detailed_monthly_balance_report(self) -> None: ...

    iter_activations = _iterating(iterators.iter_activations)
    iter_activated_offers = _iterating(iterators.iter_activated_offers)
    iter_schedules = _iterating(iterators.iter_schedules)
    iter_prea = _iterating(iterators.iter_prea)


class AsyncClient(_client.AsyncClient):
    """RTE Back Office Balancing. One client can be shared between tasks."""

    _conventions = BobConventions

    get_activations = methods.awaited(Client.get_activations)
    get_activated_offers = methods.awaited(Client.get_activated_offers)
    get_activated_offer = methods.awaited(Client.get_activated_offer)
    get_schedules = methods.awaited(Client.get_schedules)
    get_prea = methods.awaited(Client.get_prea)
    get_monthly_balance_report = methods.awaited(Client.get_monthly_balance_report)
    get_detailed_monthly_balance_report = methods.awaited(
        Client.get_detailed_monthly_balance_report
    )

    iter_activations = methods.async_iterator(Client.iter_activations)
    iter_activated_offers = methods.async_iterator(Client.iter_activated_offers)
    iter_schedules = methods.async_iterator(Client.iter_schedules)
    iter_prea = methods.async_iterator(Client.iter_prea)
