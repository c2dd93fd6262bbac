"""What a proposal must meet beyond its schema. The client and the sandbox both check it."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence, Sized
from datetime import datetime
from decimal import Decimal
from typing import Any

from ...core.place import Place, counted, quoted, report
from .. import models
from .hours import HOUR, pinned
from .layout import Layout, longest_first
from .shapes import FullProposal, Header, Period, Proposal, Slim, SlimProposal


def check_proposal(proposal: Proposal, limit_type: str | None, at: Place) -> None:
    """Completeness is left out: only the operator knows how many hours it wants."""
    for _ in checked_ratings(proposal, proposal.ratings, limit_type, at):
        pass


def checked_ratings(
    proposal: Proposal, ratings: Iterable[Any], limit_type: str | None, at: Place
) -> Iterator[Any]:
    """Hands on each rating, and checks it. They need not be the proposal's own."""
    if isinstance(proposal, FullProposal):
        seen: set[str] = set()
        for index, resource in enumerate(ratings):
            # First the schema's check, which is what says that it is a rating at all.
            yield resource
            _check_new(resource.resource_id, seen, ((at, "ratings"), index))
            check_order(getattr(resource, "periods", None) or [], ((at, "ratings"), index))
        return
    check_unique(proposal, at)
    header, count = proposal.proposal_header, 0
    layout = slim_layout(header, limit_type)
    for count, rows in enumerate(ratings, 1):
        yield rows
        for row, here in _rows_of(rows, _periods_in(header), ((at, "ratings"), count - 1)):
            layout.fits(row, here)
    has_one_each(range(count), len(header.power_system_resources), "resource", (at, "ratings"))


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
        parts = parts_of_day(period)
        if end <= start:
            report(((at, "periods"), index), "does not end after it starts")
        elif any(part in ends and start < ends[part] for part in parts):
            report(((at, "periods"), index), "starts before the period before it ends")
        ends.update(dict.fromkeys(parts, end))


def parts_of_day(entry: object) -> list[models.DayNight]:
    part: models.DayNight | None = getattr(entry, "day_night", None)
    return [part] if part else [models.DayNight.DAY, models.DayNight.NIGHT]


def slim_layout(header: Header, limit_type: str | None) -> Layout:
    return Layout(limit_type, longest_first(header.default_emergency_durations))


def slim_rows(slim: Slim, at: Place) -> Iterator[list[tuple[list[Decimal], Place]]]:
    """Each resource's rows with their places, or none if they do not match the header."""
    if isinstance(slim, SlimProposal):
        header: Header = slim.proposal_header
        table, at = slim.ratings, (at, "ratings")
    else:
        header, table, at = slim.snapshot_header, slim.limits, (at, "limits")
    if not has_one_each(table, len(header.power_system_resources), "resource", at):
        return
    for index, rows in enumerate(table):
        yield _rows_of(rows, _periods_in(header), (at, index))


def _rows_of(
    rows: Any, periods: tuple[float, str] | None, at: Place
) -> list[tuple[list[Decimal], Place]]:
    if periods is None:
        return [(rows, at)]
    is_whole = has_one_each(rows, *periods, at)
    return [(row, (at, number)) for number, row in enumerate(rows)] if is_whole else []


def has_one_each(items: Sized, count: float, noun: str, at: Place) -> bool:
    if len(items) != count:
        report(at, f"has {counted(len(items), noun)}, but the header has {count:g}")
    return len(items) == count


def _periods_in(header: Header) -> tuple[float, str] | None:
    if isinstance(header, models.SeasonalProposalSlimHeader):
        return len(header.default_seasonal_schedule.schedule), "season"
    if isinstance(header, models.ForecastProposalSlimHeader | models.ForecastSnapshotSlimHeader):
        return (pinned(header.ends) - pinned(header.begins)) / HOUR, "hour"
    return None
