"""The ways in which a test can make a call fail."""

from __future__ import annotations

from dataclasses import dataclass

from ..core.errors import UsageError
from ..core.http.wire import Headers, Response
from ..core.sandbox.operator import text_reply

_PAGE = b"<!DOCTYPE html><html><head><title>Notice</title></head><body>Back soon.</body></html>"


@dataclass(frozen=True, slots=True)
class Failure:
    """A way to fail. Make one with a class method, and pass it to `Sandbox.fail_next`."""

    _response: Response | None = None
    """The response to send, or None to drop the connection."""
    _after_work: bool = False
    _stall: float = 0.0

    @classmethod
    def status(
        cls, status: int, *, retry_after: int | None = None, after_work: bool = False
    ) -> Failure:
        """A gateway's answer, such as 429 or 503, with a body of plain text."""
        if not 200 <= status < 600 or status in (204, 304):
            raise UsageError(f"{status} is not the status of a reply with a body")
        headers = {} if retry_after is None else {"Retry-After": str(retry_after)}
        return cls(text_reply(status, "Failed on purpose.", headers), after_work)

    @classmethod
    def html_page(cls, *, after_work: bool = False) -> Failure:
        """A web page with status 200."""
        return cls(Response(200, Headers({"Content-Type": "text/html"}), _PAGE), after_work)

    @classmethod
    def drop(cls, *, after_work: bool = False) -> Failure:
        """The connection is cut without a reply."""
        return cls(None, after_work)

    @classmethod
    def stall(cls, seconds: float = 30.0, *, after_work: bool = False) -> Failure:
        """No reply comes until the client gives up or the time has passed; then a drop."""
        return cls(None, after_work, seconds)
