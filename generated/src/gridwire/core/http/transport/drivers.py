"""Does the steps of a flow: once with blocking calls, and once with awaited ones."""

from __future__ import annotations

import inspect
import threading
import time
from collections.abc import AsyncGenerator, Generator
from dataclasses import replace
from typing import Any, TypeVar

import anyio
import httpx2
from anyio import move_on_after, to_thread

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
    RunFunction,
    Send,
    Sleep,
    Step,
    Stepper,
)
from .connection import AsyncConnection, Connection, with_cookies
from .pools import AsyncPools, ClientSource, Pools

T = TypeVar("T")


class Driver:
    def __init__(self, source: ClientSource[httpx2.Client], timeout: float) -> None:
        self.pools = Pools(source)
        self._timeout = timeout

    def run(self, flow: Flow[T]) -> T:
        steps = Stepper[T](flow)
        for _ in self.emitted(steps):
            pass
        return steps.result

    def emitted(self, steps: Stepper[Any]) -> Generator[Any, None, None]:
        opened: list[Connection] = []
        try:
            with steps:
                for step in steps:
                    if isinstance(step, Emit):
                        yield step.item
                        continue
                    try:
                        steps.answer = self._do(step, opened)
                    except BaseException as error:
                        steps.error = error
        finally:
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
                    raise _login_too_slow(deadline)
                try:
                    return self.run(flow)
                finally:
                    lock.release()
            case Sleep(seconds):
                time.sleep(seconds)
            case RunFunction(function):
                return function()
        return None


class AsyncDriver:
    def __init__(self, source: ClientSource[httpx2.AsyncClient], timeout: float) -> None:
        self.pools = AsyncPools(source)
        self._timeout = timeout

    async def run(self, flow: Flow[T]) -> T:
        steps = Stepper[T](flow)
        async for _ in self.emitted(steps):
            pass
        return steps.result

    async def emitted(self, steps: Stepper[Any]) -> AsyncGenerator[Any, None]:
        opened: list[AsyncConnection] = []
        try:
            with steps:
                for step in steps:
                    if isinstance(step, Emit):
                        yield step.item
                        continue
                    try:
                        steps.answer = await self._do(step, opened)
                    except BaseException as error:
                        steps.error = error
        finally:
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
                    raise _login_too_slow(deadline)
                try:
                    return await self.run(flow)
                finally:
                    lock.release()
            case Sleep(seconds):
                await anyio.sleep(seconds)
            case RunFunction(function):
                answer = await to_thread.run_sync(function, abandon_on_cancel=True)
                return await answer if inspect.isawaitable(answer) else answer
        return None


def _login_too_slow(deadline: Deadline) -> NeverSent:
    return NeverSent(f"another caller's login is still under way, and {deadline}")
