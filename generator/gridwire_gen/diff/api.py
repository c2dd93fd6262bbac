"""Compares two versions of one API, from what is surest to what is least sure of its direction."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from dataclasses import replace

from .. import ir
from ..project import NamedApi
from .changes import Harm, Report, Site
from .comparison import Comparison, python_names, reachable, site_of
from .members import compare_definitions
from .operations import compare_elements, compare_operations, message_types
from .pairing import pair
from .values import compare_types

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
    _lost_names(found)
    changes = sorted(
        found.changes.values(), key=lambda c: (not c.harm, c.shared_type or c.places[0])
    )
    return Report(tuple(changes), reworded=_wording(old) != _wording(new))


def _settings(found: Comparison) -> None:
    old, new = found.old, found.new
    for what, before, after, harm in (
        ("SOAP version", old.api.soap_version, new.api.soap_version, Harm.WIRE),
        ("time zone", old.config.zone, new.config.zone, Harm.WIRE),
        ("way of writing times", old.config.write_times, new.config.write_times, Harm.REQUEST),
        ("runtime", old.config.runtime, new.config.runtime, Harm.PYTHON),
    ):
        if before != after:
            is_offer = what == "runtime" and not before
            text = f"{what} changed from {before or 'none'} to {after or 'none'}"
            found.tell(_WHOLE, text, Harm.NONE if is_offer else harm)
    for kind in sorted(set(old.api.security) - set(new.api.security)):
        found.tell(_WHOLE, f"{kind} authentication removed", Harm.SENT)
    for kind in sorted(set(new.api.security) - set(old.api.security)):
        harm = Harm.NONE if old.api.security else Harm.REQUEST
        found.tell(_WHOLE, f"{kind} authentication added", harm)
    if old.api.api_keys and new.api.api_keys:
        _api_keys(found, old.api.api_keys, new.api.api_keys)


def _api_keys(found: Comparison, old: Sequence[str], new: Sequence[str]) -> None:
    """Callers name the key's place themselves, in `ApiKeyAuth`."""
    before, after = (
        {key.lower() if key.startswith("header ") else key for key in side} for side in (old, new)
    )
    if before != after:
        text = f"API key changed from {' or '.join(old)} to {' or '.join(new)}"
        found.tell(_WHOLE, text, Harm.NONE if before < after else Harm.SENT)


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


def _lost_names(found: Comparison) -> None:
    """Whatever Python loses that no change has accounted for."""
    names, definitions = found.old.names, found.old.api.definitions
    for key in sorted(names.types, key=lambda key: len(definitions[key].place)):
        if names.types[key] in found.lost_names:
            found.tell(site_of(found.old, key), "type removed", found.loss(ir.Ref(key)))
    for key, name in names.errors.items():
        if name in found.lost_names:
            site = replace(site_of(found.old, key), symbol=name)
            found.tell(site, f"exception {name} removed", Harm.PYTHON)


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
