"""What each of the seven resources answers to a call that has passed the input rules."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import Any, TypeAlias

from ...core.sandbox.calls import Refusal, Reply
from .. import _operations as operations
from .. import models
from ..handwritten.revisions import R
from ..handwritten.rules import LARGEST_PAGE, is_by_update, page_of, window_of
from . import reports
from .archive import Archive
from .input_rules import functional
from .portfolio import DEMO_EIC, EDA_OF_EDP

Arguments: TypeAlias = Mapping[str, Any]


def _activations(archive: Archive, arguments: Arguments) -> Reply:
    return _page(_select(archive, models.Activation, arguments), arguments, nothing=None)


def _activated_offers(archive: Archive, arguments: Arguments) -> Reply:
    offers = _select(archive, models.ActivatedOffer, arguments)
    return _page([o for o in offers if arguments["offer_type"] in (None, o.offer_type)], arguments)


def _activated_offer(archive: Archive, arguments: Arguments) -> Reply:
    offer = archive.offer(arguments["technical_id"]) if _is_demo(arguments) else None
    if offer is None:
        raise functional("ACTIVATED_OFFERS_ID_02", arguments["technical_id"])
    return Reply(200, offer)


def _schedules(archive: Archive, arguments: Arguments) -> Reply:
    eda_code, edp_code = _checked_eda(archive, arguments), arguments["edp_code"]
    if edp_code is not None:
        if edp_code not in EDA_OF_EDP:
            raise functional("SCHEDULES_03", edp_code)
        if not _is_demo(arguments) or eda_code not in (None, EDA_OF_EDP[edp_code]):
            raise functional("SCHEDULES_04", edp_code)
        arguments = {**arguments, "eda_code": EDA_OF_EDP[edp_code]}
    found = [
        schedule
        for schedule in _select(archive, models.Schedule, arguments)
        if schedule.schedule_type == arguments["schedule_type"]
        and edp_code in (None, schedule.registered_resource)
    ]
    return _page(found, arguments)


def _prea(archive: Archive, arguments: Arguments) -> Reply:
    days = archive.prices(window_of(arguments))
    return Reply(200, days[0] if len(days) == 1 else days)


def _report(
    write: Callable[[reports.DailyFigures, Any, Any], object],
) -> Callable[[Archive, Arguments], Reply]:
    def answer(archive: Archive, arguments: Arguments) -> Reply:
        billing = arguments["billing_month"].replace(day=1)
        balancing = arguments["balancing_month"].replace(day=1)
        eda_code, day = _checked_eda(archive, arguments), arguments.get("balancing_day")
        whole = reports.figures_of_month(archive, billing, balancing, eda_code)
        by_day = {key: entries for key, entries in whole.items() if day in (None, key[1])}
        found = [write(by_day, billing, balancing)] if by_day and _is_demo(arguments) else []
        return _page(found, arguments)

    return answer


def _is_demo(arguments: Arguments) -> bool:
    return bool(arguments["eic_code"] == DEMO_EIC)


def _checked_eda(archive: Archive, arguments: Arguments) -> str | None:
    code: str | None = arguments.get("eda_code")
    if code is not None and not (_is_demo(arguments) and archive.has_eda(code)):
        raise functional("COMMON_F13", code)
    return code


def _select(archive: Archive, kind: type[R], arguments: Arguments) -> list[R]:
    eda_code = _checked_eda(archive, arguments)
    if not _is_demo(arguments):
        return []
    return archive.select(
        kind,
        window_of(arguments),
        eda_code=eda_code,
        by_update=is_by_update(arguments),
        history=arguments["retrieve_history"] == models.RetrieveHistory.YES,
    )


def _page(found: Sequence[object], arguments: Arguments, nothing: object = ()) -> Reply:
    first, last = page_of(arguments.get("range") or "") or (1, LARGEST_PAGE)
    page, headers = found[first - 1 : last], {"Accept_Range": str(LARGEST_PAGE)}
    if page:
        headers["Content_Range"] = f"{first}-{first + len(page) - 1}/{len(found)}"
    elif first > 1:
        raise Refusal(416)
    return Reply(206 if last < len(found) else 200, page or nothing, headers)


RESOURCES: Mapping[object, Callable[[Archive, Arguments], Reply]] = {
    operations.GET_ACTIVATIONS: _activations,
    operations.GET_ACTIVATED_OFFERS: _activated_offers,
    operations.GET_ACTIVATED_OFFER: _activated_offer,
    operations.GET_SCHEDULES: _schedules,
    operations.GET_PREA: _prea,
    operations.GET_MONTHLY_BALANCE_REPORT: _report(reports.summary),
    operations.GET_DETAILED_MONTHLY_BALANCE_REPORT: _report(reports.details),
}
