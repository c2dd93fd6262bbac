"""A snapshot in the form that was negotiated: full, detailed or slim."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime
from types import SimpleNamespace
from typing import cast

from ...core.errors import InvalidMessage
from ...core.model import JsonModel
from .. import models
from ..handwritten.recasting import M, recast
from ..handwritten.to_slim import to_slim
from .clearing import durations_of, most_limiting
from .exchange import Ask, Refusal
from .grid import OPERATOR, described
from .ratings import Rating, local, temperature

_INPUT, _INPUT_UNIT = "air temperature", "degC"
# The schema's longest lists of provenance.
_MOST_IN_FORECAST, _MOST_IN_REAL_TIME, _MOST_IN_SEASONS = 1200, 10, 48


@dataclass(frozen=True, slots=True)
class Cleared:
    """One period of one facility, and the ratings that count in it."""

    period_start: datetime
    period_end: datetime
    ratings: list[Rating]
    season_name: str | None = None
    day_night: models.DayNight | None = None


class Snapshot:
    def __init__(self, table: dict[str, list[Cleared]], updated: datetime, ask: Ask):
        """`table` is by facility."""
        self._table, self._form = table, cast(type[JsonModel], ask.wanted)
        self._limit_type = ask.limit_type
        self._is_detailed = "provenance" in self._form.__dataclass_fields__
        ratings = _distinct(period for periods in table.values() for period in periods)
        self._header = models.SnapshotHeader(
            source=models.Source(provider=OPERATOR, last_updated=local(updated)),
            default_emergency_durations=durations_of(ratings),
            power_system_resources=[described(facility) for facility in table],
        )

    def forecast(self, begins: datetime) -> JsonModel:
        header = recast(self._header, models.ForecastSnapshotHeader, begins=begins)
        if self._is_detailed:
            return self._document(
                header,
                limits=self._items(
                    models.ResourceForecastLimitsDetailed, models.ForecastPeriodDetailed
                ),
                provenance=self._provenance(
                    models.ForecastProvenance, models.ForecastProposalConsidered, _MOST_IN_FORECAST
                ),
            )
        limits = self._items(models.ResourceForecastLimits, models.ForecastPeriod)
        if self._limit_type is None:
            return self._document(header, limits=limits)
        try:
            full = recast(
                None, models.ForecastLimitsSnapshot, snapshot_header=header, limits=limits
            )
            slim = to_slim(full, self._limit_type)
        except InvalidMessage:
            raise Refusal(406, "not-acceptable", "The slim form has hourly periods only.") from None
        values = [[temperature(p.period_start) for p in row] for row in self._table.values()]
        inputs = [models.InputSeries(name=_INPUT, unit=_INPUT_UNIT, values=values)]
        return self._document(slim.snapshot_header, limits=slim.limits, inputs_used=inputs)

    def realtime(self) -> JsonModel:
        if self._is_detailed:
            return self._document(
                self._header,
                limits=self._current(models.ResourceRealtimeLimitsDetailed),
                provenance=self._provenance(
                    models.RealtimeProvenance, models.RealtimeProposalConsidered, _MOST_IN_REAL_TIME
                ),
            )
        limits = self._current(models.ResourceRealtimeLimits)
        if self._limit_type is None:
            return self._document(self._header, limits=limits)
        full = recast(
            None, models.RealtimeLimitsSnapshot, snapshot_header=self._header, limits=limits
        )
        slim = to_slim(full, self._limit_type)
        air = temperature(self._header.source.last_updated)
        inputs = [models.RealtimeInput(name=_INPUT, unit=_INPUT_UNIT, values=[air for _ in limits])]
        return self._document(slim.snapshot_header, limits=slim.limits, inputs_used=inputs)

    def seasonal(self) -> JsonModel:
        return self._document(
            self._header,
            ratings=self._items(models.ResourceSeasonalRatings, models.SeasonalPeriod),
            provenance=self._provenance(
                models.SeasonalProvenance, models.SeasonalProposalConsidered, _MOST_IN_SEASONS
            ),
        )

    def _document(self, header: JsonModel, **parts: object) -> JsonModel:
        """The wanted form takes the parts that it has a place for."""
        return recast(SimpleNamespace(**parts), self._form, snapshot_header=header)

    def _limits(self, period: Cleared, model: type[M], **more: object) -> M:
        durations = self._header.default_emergency_durations
        limits = most_limiting(period.ratings, durations, self._limit_type)
        return recast(period, model, **limits, **more)

    def _items(self, item: type[M], period: type[JsonModel]) -> list[M]:
        return [
            recast(None, item, resource_id=facility, periods=[self._limits(p, period) for p in row])
            for facility, row in self._table.items()
        ]

    def _current(self, item: type[M]) -> list[M]:
        return [self._limits(now, item, resource_id=name) for name, (now,) in self._table.items()]

    def _provenance(self, model: type[M], considered: type[JsonModel], most: int) -> list[M]:
        return [
            recast(_origins(_distinct(periods)[:most], considered), model, resource_id=facility)
            for facility, periods in self._table.items()
        ]


def _distinct(periods: Iterable[Cleared]) -> list[Rating]:
    return list(dict.fromkeys(rating for period in periods for rating in period.ratings))


def _origins(ratings: list[Rating], considered: type[JsonModel]) -> SimpleNamespace:
    proposals, exceptions, overrides = [], [], []
    for rating in ratings:
        entry = rating.entry
        if isinstance(entry, models.TemporaryAarException):
            exceptions.append(recast(entry, models.TemporaryAarExceptionConsidered))
        elif isinstance(entry, models.SeasonalOverride | models.OperatorOverride):
            reason = entry.reason or "A seasonal override."
            overrides.append(recast(entry, models.OperatorOverride, reason=reason))
        else:
            proposals.append(
                recast(entry, considered, resource_id=rating.resource_id, source=rating.source)
            )
    return SimpleNamespace(
        proposals_considered=proposals,
        temporary_aar_exceptions=exceptions or None,
        overrides=overrides or None,
    )
