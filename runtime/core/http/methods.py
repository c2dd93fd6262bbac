"""Makes a client's methods from functions that only say what is to be done.

Such a function returns a plan: a `Call`, or a flow that makes several. A method carries the plan
out, so the sync and the async client share one function. `dry_run`, `stream` and `upload` take
the plan from `plan_of` and use it in another way.
"""

from __future__ import annotations

import inspect
import re
from collections.abc import AsyncIterator, Callable, Coroutine, Iterator
from functools import partial, update_wrapper
from types import GeneratorType, SimpleNamespace
from typing import Any, Concatenate, ParamSpec, TypeAlias, TypeVar, get_args, get_type_hints
from weakref import WeakKeyDictionary

from ..errors import UsageError
from ..model import JsonModel, XmlModel
from .flow import Flow, Stream
from .operations.operation import Call

T = TypeVar("T")
P = ParamSpec("P")
F = TypeVar("F", bound=Callable[..., object])
Method: TypeAlias = Callable[Concatenate[Any, P], T]

_planners: WeakKeyDictionary[Callable[..., object], Callable[..., Any]] = WeakKeyDictionary()
"""The function that each method was made from."""
_sources: WeakKeyDictionary[object, Callable[..., object]] = WeakKeyDictionary()
"""The method that each iterator came from."""


def blocking(planner: Method[P, Call[T] | Flow[T]]) -> Method[P, T]:
    """A method of `Client` that returns the plan's result."""

    def method(self: Any, /, *args: P.args, **kwargs: P.kwargs) -> Any:
        return self._run(planner(self, *args, **kwargs))

    return _made_from(planner, method)


def awaited(twin: Method[P, T]) -> Method[P, Coroutine[None, None, T]]:
    """The method of `AsyncClient` that does what a `blocking` one does."""
    planner = _planners[twin]

    async def method(self: Any, /, *args: P.args, **kwargs: P.kwargs) -> Any:
        return await self._run(planner(self, *args, **kwargs))

    return _made_from(planner, method)


def iterator(planner: Method[P, Stream[T]]) -> Method[P, Iterator[T]]:
    """A method of `Client` that iterates over what the plan emits."""
    return _iterating(planner, "Iterator")


def async_iterator(twin: Method[P, Iterator[T]]) -> Method[P, AsyncIterator[T]]:
    """The method of `AsyncClient` that does what an `iterator` does."""
    return _iterating(_planners[twin], "AsyncIterator")


def _iterating(planner: Callable[..., object], kind: str) -> Callable[..., Any]:
    def method(self: Any, /, *args: object, **kwargs: object) -> Any:
        items = self._iterate(planner(self, *args, **kwargs))
        _sources[items] = method
        return items

    return _made_from(planner, method, f"{kind}[{{}}]")


def _made_from(planner: Callable[..., object], method: F, returns: str = "{}") -> F:
    _planners[method] = planner
    update_wrapper(method, planner)
    signature = inspect.signature(planner)
    # `help` and `inspect` are to show what the method returns, which is not the plan.
    if result := re.fullmatch(r"(?:Call|Flow|Stream)\[(.+)\]", str(signature.return_annotation)):
        returns = returns.format(result[1])
        method.__annotations__ = planner.__annotations__ | {"return": returns}
        vars(method)["__signature__"] = signature.replace(return_annotation=returns)
    return method


def has_plan(member: object) -> bool:
    """Whether a member of a client's class is one of the API's methods."""
    return inspect.isfunction(member) and member in _planners


def item_model(source: object) -> type | None:
    """The model of the items that a method returns, or that its iterator yields, if any."""
    method = _sources.get(source) if isinstance(source, GeneratorType) else source
    if not inspect.isfunction(method):
        return None
    hint = SimpleNamespace(__annotations__={"return": inspect.signature(method).return_annotation})
    scope = inspect.unwrap(method).__globals__ | {"Iterator": Iterator}
    item, *_ = *get_args(get_type_hints(hint, scope)["return"]), None
    return item if isinstance(item, type) and issubclass(item, JsonModel | XmlModel) else None


def plan_of(
    method: Callable[..., object], /, *args: object, **kwargs: object
) -> tuple[Any, Call[Any] | Stream[Any]]:
    """The client that a method belongs to, and what the method would do. Nothing is sent."""
    if isinstance(method, partial):
        return plan_of(method.func, *method.args, *args, **method.keywords | kwargs)
    if inspect.ismethod(method) and (planner := _planners.get(method.__func__)):
        return method.__self__, planner(method.__self__, *args, **kwargs)
    raise UsageError(
        f"{getattr(method, '__qualname__', type(method).__name__)} is not one of the API's own "
        "methods of a client. A function or an override of yours could send, so it was not run: "
        "pass the method that it calls"
    )
