"""A large proposal in parts. Each resource stays whole, because TROLIE wants all its periods."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import Any, TypeVar

from ...core.errors import UsageError
from ...core.place import Check, Place, report
from .. import models
from .rules import check_unique, has_one_each, rated_ids
from .shapes import Proposal

P = TypeVar("P", bound=Proposal)


def split_proposal(proposal: P, max_resources: int) -> list[P]:
    """Proposals of at most `max_resources` each, which together say the same."""
    if not isinstance(proposal, Proposal):
        raise UsageError(f"expected a proposal, got {type(proposal).__name__}")
    if max_resources < 1:
        raise UsageError("max_resources must be at least 1")
    Check(strict=True).run(lambda at: _check_divisible(proposal, at))
    proposal = _with_all_listed(proposal)
    part_of = {name: index // max_resources for index, name in enumerate(rated_ids(proposal))}
    starts = range(0, len(proposal.ratings) or 1, max_resources)
    listed: list[list[int]] = [[] for _ in starts]
    for index, resource in enumerate(proposal.proposal_header.power_system_resources):
        # A resource that the header names but nothing rates goes with the first part.
        listed[part_of.get(resource.resource_id, 0)].append(index)
    return [
        _part(proposal, slice(start, start + max_resources), indexes)
        for start, indexes in zip(starts, listed, strict=True)
    ]


def _check_divisible(proposal: Proposal, at: Place) -> None:
    check_unique(proposal, at)
    resources, rated = proposal.proposal_header.power_system_resources, rated_ids(proposal)
    has_one_each(proposal.ratings, len(rated), "resource", (at, "ratings"))
    for index in (index for index, name in enumerate(rated) if name is None):
        report(((at, "ratings"), index), "has no resource_id")
    for index, series in enumerate(getattr(proposal, "inputs_used", None) or []):
        has_one_each(series.values, len(resources), "resource", ((at, "inputs_used"), index))


def _with_all_listed(proposal: P) -> P:
    """A full proposal may rate what its header does not list, but a part's list cannot be empty."""
    resources = proposal.proposal_header.power_system_resources
    listed = {resource.resource_id for resource in resources}
    unlisted = [name for name in rated_ids(proposal) if name is not None and name not in listed]
    return _changed(
        proposal,
        proposal.ratings,
        [*resources, *(models.PowerSystemResource(resource_id=name) for name in unlisted)],
        lambda values: [*values, *([] for _ in unlisted)],
    )


def _part(proposal: P, rated: slice, listed: list[int]) -> P:
    resources = proposal.proposal_header.power_system_resources
    return _changed(
        proposal,
        proposal.ratings[rated],
        [resources[index] for index in listed],
        lambda values: [values[index] for index in listed],
    )


def _changed(
    proposal: P,
    ratings: object,
    resources: list[models.PowerSystemResource],
    inputs_of: Callable[[list[list[float]]], list[list[float]]],
) -> P:
    """The values of each input follow the header's resources."""
    changes: dict[str, Any] = {
        "proposal_header": replace(proposal.proposal_header, power_system_resources=resources),
        "ratings": ratings,
    }
    if inputs := getattr(proposal, "inputs_used", None):
        changes["inputs_used"] = [replace(s, values=inputs_of(s.values)) for s in inputs]
    return replace(proposal, **changes)
