"""The parts of a message id (section 2.2)."""

from __future__ import annotations

import re
from dataclasses import dataclass

_FORM = re.compile(
    r"RD_(?P<kind>[ERA])(?P<sequence>\d{6})"
    r"(?P<month>0[1-9]|1[0-2])(?P<day>0[1-9]|[12]\d|3[01])(?P<year_digit>\d)"
    r"(?P<hour>[01]\d|2[0-4])(?P<interval>0\d|1[0-2])(?P<resource_type>[GL])",
    re.ASCII,
)


@dataclass(frozen=True, slots=True, kw_only=True)
class MessageId:
    """The id of an energy, reserve or activation instruction. `str` gives its text back."""

    kind: str
    """E for energy, R for operating reserve, A for an activation."""
    sequence: int
    """Counts up, and starts again after six digits."""
    month: int
    day: int
    year_digit: int
    """The last digit of the year."""
    hour: int
    interval: int
    resource_type: str
    """G for a generator, L for a load."""

    def __str__(self) -> str:
        when = f"{self.month:02}{self.day:02}{self.year_digit}{self.hour:02}{self.interval:02}"
        return f"RD_{self.kind}{self.sequence:06}{when}{self.resource_type}"


def parse_message_id(message_id: str | None) -> MessageId | None:
    """The parts of an id, or None if it has another form. Such an id is valid all the same."""
    found = _FORM.fullmatch(message_id or "")
    if found is None:
        return None
    return MessageId(
        kind=found["kind"],
        sequence=int(found["sequence"]),
        month=int(found["month"]),
        day=int(found["day"]),
        year_digit=int(found["year_digit"]),
        hour=int(found["hour"]),
        interval=int(found["interval"]),
        resource_type=found["resource_type"],
    )
