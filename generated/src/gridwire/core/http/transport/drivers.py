"""Does the steps of a flow: once with blocking calls, and once with awaited ones."""

from __future__ import annotations

import threading
import time
from collections.abc import AsyncGenerator, Generator, Iterator
from dataclasses import replace
from typing import Any, Generic, TypeVar, cast

import anyio
import httpx2

from ..flow import Emit, Exclusively, Flow, Open, Read, Send, Sleep, Step, Stream
from .connection import AsyncConnection, Connection

T = TypeVar("T")


class Progress(Generic[T]):
    """Steps through a flow, feeding it the answer or the error of the step before.

    A cancellation is fed to it too, so that it can say what was under way.
    """

    def __init__(self, flow: Flow[T] | Stream[Any]) -> None:
        self._flow = flow
        self.answer: object = None
        self.error: BaseException | None = None
        self.result = cast(T, None)

    def __iter__(self) -> Iterator[Step | Emit[Any]]:
        while True:
            answer, error, self.answer, self.error = self.answer, self.error, None, None
            try:
                step = self._flow.throw(error) if error else self._flow.send(answer)
            except StopIteration as stop:
                self.result = stop.value
                return
            yield step

    def close(self) -> None:
        self._flow.close()


class Driver:
    def __init__(self, http: httpx2.Client, timeout: float) -> None:
        self._http = http
        self._timeout = timeout
        self._lock = threading.Lock()

    def run(self, flow: Flow[T]) -> T:
        progress = Progress[T](flow)
        for _ in self.emitted(progress):
            pass
        return progress.result

    def emitted(self, progress: Progress[Any]) -> Generator[Any, None, None]:
        opened: list[Connection] = []
        try:
            for step in progress:
                if isinstance(step, Emit):
                    yield step.item
                    continue
                try:
                    progress.answer = self._do(step, opened)
                except BaseException as error:
                    progress.error = error
        finally:
            progress.close()
            while opened:
                opened.pop().close()

    def _do(self, step: Step, opened: list[Connection]) -> object:
        if isinstance(step, Send | Open):
            while opened:
                opened.pop().close()
            opened.append(Connection(self._http, step.request, self._timeout))
            body = opened[0].read(everything=True) if isinstance(step, Send) else b""
            return replace(opened[0].head, body=body)
        if isinstance(step, Read):
            return opened[0].read(everything=step.everything)
        if isinstance(step, Exclusively):
            with self._lock:
                return self.run(step.flow)
        if isinstance(step, Sleep):
            time.sleep(step.seconds)
        return None


class AsyncDriver:
    def __init__(self, http: httpx2.AsyncClient, timeout: float) -> None:
        self._http = http
        self._timeout = timeout
        self._lock = anyio.Lock()

    async def run(self, flow: Flow[T]) -> T:
        progress = Progress[T](flow)
        async for _ in self.emitted(progress):
            pass
        return progress.result

    async def emitted(self, progress: Progress[Any]) -> AsyncGenerator[Any, None]:
        opened: list[AsyncConnection] = []
        try:
            for step in progress:
                if isinstance(step, Emit):
                    yield step.item
                    continue
                try:
                    progress.answer = await self._do(step, opened)
                except BaseException as error:
                    progress.error = error
        finally:
            progress.close()
            while opened:
                await opened.pop().close()

    async def _do(self, step: Step, opened: list[AsyncConnection]) -> object:
        if isinstance(step, Send | Open):
            while opened:
                await opened.pop().close()
            opened.append(await AsyncConnection.open(self._http, step.request, self._timeout))
            body = await opened[0].read(everything=True) if isinstance(step, Send) else b""
            return replace(opened[0].head, body=body)
        if isinstance(step, Read):
            return await opened[0].read(everything=step.everything)
        if isinstance(step, Exclusively):
            async with self._lock:
                return await self.run(step.flow)
        if isinstance(step, Sleep):
            await anyio.sleep(step.seconds)
        return None
