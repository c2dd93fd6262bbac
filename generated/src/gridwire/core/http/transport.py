"""The only module that does network I/O: one request over httpx2, sync or async."""

from __future__ import annotations

import logging
import re
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, Self

import httpx2

from ..errors import TransportError, UsageError
from ..limits import LIMITS, too_large
from .flow import NeverSent
from .operation import unreadable
from .redaction import BLANK
from .tls import ClientCertificate, FilePath, ssl_context
from .wire import Headers, Request, Response

_BEFORE_SENDING = (
    httpx2.ConnectError,
    httpx2.ConnectTimeout,
    httpx2.PoolTimeout,
    httpx2.ProxyError,
)
_IN_LOGS = re.compile(r"(?<=\?)\S+|(?<=return_value=).*", re.DOTALL)


def settings(
    ca: FilePath | None, certificate: ClientCertificate | None, proxy: str | None
) -> dict[str, Any]:
    """The arguments for an httpx2 client of our own."""
    verify = True if ca is None and certificate is None else ssl_context(ca, certificate)
    try:
        return {"verify": verify, "proxy": proxy and httpx2.Proxy(proxy)}
    except (ValueError, httpx2.InvalidURL):
        raise UsageError("proxy must be a URL such as http://host:3128") from None


class Connection:
    """One request and its response, whose body is read a chunk at a time."""

    def __init__(self, client: httpx2.Client, request: Request, timeout: float) -> None:
        with _translated_errors(), _quiet_logs():
            built = _built(client, request, timeout)
            self._reply = client.send(built, stream=True, follow_redirects=False)
        self._chunks = self._reply.iter_bytes()
        self.head = _head(self._reply)

    def read(self, *, everything: bool) -> bytes:
        body = _Body(self.head)
        with _translated_errors():
            for chunk in self._chunks:
                if chunk and not everything:
                    return chunk
                body.add(chunk)
        return body.joined()

    def close(self) -> None:
        self._reply.close()


class AsyncConnection:
    def __init__(self, reply: httpx2.Response) -> None:
        self._reply = reply
        self._chunks = reply.aiter_bytes()
        self.head = _head(reply)

    @classmethod
    async def open(cls, client: httpx2.AsyncClient, request: Request, timeout: float) -> Self:
        with _translated_errors(), _quiet_logs():
            built = _built(client, request, timeout)
            return cls(await client.send(built, stream=True, follow_redirects=False))

    async def read(self, *, everything: bool) -> bytes:
        body = _Body(self.head)
        with _translated_errors():
            async for chunk in self._chunks:
                if chunk and not everything:
                    return chunk
                body.add(chunk)
        return body.joined()

    async def close(self) -> None:
        await self._reply.aclose()


def _head(reply: httpx2.Response) -> Response:
    return Response(reply.status_code, Headers(reply.headers.items()))


def _built(
    client: httpx2.Client | httpx2.AsyncClient, request: Request, timeout: float
) -> httpx2.Request:
    if client.is_closed:
        raise UsageError("the client is closed")
    return client.build_request(
        request.method,
        request.url,
        headers=dict(request.headers),
        content=request.body or None,
        timeout=timeout,
    )


class _Body:
    """Collects a decompressed body, up to the limit."""

    def __init__(self, head: Response) -> None:
        self._head = head
        self._size = 0
        self._chunks: list[bytes] = []

    def add(self, chunk: bytes) -> None:
        self._size += len(chunk)
        if self._size > LIMITS.message_bytes:
            raise unreadable("the request", self._head, too_large())
        self._chunks.append(chunk)

    def joined(self) -> bytes:
        return b"".join(self._chunks)


_is_ours: ContextVar[bool] = ContextVar("is_ours", default=False)


def _without_secrets(record: logging.LogRecord) -> bool:
    """httpx2 logs each URL, which may hold a key, and httpcore2 each reply's cookies."""
    if _is_ours.get():
        record.msg, record.args = _IN_LOGS.sub(BLANK, record.getMessage()), ()
    return True


for _name in ("httpx2", "httpcore2.http11", "httpcore2.http2"):
    logging.getLogger(_name).addFilter(_without_secrets)


@contextmanager
def _quiet_logs() -> Iterator[None]:
    before = _is_ours.set(True)
    try:
        yield
    finally:
        _is_ours.reset(before)


@contextmanager
def _translated_errors() -> Iterator[None]:
    # Not chained: httpx2's errors hold the request, credentials and all.
    try:
        yield
    except httpx2.InvalidURL as error:
        raise UsageError(f"the request's URL is not valid: {error}") from None
    except _BEFORE_SENDING as error:
        raise NeverSent(f"no connection: {_described(error)}") from None
    except httpx2.RequestError as error:
        raise TransportError(f"no complete reply: {_described(error)}") from None


def _described(error: Exception) -> str:
    return f"{type(error).__name__}: {error}".removesuffix(": ")
