"""Which records are versions of one thing, and which of them is the newest."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from datetime import datetime
from typing import TypeAlias, TypeVar

from ...core.errors import UsageError
from .. import models
from .days import date_in_france

Revised: TypeAlias = models.Activation | models.ActivatedOffer | models.Schedule
R = TypeVar("R", bound=Revised)


def latest(records: Iterable[R]) -> list[R]:
    """The newest revision of each activation, activated offer or schedule, in the order given."""
    versions = {version_of(record): record for record in records}.values()
    newest = {subject_of(record): _rank(record) for record in sorted(versions, key=_rank)}
    # Two offers that tie but differ in technical_id are both kept: neither replaces the other.
    return [record for record in versions if _rank(record) == newest[subject_of(record)]]


def subject_of(record: Revised) -> Hashable:
    """What all revisions of a record share."""
    if isinstance(record, models.Activation):
        return record.activation_id
    if isinstance(record, models.ActivatedOffer):
        return str(record.activated_offer_id), record.eda_code, date_in_france(record.start_date)
    if isinstance(record, models.Schedule):
        entity = record.registered_resource, record.schedule_level
        return entity, record.schedule_type, record.business_type, record.start_date
    raise UsageError(f"a {type(record).__name__} has no revisions")


def version_of(record: Revised) -> Hashable:
    """Equal for two records only if one repeats the other."""
    technical_id = record.technical_id if isinstance(record, models.ActivatedOffer) else None
    return subject_of(record), _rank(record), technical_id


def _rank(record: Revised) -> tuple[int, datetime]:
    # During its own day an activation changes without a new revision number.
    return record.revision_number, record.updated_date
