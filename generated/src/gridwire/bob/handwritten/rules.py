"""The input rules that a schema cannot state. The client and the sandbox both apply them."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from datetime import UTC, date, datetime, timedelta
from typing import Any, NamedTuple

from ... import UsageError
from .. import models
from .days import DAY, Interval, french_day

LARGEST_PAGE = 100
LONGEST_UPDATE_WINDOW = timedelta(days=7)
DAY_TOO_LONG = "BALANCING_COMMON_F01"
RANGE_BACKWARDS = "BALANCING_COMMON_F11"


class Breach(NamedTuple):
    code: str
    argument: str
    why: str


def breaches(arguments: Mapping[str, Any]) -> Iterator[Breach]:
    """What is wrong with the arguments of any operation, given that they meet the schema."""
    if "start_date" in arguments:
        yield from _of_window(window_of(arguments), by_update=is_by_update(arguments))
    if arguments.get("range") is not None:
        yield from _of_range(arguments["range"])
    if "billing_month" in arguments:
        yield from _of_months(arguments["billing_month"], arguments["balancing_month"])


def window_of(arguments: Mapping[str, Any]) -> Interval:
    start: datetime = arguments["start_date"]
    # In UTC, because two times in one zone subtract by the wall clock.
    return Interval(start.astimezone(UTC), arguments["end_date"].astimezone(UTC))


def is_by_update(arguments: Mapping[str, object]) -> bool:
    return arguments.get("date_type") == models.DateType.UPDATED


def page_of(text: str) -> tuple[int, int] | None:
    """The first and the last result that a `range` asks for."""
    found = re.fullmatch(r"([0-9]{1,18})-([0-9]{1,18})", text)
    return (int(found[1]), int(found[2])) if found else None


def _of_window(window: Interval, *, by_update: bool) -> Iterator[Breach]:
    if window.end <= window.start:
        yield Breach("BALANCING_COMMON_F04", "end_date", "must be later than start_date")
    elif by_update and window.length > LONGEST_UPDATE_WINDOW:
        yield Breach("BALANCING_COMMON_F02", "end_date", "is more than 7 days after start_date")
    elif not by_update and window.length > DAY and not _is_one_french_day(window):
        yield Breach(DAY_TOO_LONG, "end_date", "is more than one day after start_date")


def _is_one_french_day(window: Interval) -> bool:
    with suppress(UsageError):
        return window == french_day(window.start)
    return False


def _of_range(text: str) -> Iterator[Breach]:
    page = page_of(text)
    if page is None:
        yield Breach("BALANCING_COMMON_F10", "range", "is not two numbers, such as 1-100")
    elif page[1] < page[0]:
        yield Breach(RANGE_BACKWARDS, "range", "runs backwards")
    elif page[1] - page[0] >= LARGEST_PAGE:
        yield Breach("BALANCING_COMMON_F12", "range", f"spans more than {LARGEST_PAGE} results")


def _of_months(billing: date, balancing: date) -> Iterator[Breach]:
    if billing.replace(day=1) <= balancing.replace(day=1):
        # The guide gives the reports no codes. This is its code for dates in the wrong order.
        yield Breach("BALANCING_COMMON_F04", "billing_month", "must be later than balancing_month")
