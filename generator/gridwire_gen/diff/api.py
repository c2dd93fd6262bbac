"""Compares two versions of one API, from what is surest to what is least sure of its direction."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import replace

from .. import ir
from ..project import NamedApi
from .access import access_to_api
from .changes import Harm, Report, Site
from .comparison import Comparison, python_names, reachable, site_of
from .lost_names import compare_names
from .members import compare_definitions
from .operations import compare_elements, compare_operations, message_types
from .pairing import pair
from .values import compare_types
from .waivers import compare_rules, compare_waivers

_BOTH_WAYS = (Harm.SENT, Harm.RECEIVED)
_WHOLE = Site("the whole API", "")


def compare_api(old: NamedApi, new: NamedApi) -> Report:
    found = Comparison(old, new)
    if old.api.syntax != new.api.syntax:
        found.tell(_WHOLE, f"syntax changed from {old.api.syntax} to {new.api.syntax}", Harm.ALL)
        return Report(tuple(found.changes.values()))
    _settings(found)
    for step in (compare_operations, _other_roots, _unused_types):
        step(found)
        while found.pending:
            if found.is_first_visit(*(visit := found.pending.popleft())):
                compare_definitions(found, *visit)
    compare_names(found)
    compare_rules(found)
    passed_over = tuple(f"{new.config.name} {name}" for name in compare_waivers(found))
    changes = sorted(
        found.changes.values(), key=lambda c: (not c.harm, c.shared_type or c.places[0])
    )
    return Report(tuple(changes), _wording(old) != _wording(new), passed_over=passed_over)


def _settings(found: Comparison) -> None:
    old, new = found.old, found.new
    zones = old.config.member_zones, new.config.member_zones
    for what, before, after, harm in (
        ("SOAP version", old.api.soap_version, new.api.soap_version, Harm.WIRE),
        ("time zone", old.config.zone, new.config.zone, Harm.WIRE),
        *(
            (f"time zone of {name}", zones[0].get(name), zones[1].get(name), Harm.WIRE)
            for name in sorted({*zones[0], *zones[1]})
        ),
        ("way of writing times", old.config.write_times, new.config.write_times, Harm.REQUEST),
        ("runtime", old.config.runtime, new.config.runtime, Harm.PYTHON),
    ):
        if before != after:
            is_offer = what == "runtime" and not before
            text = f"{what} changed from {before or 'none'} to {after or 'none'}"
            found.tell(_WHOLE, text, Harm.NONE if is_offer else harm)
    found.tell_all(_WHOLE, access_to_api(old.api, new.api))


def _other_roots(found: Comparison) -> None:
    """A global element that no operation uses may travel either way."""

    def marks(entry: tuple[NamedApi, ir.Branch]) -> list[Hashable]:
        side, root = entry
        return [root.name, ir.local_name(root.name), side.names.types[root.record.key]]

    def site(side: NamedApi, root: ir.Branch, direction: Harm = Harm.ALL) -> Site:
        return Site(ir.local_name(root.name), side.names.types[root.record.key], direction)

    old, new = ([(side, root) for root in side.api.roots] for side in (found.old, found.new))
    was_used, is_used = _elements_in_operations(found.old), _elements_in_operations(found.new)
    roots = pair(old, new, marks)
    for side, root in roots.removed:
        if root.name not in was_used:
            found.tell(site(side, root), "message removed", Harm.ALL | found.loss(root.record))
    for side, root in roots.added:
        if root.name not in is_used:
            found.tell(site(side, root), "message added")
    for (_, before), (side, after) in roots.kept:
        for direction in () if before.name in was_used else _BOTH_WAYS:
            compare_elements(found, site(side, after, direction), before, after)


def _elements_in_operations(side: NamedApi) -> set[str]:
    keys = reachable(side.api, _operation_types(side))
    names = {root.name for root in side.api.roots if root.record.key in keys}
    records = filter(None, (side.api.record(ir.Ref(key)) for key in keys))
    return names | {
        f.name for record in records for f in record.fields if f.role is ir.Role.ELEMENT
    }


def _operation_types(side: NamedApi) -> list[ir.Type]:
    return [type_ for operation in side.api.operations for type_ in message_types(operation)]


def _unused_types(found: Comparison) -> None:
    """Such a type counts as going both ways, unless another has shown where its members go."""
    found.settled.update(found.changes)
    before, after = _unused(found.old), _unused(found.new)
    keys = {name: key for key, name in found.new.names.types.items()}
    for key in found.old.api.definitions:
        partner = keys.get(found.old.names.types.get(key, ""), key)
        if partner in found.new.api.definitions and (key in before or partner in after):
            for direction in _BOTH_WAYS:
                site = replace(site_of(found.new, partner, direction), origin=None)
                compare_types(found, site, ir.Ref(key), ir.Ref(partner))
    known = python_names(found.old)
    for key in after:
        if (name := found.new.names.types.get(key)) and name not in known:
            found.tell(site_of(found.new, key), "type added")


def _unused(side: NamedApi) -> list[str]:
    """The keys of the named types that no message holds."""
    api = side.api
    used = reachable(api, [*_operation_types(side), *(root.record for root in api.roots)])
    # A simple type has no class. Only where there are no operations is it a message of its own.
    candidates = side.names.types if api.operations or api.roots else api.definitions
    return [k for k in candidates if k not in used and len(api.definitions[k].place) == 1]


def _wording(side: NamedApi) -> object:
    """What reaches the package, but is neither on the wire nor a name in Python."""
    api, config = side.api, side.config
    described: list[object] = [*api.definitions.values(), *api.operations]
    for part in ("fields", "values", "parameters"):
        described += [member for thing in described for member in getattr(thing, part, ())]
    return (
        {" ".join(getattr(thing, "doc", "").split()) for thing in described} - {""},
        {extension for o in api.operations for extension in getattr(o, "extensions", ())},
        {operation.if_unknown for operation in config.operations.values()} - {""},
        (config.title, set(config.safe), set(config.secrets), config.error_members),
    )
