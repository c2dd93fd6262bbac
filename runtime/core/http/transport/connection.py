"""The only module that does network I/O: one request over httpx2, sync or async."""

from __future__ import annotations

from collections.abc import AsyncIterator, Awaitable, Callable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any, Self, TypeVar

import httpx2

from ...errors import TransportError, UsageError
from ...limits import LIMITS, too_large
from ..flow import NeverSent
from ..operations.operation import unreadable
from ..wire import Headers, Request, Response
from .logs import quiet_logs
from .tls import ClientCertificate, FilePath, require_verification, ssl_context

H = TypeVar("H", httpx2.Client, httpx2.AsyncClient)

_PIECE = 2**18
_BEFORE_SENDING = (
    httpx2.ConnectError,
    httpx2.ConnectTimeout,
    httpx2.PoolTimeout,
    httpx2.ProxyError,
)


def new_client(
    kind: type[H], ca: FilePath | None, certificate: ClientCertificate | None, proxy: str | None
) -> H:
    verify = True if ca is None and certificate is None else ssl_context(ca, certificate)
    try:
        return kind(verify=verify, proxy=proxy or None)
    except (ValueError, httpx2.InvalidURL):
        problem = "proxy, here or in the environment, must be a URL such as http://host:3128"
    except OSError as error:
        problem = f"cannot load the CA file that the environment names: {error}"
    except ImportError:
        problem = "a SOCKS proxy needs httpx2[socks]"
    # Out here it has no chain: httpx2's error may quote the proxy's password.
    raise UsageError(problem)


class Connection:
    """One request and its response, whose body is read a chunk at a time."""

    def __init__(self, client: httpx2.Client, request: Request, timeout: float) -> None:
        with _translated_errors(), quiet_logs():
            built = _built(client, request, timeout, _trace)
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
        with _translated_errors(), quiet_logs():
            built = _built(client, request, timeout, _async_trace)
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


def _trace(event: str, details: Mapping[str, Any]) -> None:
    """Sees each handshake, also under a transport that the caller has wrapped."""
    if event.endswith("start_tls.started"):
        require_verification(details.get("ssl_context"))


async def _async_trace(event: str, details: Mapping[str, Any]) -> None:
    _trace(event, details)


def _built(
    client: httpx2.Client | httpx2.AsyncClient,
    request: Request,
    timeout: float,
    trace: Callable[[str, Mapping[str, Any]], Awaitable[None] | None],
) -> httpx2.Request:
    if client.is_closed:
        raise UsageError("the client is closed")
    built = client.build_request(
        request.method,
        request.url,
        headers=dict(request.headers),
        content=request.body or None,
        timeout=timeout,
        extensions={"trace": trace},
    )
    built.stream = _InPieces(built.content)
    return built


class _InPieces(httpx2.ByteStream):
    """A large body that is handed over at once gets copied whole on its way to the socket."""

    def __init__(self, body: bytes) -> None:
        super().__init__(body)
        self._body = body

    def __iter__(self) -> Iterator[bytes]:
        for start in range(0, len(self._body), _PIECE):
            yield self._body[start : start + _PIECE]

    async def __aiter__(self) -> AsyncIterator[bytes]:
        for piece in self:
            yield piece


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


@contextmanager
def _translated_errors() -> Iterator[None]:
    # Not chained: httpx2's errors hold the request, credentials and all.
    try:
        yield
    except httpx2.InvalidURL as error:
        raise UsageError(f"the request's URL is not valid: {error}") from None
    except _BEFORE_SENDING as error:
        raise NeverSent(f"no connection: {_described(error)}") from None
    # httpx2 lets some TLS errors through, and a supplied client's hooks may raise for a status.
    except (httpx2.HTTPError, OSError) as error:
        raise TransportError(f"no complete reply: {_described(error)}") from None


def _described(error: Exception) -> str:
    return f"{type(error).__name__}: {error}".removesuffix(": ")
