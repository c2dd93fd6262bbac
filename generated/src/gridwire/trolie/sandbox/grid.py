"""The network model: facilities, and the segments that their owners rate."""

from __future__ import annotations

import uuid
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import UTC, datetime

from .. import models
from .http import ProviderCall

OPERATOR, UTILITY_A, UTILITY_B = "SPP", "UTILITY-A", "UTILITY-B"
LONG_AGO = datetime(2025, 1, 1, tzinfo=UTC)


@dataclass(frozen=True, slots=True)
class Segment:
    id: str
    """The facility's id, unless the facility has several owners."""
    facility: str
    provider: str
    summer_mva: float = 200
    has_seeded_forecast: bool = False

    def is_called(self, name: str) -> bool:
        return name in (self.id, self.facility) or name in map(mrid_of, (self.id, self.facility))


def _whole(name: str, provider: str, summer_mva: float, *, forecast: bool = False) -> Segment:
    return Segment(name, name, provider, summer_mva, forecast)


_TIE = "TOPOLOGY.TOP1.TOP3.TIE_LINE.A"
LINE_B = _whole("TOPOLOGY.TOP1.TOP2.LINE_NAME.B", UTILITY_A, 180)
_SEEDED = (
    _whole("TOPOLOGY.TOP1.TOP2.LINE_NAME.A", UTILITY_A, 160),
    LINE_B,
    _whole("TOPOLOGY.TOP1.TOP1.OTHER_NAME.A", UTILITY_A, 240),
    Segment(f"{_TIE}.SEG1", _TIE, UTILITY_A, 460),
    Segment(f"{_TIE}.SEG2", _TIE, UTILITY_B, 380, has_seeded_forecast=True),
    _whole("TOPOLOGY.TOP3.TOP3.FAR_LINE.A", UTILITY_B, 720, forecast=True),
)


class Grid:
    def __init__(self) -> None:
        self.facilities: dict[str, list[Segment]] = {}
        self.changed = LONG_AGO
        """When the last thing happened that bears on the limits."""
        self.minutes: defaultdict[str, dict[str, int]] = defaultdict(dict)
        """By provider: how long each duration is that its proposals have named."""
        self._facility_by_name: dict[str, str] = {}
        self.add(_SEEDED)

    def add(self, segments: Iterable[Segment]) -> None:
        for segment in segments:
            known = self.facilities.setdefault(segment.facility, [])
            if all(other.provider != segment.provider for other in known):
                known.append(segment)
                for name in (segment.id, segment.facility):
                    self._facility_by_name[name] = segment.facility
                    self._facility_by_name[mrid_of(name)] = segment.facility

    def segments_of(self, provider: str) -> list[Segment]:
        return [s for group in self.facilities.values() for s in group if s.provider == provider]

    def facility(self, name: str) -> str | None:
        """The facility with this EMS key or mRID, or with a segment of this key."""
        return self._facility_by_name.get(name)

    def own_segment(self, call: ProviderCall, name: str) -> Segment | None:
        """The provider's segment. A lenient sandbox makes one up, which must then be `add`ed."""
        facility = self.facility(name) or name
        for segment in self.facilities.get(facility, []):
            if segment.provider == call.provider and segment.is_called(name):
                return segment
        return Segment(facility, facility, call.provider) if call.lenient else None


def mrid_of(name: str) -> str:
    return str(uuid.uuid5(uuid.NAMESPACE_OID, name))


def described(name: str) -> models.PowerSystemResource:
    alias = models.AlternateIdentifier(name=name, authority=OPERATOR, mrid=mrid_of(name))
    return models.PowerSystemResource(resource_id=name, alternate_identifiers=[alias])


def not_yours(provider: str) -> str:
    return f"is not in the model as a resource that {provider} rates"
