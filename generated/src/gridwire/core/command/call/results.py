"""Carries out a method's plan, and hands over its result a part at a time."""

from __future__ import annotations

import tempfile
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from contextlib import closing
from dataclasses import replace
from typing import Any, TypeAlias

from ...errors import Error
from ...http.calls.retry import OUTLIVES_OUTAGES
from ...http.client import BaseClient
from ...http.flow import Emit, Flow, Step, Stepper, Stream
from ...http.operations.operation import Call
from .api import Api, Method
from .large_reply import LargeReply

Observer: TypeAlias = Callable[[Step | Emit[Any], object], None]
"""Gets each step with its answer. The steps of a login are not among them."""

STREAMED_FROM = 2**20
"""The bytes from which a reply waits on disk."""
_ITEMS_AT_A_TIME = 25


class Results:
    def __init__(self, api: Api, client: BaseClient, observers: Sequence[Observer]) -> None:
        self._api, self._client, self._observers = api, client, observers

    def of(
        self, method: Method, plan: Any, *, is_live: bool, may_stream: bool
    ) -> Generator[object, None, None]:
        if method.is_iterator:
            token = OUTLIVES_OUTAGES.set(is_live)
            try:
                with closing(self._client._iterate(self._observed(plan))) as items:
                    yield from _in_lists(items, 1 if is_live else _ITEMS_AT_A_TIME)
            finally:
                OUTLIVES_OUTAGES.reset(token)
        elif may_stream and isinstance(plan, Call) and self._can_stream(plan):
            yield from self._streamed(plan)
        else:
            yield self._client._run(self._observed(self._client._flow_of(plan)))

    def _can_stream(self, call: Call[Any]) -> bool:
        has_long_list = call.operation.splitter(call.arguments, None) is not None
        return has_long_list and call.operation.safe and self._api.additions.is_streamed(call)

    def _streamed(self, call: Call[Any]) -> Generator[object, None, None]:
        """Yields a streamed reply in parts, each the reply's message with some of its items."""
        with tempfile.SpooledTemporaryFile(STREAMED_FROM) as file:
            plan = LargeReply(self._client._session, call, file, STREAMED_FROM).parts()
            with closing(self._client._iterate(self._observed(plan))) as parts:
                for header, items in parts:
                    yield self._filled(header, items) if items else header

    def _filled(self, header: Any, items: list[object]) -> object:
        name = self._api.long_list(type(header))
        return items if name is None else replace(header, **{name: items})

    def _observed(self, flow: Flow[Any] | Stream[Any]) -> Generator[Any, Any, Any]:
        with Stepper[Any](flow) as steps:
            for step in steps:
                try:
                    steps.answer = yield step
                except GeneratorExit:
                    raise
                except BaseException as error:
                    steps.error = error
                else:
                    for observe in self._observers:
                        observe(step, steps.answer)
        return steps.result


def _in_lists(items: Iterable[object], size: int) -> Iterator[list[object]]:
    """Yields the items in lists. An error is raised only after the items before it."""
    part: list[object] = []
    try:
        for item in items:
            part.append(item)
            if len(part) == size:
                yield part
                part = []
    except (Error, KeyboardInterrupt):
        if part:
            yield part
        raise
    if part:
        yield part
