"""Seasonal overrides and temporary AAR exceptions. Both override a rating, and are kept alike."""

from __future__ import annotations

from dataclasses import dataclass
from datetime import UTC, datetime
from itertools import count
from typing import Any, TypeAlias

from ...core.codec.place import quoted
from ...core.http.operations.rest import RestOperation
from ...core.sandbox.calls import Refusal, Reply
from .. import _operations as operations
from .. import models
from ..handwritten.recasting import recast
from .grid import LINE_B, LONG_AGO, Grid, Segment, described, not_yours
from .http import Handlers, ProviderCall
from .monitoring_sets import MonitoringSets
from .ratings import Rating, local, seeded_limits
from .units import require_our_units

Override: TypeAlias = models.SeasonalOverride | models.TemporaryAarException
NEVER = datetime.max.replace(tzinfo=UTC)


@dataclass(frozen=True, slots=True)
class _Stored:
    segment: Segment
    rating: Rating
    created: datetime


class Overrides:
    _model: type[Override]
    _prefix: str
    _operations: tuple[RestOperation[Any], ...]
    """The operations that list, create, get, update and delete, in that order."""
    _seed: tuple[Segment, float, str]

    def __init__(self, grid: Grid, sets: MonitoringSets) -> None:
        self._grid, self._sets = grid, sets
        self._stored: dict[str, _Stored] = {}
        self._deleted: set[str] = set()
        self._numbers = count(1)
        segment, mva, reason = self._seed
        seeded = models.TemporaryAarExceptionRequest(
            resource=described(segment.id),
            start_time=local(datetime(2025, 6, 2, 12, tzinfo=UTC)),
            end_time=local(datetime(2025, 6, 20, 22, tzinfo=UTC)),
            reason=reason,
            **seeded_limits(mva),
        )
        self._put(self._new_id(), seeded, segment, LONG_AGO, LONG_AGO)

    @property
    def handlers(self) -> Handlers:
        methods = (self._list, self._create, self._get, self._update, self._delete)
        return dict(zip(self._operations, methods, strict=True))

    def during(self, segment: Segment, start: datetime, end: datetime) -> list[Rating]:
        ratings = (stored.rating for stored in self._stored.values() if stored.segment == segment)
        return [rating for rating in ratings if rating.start < end and start < rating.end]

    def _list(self, call: ProviderCall) -> Reply:
        name, facilities = call.arguments["segment"], set(self._sets.facilities_for(call))
        start, end = call.arguments["period_start"], call.arguments["period_end"]
        found = [
            stored.rating.entry
            for stored in self._stored.values()
            if stored.segment.facility in facilities
            and (name is None or stored.segment.is_called(name))
            and (start is None or start < stored.rating.end)
            and (end is None or stored.rating.start < end)
        ]
        return Reply(200, found)

    def _create(self, call: ProviderCall) -> Reply:
        segment, record_id = self._checked_segment(call), self._new_id()
        record = self._put(record_id, call.body, segment, call.now, call.now)
        return Reply(201, record, {"Location": f"{call.path}/{record_id}"})

    def _get(self, call: ProviderCall) -> Reply:
        if call.arguments["id"] in self._deleted:
            raise Refusal(410, "deleted", "It has been deleted.")
        return Reply(200, self._find(call).rating.entry)

    def _update(self, call: ProviderCall) -> Reply:
        created = self._own(call).created
        if call.body.id != call.arguments["id"]:
            raise Refusal(422, "other-id", "The id in the body is not that in the path.")
        self._put(call.body.id, call.body, self._checked_segment(call), created, call.now)
        return Reply(204)

    def _delete(self, call: ProviderCall) -> Reply:
        stored = self._own(call)
        first_use = max(stored.rating.start, stored.created)
        if first_use <= call.now and first_use < stored.rating.end and not call.lenient:
            raise Refusal(409, "already-used", "It has been in force. Give it an end-time instead.")
        del self._stored[call.arguments["id"]]
        self._deleted.add(call.arguments["id"])
        self._grid.changed = call.now
        return Reply(204)

    def _find(self, call: ProviderCall) -> _Stored:
        if call.arguments["id"] not in self._stored:
            raise Refusal(404)
        return self._stored[call.arguments["id"]]

    def _own(self, call: ProviderCall) -> _Stored:
        stored = self._find(call)
        if stored.segment.provider != call.provider:
            raise Refusal(403)
        return stored

    def _checked_segment(self, call: ProviderCall) -> Segment:
        require_our_units([call.body])
        if call.body.end_time is not None and call.body.end_time <= call.body.start_time:
            raise Refusal(422, "invalid-period", "end-time must be after start-time.")
        name = call.body.resource.resource_id
        segment = self._grid.own_segment(call, name)
        if segment is None:
            raise Refusal(422, "unknown-resource", f"{quoted(name)} {not_yours(call.provider)}.")
        return segment

    def _new_id(self) -> str:
        return f"{self._prefix}-{next(self._numbers)}"

    def _put(
        self, id: str, sent: Any, segment: Segment, created: datetime, now: datetime
    ) -> Override:
        source = sent.source or models.Source(provider=segment.provider, last_updated=local(now))
        record = recast(sent, self._model, id=id, source=source)
        span = record.start_time, record.end_time or NEVER
        # A record names its durations, but has no header to say how long they are.
        rating = Rating(segment.id, source, *span, record, self._grid.minutes[segment.provider])
        self._stored[id] = _Stored(segment, rating, created)
        self._grid.add([segment])
        self._grid.changed = now
        return record


class Exceptions(Overrides):
    _model = models.TemporaryAarException
    _prefix = "exception"
    _operations = (
        operations.GET_TEMPORARY_AAR_EXCEPTIONS,
        operations.CREATE_TEMPORARY_AAR_EXCEPTION,
        operations.GET_TEMPORARY_AAR_EXCEPTION,
        operations.UPDATE_TEMPORARY_AAR_EXCEPTION,
        operations.DELETE_TEMPORARY_AAR_EXCEPTION,
    )
    _seed = (LINE_B, 150, "The temperature sensor has failed.")


class SeasonalOverrides(Overrides):
    _model = models.SeasonalOverride
    _prefix = "override"
    _operations = (
        operations.GET_SEASONAL_OVERRIDES,
        operations.CREATE_SEASONAL_OVERRIDE,
        operations.GET_SEASONAL_OVERRIDE,
        operations.UPDATE_SEASONAL_OVERRIDE,
        operations.DELETE_SEASONAL_OVERRIDE,
    )
    _seed = (LINE_B, 170, "Trees have grown close to the line.")
