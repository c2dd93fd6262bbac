"""The only module that does network I/O: one request over httpx2, sync or async."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import httpx2

from ..errors import TransportError, UsageError
from ..limits import LIMITS, too_large
from .flow import NeverSent
from .operation import unreadable
from .tls import ClientCertificate, FilePath, ssl_context
from .wire import Headers, Request, Response

_BEFORE_SENDING = (
    httpx2.ConnectError,
    httpx2.ConnectTimeout,
    httpx2.PoolTimeout,
    httpx2.ProxyError,
)


def settings(
    ca: FilePath | None, certificate: ClientCertificate | None, proxy: str | None
) -> dict[str, Any]:
    """The arguments for an httpx2 client of our own."""
    verify = True if ca is None and certificate is None else ssl_context(ca, certificate)
    try:
        return {"verify": verify, "proxy": proxy and httpx2.Proxy(proxy)}
    except (ValueError, httpx2.InvalidURL):
        raise UsageError("proxy must be a URL such as http://host:3128") from None


def send(client: httpx2.Client, request: Request, timeout: float) -> Response:
    with _translated_errors():
        reply = client.send(_built(client, request, timeout), stream=True, follow_redirects=False)
        try:
            body = _Body(request, reply)
            for chunk in reply.iter_bytes():
                body.add(chunk)
            return body.response()
        finally:
            reply.close()


async def send_async(client: httpx2.AsyncClient, request: Request, timeout: float) -> Response:
    with _translated_errors():
        built = _built(client, request, timeout)
        reply = await client.send(built, stream=True, follow_redirects=False)
        try:
            body = _Body(request, reply)
            async for chunk in reply.aiter_bytes():
                body.add(chunk)
            return body.response()
        finally:
            await reply.aclose()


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
    """Collects a decompressed body, up to a size."""

    def __init__(self, request: Request, reply: httpx2.Response) -> None:
        self._request = request
        self._reply = reply
        self._size = 0
        self._chunks: list[bytes] = []

    def add(self, chunk: bytes) -> None:
        self._size += len(chunk)
        if self._size > LIMITS.message_bytes:
            self._chunks.clear()
            raise unreadable(f"a {self._request.method} request", self.response(), too_large())
        self._chunks.append(chunk)

    def response(self) -> Response:
        headers = Headers(self._reply.headers.items())
        return Response(self._reply.status_code, headers, b"".join(self._chunks))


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
