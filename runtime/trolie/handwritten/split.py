"""A large proposal in parts. Each resource stays whole, because TROLIE wants all its periods."""

from __future__ import annotations

from dataclasses import replace
from typing import Any, TypeVar

from ... import UsageError
from ...extend import Check, Place, report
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
    rated, resources = rated_ids(proposal), list(proposal.proposal_header.power_system_resources)
    # A full proposal may rate what its header does not list, but a part's list cannot be empty.
    known = {resource.resource_id for resource in resources}
    unlisted = [name for name in rated if name is not None and name not in known]
    resources += [models.PowerSystemResource(resource_id=name) for name in unlisted]
    part_of = {name: index // max_resources for index, name in enumerate(rated)}
    starts = range(0, len(rated) or 1, max_resources)
    listed: list[dict[int, models.PowerSystemResource]] = [{} for _ in starts]
    for index, resource in enumerate(resources):
        # A resource that the header names but nothing rates goes with the first part.
        listed[part_of.get(resource.resource_id, 0)][index] = resource
    return [
        _part(proposal, slice(start, start + max_resources), own)
        for start, own in zip(starts, listed, strict=True)
    ]


def _check_divisible(proposal: Proposal, at: Place) -> None:
    check_unique(proposal, at)
    resources, rated = proposal.proposal_header.power_system_resources, rated_ids(proposal)
    has_one_each(len(proposal.ratings), len(rated), "resource", (at, "ratings"))
    for index in (index for index, name in enumerate(rated) if name is None):
        report(((at, "ratings"), index), "has no resource_id")
    for index, series in enumerate(getattr(proposal, "inputs_used", None) or []):
        has_one_each(len(series.values), len(resources), "resource", ((at, "inputs_used"), index))


def _part(proposal: P, rated: slice, listed: dict[int, models.PowerSystemResource]) -> P:
    """`listed` is by index in the whole header, which the values of each input follow."""
    header = replace(proposal.proposal_header, power_system_resources=list(listed.values()))
    changes: dict[str, Any] = {"proposal_header": header, "ratings": proposal.ratings[rated]}
    if inputs := getattr(proposal, "inputs_used", None):
        changes["inputs_used"] = [
            replace(s, values=[s.values[i] if i < len(s.values) else [] for i in listed])
            for s in inputs
        ]
    return replace(proposal, **changes)
