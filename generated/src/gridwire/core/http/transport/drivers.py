"""Does the steps of a flow: once with blocking calls, and once with awaited ones."""

from __future__ import annotations

import threading
import time
from collections.abc import AsyncGenerator, Generator, Iterator
from dataclasses import replace
from typing import Any, Generic, TypeVar, cast

import anyio
from anyio import move_on_after

from ..flow import (
    AddCookies,
    Deadline,
    Emit,
    Exclusively,
    Flow,
    ForgetCookies,
    NeverSent,
    Open,
    Read,
    Send,
    Sleep,
    Step,
    Stream,
)
from ..interception import stop_if_asked
from .connection import AsyncConnection, Connection, with_cookies
from .pools import AsyncPools, Pools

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
            stop_if_asked(step)
            yield step

    def close(self) -> None:
        self._flow.close()


class Driver:
    def __init__(self, pools: Pools, timeout: float) -> None:
        self.pools = pools
        self._timeout = timeout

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
        match step:
            case Send(request, deadline) | Open(request, deadline):
                while opened:
                    opened.pop().close()
                opened.append(Connection(request, self._timeout, deadline))
                opened[0].open(self.pools.current().http)
                body = opened[0].read(everything=True) if isinstance(step, Send) else b""
                return replace(opened[0].head, body=body)
            case Read(everything):
                return opened[0].read(everything=everything)
            case AddCookies(request):
                return with_cookies(self.pools.current().http, request)
            case ForgetCookies() if self.pools.are_own:
                self.pools.current().http.cookies.clear()
            case Exclusively(flow, deadline):
                lock = self.pools.current().lock
                if not lock.acquire(timeout=min(deadline.left, threading.TIMEOUT_MAX)):
                    raise _waited_in_vain(deadline)
                try:
                    return self.run(flow)
                finally:
                    lock.release()
            case Sleep(seconds):
                time.sleep(seconds)
        return None


class AsyncDriver:
    def __init__(self, pools: AsyncPools, timeout: float) -> None:
        self.pools = pools
        self._timeout = timeout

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
        match step:
            case Send(request, deadline) | Open(request, deadline):
                while opened:
                    await opened.pop().close()
                opened.append(AsyncConnection(request, self._timeout, deadline))
                await opened[0].open((await self.pools.current()).http)
                body = await opened[0].read(everything=True) if isinstance(step, Send) else b""
                return replace(opened[0].head, body=body)
            case Read(everything):
                return await opened[0].read(everything=everything)
            case AddCookies(request):
                return with_cookies((await self.pools.current()).http, request)
            case ForgetCookies() if self.pools.are_own:
                (await self.pools.current()).http.cookies.clear()
            case Exclusively(flow, deadline):
                lock = (await self.pools.current()).lock
                with move_on_after(deadline.left) as waiting:
                    await lock.acquire()
                if waiting.cancelled_caught:
                    raise _waited_in_vain(deadline)
                try:
                    return await self.run(flow)
                finally:
                    lock.release()
            case Sleep(seconds):
                await anyio.sleep(seconds)
        return None


def _waited_in_vain(deadline: Deadline) -> NeverSent:
    return NeverSent(f"another caller's login is still under way, and {deadline}")
