"""The sync and the async client: thin shells that do the steps of a flow."""

from __future__ import annotations

import threading
import time
from collections.abc import AsyncIterator, Awaitable, Callable, Iterator, Mapping, Sequence
from contextlib import closing, contextmanager
from typing import Any, ClassVar, Generic, ParamSpec, Self, TypeVar, cast

import anyio
import httpx2

from ..errors import Error, UsageError
from . import transport
from .auth import Auth, Login
from .channel import Channel, Conventions, DryRun, is_dry_run, recordings
from .flow import Emit, Exclusively, Flow, Send, Step, Stream
from .operation import Operation
from .retry import Retry
from .tls import ClientCertificate, FilePath
from .wire import Exchange, Request

T = TypeVar("T")
P = ParamSpec("P")
H = TypeVar("H", httpx2.Client, httpx2.AsyncClient)


class _Client(Generic[H]):
    _operations: ClassVar[Sequence[Operation[Any]]] = ()
    _secret_members: ClassVar[Sequence[str]] = ()
    _conventions: ClassVar[type[Conventions]] = Conventions
    _http_class: type[H]

    def __init__(
        self,
        base_url: str,
        *,
        auth: Auth | Login | None = None,
        timeout: float = 60.0,
        retry: Retry | None = None,
        ca: FilePath | None = None,
        certificate: ClientCertificate | None = None,
        proxy: str | None = None,
        http_client: H | None = None,
        headers: Mapping[str, str] | None = None,
        paths: Mapping[str, str] | None = None,
        strict: bool = True,
        on_exchange: Callable[[Exchange], object] | None = None,
    ) -> None:
        """Nothing is sent until the first call.

        Args:
            base_url: Has no default, so that nobody reaches production by accident.
            auth: The credentials.
            timeout: Seconds to wait for a connection, and then for each read or write.
            retry: How calls that are safe to repeat are repeated.
            ca: A PEM file of the authorities to trust instead of the system's.
            certificate: For servers that ask for a client certificate.
            proxy: The URL of a proxy.
            http_client: Your own httpx2 client, in place of the last three. It is left open.
            headers: Sent with each call.
            paths: Other paths for some operations, by the operation's or the method's name.
            strict: False sends messages beyond the schema's limits and the guide's rules.
            on_exchange: Called after each request, for audit. What it raises is only logged.
        """
        self._channel = Channel(
            base_url=base_url,
            auth=auth,
            conventions=self._conventions(),
            retry=retry or Retry(),
            strict=strict,
            headers=dict(headers or {}),
            paths=self._paths_by_operation(paths or {}),
            secret_members=self._secret_members,
            on_exchange=on_exchange,
        )
        self._timeout = timeout
        self._owns_http = http_client is None
        self._thread_lock = threading.Lock()
        self._task_lock = anyio.Lock()
        if http_client is None:
            http_client = self._http_class(**transport.settings(ca, certificate, proxy))
        elif not isinstance(http_client, self._http_class):
            raise UsageError(f"http_client must be an httpx2.{self._http_class.__name__}")
        elif ca or certificate or proxy:
            raise UsageError("with http_client, set ca, certificate and proxy on that client")
        self._http: H = http_client

    def _paths_by_operation(self, paths: Mapping[str, str]) -> dict[str, str]:
        names = {key: op.name for op in self._operations for key in (op.name, op.method_name)}
        for key, path in paths.items():
            if key not in names:
                raise UsageError(f"paths names {key!r}, which is no operation of this API")
            if path and not path.startswith("/"):
                raise UsageError(f"the path for {key} must start with a slash")
        return {names[key]: path for key, path in paths.items()}

    @contextmanager
    def record(self) -> Iterator[list[Exchange]]:
        """Collect the exchanges of this thread or task, for their statuses and headers."""
        exchanges: list[Exchange] = []
        before = recordings.set((*recordings.get(), (self._channel, exchanges)))
        try:
            yield exchanges
        finally:
            recordings.reset(before)

    def __repr__(self) -> str:
        return f"<{type(self).__name__} for {self._channel.base_url}>"


@contextmanager
def _dry_run(requests: list[Request]) -> Iterator[None]:
    before = is_dry_run.set(True)
    try:
        yield
    except DryRun as stop:
        requests.append(stop.request)
    else:
        raise UsageError("dry_run takes a client's method that makes a call and returns")
    finally:
        is_dry_run.reset(before)


class _Progress(Generic[T]):
    """Steps through a flow, feeding it the answer or the error of the step before."""

    def __init__(self, flow: Flow[T] | Stream[Any]) -> None:
        self._flow = flow
        self.answer: object = None
        self.error: Error | None = None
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


class BaseClient(_Client[httpx2.Client]):
    _http_class = httpx2.Client

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        """Log out, where the login has a way to, and close the connections."""
        try:
            self._run(self._channel.log_out())
        finally:
            if self._owns_http:
                self._http.close()

    def dry_run(self, method: Callable[P, object], /, *args: P.args, **kwargs: P.kwargs) -> Request:
        """The request that `method` would send, checked in full but without credentials."""
        requests: list[Request] = []
        with _dry_run(requests):
            method(*args, **kwargs)
        return requests[0]

    def _call(self, operation: Operation[T], /, **arguments: object) -> T:
        return self._run(self._channel.call(operation, **arguments))

    def _run(self, flow: Flow[T]) -> T:
        progress = _Progress[T](flow)
        for _ in self._drive(progress):
            pass
        return progress.result

    def _iterate(self, stream: Stream[T]) -> Iterator[T]:
        return self._drive(_Progress[None](stream))

    def _drive(self, progress: _Progress[Any]) -> Iterator[Any]:
        with closing(progress):
            for step in progress:
                if isinstance(step, Emit):
                    yield step.item
                    continue
                try:
                    progress.answer = self._do(step)
                except Error as error:
                    progress.error = error

    def _do(self, step: Step) -> object:
        if isinstance(step, Send):
            return transport.send(self._http, step.request, self._timeout)
        if isinstance(step, Exclusively):
            with self._thread_lock:
                return self._run(step.flow)
        time.sleep(step.seconds)
        return None


class BaseAsyncClient(_Client[httpx2.AsyncClient]):
    _http_class = httpx2.AsyncClient

    async def __aenter__(self) -> Self:
        return self

    async def __aexit__(self, *_: object) -> None:
        await self.aclose()

    async def aclose(self) -> None:
        """Log out, where the login has a way to, and close the connections."""
        try:
            await self._run(self._channel.log_out())
        finally:
            if self._owns_http:
                await self._http.aclose()

    async def dry_run(
        self, method: Callable[P, Awaitable[object]], /, *args: P.args, **kwargs: P.kwargs
    ) -> Request:
        """The request that `method` would send, checked in full but without credentials."""
        requests: list[Request] = []
        with _dry_run(requests):
            await method(*args, **kwargs)
        return requests[0]

    async def _call(self, operation: Operation[T], /, **arguments: object) -> T:
        return await self._run(self._channel.call(operation, **arguments))

    async def _run(self, flow: Flow[T]) -> T:
        progress = _Progress[T](flow)
        async for _ in self._drive(progress):
            pass
        return progress.result

    def _iterate(self, stream: Stream[T]) -> AsyncIterator[T]:
        return self._drive(_Progress[None](stream))

    async def _drive(self, progress: _Progress[Any]) -> AsyncIterator[Any]:
        with closing(progress):
            for step in progress:
                if isinstance(step, Emit):
                    yield step.item
                    continue
                try:
                    progress.answer = await self._do(step)
                except Error as error:
                    progress.error = error

    async def _do(self, step: Step) -> object:
        if isinstance(step, Send):
            return await transport.send_async(self._http, step.request, self._timeout)
        if isinstance(step, Exclusively):
            async with self._task_lock:
                return await self._run(step.flow)
        await anyio.sleep(step.seconds)
        return None
