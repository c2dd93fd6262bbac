"""What each call goes through: the rules, compression, and the faults that a 202 reports."""

from __future__ import annotations

import gzip
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from importlib import import_module
from importlib.util import find_spec
from types import MappingProxyType
from typing import Any, TypeVar, cast

from ... import Fault, Refused, ReplyError, Request, Response, UnreadableReply, UsageError
from ...extend import (
    Call,
    Check,
    Conventions,
    Headers,
    MediaType,
    Place,
    StreamedResponse,
    counted,
    unreadable,
)
from .. import _operations as operations
from .. import models
from .layout import limit_type_in
from .recasting import filled_from
from .rules import check_proposal, check_temporary, check_whole_seconds, checked_ratings
from .shapes import Proposal, Slim, Status, TemporaryRating
from .units import unit_of, with_unit

T = TypeVar("T")

SPP_GUIDE_PATHS: Mapping[str, str] = MappingProxyType(
    {
        operations.PATCH_RATING_FORECAST_PROPOSAL.name: "/rating-proposals/forecasts",
        operations.GET_LIMITS_FORECAST_SNAPSHOT.name: "/rating-proposals/forecasts",
        operations.GET_REAL_TIME_LIMITS.name: "/rating-proposals/realtime",
    }
)
"""The paths in which SPP's guide differs from TROLIE, for a client's `paths`."""

_SHOWN = 3
_FULL_FORECAST = "application/vnd.trolie.forecast-limits-snapshot.v1+json"
_NO_RESOURCES = Fault("snapshot_header.power_system_resources", "is required, but missing")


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
        Check(strict=True).run(lambda at: _check_arguments(call, at))

    def checked_items(self, call: Call[Any], items: Iterable[object]) -> Iterator[object]:
        body, check = call.arguments.get("body"), Check(strict=True)
        if isinstance(body, Proposal):
            items = checked_ratings(body, items, _limit_type(call, "content_type"), check)
        yield from items
        check.raise_faults()

    def prepare(self, call: Call[Any], request: Request) -> Request:
        # Here rather than in `check`, which a client that is not strict leaves out.
        if isinstance(body := call.arguments.get("body"), Slim):
            unit_of(body, limit_type_in(request.headers.get("Content-Type", "")))
        coding = request.headers.get("Content-Encoding")
        if coding is None:
            return request
        if request.body:
            return replace(request, body=compressed(request.body, coding))
        others = [(n, v) for n, v in request.headers.items() if n.lower() != "content-encoding"]
        return replace(request, headers=Headers(others))

    def read(self, call: Call[T], response: Response) -> T:
        asked, got = _limit_type(call, "accept"), limit_type_in(response.media_type)
        try:
            result = call.read(response)
        except UnreadableReply as error:
            if isinstance(error.partial, Slim):
                error.partial = with_unit(error.partial, got) if got == asked else None
            if snapshot := _with_resources_listed(call, response, error):
                return cast(T, snapshot)
            raise
        if isinstance(result, Slim):
            if got != asked:
                # The caller sees only the numbers, and would take them for the unit it asked for.
                why = f"its limit-type is {got}, which was not asked for"
                raise unreadable(call.operation.name, response, why)
            return cast(T, with_unit(result, got))
        if isinstance(result, Status) and "body" in call.arguments:
            require_complete(call.operation.name, result, response)
        return result


def _check_arguments(call: Call[Any], at: Place) -> None:
    for name, value in call.arguments.items():
        if isinstance(value, Proposal):
            check_proposal(value, _limit_type(call, "content_type"), at)
        elif isinstance(value, TemporaryRating):
            check_temporary(value, at)
        else:
            check_whole_seconds(value, (at, name))


def _with_resources_listed(
    call: Call[Any], response: Response, error: UnreadableReply
) -> models.ForecastLimitsSnapshot | None:
    """SPP's guide shows a forecast whose header has no list of resources. Its limits name them."""
    if (
        call.strict_reply
        or MediaType.of(response.media_type).essence != _FULL_FORECAST
        or error.faults != (_NO_RESOURCES,)
    ):
        return None
    label = {"Content-Type": f"{response.media_type}; include-psr-header=false"}
    bare: models.ForecastLimitsSnapshotElidePsr = call.read(
        replace(response, headers=response.headers | label)
    )
    if not (response.items if isinstance(response, StreamedResponse) else bare.limits):
        return None
    old = bare.snapshot_header
    header = models.ForecastSnapshotHeader(
        source=old.source,
        begins=old.begins,
        default_emergency_durations=old.default_emergency_durations,
        power_system_resources=[
            models.PowerSystemResource(resource_id=item.resource_id) for item in bare.limits
        ],
    )
    full = models.ForecastLimitsSnapshot(snapshot_header=header, limits=bare.limits)
    return filled_from(bare, full)


def _limit_type(call: Call[Any], argument: str) -> str | None:
    return limit_type_in(str(call.arguments.get(argument) or ""))


def _unmet(status: Status) -> list[str]:
    return [item.resource_id for item in status.incomplete_obligations or [] if item.resource_id]


def require_complete(
    operation: str,
    status: Status,
    response: Response | ReplyError,
    earlier_texts: Iterable[str] = (),
    earlier_count: int = 0,
) -> None:
    """The earlier faults are those of other parts of the same proposal."""
    errors = status.proposal_validation_errors or []
    texts = [": ".join(filter(None, (error.resource_id, error.message))) for error in errors]
    texts = [text for text in earlier_texts if text not in texts] + texts
    unmet = max(status.incomplete_obligation_count, len(status.incomplete_obligations or []))
    invalid = max(status.invalid_proposal_count, earlier_count, len(texts))
    if not unmet and not invalid:
        return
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


def codings() -> list[str]:
    """The content codings that TROLIE names and that can be used here, the better one first."""
    return ["br", "gzip"] if find_spec("brotli") else ["gzip"]


def compressed(data: bytes, coding: str) -> bytes:
    if coding not in codings():
        raise UsageError(
            f"cannot compress with {coding!r}: use 'gzip', or 'br' with the brotli package"
        )
    if coding == "gzip":
        return gzip.compress(data, compresslevel=6, mtime=0)
    # The default quality, 11, would take minutes over a large forecast.
    return bytes(import_module("brotli").compress(data, quality=4))
