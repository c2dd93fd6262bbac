"""Where in a message a codec is, and how it reports a fault there.

A place is a chain of `(parent, step)` pairs that ends in the `Check` of the whole message.
Extending it costs one tuple, and it becomes text only when something is wrong. Codecs do not
raise: they report, hand back a placeholder and carry on, so that one run finds every fault.
"""

from __future__ import annotations

from collections.abc import Callable, Container
from dataclasses import dataclass, field
from enum import Enum
from typing import Any, Literal, TypeAlias, TypeVar, cast

from ..errors import Fault, InvalidMessage
from ..limits import too_deep_for_python
from ..partial import UNREAD_RECORD, without_faulty

T = TypeVar("T")
Direction: TypeAlias = Literal["request", "reply"]
Place: TypeAlias = "tuple[Place, str | int] | Check"
Steps: TypeAlias = tuple[str | int, ...]

_MOST_FAULTS = 1000
_LONGEST_QUOTE = 60
_LONGEST_KIND = 200


class _Absent(Enum):
    ABSENT = "absent"


ABSENT = _Absent.ABSENT
"""What a reader is given for a member that the message lacks."""


@dataclass(frozen=True, slots=True)
class Unreadable:
    """What a reader is given for a value that the parser could not take."""

    why: str


@dataclass(slots=True)
class Check:
    """One pass over one message."""

    strict: bool
    direction: Direction | None = None
    faults: list[Fault] = field(default_factory=list)
    is_reading: bool = False
    """Whether it is a reading, which goes on after too many faults to save the good records."""
    unlisted: int = 0
    faulty: list[Place] = field(default_factory=list)
    """Where the faults are that `readable` has not yet dealt with."""
    reported: Container[Steps] = ()

    def run(self, codec: Callable[[Place], T]) -> T:
        """Run a codec from the top of the message, and raise what it found."""
        try:
            result = codec(self)
        except RecursionError:
            raise too_deep_for_python() from None
        if self.faults:
            self.raise_faults(self.readable(result, self) if self.is_reading else None)
        return result

    def raise_faults(self, partial: object = None) -> None:
        if self.faults:
            more = [Fault("", f"and {counted(self.unlisted, 'more fault')}")]
            raise InvalidMessage(self.faults + more if self.unlisted else self.faults, partial)

    def read(self, read: Callable[[Place], T], write: Callable[[T, Place], object]) -> T:
        """Read a message. Only writers know the schema's limits, so strict reading runs both."""

        def read_and_verify(at: Place) -> T:
            value = read(at)
            if self.strict:
                self.verify(value, write, at)
            return value

        self.is_reading = True
        return self.run(read_and_verify)

    def verify(self, value: T, write: Callable[[T, Place], object], at: Place) -> None:
        """Add what the writer holds against a value just read, except where a fault is known."""
        self.reported = set(map(steps_to, self.faulty))
        write(value, at)
        self.reported = ()

    def readable(self, value: T, at: Place) -> T | None:
        """`value`, just read at `at`, without its faulty records. None if it is faulty itself."""
        if not self.faulty:
            return value
        places, self.faulty, depth = self.faulty, [], len(steps_to(at))
        return without_faulty(value, (steps_to(place)[depth:] for place in places))


def check_of(at: Place) -> Check:
    while isinstance(at, tuple):
        at = at[0]
    return at


def steps_to(at: Place) -> Steps:
    steps = []
    while isinstance(at, tuple):
        at, step = at
        steps.append(step)
    return tuple(reversed(steps))


def path_of(at: Place) -> str:
    path = "".join(f"[{step}]" if isinstance(step, int) else f".{step}" for step in steps_to(at))
    return path.removeprefix(".")


def report(at: Place, message: str) -> None:
    """Record a fault that no tolerance excuses."""
    check = check_of(at)
    if check.reported and steps_to(at) in check.reported:
        return
    if len(check.faults) < _MOST_FAULTS:
        check.faults.append(Fault(path_of(at), message))
    else:
        check.unlisted += 1
    if check.is_reading:
        check.faulty.append(at)
    elif len(check.faults) >= _MOST_FAULTS:
        raise InvalidMessage([*check.faults, Fault("", f"stopped after {_MOST_FAULTS} faults")])


def beyond_schema(at: Place, message: str) -> None:
    """Record a fault that counts only when the message is held to its schema."""
    if check_of(at).strict:
        report(at, message)


def required_in(direction: Direction, at: Place) -> Any:
    """Report an absent member that only one direction must carry, and return None for it."""
    if check_of(at).direction == direction:
        report(at, f"is required in a {direction}, but missing")


def wrong_type(value: object, expected: str, at: Place, *, may_quote: bool = False) -> None:
    """Only a caller which knows that the value is no secret lets it be quoted."""
    if value is ABSENT:
        report(at, "is required, but missing")
    elif isinstance(value, Unreadable):
        report(at, value.why)
    else:
        report(at, f"expected {expected}, got {_described(value, may_quote=may_quote)}")


def wrong_class(value: object, expected: type[T], at: Place) -> T:
    """Report a value that is not the model it should be. The result is a placeholder."""
    wrong_type(value, expected.__name__, at)
    return cast(T, UNREAD_RECORD)


def check_count(
    count: int, least: int, most: int | None, noun: str, at: Place, *, subject: str = ""
) -> None:
    if count < least:
        limit = f"at least {_are(least)} required"
    elif most is not None and count > most:
        limit = f"at most {_are(most)} allowed"
    else:
        return
    beyond_schema(at, f"{subject} has {counted(count, noun)}, {limit}".lstrip())


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}" if count == 1 else f"{count} {noun}s"


def _are(count: int) -> str:
    return f"{count} is" if count == 1 else f"{count} are"


def quoted(text: str) -> str:
    """Text as an error shows it: escaped, and short."""
    return repr(text) if len(text) <= _LONGEST_QUOTE else f"{text[:_LONGEST_QUOTE]!r}..."


def named(kind: object) -> str:
    """A `kind` argument as an error shows it. A message passed there by mistake is not quoted."""
    if isinstance(kind, type):
        return kind.__name__
    if not isinstance(kind, str):
        return _described(kind)
    is_message = len(kind) > _LONGEST_KIND or kind.lstrip().startswith(("<", "{", "["))
    return f"<a text of {len(kind):,} characters>" if is_message else repr(kind)


def _described(value: object, *, may_quote: bool = True) -> str:
    if value is None:
        return "None"
    if isinstance(value, str):
        return f"the text {quoted(value)}" if may_quote else "a text"
    if isinstance(value, bool) or (may_quote and isinstance(value, float)):
        return f"the {type(value).__name__} {value!r}"
    return f"a value of type {type(value).__name__}"
