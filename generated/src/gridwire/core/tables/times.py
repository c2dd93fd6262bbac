"""Dates and times as people write them, turned into ISO 8601."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Sequence
from contextlib import suppress
from datetime import UTC, date, datetime, tzinfo
from typing import NamedTuple

from ..codec.place import Check, Place, quoted, report
from .options import DateOrder

# Not from `calendar`, whose names follow the locale.
_MONTH_NAMES = (
    *("january", "february", "march", "april", "may", "june"),
    *("july", "august", "september", "october", "november", "december"),
)
_MONTHS = {name[:n]: number for number, name in enumerate(_MONTH_NAMES, 1) for n in (3, 4, 9)}
_FLAGS = re.ASCII | re.IGNORECASE
_DAYS = [
    re.compile(pattern, _FLAGS)
    for pattern in (
        r"(?P<year>\d{4})[-/.](?P<month>\d\d?)[-/.](?P<day>\d\d?)(?!\d)",
        r"(?P<year>\d{4})(?P<month>\d\d)(?P<day>\d\d)(?!\d)",
        r"(?P<first>\d\d?)[-/.](?P<second>\d\d?)[-/.](?P<year>\d{4})(?!\d)",
        r"(?P<day>\d\d?)[- ](?P<name>[a-z]{3,9})\.?[- ](?P<year>\d{4})(?!\d)",
        r"(?P<name>[a-z]{3,9})\.? (?P<day>\d\d?),? (?P<year>\d{4})(?!\d)",
    )
]
_CLOCK = re.compile(
    r"(?P<hour>\d\d?)(?::?(?P<minute>\d\d)(?::?(?P<second>\d\d)(?:[.,](?P<fraction>\d+))?)?)?"
    r" ?(?P<half>[AP]M)? ?(?:(?P<utc>Z|UTC|GMT)|(?P<offset>[+-]\d\d)(?::?(?P<rest>[0-5]\d))?)?",
    _FLAGS,
)
_MONTH = re.compile(r"(?<![a-z])(?<!\d[- ])([a-z]{3,9})[ _-]?(\d{4})(?!\d)", _FLAGS)
_BEFORE_THE_CLOCK = re.compile(r"[Tt]|,? ")
_ZONE_NAME = re.compile(r"(?<=[\dM]) ?\b(?!UTC|GMT)([A-Z]{3,5})$", _FLAGS)
_EXAMPLE = "2027-01-05T14:00-06:00"


class Written(NamedTuple):
    """A date, and the time of day if it has one."""

    day: date
    clock: str
    """The time of day in ISO 8601, with any offset."""


def written(text: str, order: DateOrder | None, at: Place, expected: str) -> Written | None:
    tidy = " ".join(text.split())
    found = next(filter(None, (pattern.match(tidy) for pattern in _DAYS)), None)
    rest = tidy[found.end() :] if found else ""
    gap = _BEFORE_THE_CLOCK.match(rest)
    clock = iso_clock(rest[gap.end() :]) if gap else None
    days = _days(found.groupdict(), order) if found and (clock or not rest) else []
    if len(days) == 1:
        return Written(days[0], clock or "")
    if days:
        why = f"could be {days[0]} or {days[1]}; set date_order to 'dmy' or 'mdy'"
    else:
        why = f"is not {expected}"
    report(at, f"{quoted(text)} {why}")
    return None


def _days(parts: dict[str, str], order: DateOrder | None) -> list[date]:
    """Each that the parts can mean."""
    if "first" in parts:
        first, second = int(parts["first"]), int(parts["second"])
        by_order = {"dmy": (second, first), "mdy": (first, second)}
        pairs = [by_order[order]] if order else list(by_order.values())
    else:
        month = _MONTHS.get(parts["name"].lower(), 0) if "name" in parts else int(parts["month"])
        pairs = [(month, int(parts["day"]))]
    days = []
    for month, day in dict.fromkeys(pairs):
        with suppress(ValueError):
            days.append(date(int(parts["year"]), month, day))
    return days


def months_in(text: str) -> dict[tuple[int, str], str]:
    """Each such as `Feb 2027` that is not part of a date, by its month and year."""
    named = (found for found in _MONTH.finditer(text) if found[1].lower() in _MONTHS)
    return {(_MONTHS[found[1].lower()], found[2]): found[0] for found in named}


def iso_clock(text: str) -> str | None:
    found = _CLOCK.fullmatch(" ".join(text.split()))
    if not found or (found["minute"] and len(found["hour"]) == 1 and ":" not in text[:2]):
        return None
    hour = int(found["hour"])
    if found["half"]:
        if not 1 <= hour <= 12:
            return None
        hour = hour % 12 + (12 if found["half"].upper() == "PM" else 0)
    fraction = f".{found['fraction']}" if found["fraction"] else ""
    offset = f"{found['offset']}:{found['rest'] or '00'}" if found["offset"] else ""
    clock = f"{hour:02}:{found['minute'] or '00'}:{found['second'] or '00'}"
    return clock + fraction + ("Z" if found["utc"] else offset)


def read_moment(
    text: str, order: DateOrder | None, zone: tzinfo | None, at: Place, *, naive: bool = False
) -> str | None:
    """One instant, in ISO 8601. A time without an offset is in `zone`, unless it may be `naive`."""
    expected = f"a time such as {_EXAMPLE}"
    named = _ZONE_NAME.search(text)
    parts = written(text[: named.start()] if named else text, order, at, expected)
    if parts is None:
        return None
    iso = f"{parts.day}T{parts.clock}"
    try:
        moment = datetime.fromisoformat(iso)
        if not named and (moment.tzinfo or (naive and zone is None)):
            return iso
        meant = _meant(moment, zone, named[1].upper() if named else None)
        if isinstance(meant, datetime):
            return iso + _offset(meant)
        why = meant
    except (ValueError, OverflowError):
        why = f"is not {expected}"
    report(at, f"{quoted(text)} {why}")
    return None


def _meant(moment: datetime, zone: tzinfo | None, name: str | None) -> datetime | str:
    """The one instant of a local time, or why there is none. `name` is such as CDT."""
    if moment.tzinfo:
        return f"has both an offset and {name}; remove one"
    if zone is None:
        return "has no offset; add one, or give the table's zone"
    first, second = (moment.replace(tzinfo=zone, fold=fold) for fold in (0, 1))
    if first.astimezone(UTC).astimezone(zone).utcoffset() != first.utcoffset():
        return f"is skipped by the clocks of {zone}"
    fitting = [local for local in (first, second) if name in (None, local.tzname())]
    if not fitting:
        return f"is not a time in {zone}, whose clocks show {first.tzname()} then"
    if fitting[0].utcoffset() == fitting[-1].utcoffset():
        return fitting[0]
    one, other = (local.isoformat(timespec="minutes") for local in (first, second))
    fix = "or set repeated_hour to 'row_order' if two like rows have it, in time order"
    return f"comes twice in {zone}; write {one} or {other}, {fix}"


def _offset(moment: datetime) -> str:
    return moment.isoformat(timespec="seconds")[19:]


def in_row_order(
    cells: Sequence[object], subjects: Iterable[Hashable], order: DateOrder | None, zone: tzinfo
) -> list[object]:
    """The column, with offsets in the hour that comes twice. `subjects` tell its series apart.

    A time stays as it is unless its series has it exactly twice, and runs forward.
    """
    local = {
        text: (moment, iso)
        for text in set(map(str, cells))
        if (iso := read_moment(text, order, None, Check(strict=False), naive=True))
        and not (moment := datetime.fromisoformat(iso)).tzinfo
    }
    series: defaultdict[Hashable, dict[int, tuple[datetime, str]]] = defaultdict(dict)
    for index, (text, subject) in enumerate(zip(map(str, cells), subjects, strict=True)):
        if text in local:
            series[subject][index] = local[text]
    settled = list(cells)
    for rows in series.values():
        seen, instants, repeated = Counter[str](), [], {}
        for index, (moment, iso) in rows.items():
            both = [moment.replace(tzinfo=zone, fold=fold) for fold in (0, 1)]
            instants.append((meant := both[iso in seen]).timestamp())
            seen[iso] += 1
            if both[0].timestamp() < both[1].timestamp():
                repeated[index] = iso, _offset(meant)
        for index, (iso, offset) in repeated.items() if instants == sorted(instants) else ():
            if seen[iso] == 2:
                settled[index] = iso + offset
    return settled
