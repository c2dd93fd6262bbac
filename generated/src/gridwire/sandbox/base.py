"""Starts the operators, routes requests to them, and makes calls fail on demand."""

from __future__ import annotations

import importlib
import os
import tempfile
import threading
import traceback
from collections.abc import Callable, Mapping
from contextlib import ExitStack
from datetime import datetime
from pathlib import Path
from typing import ClassVar, Self

from ..core.errors import UsageError
from ..core.http.wire import Request, Response
from ..core.sandbox.operator import Clock, Operator, Received, Setting, text_reply
from .certificates import Certificates, issue
from .examples import examples_by_api
from .failures import Failure

_PACKAGE = __name__.split(".")[0]


class BaseSandbox:
    _apis: ClassVar[Mapping[str, str]]
    """The attribute that holds each API's operator."""

    clock: Clock
    url: str
    """The scheme, host and port. Each operator has its own `url` under it."""
    certificates: Certificates | None
    """The files that a client needs with `tls`, and otherwise None."""

    def __init__(
        self,
        *,
        port: int = 0,
        host: str = "127.0.0.1",
        tls: bool = False,
        now: datetime | None = None,
        lenient: bool = False,
        examples: str | os.PathLike[str] | None = None,
        keep_requests: bool = True,
        max_request_bytes: int = 256 * 2**20,
    ) -> None:
        """Start serving. Use it in a `with`, or call `close`.

        Args:
            port: 0 takes any free port.
            host: The address to listen on.
            tls: Serve HTTPS, and demand a client certificate.
            now: Stop the clock at this time.
            lenient: Turn off the checks of time windows and completeness that an operator's
                page lists, so that canned messages are accepted.
            examples: A folder of examples and recordings to answer with, such as `specs`.
            keep_requests: False leaves `requests` and `calls` empty, for a long run.
            max_request_bytes: A larger body gets 413, and reaches no operator.
        """
        self._lock = threading.RLock()
        self._now, self._lenient, self._keeps_requests = now, lenient, keep_requests
        self._examples = {} if examples is None else examples_by_api(Path(examples), self._apis)
        with ExitStack() as stack:
            try:
                from .server import Server

                self.certificates, files = None, None
                if tls:
                    folder = stack.enter_context(tempfile.TemporaryDirectory(prefix="sandbox-"))
                    self.certificates, own = issue(Path(folder), host)
                    files = (own, self.certificates.ca)
                server = Server(self._answer, host, port, files, max_request_bytes)
                stack.callback(server.stop)
                address = f"[{host}]" if ":" in host else host
                self.url = f"{'https' if tls else 'http'}://{address}:{server.port}"
                self.reset()
            except ImportError as error:
                missing = str(error.name).partition(".")[0]
                raise UsageError(
                    f"the sandbox needs {missing}: install {_PACKAGE}[sandbox]"
                ) from None
            server.start()
            self._resources = stack.pop_all()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self._resources.close()

    def reset(self) -> None:
        """Put the data, the clock, the requests and the planned failures back as they started."""
        with self._lock:
            self.clock = Clock(self._now)
            self._requests: list[Received] = []
            self._planned: list[tuple[Failure, Callable[[Received], bool]]] = []
            self._operators: dict[str, Operator] = {}
            shared = self.url, self.clock, self._lenient, self._lock, self._keeps_requests
            for api, attribute in self._apis.items():
                setting = Setting(*shared, self._examples.get(api, ()))
                operator = importlib.import_module(f"{_PACKAGE}.{api}.sandbox").Operator(setting)
                self._operators[api] = operator
                setattr(self, attribute, operator)

    @property
    def requests(self) -> list[Received]:
        """The requests that have arrived, oldest first, failed ones too."""
        with self._lock:
            return list(self._requests)

    def fail_next(
        self, failure: Failure, *, times: int = 1, when: Callable[[Received], bool] | None = None
    ) -> None:
        """Make the next requests fail, or the next for which `when` is true."""
        if not isinstance(failure, Failure) or times < 0:
            raise UsageError("fail_next takes a Failure, such as Failure.drop(), 0 or more times")
        with self._lock:
            self._planned += [(failure, when or (lambda _: True))] * times

    def _answer(self, request: Request) -> Response | float:
        path, _, query = request.url.partition("?")
        with self._lock:
            first = path.removeprefix("/").partition("/")[0]
            api = next(
                (a for a, o in self._operators.items() if o._base_path.split("/")[1] == first), None
            )
            received = Received(
                api, request.method, path, query, request.headers, request.body, self.clock.now()
            )
            if self._keeps_requests:
                self._requests.append(received)
            for index, (failure, applies) in enumerate(self._planned):
                if applies(received):
                    del self._planned[index]
                    if failure._after_work:
                        self._work(received)
                    return failure._response or failure._stall
            return self._work(received)

    def _work(self, request: Received) -> Response:
        if request.api is None:
            return text_reply(404, f"Nothing is here.\n{self._summary()}\n")
        try:
            return self._operators[request.api]._answer(request)
        except Exception:
            return text_reply(500, f"A fault in the sandbox itself:\n{traceback.format_exc()}")

    def _summary(self) -> str:
        operators = self._operators.items()
        return "\n".join(f"{api:7} {o.url}\n{'':8}{o._how_to_log_in()}" for api, o in operators)
