"""How a broken rule becomes an `Error` element."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

from ...core.errors import InvalidMessage, UsageError
from .. import models


class Refusal(UsageError):
    """A request breaks a rule. A test that calls a control wrongly sees it as a UsageError."""

    def __init__(self, text: str, code: str | None = None) -> None:
        super().__init__(text)
        self.report = _error_report(text, code)


def _error_report(text: str, code: str | None = None) -> models.ErrorReport:
    # The text may quote bytes of a request that XML cannot hold.
    printable = "".join(c if c.isprintable() else "?" for c in text)
    return models.ErrorReport(code=code, text=[printable])


class Reports(list[models.ErrorReport]):
    """All that is wrong with one request."""

    @contextmanager
    def collecting(self) -> Iterator[None]:
        """Note a refusal, and go on to the next part of the request."""
        try:
            yield
        except Refusal as refusal:
            self.append(refusal.report)
        except InvalidMessage as error:
            self.extend(_error_report(f"Invalid request: {fault}") for fault in error.faults)
