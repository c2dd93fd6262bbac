"""Cuts a span into windows that neither overlap nor leave a gap."""

from __future__ import annotations

from collections.abc import Iterator
from datetime import UTC, date, datetime, timedelta, tzinfo
from typing import TypeVar

D = TypeVar("D", bound=date)

_HOUR = timedelta(hours=1)


def windows(
    start: D, end: D, longest: timedelta, *, end_included: bool = False, zone: tzinfo = UTC
) -> Iterator[tuple[D, D]]:
    """`longest` counts by the clocks of `zone`. An included end is a day or a second earlier."""
    tick = timedelta(seconds=1) if isinstance(start, datetime) else timedelta(days=1)
    first, last = _on_clock(start, zone), _on_clock(end, UTC)
    if end_included and isinstance(first, datetime):
        first -= timedelta(microseconds=first.microsecond)
    # Compared before adding, since the sum may lie beyond the calendar.
    while _on_clock(end, zone) - first >= longest:
        first += longest
        while _is_unclear(first, zone) or _is_unclear(first - tick * end_included, zone):
            first += -_HOUR if longest > 2 * _HOUR else _HOUR
        cut = _on_clock(first, UTC)
        if cut > last or (cut == last and not end_included):
            break
        yield start, cut - tick * end_included
        start = cut
    yield start, end


def _on_clock(moment: D, zone: tzinfo) -> D:
    """Python adds and compares by the wall clock within one zone."""
    return moment.astimezone(zone) if isinstance(moment, datetime) and moment.tzinfo else moment


def _is_unclear(moment: date, zone: tzinfo) -> bool:
    """Whether a time lacks an offset, and lies in the hour that the clocks repeat or skip."""
    if not isinstance(moment, datetime) or moment.tzinfo:
        return False
    return zone.utcoffset(moment.replace(fold=0)) != zone.utcoffset(moment.replace(fold=1))
