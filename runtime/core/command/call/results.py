"""Carries out a method's plan, and hands over its result a part at a time."""

from __future__ import annotations

from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from contextlib import closing, suppress
from dataclasses import replace
from typing import Any, TypeAlias

from ...errors import Error, UnreadableReply, UsageError
from ...http.calls.streaming import download
from ...http.client import BaseClient
from ...http.flow import Emit, Flow, Step, Stepper, Stream
from ...http.operations.operation import Call
from ...streams.items import Header, Items
from ..terminal import say
from .api import Api, Method

Observer: TypeAlias = Callable[[Step | Emit[Any], object], None]
"""Gets each step with its answer. The steps of a login are not among them."""

STREAMED_FROM = 2**20
"""The bytes from which a reply is streamed. A whole one can be read in more of its forms."""
_ITEMS_AT_A_TIME = 25


class Results:
    def __init__(self, api: Api, client: BaseClient, observers: Sequence[Observer]) -> None:
        self._api, self._client, self._observers = api, client, observers

    def of(
        self, method: Method, plan: Any, *, is_live: bool, may_stream: bool
    ) -> Generator[object, None, None]:
        if method.is_iterator:
            with closing(self._client._iterate(self._observed(plan))) as items:
                yield from _in_lists(items, 1 if is_live else _ITEMS_AT_A_TIME)
        elif may_stream and isinstance(plan, Call) and self._can_stream(plan):
            yield from self._streamed(plan)
        else:
            yield self._client._run(self._observed(self._client._flow_of(plan)))

    def _can_stream(self, call: Call[Any]) -> bool:
        has_long_list = call.operation.splitter(call.arguments, None) is not None
        return has_long_list and call.operation.safe and self._api.additions.is_streamed(call)

    def _streamed(self, call: Call[Any]) -> Generator[object, None, None]:
        """Each part is the reply's message, with some of its items."""
        header = Header()
        plan = download(self._client._session, call, header, STREAMED_FROM)
        items = Items[Any, Any](self._client._iterate(self._observed(plan)), header)
        early_header, waiting = None, list[object]()
        try:
            with closing(items):
                for number, part in enumerate(_in_lists(items, _ITEMS_AT_A_TIME)):
                    if not number:
                        with suppress(UsageError):  # Members that it needs may follow the list.
                            early_header = items.header
                    if early_header is None:
                        waiting += part
                    else:
                        yield self._filled(early_header, part)
        except UnreadableReply as error:
            if early_header is not None or waiting:
                error.partial = None
                error.add_note("It was read as it came. With --no-stream, it is read whole.")
            raise
        if early_header is None:
            yield self._filled(items.header, waiting) if waiting else items.header
        elif items.header != early_header:
            say("Warning: the rows lack what followed the reply's list. --no-stream reads it all.")
            yield items.header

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
    """An error comes after the items that came before it."""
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
