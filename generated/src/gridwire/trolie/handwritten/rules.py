"""What a proposal must meet beyond its schema. The client and the sandbox both check it."""

from __future__ import annotations

from collections.abc import Container, Iterable, Iterator, Sequence
from datetime import datetime
from decimal import Decimal
from itertools import pairwise
from typing import Any

from ...extend import Place, counted, quoted, report
from .. import models
from .hours import HOUR, pinned
from .layout import MAIN_FIELDS, check_emergency, slim_layout
from .shapes import FullProposal, Header, Period, Proposal, Rated, TemporaryRating, placed_entries
from .units import unit_of


def check_proposal(proposal: Proposal, limit_type: str | None, at: Place) -> None:
    """Completeness is left out: only the operator knows how many hours it wants."""
    for _ in checked_ratings(proposal, proposal.ratings, limit_type, at):
        pass


def checked_ratings(
    proposal: Proposal, ratings: Iterable[Any], limit_type: str | None, at: Place
) -> Iterator[Any]:
    """Yields each rating, and checks it. In an upload they come apart from the proposal."""
    header = proposal.proposal_header
    _check_header(proposal, (at, "proposal_header"))
    if isinstance(proposal, FullProposal):
        seen: set[str] = set()
        for index, resource in enumerate(ratings):
            # Yielded first, so that the encoder refuses what is not a rating at all.
            yield resource
            _check_new(resource.resource_id, seen, ((at, "ratings"), index))
            _check_resource(resource, header, ((at, "ratings"), index))
        return
    check_unique(proposal, at)
    layout = slim_layout(header, unit_of(proposal, limit_type))
    periods, count = periods_in(header), 0
    for item in ratings:
        yield item
        for row, here in slim_rows(item, periods, ((at, "ratings"), count)):
            layout.check_row(row, here)
        count += 1
    has_one_each(count, len(header.power_system_resources), "resource", (at, "ratings"))


def _check_header(proposal: Proposal, at: Place) -> None:
    header = proposal.proposal_header
    names = [duration.name for duration in header.default_emergency_durations]
    for index, name in enumerate(names):
        if name in names[:index]:
            report(((at, "default_emergency_durations"), index), f"names {name!r} a second time")
    for name in ("begins", "ends"):
        check_whole_seconds(getattr(header, name, None), (at, name))
    if isinstance(header, models.SeasonalProposalSlimHeader):
        here = (at, "default_seasonal_schedule")
        check_seasons(header.default_seasonal_schedule, (here, "schedule"), (here, "ends"))


def check_seasons(year: models.SeasonalSchedule, seasons_at: Place, ends_at: Place) -> None:
    edges: list[tuple[datetime, Place]] = [
        (pinned(season.begins), (seasons_at, index)) for index, season in enumerate(year.schedule)
    ]
    edges.append((pinned(year.ends), ends_at))
    for time, at in edges:
        check_whole_seconds(time, at)
    for (before, _), (time, at) in pairwise(edges):
        if time <= before:
            report(at, "is not after the start of the season before it")


def _check_resource(resource: object, header: Header, at: Place) -> None:
    periods: Sequence[Period] = getattr(resource, "periods", None) or []
    check_order(periods, at)
    if periods and isinstance(header, models.ForecastProposalHeader):
        first, begins = min(pinned(p.period_start) for p in periods), pinned(header.begins)
        if first != begins:
            why = f"starts at {first.isoformat()}, but the header begins at {begins.isoformat()}"
            report(at, why)
    names = {duration.name for duration in header.default_emergency_durations}
    for entry, here in placed_entries(resource, at):
        _check_limits(entry, names, here)


def _check_limits(entry: Rated, names: Container[str] | None, at: Place) -> None:
    """`names` are those of the header's durations, if there is a header."""
    continuous, seen = entry.continuous_operating_limit, set()
    field = MAIN_FIELDS.get(type(continuous))
    for index, emergency in enumerate(entry.emergency_operating_limits):
        name, limit = emergency.duration_name, emergency.limit
        here = ((at, "emergency_operating_limits"), index)
        if name in seen:
            report(here, f"is a second limit for {name!r}")
        elif names is not None and name not in names:
            report(here, f"is for {name!r}, which is not one of the header's durations")
        seen.add(name)
        if field and type(limit) is type(continuous):
            check_emergency(field, getattr(continuous, field), getattr(limit, field), here)


def check_temporary(rating: TemporaryRating, at: Place) -> None:
    check_whole_seconds(rating.start_time, (at, "start_time"))
    check_whole_seconds(rating.end_time, (at, "end_time"))
    _check_limits(rating, None, at)


def check_whole_seconds(time: object, at: Place) -> None:
    """The schema has only a length for this, which a short fraction with a `Z` meets."""
    if isinstance(time, datetime) and time.microsecond:
        report(at, "has a fraction of a second, which TROLIE does not allow here")


def rated_ids(proposal: Proposal) -> list[str | None]:
    if isinstance(proposal, FullProposal):
        return [resource.resource_id for resource in proposal.ratings]
    return [resource.resource_id for resource in proposal.proposal_header.power_system_resources]


def check_unique(proposal: Proposal, at: Place) -> None:
    seen: set[str] = set()
    for index, name in enumerate(rated_ids(proposal)):
        _check_new(name, seen, ((at, "ratings"), index))


def _check_new(name: str | None, seen: set[str], at: Place) -> None:
    if name in seen:
        report(at, f"rates {quoted(name or '')} a second time")
    elif name is not None:
        seen.add(name)


def check_order(periods: Sequence[Period], at: Place) -> None:
    """A day and a night rating may cover the same dates."""
    ends: dict[str, datetime] = {}
    for index, period in enumerate(periods):
        start, end = pinned(period.period_start), pinned(period.period_end)
        parts, here = parts_of_day(period), ((at, "periods"), index)
        check_whole_seconds(start, (here, "period_start"))
        check_whole_seconds(end, (here, "period_end"))
        if end <= start:
            report(here, "does not end after it starts")
        elif any(part in ends and start < ends[part] for part in parts):
            report(here, "starts before the period before it ends")
        ends.update(dict.fromkeys(parts, end))


def parts_of_day(entry: object) -> list[models.DayNight]:
    part: models.DayNight | None = getattr(entry, "day_night", None)
    return [part] if part else [models.DayNight.DAY, models.DayNight.NIGHT]


def periods_in(header: Header) -> tuple[float, str] | None:
    """How many rows each resource of a slim message has, and what each is for."""
    if isinstance(header, models.SeasonalProposalSlimHeader):
        return len(header.default_seasonal_schedule.schedule), "season"
    if isinstance(header, models.ForecastProposalSlimHeader | models.ForecastSnapshotSlimHeader):
        return (pinned(header.ends) - pinned(header.begins)) / HOUR, "hour"
    return None


def slim_rows(
    item: Any, periods: tuple[float, str] | None, at: Place
) -> list[tuple[list[Decimal], Place]]:
    """One resource's rows with their places, or none if they do not match the header."""
    if periods is None:
        return [(item, at)]  # In real time, a resource is one row.
    fits = has_one_each(len(item), *periods, at)
    return [(row, (at, index)) for index, row in enumerate(item)] if fits else []


def has_one_each(count: int, in_header: float, noun: str, at: Place) -> bool:
    if count != in_header:
        report(at, f"has {counted(count, noun)}, but the header has {in_header:g}")
    return count == in_header
