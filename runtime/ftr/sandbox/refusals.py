"""How a broken rule becomes an `Error` element."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

from ...core.errors import InvalidMessage
from ...core.sandbox.calls import Refusal, malformed
from ...core.sandbox.soap import printable
from .. import models


def refused(text: str, code: str = "") -> Refusal:
    """PJM reports a broken rule in a reply with status 200."""
    return Refusal(200, code, text)


def reports_of(refusal: Refusal) -> list[models.ErrorReport]:
    if faults := refusal.details:
        return [models.ErrorReport(text=[printable(f"Invalid request: {f}")]) for f in faults]
    return [models.ErrorReport(code=refusal.code or None, text=[printable(refusal.text)])]


class Reports(list[models.ErrorReport]):
    """All that is wrong with one request."""

    @contextmanager
    def collecting(self) -> Iterator[None]:
        """Note a refusal, and go on to the next part of the request."""
        try:
            yield
        except Refusal as refusal:
            self.extend(reports_of(refusal))
        except InvalidMessage as error:
            self.extend(reports_of(malformed(error)))
