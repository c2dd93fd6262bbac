"""From an address to an operation and its checked arguments."""

from __future__ import annotations

import re
from dataclasses import replace
from typing import Any
from urllib.parse import urlencode

from ...core.errors import InvalidMessage
from ...core.http.operations.rest import RestOperation
from ...core.sandbox.operator import Received
from ...core.sandbox.rest import read_arguments, routes
from .. import _operations as operations
from ..handwritten.conventions import SANDBOX_PATHS
from ..handwritten.rules import breaches
from . import refusals
from .portfolio import DEMO_EIC, IDLE_EIC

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


def resolve(request: Received, path: str) -> tuple[RestOperation[Any], dict[str, Any]]:
    """`path` is under the base URL. Raises a `Refusal`."""
    trial = next((o for o in operations.ALL if SANDBOX_PATHS.get(o.name) == path), None)
    operation, path_values = (trial, _SAMPLE_PATH) if trial else _route(path)
    if request.method != operation.method:
        raise refusals.technical(405)
    if trial and not request.query:
        by_day = {"date_type": "SCHEDULE"} if trial is operations.GET_SCHEDULES else {}
        request = replace(request, query=urlencode(_SAMPLE_QUERY | by_day))
    if path_values["eic_code"] not in (DEMO_EIC, IDLE_EIC):
        raise refusals.functional("COMMON_F06", path_values["eic_code"])
    given = dict(request.parameters) | path_values
    try:
        arguments = read_arguments(operation, request, path_values)
    except InvalidMessage as error:
        raise refusals.of_schema(operation, error, given) from None
    for name in ("start_date", "end_date"):
        # RFC 3339, and so the schema, allows more spellings than RTE's one.
        if name in arguments and not _TIME.fullmatch(given[name]):
            raise refusals.functional("COMMON_F03", name.capitalize(), given[name])
    if breach := next(breaches(arguments), None):
        raise refusals.of_rule(breach, given)
    return operation, arguments


def _route(path: str) -> tuple[RestOperation[Any], dict[str, str]]:
    if any(path.rstrip("/") == o.path.partition("/{")[0] for o in operations.ALL):
        raise refusals.functional("COMMON_F05")
    for found in routes(operations.ALL, path).values():
        return found
    raise refusals.technical(404)
