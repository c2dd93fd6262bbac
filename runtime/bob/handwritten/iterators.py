"""The clients' `iter_` methods. Each has the session where the method has `self`."""

from __future__ import annotations

from datetime import date, datetime

from ...extend import Session, Stream
from .. import _operations as operations
from .. import models
from .paging import Pager
from .revisions import version_of
from .spans import read_span


def iter_activations(
    session: Session,
    /,
    *,
    eic_code: str,
    start: date | datetime,
    end: date | datetime,
    date_type: models.DateType = models.DateType.BALANCING,
    eda_code: str | None = None,
    retrieve_history: models.RetrieveHistory | None = None,
) -> Stream[models.Activation]:
    """Yield each activation of a span once, in as many calls as it takes.

    Args:
        eic_code: The provider whose data is wanted.
        start: A date in France, or a time with a tzinfo.
        end: The same, and not included.
        date_type: BALANCING reads all of each French day that the span touches. UPDATED reads
            what changed during the span.
        eda_code: Keep only this balancing entity.
        retrieve_history: YES yields earlier revisions too.
    """
    filters = _filters(eic_code, date_type, eda_code, retrieve_history)
    pager = Pager[models.Activation](session, operations.GET_ACTIVATIONS, version_of, filters)
    return read_span(pager, start, end)


def iter_activated_offers(
    session: Session,
    /,
    *,
    eic_code: str,
    start: date | datetime,
    end: date | datetime,
    date_type: models.DateType = models.DateType.BALANCING,
    offer_type: models.OfferType | None = None,
    eda_code: str | None = None,
    retrieve_history: models.RetrieveHistory | None = None,
) -> Stream[models.ActivatedOffer]:
    """Yield each activated offer of a span once. See `iter_activations` for the other arguments.

    Args:
        offer_type: Keep only offers of this kind.
    """
    filters = _filters(eic_code, date_type, eda_code, retrieve_history) | {"offer_type": offer_type}
    operation = operations.GET_ACTIVATED_OFFERS
    pager = Pager[models.ActivatedOffer](session, operation, version_of, filters)
    return read_span(pager, start, end)


def iter_schedules(
    session: Session,
    /,
    *,
    eic_code: str,
    start: date | datetime,
    end: date | datetime,
    schedule_type: models.ScheduleType,
    date_type: models.ScheduleDateType = models.ScheduleDateType.SCHEDULE,
    eda_code: str | None = None,
    edp_code: str | None = None,
    retrieve_history: models.RetrieveHistory | None = None,
) -> Stream[models.Schedule]:
    """Yield each schedule of a span once. See `iter_activations` for the other arguments.

    Args:
        schedule_type: Which of the three kinds of schedule to read.
        edp_code: Keep only this scheduling entity.
    """
    filters = _filters(eic_code, date_type, eda_code, retrieve_history)
    filters |= {"schedule_type": schedule_type, "edp_code": edp_code}
    pager = Pager[models.Schedule](session, operations.GET_SCHEDULES, version_of, filters)
    return read_span(pager, start, end)


def iter_prea(
    session: Session, /, *, eic_code: str, start: date | datetime, end: date | datetime
) -> Stream[models.Prea]:
    """Yield the imbalance prices of each French day that a span touches. `end` is not included."""
    # Prices have no id and no revision: only their whole content tells a repeat.
    pager = Pager[models.Prea](session, operations.GET_PREA, repr, {"eic_code": eic_code}, None)
    return read_span(pager, start, end)


def _filters(
    eic_code: str, date_type: str, eda_code: str | None, history: str | None
) -> dict[str, object]:
    shared = {"date_type": date_type, "eda_code": eda_code, "retrieve_history": history}
    return {"eic_code": eic_code, **shared}
