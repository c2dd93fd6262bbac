"""How much a message may hold before it is refused. docs/messages.md lists the limits."""

from __future__ import annotations

from dataclasses import dataclass

from .errors import InvalidMessage, invalid


@dataclass(slots=True, kw_only=True)
class Limits:
    """Assign to a field of `LIMITS` to change it for the whole process."""

    message_bytes: int = 4 * 2**30
    """Of a message held whole, or of the part that a stream holds at once."""
    digits: int = 1000
    """Of a number written in full: 1e999999999 would fill the memory."""
    nesting: int = 64
    """Levels of elements, or of objects and arrays, in a message that is read."""
    attributes: int = 1000
    """Of one XML element. lxml takes quadratic time over them."""
    pages: int = 10_000
    """Requests that an iterator makes for one query, or for one day or week of it."""


LIMITS = Limits()


def too_large() -> InvalidMessage:
    return invalid(f"the message is over LIMITS.message_bytes, which is {LIMITS.message_bytes}")


def too_deep() -> InvalidMessage:
    return invalid(f"the message is nested deeper than LIMITS.nesting, which is {LIMITS.nesting}")


def too_deep_for_python() -> InvalidMessage:
    return invalid("the message is nested deeper than Python's recursion limit allows")


def too_many_digits() -> str:
    return f"has more digits, written in full, than LIMITS.digits, which is {LIMITS.digits}"
