"""Monitoring sets: one store behind TROLIE's operations and LEP's own (4.5, 5.1)."""

from __future__ import annotations

import re
from dataclasses import dataclass
from datetime import datetime
from itertools import count

from ...core.codec.place import quoted
from ...core.sandbox.calls import Refusal, Reply
from .. import _operations as operations
from .. import models
from .._codecs import MESSAGES
from ..handwritten.recasting import recast
from .grid import LONG_AGO, OPERATOR, Grid, Segment, described, mrid_of
from .http import Handlers, ProviderCall, etag
from .ratings import local


@dataclass(frozen=True, slots=True)
class _Set:
    id: str
    owner: str
    name: str
    description: str | None
    facilities: list[str]
    updated: datetime

    @property
    def is_built_in(self) -> bool:
        return self.id == self.owner

    def model(self) -> models.MonitoringSetV2:
        return recast(
            self,
            models.MonitoringSetV2,
            source=models.Source(provider=self.owner, last_updated=local(self.updated)),
            power_system_resources=[described(facility) for facility in self.facilities],
        )


class MonitoringSets:
    def __init__(self, grid: Grid) -> None:
        self._grid = grid
        self._stored: dict[str, _Set] = {}
        self._numbers = count(1)

    @property
    def handlers(self) -> Handlers:
        return {
            operations.CREATE_MONITORING_SET: self._create,
            operations.GET_MONITORING_SET: self._get,
            operations.GET_DEFAULT_MONITORING_SET: self._get,
            operations.UPDATE_MONITORING_SET: self._update,
            operations.DELETE_MONITORING_SET: lambda call: self._delete(call, call.arguments["id"]),
            operations.CREATE_LEP_MONITORING_SET: self._create_at_lep,
            operations.GET_LEP_MONITORING_SETS: self._list_at_lep,
            operations.UPDATE_LEP_MONITORING_SET: self._update_at_lep,
            operations.DELETE_LEP_MONITORING_SET: lambda call: self._delete(call, call.body.id),
        }

    def facilities_for(self, call: ProviderCall) -> list[str]:
        """The facilities in the query's set, or the caller's default, that pass its filters."""
        facilities = self._find(call, call.arguments["monitoring_set"]).facilities
        for argument in ("resource_id", "transmission_facility", "segment"):
            if (name := call.arguments.get(argument)) is not None:
                facilities = [f for f in facilities if f == self._grid.facility(name)]
        return facilities

    def _all(self) -> dict[str, _Set]:
        """A built-in set follows the model until its owner edits it."""
        members = {OPERATOR: list(self._grid.facilities)}
        for facility, segments in self._grid.facilities.items():
            for segment in segments:
                members.setdefault(segment.provider, []).append(facility)
        built_in = {
            owner: _Set(
                owner, owner, _as_name(owner), f"All facilities of {owner}", found, LONG_AGO
            )
            for owner, found in members.items()
        }
        return built_in | self._stored

    def _readable(self, call: ProviderCall) -> dict[str, _Set]:
        return {k: s for k, s in self._all().items() if s.is_built_in or s.owner == call.provider}

    def _find(self, call: ProviderCall, set_id: str | None) -> _Set:
        sets = self._readable(call)
        if set_id is None:
            return sets.get(call.provider) or sets[OPERATOR]
        if set_id not in sets:
            raise Refusal(404)
        return sets[set_id]

    def _own(self, call: ProviderCall, set_id: str) -> _Set:
        found = self._find(call, set_id)
        if found.owner != call.provider:
            raise Refusal(403)
        return found

    def _store(self, call: ProviderCall, set_id: str, name: str, members: list[str]) -> _Set:
        others = [other for other in self._readable(call).values() if other.id != set_id]
        if any(other.name == name for other in others):
            raise Refusal(409, "name-taken", f"There is already a set called {quoted(name)}.")
        unknown = [member for member in members if self._grid.facility(member) is None]
        if unknown and not call.lenient:
            raise Refusal(422, "unknown-resource", f"{quoted(unknown[0])} is not in the model.")
        facilities = list(dict.fromkeys(self._grid.facility(name) or name for name in members))
        stored = _Set(set_id, call.provider, name, call.body.description, facilities, call.now)
        # LEP's schema is looser than TROLIE's, which serves the same set.
        MESSAGES.encode(stored.model())
        self._grid.add(Segment(name, name, call.provider) for name in unknown)
        self._stored[set_id] = stored
        return stored

    def _create(self, call: ProviderCall) -> Reply:
        taken = self._all()
        set_id = next(name for n in self._numbers if (name := f"set-{n}") not in taken)
        stored = self._store(call, set_id, call.body.name, _members(call))
        headers = etag(stored) | {"Location": f"{call.path}/{set_id}"}
        return Reply(201, recast(stored.model(), call.wanted), headers)

    def _get(self, call: ProviderCall) -> Reply:
        found = self._find(call, call.arguments.get("id"))
        return Reply(200, recast(found.model(), call.wanted), etag(found))

    def _update(self, call: ProviderCall) -> Reply:
        old = self._own(call, call.arguments["id"])
        if call.body.id != old.id:
            raise Refusal(409, "other-id", "The id in the body is not that in the path.")
        self._store(call, old.id, call.body.name or old.name, _members(call))
        return Reply(204)

    def _delete(self, call: ProviderCall, set_id: str) -> Reply:
        if self._own(call, set_id).is_built_in:
            raise Refusal(409, "default-set", "A default set cannot be deleted.")
        del self._stored[set_id]
        return Reply(204)

    def _create_at_lep(self, call: ProviderCall) -> Reply:
        if call.body.id in self._all():
            raise Refusal(409, "id-taken", f"There is already a set {quoted(call.body.id)}.")
        return Reply(201, self._store_at_lep(call, _as_name(call.body.id)))

    def _update_at_lep(self, call: ProviderCall) -> Reply:
        return Reply(200, self._store_at_lep(call, self._own(call, call.body.id).name))

    def _store_at_lep(self, call: ProviderCall, name: str) -> models.LepMonitoringSet:
        """The reply has UUIDs where names were sent (5.1.2.2)."""
        stored = self._store(call, call.body.id, name, call.body.transmission_facilities)
        return recast(
            stored,
            models.LepMonitoringSet,
            transmission_facilities_count=len(stored.facilities),
            transmission_facilities=[mrid_of(facility) for facility in stored.facilities],
        )

    def _list_at_lep(self, call: ProviderCall) -> Reply:
        shown = call.arguments["transmission_facilities_size"]
        if (call.body is None and shown is None) or (shown or 0) < 0:
            detail = "Send an id in the body, or a transmissionFacilitiesSize of 0 or more."
            raise Refusal(400, "malformed", detail)
        sets = [self._find(call, call.body.id)] if call.body else self._readable(call).values()
        entries = [
            models.LepMonitoringSetEntry(
                name=found.id,
                description=found.description,
                transmission_facilities_count=len(found.facilities),
                transmission_facilities=found.facilities[:shown],
            )
            for found in sets
        ]
        return Reply(200, entries)


def _members(call: ProviderCall) -> list[str]:
    return [resource.resource_id for resource in call.body.power_system_resources]


def _as_name(set_id: str) -> str:
    """TROLIE allows fewer characters in a name than in an id."""
    return re.sub(r"[^a-zA-Z0-9 _-]", "_", set_id)[:255]
