"""What each call goes through: the rules, compression, and a second look at a 202."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from types import MappingProxyType
from typing import Any, TypeVar

from ...core.errors import Refused
from ...core.http.operations.conventions import Conventions
from ...core.http.operations.operation import Call, unreadable
from ...core.http.wire import Headers, Request, Response
from ...core.place import Check, counted
from .. import _operations as operations
from .compression import compressed
from .layout import limit_type_in
from .rules import check_proposal, checked_ratings
from .shapes import Proposal, Slim, Status

T = TypeVar("T")

SPP_GUIDE_PATHS: Mapping[str, str] = MappingProxyType(
    {
        operations.PATCH_RATING_FORECAST_PROPOSAL.name: "/rating-proposals/forecasts",
        operations.GET_LIMITS_FORECAST_SNAPSHOT.name: "/rating-proposals/forecasts",
        operations.GET_REAL_TIME_LIMITS.name: "/rating-proposals/realtime",
    }
)
"""For a client's `paths`: where the examples in SPP's guide differ from TROLIE."""

_SHOWN = 3


class IncompleteProposal(Refused):
    """The reply was 202, but it reports unmet obligations or invalid resources.

    The valid resources were accepted. The status covers the whole window, so an invalid resource
    may be one of an earlier request.
    """

    detail: Status

    @property
    def unmet(self) -> list[str]:
        """The ids of the resources that the operator still waits for."""
        return _unmet(self.detail)


class TrolieConventions(Conventions):
    def check(self, call: Call[Any]) -> None:
        body, limit_type = call.arguments.get("body"), _limit_type(call, "content_type")
        if isinstance(body, Proposal):
            Check(strict=True).run(lambda at: check_proposal(body, limit_type, at))

    def checked_items(self, call: Call[Any], items: Iterable[object]) -> Iterator[object]:
        body, check = call.arguments.get("body"), Check(strict=True)
        if isinstance(body, Proposal):
            items = checked_ratings(body, items, _limit_type(call, "content_type"), check)
        yield from items
        check.raise_faults()

    def prepare(self, call: Call[Any], request: Request) -> Request:
        coding = request.headers.get("Content-Encoding")
        if coding is None:
            return request
        if request.body:
            return replace(request, body=compressed(request.body, coding))
        others = [(n, v) for n, v in request.headers.items() if n.lower() != "content-encoding"]
        return replace(request, headers=Headers(others))

    def read(self, call: Call[T], response: Response) -> T:
        result = call.operation.read(response)
        asked, got = _limit_type(call, "accept"), limit_type_in(response.media_type)
        if isinstance(result, Slim) and got != asked:
            # The caller sees only the numbers, and would take them for the unit it asked for.
            why = f"its limit-type is {got}, which was not asked for"
            raise unreadable(call.operation.name, response, why)
        if isinstance(result, Status) and "body" in call.arguments:
            _require_complete(call.operation.name, result, response)
        return result


def _limit_type(call: Call[Any], argument: str) -> str | None:
    return limit_type_in(str(call.arguments.get(argument) or ""))


def _unmet(status: Status) -> list[str]:
    return [item.resource_id for item in status.incomplete_obligations or [] if item.resource_id]


def _require_complete(operation: str, status: Status, response: Response) -> None:
    errors = status.proposal_validation_errors or []
    unmet = max(status.incomplete_obligation_count, len(status.incomplete_obligations or []))
    invalid = max(status.invalid_proposal_count, len(errors))
    if not unmet and not invalid:
        return
    texts = [": ".join(filter(None, (error.resource_id, error.message))) for error in errors]
    raise IncompleteProposal(
        f"{operation} was taken, but its window has "
        f"{_some(unmet, 'unmet obligation', _unmet(status))} and "
        f"{_some(invalid, 'invalid resource', texts)}",
        status=response.status,
        headers=response.headers,
        body=response.body,
        detail=status,
        texts=texts,
    )


def _some(count: int, noun: str, samples: list[str]) -> str:
    shown = "; ".join(samples[:_SHOWN] + ["..."] * (count > _SHOWN))
    return f"{counted(count, noun)} ({shown})" if samples else counted(count, noun)
