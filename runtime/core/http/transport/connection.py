"""One request and its response over httpx2, sync or async. The body is read in chunks."""

from __future__ import annotations

import contextvars
import io
import logging
import re
import threading
from collections.abc import AsyncIterator, Awaitable, Callable, Iterator, Mapping
from concurrent.futures import Future, wait
from contextlib import contextmanager
from contextvars import ContextVar
from functools import lru_cache
from typing import Any, TypeVar

import anyio
import httpx2

from ...errors import TransportError, UsageError
from ...limits import LIMITS, out_of_memory, too_large
from ...secrecy import BLANK
from ..flow import Deadline, NeverSent
from ..operations.operation import unreadable
from ..wire import Headers, Request, Response
from .decompression import async_chunks_of, chunks_of
from .tls import require_verification

T = TypeVar("T")

_PIECE = 2**18
_timeout_of = lru_cache(maxsize=16)(httpx2.Timeout)  # Each takes a twentieth of a small call.
_BEFORE_SENDING = (
    httpx2.ConnectError,
    httpx2.ConnectTimeout,
    httpx2.PoolTimeout,
    httpx2.ProxyError,
)

# A URL's path and query, a reply's headers, a malformed reply, and a SOCKS proxy's password.
_MAY_BE_SECRET = re.compile(
    r"(?P<host>https?://[^/\s]+/)\S+|(?:(?<=return_value=)|(?<=exception=)|(?<=auth=)).*", re.DOTALL
)
_is_ours: ContextVar[bool] = ContextVar("is_ours", default=False)


class _Connection:
    head: Response

    def __init__(self, request: Request, timeout: float, deadline: Deadline) -> None:
        self._request = request
        self._timeout = timeout
        self._deadline = deadline
        self._reply: httpx2.Response | None = None
        self._is_unsent = True
        """True only while it is certain that no byte of the request has left."""
        self._is_closed = False

    def _built(
        self,
        client: httpx2.Client | httpx2.AsyncClient,
        trace: Callable[[str, Mapping[str, Any]], Awaitable[None] | None],
    ) -> httpx2.Request:
        if client.is_closed:
            raise UsageError("the client is closed")
        built = client.build_request(
            self._request.method,
            self._request.url,
            headers=list(self._request.headers.items()),
            content=self._request.body or None,
            # A little longer, so that the deadline is what the error names.
            timeout=_timeout_of(min(self._timeout, self._deadline.left + 1)),
            extensions={"trace": trace},
        )
        built.stream = _InPieces(built.content, self._check_time)
        self._check_time()
        self._is_unsent = False
        self._check_time()  # The caller may have given up in between, and called it unsent.
        return built

    def _trace(self, event: str, details: Mapping[str, Any]) -> None:
        """Sees each handshake, also under a transport that the caller has wrapped."""
        if event.endswith("start_tls.started"):
            require_verification(details.get("ssl_context"))
        if event.endswith(("connect_tcp.started", "start_tls.started")):
            self._is_unsent = True
        elif event.endswith("send_request_headers.started"):
            self._is_unsent = False
            self._check_time()

    def _check_time(self) -> None:
        if self._is_closed or not self._deadline.left:
            raise self._too_late()

    def _too_late(self) -> TransportError:
        if self._is_unsent:
            return NeverSent(f"no connection: {self._deadline}")
        return TransportError(f"no complete reply: {self._deadline}")

    def _take(self, reply: httpx2.Response) -> httpx2.Response:
        self._reply = reply
        self.head = Response(reply.status_code, Headers(reply.headers.items()))
        return reply

    @contextmanager
    def _collecting(self) -> Iterator[io.BytesIO]:
        # Closed on the way out, or an error's traceback would keep its bytes.
        with io.BytesIO() as body, _translated_errors(), _quiet_logs():
            try:
                yield body
            except MemoryError:
                raise unreadable("the request", self.head, out_of_memory()) from None

    def _collect(self, body: io.BytesIO, chunk: bytes) -> None:
        self._check_time()
        if body.tell() + len(chunk) > LIMITS.message_bytes:
            raise unreadable("the request", self.head, too_large())
        body.write(chunk)


class Connection(_Connection):
    _work: Future[Any] | None = None

    def open(self, client: httpx2.Client) -> None:
        def send() -> None:
            with _translated_errors(), _quiet_logs():
                built = self._built(client, self._trace)
                reply = self._take(client.send(built, stream=True, follow_redirects=False))
            self._chunks = chunks_of(reply)

        self._in_time(send)

    def read(self, *, everything: bool) -> bytes:
        def receive() -> bytes:
            with self._collecting() as body:
                for chunk in self._chunks:
                    self._collect(body, chunk)
                    if chunk and not everything:
                        break
                return body.getvalue()

        return self._in_time(receive)

    def close(self) -> None:
        def close_reply(_: object = None) -> None:
            if self._reply is not None:
                self._reply.close()

        self._is_closed = True
        if self._work:
            self._work.add_done_callback(close_reply)
        else:
            close_reply()

    def _in_time(self, work: Callable[[], T]) -> T:
        """A socket's timeout starts anew with each byte, so a deadline needs another thread.

        One that is left behind sends nothing more, and ends with the next chunk or timeout.
        """
        if self._deadline.seconds is None:
            return work()
        future = self._work = Future[T]()

        def run() -> None:
            try:
                future.set_result(work())
            except BaseException as error:
                future.set_exception(error)

        threading.Thread(target=contextvars.copy_context().run, args=(run,), daemon=True).start()
        if not wait([future], min(self._deadline.left, threading.TIMEOUT_MAX)).done:
            self._is_closed = True
            raise self._too_late()
        return future.result()


class AsyncConnection(_Connection):
    async def open(self, client: httpx2.AsyncClient) -> None:
        async def trace(event: str, details: Mapping[str, Any]) -> None:
            self._trace(event, details)

        with self._in_time(), _translated_errors(), _quiet_logs():
            built = self._built(client, trace)
            reply = self._take(await client.send(built, stream=True, follow_redirects=False))
            self._chunks = async_chunks_of(reply)

    async def read(self, *, everything: bool) -> bytes:
        with self._in_time(), self._collecting() as body:
            async for chunk in self._chunks:
                self._collect(body, chunk)
                if chunk and not everything:
                    break
            return body.getvalue()

    async def close(self) -> None:
        if self._reply is not None:
            await self._reply.aclose()

    @contextmanager
    def _in_time(self) -> Iterator[None]:
        with anyio.move_on_after(self._deadline.left) as scope:
            yield
        if scope.cancelled_caught:
            raise self._too_late()


def with_cookies(client: httpx2.Client | httpx2.AsyncClient, request: Request) -> Request:
    """httpx2 would leave out all of the server's cookies from a request that has one of ours."""
    if not client.cookies:
        return request
    with _translated_errors():
        stored = client.build_request(request.method, request.url).headers.get("Cookie", "")
    ours = [pair.strip() for pair in request.headers.get("Cookie", "").split(";") if pair.strip()]
    names = {pair.partition("=")[0] for pair in ours}
    theirs = [pair for pair in stored.split("; ") if pair and pair.partition("=")[0] not in names]
    # One that cannot be sent would fail every later request.
    theirs = [pair for pair in theirs if pair.isascii() and pair.isprintable()]
    return request.with_headers({"Cookie": "; ".join(ours + theirs)}) if theirs else request


class _InPieces(httpx2.ByteStream):
    """A large body that is handed over at once gets copied whole on its way to the socket."""

    def __init__(self, body: bytes, before_each: Callable[[], None]) -> None:
        super().__init__(body)
        self._body = body
        self._before_each = before_each

    def __iter__(self) -> Iterator[bytes]:
        for start in range(0, len(self._body), _PIECE):
            self._before_each()
            yield self._body[start : start + _PIECE]

    async def __aiter__(self) -> AsyncIterator[bytes]:
        for piece in self:
            yield piece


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


@contextmanager
def _quiet_logs() -> Iterator[None]:
    """Keeps secrets out of what httpx2 logs about our requests. Others' requests are left alone."""
    before = _is_ours.set(True)
    try:
        yield
    finally:
        _is_ours.reset(before)


def _without_secrets(record: logging.LogRecord) -> bool:
    if _is_ours.get():
        record.msg, record.args = _MAY_BE_SECRET.sub(rf"\g<host>{BLANK}", record.getMessage()), ()
    return True


for _name in ("httpx2", "httpcore2.http11", "httpcore2.http2", "httpcore2.socks"):
    logging.getLogger(_name).addFilter(_without_secrets)
