"""Windows, obligations and partial acceptance (5.2)."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from itertools import count
from typing import Any, TypeVar

from ...core.errors import InvalidMessage, invalid
from ...core.place import Check, Place, quoted, report
from .. import _operations as operations
from .. import models
from .._codecs import MESSAGES
from ..handwritten.hours import FORECAST_HOURS, HOUR
from ..handwritten.recasting import recast
from ..handwritten.rules import check_order, parts_of_day, rated_ids
from ..handwritten.shapes import FullProposal, Proposal, SlimProposal, Status, entries_of
from ..handwritten.split import split_proposal
from ..handwritten.to_full import to_full
from .exchange import Ask, Handlers, Refusal, Reply
from .grid import Grid, Segment, described, not_yours
from .ratings import Book, Rating, hour_of, local, next_hour, season_start
from .units import require_our_units

S = TypeVar("S", bound=Status)

_WINDOW_LENGTH = 24 * HOUR
_SEASONS_OWED = 4
_ERRORS_KEPT, _MOST_COUNTED, _LONGEST_MESSAGE = 50, 50000, 500


@dataclass
class _Window:
    """What one provider has sent in one window."""

    source: models.Source
    rated: set[str] = field(default_factory=set)
    """Facilities."""
    errors: list[models.ProposalValidationError] = field(default_factory=list)


class Proposals:
    def __init__(self, grid: Grid) -> None:
        self._grid = grid
        self.forecasts, self.realtime, self.regional = Book(), Book(), Book()
        self.seasonal = {models.DayNight.DAY: Book(), models.DayNight.NIGHT: Book()}
        self.neighbours: dict[str, dict[Segment, None]] = {}
        """By facility: the keys of the limits that other regions have sent."""
        self._windows: dict[tuple[str, str, datetime], _Window] = {}
        self._last_begins: dict[str, datetime] = {}
        self._sequence = count()

    @property
    def handlers(self) -> Handlers:
        return {
            operations.PATCH_RATING_FORECAST_PROPOSAL: self._take_forecast,
            operations.GET_RATING_FORECAST_PROPOSAL_STATUS: self._forecast_status,
            operations.POST_REGIONAL_LIMITS_FORECAST_SNAPSHOT: self._take_regional,
            operations.POST_REAL_TIME_PROPOSAL: self._take_realtime,
            operations.GET_REAL_TIME_PROPOSAL_STATUS: self._realtime_status,
            operations.PATCH_SEASONAL_RATINGS_PROPOSAL: self._take_seasonal,
            operations.GET_SEASONAL_RATING_PROPOSAL_STATUS: self._seasonal_status,
        }

    def _take_forecast(self, ask: Ask) -> Reply:
        begins = _open_window(ask)
        for segment, ratings in self._accept(ask, "forecast", begins, self._grid.own_segment):
            self.forecasts.put(segment, begins.timestamp(), ratings)
        self._last_begins[ask.provider] = begins
        return Reply(202, self._status(ask, "forecast", begins, models.ForecastProposalStatus))

    def _forecast_status(self, ask: Ask) -> Reply:
        """Of the window last sent to while that is open, and otherwise of the next to close."""
        begins = self._last_begins.get(ask.provider)
        if begins is None or (begins <= ask.now and not ask.lenient):
            begins = next_hour(ask.now)
        return Reply(200, self._status(ask, "forecast", begins, models.ForecastProposalStatus))

    def _take_regional(self, ask: Ask) -> Reply:
        begins = _open_window(ask)
        for segment, ratings in self._accept(ask, "regional", begins, self._any_facility):
            self.neighbours.setdefault(segment.facility, {})[segment] = None
            self.regional.put(segment, begins.timestamp(), ratings)
        return Reply(202, self._status(ask, "regional", begins, models.ForecastProposalStatus))

    def _any_facility(self, ask: Ask, name: str) -> Segment | None:
        facility = self._grid.facility(name) or (name if ask.lenient else None)
        return None if facility is None else Segment(facility, facility, ask.provider)

    def _take_realtime(self, ask: Ask) -> Reply:
        for segment, ratings in self._accept(
            ask, "realtime", hour_of(ask.now), self._grid.own_segment
        ):
            self.realtime.put(segment, 0, ratings)
        return Reply(202, self._realtime_status(ask).value)

    def _realtime_status(self, ask: Ask) -> Reply:
        return Reply(
            200, self._status(ask, "realtime", hour_of(ask.now), models.RealtimeProposalStatus)
        )

    def _take_seasonal(self, ask: Ask) -> Reply:
        accepted = self._accept(ask, "seasonal", season_start(ask.now), self._grid.own_segment)
        for segment, ratings in accepted:
            for part, book in self.seasonal.items():
                book.put(
                    segment,
                    next(self._sequence),
                    [r for r in ratings if part in parts_of_day(r.entry)],
                )
        return Reply(202, self._seasonal_status(ask).value)

    def _seasonal_status(self, ask: Ask) -> Reply:
        begins = season_start(ask.now)
        status = self._status(ask, "seasonal", begins, models.ForecastProposalStatus)
        missing = [
            models.MissingSeasonalObligation(
                resource_id=resource.resource_id,
                obligation_period_begins=begins,
                obligation_period_ends=season_start(ask.now, _SEASONS_OWED),
            )
            for resource in status.incomplete_obligations
        ]
        return Reply(
            200,
            recast(status, models.SeasonalRatingsProposalStatus, incomplete_obligations=missing),
        )

    def _accept(
        self, ask: Ask, kind: str, begins: datetime, find: Callable[[Ask, str], Segment | None]
    ) -> list[tuple[Segment, list[Rating]]]:
        """The valid resources of a proposal. The others are noted in its window."""
        proposal: Proposal = ask.body
        if isinstance(proposal, FullProposal):
            require_our_units(entry for item in proposal.ratings for entry in entries_of(item))
        resources = (
            split_proposal(proposal, 1) if isinstance(proposal, SlimProposal) else proposal.ratings
        )
        accepted: dict[Segment, list[Rating]] = {}
        errors = []
        for name, resource in zip(rated_ids(proposal), resources, strict=True):
            segment = None if name is None else find(ask, name)
            try:
                if segment is None:
                    raise invalid(not_yours(ask.provider))
                if segment in accepted:
                    raise invalid("is rated a second time")
                accepted[segment] = _ratings(ask, segment, resource)
            except InvalidMessage as error:
                message = str(error.faults[0]).removeprefix("ratings[0]").lstrip(".: ")
                errors.append(
                    models.ProposalValidationError(
                        resource_id=name, message=message[:_LONGEST_MESSAGE]
                    )
                )
        if not accepted:
            first = f"{quoted(errors[0].resource_id or '')}: {errors[0].message}"
            raise Refusal(422, "no-valid-resource", f"No resource is valid. The first, {first}")
        # What a region sends is no claim to own a facility.
        self._grid.add(
            s for s in accepted if kind != "regional" or s.facility not in self._grid.facilities
        )
        self._grid.changed = ask.now
        source = proposal.proposal_header.source
        window = self._windows.setdefault((kind, ask.provider, begins), _Window(source))
        window.source = source
        window.rated.update(
            segment.facility
            for segment, ratings in accepted.items()
            if kind != "seasonal" or any(_is_in_coming_year(r, ask.now) for r in ratings)
        )
        self._grid.minutes[ask.provider].update(_minutes(proposal))
        window.errors += errors
        return list(accepted.items())

    def _status(self, ask: Ask, kind: str, begins: datetime, model: type[S]) -> S:
        untouched = _Window(models.Source(provider=ask.provider, last_updated=hour_of(ask.now)))
        window = self._windows.get((kind, ask.provider, begins), untouched)
        owed = [] if ask.lenient or kind == "regional" else self._grid.segments_of(ask.provider)
        unmet = [described(s.id) for s in owed if s.facility not in window.rated][:_MOST_COUNTED]
        status = models.ForecastProposalStatus(
            source=window.source,
            begins=begins,
            incomplete_obligation_count=len(unmet),
            incomplete_obligations=unmet,
            invalid_proposal_count=min(len(window.errors), _MOST_COUNTED),
            proposal_validation_errors=[],
        )
        return recast(status, model, proposal_validation_errors=window.errors[-_ERRORS_KEPT:])


def _open_window(ask: Ask) -> datetime:
    """What is sent during one hour may still be for the next (4.8)."""
    begins = local(ask.body.proposal_header.begins)
    if ask.lenient:
        return begins
    hint = f"The next one to close is that of {next_hour(ask.now).isoformat()}."
    if begins <= ask.now:
        raise Refusal(409, "window-closed", f"A window closes when its first hour begins. {hint}")
    if begins > ask.now + _WINDOW_LENGTH:
        raise Refusal(409, "window-not-open", f"A window opens a day before its first hour. {hint}")
    if begins != hour_of(begins):
        raise Refusal(422, "no-such-window", f"A forecast begins on the hour. {hint}")
    return begins


def _is_in_coming_year(rating: Rating, now: datetime) -> bool:
    return now < rating.end and rating.start < season_start(now, _SEASONS_OWED)


def _minutes(proposal: Proposal) -> dict[str, int]:
    durations = proposal.proposal_header.default_emergency_durations
    return {duration.name: duration.duration_minutes for duration in durations}


def _ratings(ask: Ask, segment: Segment, resource: Any) -> list[Rating]:
    """Raises `InvalidMessage` for what makes this one resource invalid."""
    if isinstance(resource, SlimProposal):
        full = to_full(resource)
        MESSAGES.encode(full)  # The slim schema has no bounds for its numbers.
        (resource,) = full.ratings
    header = ask.body.proposal_header
    minutes = _minutes(ask.body)
    entries: Sequence[Any] = entries_of(resource)
    Check(strict=True).run(lambda at: _check(ask, entries, minutes, at))
    return [
        Rating(
            segment.id,
            header.source,
            getattr(entry, "period_start", ask.now),
            getattr(entry, "period_end", ask.now + HOUR),
            entry,
            minutes,
        )
        for entry in entries
    ]


def _check(ask: Ask, entries: Sequence[Any], minutes: dict[str, int], at: Place) -> None:
    if not entries:
        report(at, "has no periods")
    elif hasattr(entries[0], "period_start"):
        check_order(entries, at)
    if ask.lenient:
        return
    for entry in entries:
        given = [limit.duration_name for limit in entry.emergency_operating_limits]
        if sorted(given) != sorted(minutes):
            report(at, f"has emergency limits for {given}, but the header names {list(minutes)}")
    if begins := getattr(ask.body.proposal_header, "begins", None):
        for hour in range(max(FORECAST_HOURS, len(entries))):
            start = begins + hour * HOUR
            spans = [(p.period_start, p.period_end) for p in entries[hour : hour + 1]]
            if spans != [(start, start + HOUR)]:
                report(at, f"is incomplete: it lacks the hour from {local(start).isoformat()}")
