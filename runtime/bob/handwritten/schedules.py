"""Schedules, whose points are breakpoints: each holds until the next."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace
from datetime import timedelta
from itertools import zip_longest

from ... import UsageError
from ...extend import lacks_items
from .. import models
from .days import Interval, french_day, in_utc, interval


def expand(schedule: models.Schedule) -> models.Schedule:
    """A copy with a point for every step, from the first breakpoint to the end of the day."""
    if not isinstance(schedule, models.Schedule):
        raise UsageError(f"expand takes one Schedule, not {type(schedule).__name__}")
    if lacks_items(schedule):
        raise UsageError(
            f"the schedule of {schedule.registered_resource} lacks a point that could not be read"
        )
    step = _step_of(schedule)
    points = [
        replace(point, position=point.position + later)
        for point, held in levels(schedule)
        for later in range(held.length // step)
    ]
    return replace(schedule, points=points)


def levels(schedule: models.Schedule) -> Iterator[tuple[models.SchedulePoint, Interval]]:
    """Each breakpoint in order, with the time for which it is known to hold."""
    day, step = french_day(schedule.start_date), _step_of(schedule)
    points = sorted(schedule.points or [], key=lambda point: point.position)
    starts = [interval(day.start, point.position, step=step).start for point in points]
    last_end = min(day.end, in_utc(schedule.end_date))
    for point, start, end in zip_longest(points, starts, starts[1:]):
        held = Interval(start, end or last_end)
        if held.length < step:
            raise UsageError(
                f"the schedule of {schedule.registered_resource} has position {point.position} "
                "twice, or after its end_date"
            )
        # Where a point could not be read, the level may have changed at any later step.
        yield point, Interval(start, start + step) if lacks_items(schedule) else held


def _step_of(schedule: models.Schedule) -> timedelta:
    found = re.fullmatch(r"PT([0-9]{1,3})M", schedule.resolution)
    if not found:
        raise UsageError(f"the resolution {schedule.resolution} is not a number of minutes")
    return timedelta(minutes=int(found[1]))
