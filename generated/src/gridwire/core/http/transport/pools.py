"""Gives each process and each event loop connections of its own.

A connection that two processes share gives one of them the other's reply, and one that outlives
its event loop fails after it has sent the request.
"""

from __future__ import annotations

import asyncio
import os
import threading
from collections.abc import AsyncGenerator, Callable, Hashable
from dataclasses import dataclass, field
from http.cookiejar import CookieJar
from typing import Generic, TypeAlias, TypeVar

import anyio
import httpx2

from ...errors import UsageError
from ..certificate import ClientCertificate, FilePath
from .tls import require_verifying_client, ssl_context, transports_of

H = TypeVar("H", httpx2.Client, httpx2.AsyncClient)

_WITHOUT_SOCKETS = (httpx2.MockTransport, httpx2.ASGITransport, httpx2.WSGITransport)


class OwnClients(Generic[H]):
    """Makes httpx2 clients with the same settings. Those of one process share their cookies."""

    def __init__(
        self,
        kind: type[H],
        ca: FilePath | None,
        certificate: ClientCertificate | None,
        proxy: str | None,
    ) -> None:
        self._jars: dict[int, CookieJar] = {}
        verify = ssl_context(ca, certificate)
        try:
            self._make: Callable[[], H] = lambda: kind(verify=verify, proxy=proxy or None)
            self._unused: list[H] = [self._make()]
            return
        except (ValueError, httpx2.InvalidURL):
            problem = "proxy, here or in the environment, must be a URL such as http://host:3128"
        except OSError as error:
            problem = f"cannot load the CA file that the environment names: {error}"
        except ImportError:
            problem = "a SOCKS proxy needs httpx2[socks]"
        # Out here it has no chain: httpx2's error may quote the proxy's password.
        raise UsageError(problem)

    def take(self) -> H:
        try:
            http = self._unused.pop()
        except IndexError:
            http = self._make()
        http.cookies = httpx2.Cookies(self._jars.setdefault(os.getpid(), CookieJar()))
        return http


class SuppliedClient(Generic[H]):
    """The caller's httpx2 client, which cannot be made a second time."""

    def __init__(self, http: H) -> None:
        require_verifying_client(http)
        self._http: H = http
        self._process = os.getpid()
        self._is_taken = False

    def take(self) -> H:
        if (self._is_taken or self._process != os.getpid()) and self._may_hold_connections():
            raise UsageError(
                "http_client has connections of another process or event loop: "
                "make one for each, or leave http_client out"
            )
        self._is_taken = True
        return self._http

    def _may_hold_connections(self) -> bool:
        return any(
            pool.connections if (pool := getattr(transport, "_pool", None)) else self._is_taken
            for transport in transports_of(self._http)
            if not isinstance(transport, _WITHOUT_SOCKETS)
        )


ClientSource: TypeAlias = OwnClients[H] | SuppliedClient[H]


@dataclass
class Pool:
    http: httpx2.Client
    lock: threading.Lock = field(default_factory=threading.Lock)


@dataclass
class AsyncPool:
    http: httpx2.AsyncClient
    lock: anyio.Lock = field(default_factory=anyio.Lock)
    closer: AsyncGenerator[None, None] | None = None


class _Pools(Generic[H]):
    def __init__(self, source: ClientSource[H]) -> None:
        self._source: ClientSource[H] = source
        self.are_own = isinstance(source, OwnClients)
        self._is_closed = False

    def _check_open(self) -> None:
        if self._is_closed:
            raise UsageError("the client is closed")


class Pools(_Pools[httpx2.Client]):
    def __init__(self, source: ClientSource[httpx2.Client]) -> None:
        super().__init__(source)
        self._pools: dict[int, Pool] = {}
        self._locks: dict[int, threading.Lock] = {}

    def current(self) -> Pool:
        self._check_open()
        process = os.getpid()
        # A lock from before a fork may be held by a thread that the child does not have.
        with self._locks.setdefault(process, threading.Lock()):
            if process not in self._pools:
                self._pools[process] = Pool(self._source.take())
            return self._pools[process]

    def close(self) -> None:
        self._is_closed = self.are_own
        if self.are_own and (pool := self._pools.get(os.getpid())):
            pool.http.close()


class AsyncPools(_Pools[httpx2.AsyncClient]):
    def __init__(self, source: ClientSource[httpx2.AsyncClient]) -> None:
        super().__init__(source)
        self._pools: dict[tuple[int, Hashable], AsyncPool] = {}

    async def current(self) -> AsyncPool:
        self._check_open()
        owner = _process_and_loop()
        pool = self._pools.get(owner)
        if pool is None:
            self._forget_closed_loops()
            pool = self._pools[owner] = AsyncPool(self._source.take())
            if self.are_own:
                pool.closer = _closing_with_the_loop(pool.http)
                await anext(pool.closer)
        return pool

    async def close(self) -> None:
        self._is_closed = self.are_own
        pool = self._pools.get(_process_and_loop())
        if pool and pool.closer:
            await pool.closer.aclose()

    def _forget_closed_loops(self) -> None:
        for process, loop in list(self._pools):
            if isinstance(loop, asyncio.AbstractEventLoop) and loop.is_closed():
                self._pools.pop((process, loop), None)


def _process_and_loop() -> tuple[int, Hashable]:
    return os.getpid(), anyio.lowlevel.current_token().native_token


async def _closing_with_the_loop(http: httpx2.AsyncClient) -> AsyncGenerator[None, None]:
    """An event loop closes its async generators as it ends, the last moment to close a socket."""
    try:
        yield
    finally:
        await http.aclose()
