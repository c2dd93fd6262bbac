"""RTE's checks of a call's arguments, with the codes and texts that its service sends."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import replace
from typing import Any
from urllib.parse import urlencode

from ...core.errors import InvalidMessage
from ...core.sandbox.arguments import read_arguments
from ...core.sandbox.calls import Refusal
from ...core.sandbox.rest import Rest, RestCall, Routes
from .. import _operations as operations
from ..handwritten.conventions import SANDBOX_PATHS
from ..handwritten.rules import LARGEST_PAGE, Breach, breaches
from .portfolio import DEMO_EIC, IDLE_EIC

_MALFORMED = (
    "in the API input does not follow the format described in the user guide. "
    "Please check compliance with the format for each field."
)
_TOO_LONG = (
    "The API does not provide feedback on a period greater than {}, in one call. "
    "To retrieve all the data, please do so by making several calls to the API."
)
_UNKNOWN = "Unknown value of the parameter: "
_TEXTS = {
    "COMMON_F01": _TOO_LONG.format("1 day"),
    "COMMON_F02": _TOO_LONG.format("7 days"),
    "COMMON_F03": "{0} [{1}] " + _MALFORMED,
    "COMMON_F04": "The '{0}' field [{1}] in the API input is more recent than the '{2}' field "
    "[{3}]. Please correct the values of these fields.",
    "COMMON_F05": "Access is denied",
    "COMMON_F06": _UNKNOWN + "{0}",
    "COMMON_F07": _UNKNOWN + "date_type. Example: UPDATED or BALANCING",
    "COMMON_F08": _UNKNOWN + "retrieve_history. Example: 'YES' or 'NO'",
    "COMMON_F09": "Missing mandatory parameter: {0}",
    "COMMON_F10": _UNKNOWN + "range. Example: 1-100",
    "COMMON_F11": "Incorrect value [{0}] - second value must be greater than first value",
    "COMMON_F12": f"more items called than the default value: [{LARGEST_PAGE}]",
    "COMMON_F13": "Balancing Entity EDA [{0}] in the API input does not exist",
    "COMMON_F14": "The company does not have sufficient authorization to access this service. "
    "Please contact RTE Market services",
    "ACTIVATED_OFFERS_01": _UNKNOWN + "offer_type. Example: STDRR or SPECIFIC",
    "ACTIVATED_OFFERS_ID_01": "technical_id " + _MALFORMED,
    "ACTIVATED_OFFERS_ID_02": "technical_id {0} in the API input {0} doesn't exist",
    "SCHEDULES_01": _UNKNOWN + "date_type. Example: UPDATED or SCHEDULE",
    "SCHEDULES_02": _UNKNOWN + "schedule_type. Example: PA or PM or PM_EFFECTIVE",
    "SCHEDULES_03": "Programming entity [{0}] in the API input does not exist",
    "SCHEDULES_04": "Programming entity [{0}] is not in the perimeter of the actor or "
    "associated balancing entity",
}
_BY_ARGUMENT = {
    "date_type": "COMMON_F07",
    "retrieve_history": "COMMON_F08",
    "range": "COMMON_F10",
    "eda_code": "COMMON_F13",
    "offer_type": "ACTIVATED_OFFERS_01",
    "technical_id": "ACTIVATED_OFFERS_ID_01",
    "schedule_type": "SCHEDULES_02",
    "edp_code": "SCHEDULES_03",
}
_TECHNICAL = {
    404: "Not Found",
    405: "Method Not Allowed",
    413: "Request Entity Too Large",
    414: "Request-URL Too Long",
    416: "Requested range not satisfiable",
    501: "Not Implemented",
}


def functional(name: str, *values: object) -> Refusal:
    """A functional error, by its code without the `BALANCING_`."""
    status = 403 if name in ("COMMON_F05", "COMMON_F14") else 400
    return Refusal(status, f"BALANCING_{name}", _TEXTS[name].format(*values))


def wording_of(refusal: Refusal) -> tuple[str, str]:
    """A refusal's code and text. A technical error, which has no code, is named for its status."""
    if refusal.code:
        return refusal.code, refusal.text
    text = _TECHNICAL[refusal.status]
    return text.lower().replace(" ", "_").replace("-", "_"), text


def _of_schema(operation: Rest, error: InvalidMessage, given: Mapping[str, str]) -> Refusal:
    """The error for parameters that the schema does not allow. A missing one counts first."""
    names = [fault.path for fault in error.faults]
    if missing := [name for name in names if name not in given]:
        return functional("COMMON_F09", missing[0])
    name = names[0]
    if name == "date_type" and operation is operations.GET_SCHEDULES:
        return functional("SCHEDULES_01")
    if name in _BY_ARGUMENT:
        return functional(_BY_ARGUMENT[name], given[name])
    return functional("COMMON_F03", name.capitalize(), given[name])


def _of_rule(breach: Breach, given: Mapping[str, str]) -> Refusal:
    name, later = breach.code.removeprefix("BALANCING_"), breach.argument
    if name != "COMMON_F04":
        return functional(name, given[breach.argument])
    earlier = "start_date" if later == "end_date" else "balancing_month"
    return functional(name, earlier, given[earlier], later, given[later])


_TIME = re.compile(r"[0-9-]{10}T[0-9:]{8}Z")
_SAMPLE_PATH = {"eic_code": DEMO_EIC, "technical_id": "39930"}
_SAMPLE_QUERY = {
    "start_date": "2019-12-29T23:00:00Z",
    "end_date": "2019-12-30T23:00:00Z",
    "date_type": "BALANCING",
    "schedule_type": "PA",
    "billing_month": "2018-10-01",
    "balancing_month": "2018-09-01",
}


def trial_routes(path: str) -> Routes:
    """The operation whose trial address this is, if any, with the guide's sample in its path."""
    trials = (o for o in operations.ALL if SANDBOX_PATHS.get(o.name) == path)
    return {trial.method: (trial, _SAMPLE_PATH) for trial in trials}


def checked_arguments(call: RestCall) -> dict[str, Any]:
    """The call's arguments. A trial call without a query gets those of the guide's sample."""
    operation, path_values = call.operation, call.path_values
    if path_values is _SAMPLE_PATH and not call.request.query:
        by_day = {"date_type": "SCHEDULE"} if operation is operations.GET_SCHEDULES else {}
        call.request = replace(call.request, query=urlencode(_SAMPLE_QUERY | by_day))
    if path_values["eic_code"] not in (DEMO_EIC, IDLE_EIC):
        raise functional("COMMON_F06", path_values["eic_code"])
    given = dict(call.request.parameters, **path_values)
    try:
        arguments = read_arguments(call)
    except InvalidMessage as error:
        raise _of_schema(operation, error, given) from None
    for name in ("start_date", "end_date"):
        # RFC 3339, and so the schema, allows more spellings than RTE's one.
        if name in arguments and not _TIME.fullmatch(given[name]):
            raise functional("COMMON_F03", name.capitalize(), given[name])
    if breach := next(breaches(arguments), None):
        raise _of_rule(breach, given)
    return arguments
