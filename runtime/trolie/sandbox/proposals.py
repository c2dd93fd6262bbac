"""Windows, obligations and partial acceptance (5.2)."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import datetime
from itertools import count
from types import SimpleNamespace
from typing import Any, Literal, TypeAlias

from ...core.codec.place import Check, Place, quoted, report
from ...core.errors import InvalidMessage, invalid
from ...core.model import JsonModel
from ...core.sandbox.calls import Refusal, Reply
from .. import _operations as operations
from .. import models
from .._codecs import MESSAGES
from ..handwritten.hours import FORECAST_HOURS, HOUR
from ..handwritten.recasting import recast
from ..handwritten.rules import check_order, parts_of_day, rated_ids
from ..handwritten.shapes import FullProposal, Proposal, SlimProposal, entries_of
from ..handwritten.split import split_proposal
from ..handwritten.to_full import to_full
from .grid import Grid, Segment, described, not_yours
from .http import Handlers, ProviderCall
from .ratings import Rating, RatingStore, hour_of, local, next_hour, season_start
from .units import require_our_units

_Kind: TypeAlias = Literal["forecast", "regional", "realtime", "seasonal"]

_WINDOW_LENGTH = 24 * HOUR
_SEASONS_OWED = 4
_ERRORS_KEPT, _MOST_COUNTED, _LONGEST_MESSAGE = 50, 50000, 500


@dataclass
class _Window:
    """What one provider has sent in one window."""

    source: models.Source
    rated: set[str] = field(default_factory=set)
    """The facilities that it has rated."""
    errors: list[models.ProposalValidationError] = field(default_factory=list)


class Proposals:
    def __init__(self, grid: Grid) -> None:
        self._grid = grid
        self.forecasts, self.realtime, self.regional = RatingStore(), RatingStore(), RatingStore()
        self.seasonal = {models.DayNight.DAY: RatingStore(), models.DayNight.NIGHT: RatingStore()}
        self.neighbours: dict[str, dict[Segment, None]] = {}
        """The keys of the limits that other regions have sent, by facility."""
        self._windows: dict[tuple[_Kind, str, datetime], _Window] = {}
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

    def _take_forecast(self, call: ProviderCall) -> Reply:
        begins = _open_window(call)
        for segment, ratings in self._accept(call, "forecast", begins).items():
            self.forecasts.put(segment, begins.timestamp(), ratings)
        self._last_begins[call.provider] = begins
        return Reply(202, self._status(call, "forecast", begins))

    def _forecast_status(self, call: ProviderCall) -> Reply:
        """The status of the window last sent to, if it is open, or else of the next to close."""
        begins = self._last_begins.get(call.provider)
        if begins is None or (begins <= call.now and not call.lenient):
            begins = next_hour(call.now)
        return Reply(200, self._status(call, "forecast", begins))

    def _take_regional(self, call: ProviderCall) -> Reply:
        begins = _open_window(call)
        for segment, ratings in self._accept(call, "regional", begins).items():
            self.neighbours.setdefault(segment.facility, {})[segment] = None
            self.regional.put(segment, begins.timestamp(), ratings)
        return Reply(202, self._status(call, "regional", begins))

    def _take_realtime(self, call: ProviderCall) -> Reply:
        begins = hour_of(call.now)
        for segment, ratings in self._accept(call, "realtime", begins).items():
            self.realtime.put(segment, 0, ratings)
        return Reply(202, self._status(call, "realtime", begins))

    def _realtime_status(self, call: ProviderCall) -> Reply:
        return Reply(200, self._status(call, "realtime", hour_of(call.now)))

    def _take_seasonal(self, call: ProviderCall) -> Reply:
        begins = season_start(call.now)
        for segment, ratings in self._accept(call, "seasonal", begins).items():
            for part, store in self.seasonal.items():
                own = [rating for rating in ratings if part in parts_of_day(rating.entry)]
                store.put(segment, next(self._sequence), own)
        return Reply(202, self._status(call, "seasonal", begins))

    def _seasonal_status(self, call: ProviderCall) -> Reply:
        return Reply(200, self._status(call, "seasonal", season_start(call.now)))

    def _any_facility(self, call: ProviderCall, name: str) -> Segment | None:
        facility = self._grid.facility(name) or (name if call.lenient else None)
        return None if facility is None else Segment(facility, facility, call.provider)

    def _accept(
        self, call: ProviderCall, kind: _Kind, begins: datetime
    ) -> dict[Segment, list[Rating]]:
        """The valid resources of a proposal. The others are noted in its window."""
        proposal: Proposal = call.body
        if isinstance(proposal, FullProposal):
            require_our_units(entry for item in proposal.ratings for entry in entries_of(item))
        resources = (
            split_proposal(proposal, 1) if isinstance(proposal, SlimProposal) else proposal.ratings
        )
        find = self._any_facility if kind == "regional" else self._grid.own_segment
        accepted: dict[Segment, list[Rating]] = {}
        errors = []
        for name, resource in zip(rated_ids(proposal), resources, strict=True):
            segment = None if name is None else find(call, name)
            try:
                if segment is None:
                    raise invalid(not_yours(call.provider))
                if segment in accepted:
                    raise invalid("is rated a second time")
                accepted[segment] = _ratings(call, segment, resource)
            except InvalidMessage as error:
                message = str(error.faults[0]).removeprefix("ratings[0]").lstrip(".: ")
                message = message[:_LONGEST_MESSAGE]
                errors.append(models.ProposalValidationError(resource_id=name, message=message))
        if not accepted:
            first = f"{quoted(errors[0].resource_id or '')}: {errors[0].message}"
            raise Refusal(422, "no-valid-resource", f"No resource is valid. The first, {first}")
        # What a region sends is no claim to own a facility.
        self._grid.add(
            s for s in accepted if kind != "regional" or s.facility not in self._grid.facilities
        )
        self._grid.changed = call.now
        source = proposal.proposal_header.source
        window = self._windows.setdefault((kind, call.provider, begins), _Window(source))
        window.source = source
        window.rated.update(
            segment.facility
            for segment, ratings in accepted.items()
            if kind != "seasonal" or any(_is_in_coming_year(r, call.now) for r in ratings)
        )
        self._grid.minutes[call.provider].update(_minutes(proposal))
        window.errors += errors
        return accepted

    def _status(self, call: ProviderCall, kind: _Kind, begins: datetime) -> JsonModel:
        untouched = _Window(models.Source(provider=call.provider, last_updated=hour_of(call.now)))
        window = self._windows.get((kind, call.provider, begins), untouched)
        owed = [] if call.lenient or kind == "regional" else self._grid.segments_of(call.provider)
        unmet = [s.id for s in owed if s.facility not in window.rated][:_MOST_COUNTED]
        members = SimpleNamespace(
            source=window.source,
            begins=begins,
            incomplete_obligation_count=len(unmet),
            incomplete_obligations=[_obligation(kind, name, call.now) for name in unmet],
            invalid_proposal_count=min(len(window.errors), _MOST_COUNTED),
            proposal_validation_errors=window.errors[-_ERRORS_KEPT:],
        )
        return recast(members, call.wanted)


def _obligation(kind: _Kind, resource_id: str, now: datetime) -> JsonModel:
    if kind != "seasonal":
        return described(resource_id)
    return models.MissingSeasonalObligation(
        resource_id=resource_id,
        obligation_period_begins=season_start(now),
        obligation_period_ends=season_start(now, _SEASONS_OWED),
    )


def _open_window(call: ProviderCall) -> datetime:
    """What is sent during one hour may still be for the next (4.8)."""
    begins = local(call.body.proposal_header.begins)
    if call.lenient:
        return begins
    hint = f"The next one to close is that of {next_hour(call.now).isoformat()}."
    if begins <= call.now:
        raise Refusal(409, "window-closed", f"A window closes when its first hour begins. {hint}")
    if begins > call.now + _WINDOW_LENGTH:
        raise Refusal(409, "window-not-open", f"A window opens a day before its first hour. {hint}")
    if begins != hour_of(begins):
        raise Refusal(422, "no-such-window", f"A forecast begins on the hour. {hint}")
    return begins


def _is_in_coming_year(rating: Rating, now: datetime) -> bool:
    return now < rating.end and rating.start < season_start(now, _SEASONS_OWED)


def _minutes(proposal: Proposal) -> dict[str, int]:
    durations = proposal.proposal_header.default_emergency_durations
    return {duration.name: duration.duration_minutes for duration in durations}


def _ratings(call: ProviderCall, segment: Segment, resource: Any) -> list[Rating]:
    """Raises `InvalidMessage` for what makes this one resource invalid."""
    if isinstance(resource, SlimProposal):
        full = to_full(resource)
        MESSAGES.encode(full)  # The slim schema has no bounds for its numbers.
        (resource,) = full.ratings
    header = call.body.proposal_header
    minutes = _minutes(call.body)
    entries: Sequence[Any] = entries_of(resource)
    Check(strict=True).run(lambda at: _check(call, entries, minutes, at))
    return [
        Rating(
            segment.id,
            header.source,
            getattr(entry, "period_start", call.now),
            getattr(entry, "period_end", call.now + HOUR),
            entry,
            minutes,
        )
        for entry in entries
    ]


def _check(call: ProviderCall, entries: Sequence[Any], minutes: dict[str, int], at: Place) -> None:
    if not entries:
        report(at, "has no periods")
    elif hasattr(entries[0], "period_start"):
        check_order(entries, at)
    if call.lenient:
        return
    for entry in entries:
        given = [limit.duration_name for limit in entry.emergency_operating_limits]
        if sorted(given) != sorted(minutes):
            report(at, f"has emergency limits for {given}, but the header names {list(minutes)}")
    if begins := getattr(call.body.proposal_header, "begins", None):
        for hour in range(max(FORECAST_HOURS, len(entries))):
            start = begins + hour * HOUR
            spans = [(p.period_start, p.period_end) for p in entries[hour : hour + 1]]
            if spans != [(start, start + HOUR)]:
                report(at, f"is incomplete: it lacks the hour from {local(start).isoformat()}")
