"""Serves a function over real HTTP, with uvicorn in a thread of its own."""

from __future__ import annotations

import asyncio
import socket
import ssl
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

import uvicorn
from starlette.concurrency import run_in_threadpool
from starlette.requests import ClientDisconnect
from starlette.requests import Request as HttpRequest
from starlette.responses import Response as HttpResponse
from starlette.types import Receive, Scope, Send

from ..core.errors import UsageError
from ..core.http.wire import Headers, Request, Response
from ..core.sandbox.operator import text_reply

Answer = Callable[[Request], Response | float]
"""Gives the reply to a request, or the seconds to wait before its connection is cut."""


class Server:
    def __init__(
        self, answer: Answer, host: str, port: int, tls: tuple[Path, Path] | None, max_bytes: int
    ) -> None:
        """`tls` is the server's certificate with its key, and the CA of its clients."""
        self._answer, self._max_bytes = answer, max_bytes
        try:
            family = socket.AF_INET6 if ":" in host else socket.AF_INET
            self._socket = socket.create_server((host, port), family=family)
        except (OSError, OverflowError, TypeError) as error:
            raise UsageError(f"cannot listen on {host}:{port}: {error}") from None
        # Otherwise each reply's body waits 40 ms for its headers to be acknowledged.
        self._socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self.port: int = self._socket.getsockname()[1]
        certificate, ca = tls or (None, None)
        config = uvicorn.Config(
            self._serve,
            interface="asgi3",
            lifespan="off",
            ws="none",
            log_config=None,
            access_log=False,
            proxy_headers=False,
            timeout_keep_alive=600,
            ssl_certfile=certificate,
            ssl_ca_certs=str(ca) if ca else None,
            ssl_cert_reqs=ssl.CERT_REQUIRED,
        )
        self._uvicorn = uvicorn.Server(config)
        self._loop: asyncio.AbstractEventLoop | None = None
        self._thread = threading.Thread(target=lambda: asyncio.run(self._run()), daemon=True)

    def start(self) -> None:
        self._thread.start()
        while not self._uvicorn.started:
            if not self._thread.is_alive():
                raise UsageError("the sandbox's server did not start")
            time.sleep(0.005)

    def stop(self) -> None:
        self._uvicorn.should_exit = True
        if self._loop is not None and self._thread.is_alive():
            self._loop.call_soon_threadsafe(self._cut)
            self._thread.join()
        self._socket.close()

    async def _run(self) -> None:
        self._loop = asyncio.get_running_loop()
        await self._uvicorn.serve([self._socket])

    def _cut(self, client: object = None) -> None:
        """Cut one client's connection, or all. ASGI has no way to say this."""
        for connection in list(self._uvicorn.server_state.connections):
            if client is None or getattr(connection, "client", None) == client:
                connection.transport.abort()

    async def _serve(self, scope: Scope, receive: Receive, send: Send) -> None:
        incoming = HttpRequest(scope, receive)
        try:
            body = await self._body(incoming)
        except ClientDisconnect:
            return
        reply: Response | float
        if body is None:
            reply = text_reply(413, f"The sandbox takes requests of up to {self._max_bytes} bytes.")
        else:
            reply = await run_in_threadpool(self._answer, _request(incoming, body))
        if isinstance(reply, Response):
            await HttpResponse(reply.body, reply.status, dict(reply.headers))(scope, receive, send)
            return
        with suppress(TimeoutError):
            await asyncio.wait_for(receive(), reply)
        self._cut(scope["client"])
        await receive()

    async def _body(self, incoming: HttpRequest) -> bytes | None:
        """The body, or None if it is too large. uvicorn then discards the rest of it."""
        body = bytearray()
        async for chunk in incoming.stream():
            body += chunk
            if len(body) > self._max_bytes:
                return None
        return bytes(body)


def _request(incoming: HttpRequest, body: bytes) -> Request:
    target = (incoming.scope["raw_path"] + b"?" + incoming.scope["query_string"]).decode("latin-1")
    names = dict.fromkeys(incoming.headers.keys())
    headers = Headers((name, ", ".join(incoming.headers.getlist(name))) for name in names)
    return Request(incoming.method, target, headers, body)
