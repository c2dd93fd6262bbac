"""A large proposal in parts. Each resource stays whole, because TROLIE wants all its periods."""

from __future__ import annotations

from typing import TypeVar

from ...core.errors import UsageError
from ...core.place import Check, Place, report
from .rules import check_unique, has_one_each, rated_ids
from .shapes import Proposal, recast

P = TypeVar("P", bound=Proposal)


def split_proposal(proposal: P, max_resources: int) -> list[P]:
    """Proposals of at most `max_resources` each, which together say the same."""
    if not isinstance(proposal, Proposal):
        raise UsageError(f"expected a proposal, got {type(proposal).__name__}")
    if max_resources < 1:
        raise UsageError("max_resources must be at least 1")
    Check(strict=True).run(lambda at: _check_divisible(proposal, at))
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
    listed = {resource.resource_id for resource in resources}
    for index, name in enumerate(rated):
        if name not in listed:
            report(((at, "ratings"), index), f"rates {name!r}, which the header does not list")
    for index, series in enumerate(getattr(proposal, "inputs_used", None) or []):
        has_one_each(series.values, len(resources), "resource", ((at, "inputs_used"), index))


def _part(proposal: P, rated: slice, listed: list[int]) -> P:
    header = proposal.proposal_header
    resources = [header.power_system_resources[index] for index in listed]
    changes: dict[str, object] = {
        "proposal_header": recast(header, type(header), power_system_resources=resources),
        "ratings": proposal.ratings[rated],
    }
    if inputs := getattr(proposal, "inputs_used", None):
        changes["inputs_used"] = [
            recast(series, type(series), values=[series.values[index] for index in listed])
            for series in inputs
        ]
    return recast(proposal, type(proposal), **changes)
