"""Which records are versions of one thing, and which of them is the newest."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence
from datetime import datetime
from typing import TypeAlias, TypeVar

from ... import UsageError
from ...extend import lacks_items
from .. import models
from .dating import day_of
from .days import date_in_france

Revised: TypeAlias = models.Activation | models.ActivatedOffer | models.Schedule
R = TypeVar("R", bound=Revised)


def latest(records: Iterable[R]) -> list[R]:
    """The newest revision of each activation, activated offer or schedule, in the order given."""
    copies: dict[Hashable, R] = {}
    for record in records:
        if copies.setdefault(version_of(record), record) is not record and not lacks_items(record):
            copies[version_of(record)] = record
    versions = list(copies.values())
    _refuse_revisions_of_unknown_days(versions)
    ranked = sorted(versions, key=_rank)
    revisions = {subject_of(record): record.revision_number for record in ranked}
    # Two offers of one revision that differ in technical_id are both kept.
    states = {_identity(record): record for record in ranked}
    return [
        record
        for record in versions
        if record.revision_number == revisions[subject_of(record)]
        and record is states[_identity(record)]
    ]


def subject_of(record: Revised) -> Hashable:
    """What all revisions of a record share."""
    if isinstance(record, models.ActivatedOffer):
        return _offer_of(record), day_of(record) or record.start_date
    return _identity(record)


def version_of(record: Revised) -> Hashable:
    """Equal for two records only if one repeats the other."""
    return _identity(record), _rank(record)


def _identity(record: Revised) -> Hashable:
    if isinstance(record, models.Activation):
        return record.activation_id, date_in_france(record.start_date)
    if isinstance(record, models.ActivatedOffer):
        return subject_of(record), record.technical_id
    if isinstance(record, models.Schedule):
        entity = record.registered_resource, record.schedule_level
        return entity, record.schedule_type, record.business_type, record.start_date
    raise UsageError(f"a {type(record).__name__} has no revisions")


def _offer_of(record: models.ActivatedOffer) -> tuple[str, str]:
    return str(record.activated_offer_id), record.eda_code


def _refuse_revisions_of_unknown_days(records: Sequence[Revised]) -> None:
    """Raises for a revision of an unknown day: a guess could drop its money, or count it twice."""
    offers = [record for record in records if isinstance(record, models.ActivatedOffer)]
    for undated in (offer for offer in offers if day_of(offer) is None):
        for other in offers:
            if (
                _offer_of(other) == _offer_of(undated)
                and other.revision_number != undated.revision_number
                and other.start_date < undated.end_date
                and undated.start_date < other.end_date
            ):
                raise UsageError(
                    f"of offer {undated.activated_offer_id}, technical_id {undated.technical_id} "
                    f"and {other.technical_id} may be two revisions or two days: "
                    "the points of the first do not show its day"
                )


def _rank(record: Revised) -> tuple[int, datetime]:
    # During its own day an activation changes without a new revision number.
    return record.revision_number, record.updated_date
