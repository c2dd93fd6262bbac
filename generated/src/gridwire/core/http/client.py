"""What the sync and the async client have besides the operations' methods."""

from __future__ import annotations

import math
from collections.abc import (
    AsyncGenerator,
    AsyncIterator,
    Awaitable,
    Callable,
    Generator,
    Iterable,
    Mapping,
    Sequence,
)
from contextlib import AbstractContextManager, closing
from typing import Any, ClassVar, Generic, ParamSpec, Self, TypeVar
from urllib.request import getproxies

import httpx2

from ..errors import UsageError
from ..model import XmlElement, XmlMessage
from ..scalars.numpy_numbers import from_numpy
from ..secrecy import is_credential_header
from ..streams.items import AsyncItems, Header, Items
from .audit.guard import Guard
from .audit.hooks import Audit
from .audit.redaction import credentials_in
from .calls.conditional import ReplyCache, is_conditional
from .calls.pace import Pace
from .calls.retry import Retry
from .calls.session import Session
from .calls.streaming import download, upload
from .certificate import ClientCertificate, FilePath
from .envelopes.headers import SoapHeaders
from .envelopes.security import WsSecurity
from .flow import Flow, Ready, Stepper, Stream
from .login.auth import Auth, Login
from .login.authenticator import Authenticator
from .methods import plan_of
from .operations.conventions import Conventions
from .operations.operation import Call, Operation
from .operations.soap import SoapOperation
from .transport.drivers import AsyncDriver, Driver
from .transport.pools import ClientSource, OwnClients, SuppliedClient
from .wire import Exchange, Request

T = TypeVar("T")
P = ParamSpec("P")
H = TypeVar("H", httpx2.Client, httpx2.AsyncClient)
D = TypeVar("D", bound=Driver | AsyncDriver)


class _Client(Generic[H, D]):
    _operations: ClassVar[Sequence[Operation[Any]]] = ()
    _secret_members: ClassVar[Sequence[str]] = ()
    _api_keys: ClassVar[Sequence[str]] = ()
    _headers: ClassVar[Mapping[str, str]] = {}
    _rate: ClassVar[str | None] = None
    _conventions: ClassVar[type[Conventions]] = Conventions
    _http_class: type[H]
    _driver_class: Callable[[ClientSource[H], float], D]

    def __init__(
        self,
        base_url: str,
        *,
        auth: Auth | Login | Sequence[Auth | Login] | None = None,
        timeout: float = 60.0,
        deadline: float | None = None,
        retry: Retry | None = None,
        rate: str | None = None,
        ca: FilePath | None = None,
        certificate: ClientCertificate | None = None,
        proxy: str | None = None,
        http_client: H | None = None,
        allow_http: bool = False,
        headers: Mapping[str, str] | None = None,
        soap_headers: Sequence[XmlElement | XmlMessage] = (),
        security: WsSecurity | None = None,
        paths: Mapping[str, str] | None = None,
        strict: bool = True,
        strict_replies: bool = False,
        on_exchange: Callable[[Exchange], object] | None = None,
    ) -> None:
        """Nothing is sent until the first call.

        Args:
            base_url: Has no default, so that nobody reaches production by accident.
            auth: The credentials, or a list of those that each call needs.
            timeout: Seconds to wait for a connection, and then for each read or write.
            deadline: Seconds for a whole call, its login and retries included.
            retry: How calls that are safe to repeat are repeated.
            rate: The most requests in a period, such as "30/60s", in place of api.toml's.
            ca: A PEM file of the authorities to trust instead of the system's.
            certificate: For servers that ask for a client certificate.
            proxy: The URL of a proxy.
            http_client: Your own httpx2 client, in place of the last three. It must verify
                TLS, and is left open.
            allow_http: True sends credentials unencrypted to another machine's http:// address.
            headers: Sent with each call that has no argument for them.
            soap_headers: Header blocks for each call to a SOAP service.
            security: WS-Security for each call to a SOAP service.
            paths: Other paths for some operations, by the operation's or the method's name.
            strict: False sends messages beyond the schema's limits and the guide's rules.
            strict_replies: True refuses a reply with anything that its schema does not allow.
            on_exchange: Called after each request, for audit. What it raises is only logged.
        """
        timeout = _seconds("timeout", timeout)
        deadline = None if deadline is None else _seconds("deadline", deadline)
        is_soap = any(isinstance(operation, SoapOperation) for operation in self._operations)
        if (soap_headers or security) and not is_soap:
            raise UsageError("soap_headers and security are for SOAP, which this API does not use")
        self._session = Session(
            base_url=base_url,
            auth=Authenticator(auth, self._api_keys),
            pace=_pace(self._rate if rate is None else rate),
            conventions=self._conventions(),
            retry=Retry() if retry is None else retry,
            deadline=deadline,
            strict=strict,
            strict_replies=strict_replies,
            headers={**self._headers, **(headers or {})},
            soap_headers=SoapHeaders(soap_headers or (), security, strict=strict),
            paths=self._paths_by_operation(paths or {}),
            guard=self._guard(proxy, http_client, allow_http),
            audit=Audit(on_exchange),
        )
        self._cache = ReplyCache()
        if http_client is None:
            source: ClientSource[H] = OwnClients(self._http_class, ca, certificate, proxy)
        elif not isinstance(http_client, self._http_class):
            raise UsageError(f"http_client must be an httpx2.{self._http_class.__name__}")
        elif ca or certificate or proxy:
            raise UsageError("with http_client, set ca, certificate and proxy on that client")
        else:
            source = SuppliedClient(http_client)
        self._driver: D = self._driver_class(source, timeout)

    def _guard(self, proxy: str | None, http: H | None, allow_http: object) -> Guard:
        if not isinstance(allow_http, bool):  # The text "false" would count as true.
            raise UsageError("allow_http must be True or False")
        if not isinstance(http, self._http_class):
            proxies = {"all": str(proxy)} if proxy else getproxies()
            return Guard(self._secret_members, proxies, (), allow_http)
        own: list[str] = []
        for name, value in http.headers.items():
            own += credentials_in(value) if is_credential_header(name) else ()
        # What its `auth` will add is not known, only that it adds something.
        return Guard(self._secret_members, {}, [*own, ""] if http.auth else own, allow_http)

    def _flow_of(self, plan: Call[T] | Flow[T]) -> Flow[T]:
        return self._make(plan) if isinstance(plan, Call) else plan

    def _make(self, call: Call[T]) -> Flow[T]:
        if is_conditional(call):
            return self._cache.call(self._session, call)
        return self._session.call(call)

    def _call_of(
        self, method: Callable[P, Awaitable[T] | T], /, *args: P.args, **kwargs: P.kwargs
    ) -> Call[T]:
        """The call that one of the operations' methods would make."""
        client, plan = plan_of(method, *args, **kwargs)
        if client is not self or not isinstance(plan, Call):
            raise UsageError("pass one of this client's methods for a single operation")
        return plan

    def _first_request(self, method: Any, /, *args: Any, **kwargs: Any) -> Request:
        # The generated `stream` and `upload` have no plan but that of the method they are given.
        is_generated = str(getattr(method, "__module__", "")).endswith("._client")
        if is_generated and method == getattr(self, "stream", None):
            flow = download(self._session, self._call_of(*args, **kwargs), Header())
        elif is_generated and method == getattr(self, "upload", None):
            flow = upload(self._session, self._call_of(args[0], *args[2:], **kwargs), args[1])
        else:
            client, plan = plan_of(method, *args, **kwargs)
            flow = client._flow_of(plan)
        with closing(flow):
            if isinstance(step := next(flow, None), Ready):
                return step.request
        raise UsageError("dry_run takes a client's method that makes a call")

    def _paths_by_operation(self, paths: Mapping[str, str]) -> dict[str, str]:
        names = {key: op.name for op in self._operations for key in (op.name, op.method_name)}
        for key, path in paths.items():
            if key not in names:
                raise UsageError(f"paths names {key!r}, which is no operation of this API")
            if path and not path.startswith("/"):
                raise UsageError(f"the path for {key} must start with a slash")
        return {names[key]: path for key, path in paths.items()}

    def record(self) -> AbstractContextManager[list[Exchange]]:
        """Collect the exchanges of this thread or task, for their statuses and headers."""
        return self._session.audit.record()

    def __repr__(self) -> str:
        return f"<{type(self).__name__} for {self._session.base_url}>"


def _pace(rate: str | None) -> Pace | None:
    try:
        return None if rate is None else Pace(rate)
    except ValueError as error:
        raise UsageError(str(error)) from None


def _seconds(name: str, value: object) -> float:
    value = from_numpy(value)
    if not isinstance(value, int | float) or not 0 < value < math.inf:
        raise UsageError(f"{name} must be a number of seconds above 0")
    return value


class BaseClient(_Client[httpx2.Client, Driver]):
    _http_class = httpx2.Client
    _driver_class = Driver

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        """Log out, where the login has a way to, and close the connections."""
        try:
            self._run(self._session.log_out())
        finally:
            self._driver.pools.close()

    def dry_run(self, method: Callable[P, object], /, *args: P.args, **kwargs: P.kwargs) -> Request:
        """The first request that `method` would send, checked in full but without credentials."""
        return self._first_request(method, *args, **kwargs)

    def _run(self, plan: Call[T] | Flow[T]) -> T:
        return self._driver.run(self._flow_of(plan))

    def _iterate(self, stream: Stream[T]) -> Generator[T, None, None]:
        return self._driver.emitted(Stepper[None](self._session.blanking(stream)))

    def _stream(self, call: Call[Any]) -> Items[Any, Any]:
        header = Header()
        return Items(self._iterate(download(self._session, call, header)), header)

    def _upload(self, call: Call[T], items: Iterable[object]) -> T:
        return self._run(upload(self._session, call, items))


class BaseAsyncClient(_Client[httpx2.AsyncClient, AsyncDriver]):
    _http_class = httpx2.AsyncClient
    _driver_class = AsyncDriver

    async def __aenter__(self) -> Self:
        return self

    async def __aexit__(self, *_: object) -> None:
        await self.aclose()

    async def aclose(self) -> None:
        """Log out, where the login has a way to, and close the connections."""
        try:
            await self._run(self._session.log_out())
        finally:
            await self._driver.pools.close()

    async def dry_run(
        self,
        method: Callable[P, Awaitable[object] | AsyncIterator[object]],
        /,
        *args: P.args,
        **kwargs: P.kwargs,
    ) -> Request:
        """The first request that `method` would send, checked in full but without credentials."""
        return self._first_request(method, *args, **kwargs)

    async def _run(self, plan: Call[T] | Flow[T]) -> T:
        return await self._driver.run(self._flow_of(plan))

    def _iterate(self, stream: Stream[T]) -> AsyncGenerator[T, None]:
        return self._driver.emitted(Stepper[None](self._session.blanking(stream)))

    def _stream(self, call: Call[Any]) -> AsyncItems[Any, Any]:
        header = Header()
        return AsyncItems(self._iterate(download(self._session, call, header)), header)

    async def _upload(self, call: Call[T], items: Iterable[object]) -> T:
        return await self._run(upload(self._session, call, items))
