"""A snapshot in the form that was negotiated: full, detailed or slim."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime
from types import SimpleNamespace

from ...core.errors import InvalidMessage
from ...core.model import JsonModel
from ...core.sandbox.calls import Refusal
from .. import models
from ..handwritten.layout import Limits
from ..handwritten.recasting import M, member_models, recast
from ..handwritten.to_slim import to_slim
from .clearing import durations_of, most_limiting
from .grid import OPERATOR, described
from .http import ProviderCall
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
    def __init__(self, table: dict[str, list[Cleared]], updated: datetime, call: ProviderCall):
        """`table` is by facility."""
        self._table, self._form, self._limit_type = table, call.wanted, call.limit_type
        ratings = _distinct(period for periods in table.values() for period in periods)
        self._header = models.SnapshotHeader(
            source=models.Source(provider=OPERATOR, last_updated=local(updated)),
            default_emergency_durations=durations_of(ratings),
            power_system_resources=[described(facility) for facility in table],
        )

    def forecast(self, begins: datetime) -> JsonModel:
        header = recast(self._header, models.ForecastSnapshotHeader, begins=begins)
        if self._limit_type is None:
            return self._full(self._form, header, _MOST_IN_FORECAST)
        try:
            slim = to_slim(self._full(models.ForecastLimitsSnapshot, header), self._limit_type)
        except InvalidMessage:
            raise Refusal(406, "not-acceptable", "The slim form has hourly periods only.") from None
        values = [[temperature(p.period_start) for p in row] for row in self._table.values()]
        return self._slim(slim, models.InputSeries(name=_INPUT, unit=_INPUT_UNIT, values=values))

    def realtime(self) -> JsonModel:
        if self._limit_type is None:
            return self._full(self._form, self._header, _MOST_IN_REAL_TIME)
        slim = to_slim(self._full(models.RealtimeLimitsSnapshot, self._header), self._limit_type)
        air, count = temperature(self._header.source.last_updated), len(self._table)
        inputs = models.RealtimeInput(name=_INPUT, unit=_INPUT_UNIT, values=[air] * count)
        return self._slim(slim, inputs)

    def seasonal(self) -> JsonModel:
        return self._full(self._form, self._header, _MOST_IN_SEASONS)

    def _slim(self, slim: JsonModel, inputs: JsonModel) -> JsonModel:
        has_inputs = "inputs_used" in member_models(self._form)
        return recast(slim, self._form, **({"inputs_used": [inputs]} if has_inputs else {}))

    def _full(self, form: type[M], header: JsonModel, most_considered: int = 0) -> M:
        """Each list that `form` has, with items of the model that it declares."""
        lists, table = {}, self._table.items()
        for name, model in member_models(form).items():
            if name in ("limits", "ratings"):
                lists[name] = [self._resource(model, facility, row) for facility, row in table]
            elif name == "provenance":
                lists[name] = [
                    _provenance(model, facility, _distinct(row)[:most_considered])
                    for facility, row in table
                ]
        return recast(None, form, snapshot_header=header, **lists)

    def _resource(self, model: type[M], facility: str, periods: list[Cleared]) -> M:
        if period := member_models(model).get("periods"):
            listed = [recast(cleared, period, **self._limits(cleared)) for cleared in periods]
            return recast(None, model, resource_id=facility, periods=listed)
        return recast(None, model, resource_id=facility, **self._limits(periods[0]))

    def _limits(self, period: Cleared) -> Limits:
        durations = self._header.default_emergency_durations
        return most_limiting(period.ratings, durations, self._limit_type)


def _distinct(periods: Iterable[Cleared]) -> list[Rating]:
    return list(dict.fromkeys(rating for period in periods for rating in period.ratings))


def _provenance(model: type[M], facility: str, ratings: list[Rating]) -> M:
    considered = member_models(model)["proposals_considered"]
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
    members = SimpleNamespace(
        resource_id=facility,
        proposals_considered=proposals,
        temporary_aar_exceptions=exceptions or None,
        overrides=overrides or None,
    )
    return recast(members, model)
