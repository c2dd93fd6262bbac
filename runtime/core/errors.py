"""Every exception that the package raises."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

_FAULTS_SHOWN = 20


class Error(Exception):
    """The base of all of this package's errors."""

    def __reduce__(self) -> tuple[object, ...]:
        # The default calls __init__ with the message, which no subclass takes.
        return _restore, (type(self), self.args), self.__dict__


def _restore(kind: type[Error], args: tuple[object, ...]) -> Error:
    return kind.__new__(kind, *args)


class UsageError(Error, ValueError):
    """The call itself is wrong: an unknown media type, a base URL that is none."""


@dataclass(frozen=True, slots=True)
class Fault:
    """One thing wrong with a message."""

    path: str
    """Where it is, in Python's names, such as `quotes[3].mw`. Empty for the message as a whole."""
    message: str

    def __str__(self) -> str:
        return f"{self.path}: {self.message}" if self.path else self.message


class InvalidMessage(Error, ValueError):
    """A message cannot be encoded or decoded. From a client: nothing was sent."""

    partial: Any = None
    """The decoded message without the records that could not be read, or None."""

    def __init__(self, faults: Iterable[Fault], partial: object = None) -> None:
        self.faults = tuple(faults)
        self.partial = partial
        lines = [str(fault) for fault in self.faults[:_FAULTS_SHOWN]]
        if len(self.faults) > _FAULTS_SHOWN:
            lines.append(f"... and {len(self.faults) - _FAULTS_SHOWN} more")
        super().__init__("\n".join(lines))


def invalid(message: str) -> InvalidMessage:
    """The error for a fault of the message as a whole."""
    return InvalidMessage([Fault("", message)])


class TransportError(Error):
    """No reply came. The call was never sent, or is safe to repeat."""


class ReplyError(Error):
    """A reply came, and it was not the result."""

    detail: object
    """The body as its documented type, or None if it has no such type."""

    def __init__(
        self,
        message: str,
        *,
        status: int,
        headers: Mapping[str, str],
        body: bytes,
        detail: object = None,
        codes: Iterable[str] = (),
        texts: Iterable[str] = (),
        transaction_id: str | None = None,
    ) -> None:
        super().__init__(message)
        self.status = status
        self.headers = headers
        self.body = body
        self.detail = detail
        self.codes = tuple(codes)
        self.texts = tuple(texts)
        self.transaction_id = transaction_id


class UnreadableReply(ReplyError):
    """The reply claims success but is not the documented message. See `body`."""

    partial: Any = None
    """The call's result without the records that could not be read, or None."""
    faults: tuple[Fault, ...] = ()
    """What could not be read, and why."""


class AuthenticationError(ReplyError):
    """The operator did not accept the credentials, or they do not allow the call."""


class RateLimited(ReplyError):
    """The operator asks for fewer calls."""

    retry_after: float | None = None
    """The seconds to wait, if the operator said."""


class Refused(ReplyError):
    """The operator answered with an error. Each API subclasses it to type `detail`."""


class SoapError(Refused):
    """The reply was a SOAP fault."""

    code: str
    """The fault code, without its prefix."""
    text: str


class OutcomeUnknown(Error):
    """A call that is not safe to repeat may or may not have taken effect."""

    def __init__(self, operation: str, cause: Error, advice: str) -> None:
        why = str(cause).replace(f"{operation} was refused", "it was answered", 1)
        Error.__init__(self, f"{operation} may or may not have taken effect: {why}. {advice}")
        self.operation = operation
        self.cause = cause
        """The `TransportError` or `ReplyError` that left the outcome open."""
        self.advice = advice
        """How to find out."""


class InconclusiveReply(OutcomeUnknown, ReplyError):
    """An `OutcomeUnknown` after a reply, such as a gateway's, whose status and body it keeps."""

    def __init__(self, operation: str, cause: ReplyError, advice: str) -> None:
        super().__init__(operation, cause, advice)
        vars(self).update(vars(cause))


class UnreadableOutcome(InconclusiveReply, UnreadableReply):
    """An unreadable reply to a call that is not safe to repeat."""
