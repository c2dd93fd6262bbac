"""The sandbox's time."""

from __future__ import annotations

from datetime import UTC, datetime, timedelta

from ..errors import UsageError


class Clock:
    """Runs with the real time until it is set; from then on it moves only when told to."""

    def __init__(self, start: datetime | None = None) -> None:
        self._stopped_at: datetime | None = None
        self._ahead = timedelta(0)
        if start is not None:
            self.set(start)

    def now(self) -> datetime:
        """In UTC."""
        return (self._stopped_at or datetime.now(UTC)) + self._ahead

    def set(self, moment: datetime) -> None:
        if not isinstance(moment, datetime) or moment.utcoffset() is None:
            raise UsageError("the clock needs a time with an offset or a tzinfo")
        self._stopped_at, self._ahead = moment.astimezone(UTC), timedelta(0)

    def advance(
        self, *, days: float = 0, hours: float = 0, minutes: float = 0, seconds: float = 0
    ) -> None:
        self._ahead += timedelta(days=days, hours=hours, minutes=minutes, seconds=seconds)
