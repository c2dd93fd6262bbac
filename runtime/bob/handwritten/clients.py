"""The clients. Every `get_` method returns a list, and every `iter_` method takes any span."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import wraps
from typing import Concatenate, ParamSpec, TypeVar, cast

from ...core.http import methods
from ...core.http.calls.session import Session
from ...core.http.flow import Stream
from .. import _client
from . import iterators
from .conventions import BobConventions

T = TypeVar("T")
P = ParamSpec("P")


def _listing(method: Callable[P, list[T] | T | None]) -> Callable[P, list[T]]:
    """Tell type checkers what `BobConventions.read` makes of a reply."""
    return cast(Callable[P, list[T]], method)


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

    get_activations = _listing(_client.Client.get_activations)
    get_activated_offers = _listing(_client.Client.get_activated_offers)
    get_activated_offer = _listing(_client.Client.get_activated_offer)
    get_schedules = _listing(_client.Client.get_schedules)
    get_prea = _listing(_client.Client.get_prea)
    get_monthly_balance_report = _listing(_client.Client.get_monthly_balance_report)
    get_detailed_monthly_balance_report = _listing(
        _client.Client.get_detailed_monthly_balance_report
    )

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
