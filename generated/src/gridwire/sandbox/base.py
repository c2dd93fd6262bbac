"""The sandbox as a test sees it."""

from __future__ import annotations

import importlib
import tempfile
import threading
import traceback
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path
from typing import ClassVar, Self

from ..core.errors import UsageError
from ..core.http.wire import Headers, Request, Response
from .certificates import Certificates, issue
from .clock import Clock
from .failures import Failure
from .operator import Operator, Received, Setting

_PACKAGE = __name__.split(".")[0]
_PLAIN_TEXT = Headers({"Content-Type": "text/plain; charset=utf-8"})


@dataclass(frozen=True, slots=True)
class _Planned:
    failure: Failure
    applies: Callable[[Received], bool]


class BaseSandbox:
    _apis: ClassVar[Sequence[str]]

    clock: Clock
    url: str
    """The scheme, host and port. Each operator has its own `url` under it."""
    certificates: Certificates | None
    """With `tls`: the files that a client needs."""

    def __init__(
        self,
        *,
        port: int = 0,
        host: str = "127.0.0.1",
        tls: bool = False,
        now: datetime | None = None,
        lenient: bool = False,
    ) -> None:
        """Start serving. Use it in a `with`, or call `close`.

        Args:
            port: 0 takes any free port.
            host: The address to listen on.
            tls: Serve HTTPS, and demand a client certificate.
            now: Stop the clock at this time.
            lenient: Turn off the checks of time windows and completeness that an operator's
                page lists, so that canned messages are accepted.
        """
        try:
            from .server import Server
        except ImportError as error:
            raise UsageError(
                f"the sandbox needs {error.name}: install {_PACKAGE}[sandbox]"
            ) from None
        self._lock = threading.RLock()
        self._now, self._lenient = now, lenient
        self._folder = tempfile.TemporaryDirectory(prefix="sandbox-")
        self.certificates, files = None, None
        if tls:
            self.certificates, own = issue(Path(self._folder.name), host)
            files = (own, self.certificates.ca)
        self._server = Server(self._answer, host, port, files)
        address = f"[{host}]" if ":" in host else host
        self.url = f"{'https' if tls else 'http'}://{address}:{self._server.port}"
        self.reset()
        self._server.start()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self._server.stop()
        self._folder.cleanup()

    def reset(self) -> None:
        """Back to the state at the start: data, clock, requests and planned failures."""
        with self._lock:
            self.clock = Clock(self._now)
            self._requests: list[Received] = []
            self._planned: list[_Planned] = []
            self._operators: dict[str, Operator] = {}
            setting = Setting(self.url, self.clock, self._lenient, self._lock)
            for api in self._apis:
                operator = importlib.import_module(f"{_PACKAGE}.{api}.sandbox").Operator(setting)
                self._operators[api] = operator
                setattr(self, api, operator)

    @property
    def requests(self) -> list[Received]:
        """All that have arrived, oldest first, failed ones too."""
        with self._lock:
            return list(self._requests)

    def fail_next(
        self, failure: Failure, *, times: int = 1, when: Callable[[Received], bool] | None = None
    ) -> None:
        """Make the next requests fail, or the next for which `when` is true."""
        with self._lock:
            self._planned += [_Planned(failure, when or (lambda _: True))] * times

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
            self._requests.append(received)
            planned = next((plan for plan in self._planned if plan.applies(received)), None)
            if planned is None:
                return self._work(received)
            self._planned.remove(planned)
            if planned.failure._after_work:
                self._work(received)
            return planned.failure._response or planned.failure._stall

    def _work(self, request: Received) -> Response:
        if request.api is None:
            return Response(404, _PLAIN_TEXT, f"Nothing is here.\n{self._summary()}\n".encode())
        try:
            return self._operators[request.api]._answer(request)
        except Exception:
            report = f"A fault in the sandbox itself:\n{traceback.format_exc()}"
            return Response(500, _PLAIN_TEXT, report.encode(errors="replace"))

    def _summary(self) -> str:
        lines = [f"{api:8}{o.url}\n{'':8}{o._credentials}" for api, o in self._operators.items()]
        return "\n".join(lines)
