"""Compares operations: their addresses, and what they send and receive."""

from __future__ import annotations

import re
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import replace

from .. import ir
from ..ir import wire_paths
from ..names import argument_id
from ..project import NamedApi
from ..render.annotations import Annotations
from .access import policy
from .changes import Harm, Site
from .comparison import Comparison
from .pairing import pair
from .rest import compare_rest
from .values import compare_types


def compare_operations(found: Comparison) -> None:
    old, new = ([(side, o) for o in side.api.operations] for side in (found.old, found.new))
    operations = pair(old, new, lambda entry: _marks(*entry))
    for side, operation in operations.removed:
        found.loss(*message_types(operation))
        found.tell(_site(side, operation), "operation removed", Harm.REQUEST | Harm.PYTHON)
    for side, operation in operations.added:
        found.tell(_site(side, operation), "operation added")
    for (_, before), (_, after) in operations.kept:
        site = _site(found.new, after)
        was, now = _address(found.old, before), _address(found.new, after)
        if _without_names(was) != _without_names(now):
            found.tell(site, f"address changed from {was} to {now}", Harm.REQUEST)
        found.python_name(
            site, found.old.names.methods[before.name], found.new.names.methods[after.name]
        )
        if isinstance(before, ir.RestOperation) and isinstance(after, ir.RestOperation):
            compare_rest(found, site, before, after)
        if isinstance(before, ir.SoapOperation) and isinstance(after, ir.SoapOperation):
            _soap(found, site, before, after)


def message_types(operation: ir.Operation) -> Iterator[ir.Type]:
    if isinstance(operation, ir.RestOperation):
        bodies = [*operation.request, *(b for reply in operation.replies for b in reply.bodies)]
        yield from (body.type for body in bodies if not isinstance(body.type, str))
        yield from (parameter.type for parameter in operation.parameters)
    else:
        roots = [p.root for p in (operation.request, operation.reply, operation.errors) if p]
        yield from (branch.record for branch in (*roots, *operation.headers, *operation.faults))


def compare_elements(found: Comparison, site: Site, old: ir.Branch, new: ir.Branch) -> None:
    site = replace(site, origin=(old.name, new.name))
    found.wire_name(site, old.name, new.name, "element")
    found.default(site, old.default, new.default, Harm.WIRE)
    if (old in found.old.api.bodies) != (new in found.new.api.bodies):
        found.tell(
            site,
            "wrapper element " + ("added" if old in found.old.api.bodies else "removed"),
            Harm.WIRE,
        )
    compare_types(found, site, old.record, new.record)


def _marks(side: NamedApi, operation: ir.Operation) -> list[Hashable]:
    place = wire_paths.operation_id(operation)
    return [
        place,
        _without_names(place),
        side.names.methods[operation.name],
        operation.request if isinstance(operation, ir.SoapOperation) else operation.name,
    ]


def _site(side: NamedApi, operation: ir.Operation) -> Site:
    return Site(wire_paths.operation_id(operation), f"Client.{side.names.methods[operation.name]}")


def _address(side: NamedApi, operation: ir.Operation) -> str:
    settings = side.config.operations.get(operation.name)
    path = settings.path if settings and settings.path else operation.path
    return f"{getattr(operation, 'method', 'POST')} {path}".strip()


def _without_names(address: str) -> str:
    """The name of a path parameter is not on the wire."""
    return re.sub(r"\{.*?\}", "{}", address)


def _soap(found: Comparison, site: Site, old: ir.SoapOperation, new: ir.SoapOperation) -> None:
    if old.action != new.action:
        found.tell(site, f'SOAPAction changed from "{old.action}" to "{new.action}"', Harm.REQUEST)
    found.tell_all(replace(site, origin="policy"), policy(old, new))
    if old.many != new.many:
        found.tell(site, f"now returns {'a list' if new.many else 'one value'}", Harm.PYTHON)
    sent, received = replace(site, direction=Harm.SENT), replace(site, direction=Harm.RECEIVED)
    _part(found, sent, "request", old.request, new.request)
    _part(found, received, "reply", old.reply, new.reply)
    _part(found, received, "error element", old.errors, new.errors)
    for before, after in _branches(found, sent, "header", old.headers, new.headers):
        found.python_name(
            replace(sent, origin="header"),
            found.old.names.arguments[old.name][argument_id(before)],
            found.new.names.arguments[new.name][argument_id(after)],
        )
    for name in sorted({*old.reply_headers} ^ {*new.reply_headers}):
        verb, harm = ("added", Harm.NONE) if name in new.reply_headers else ("removed", Harm.REPLY)
        found.tell(
            replace(site, origin="header"), f"reply header {ir.local_name(name)} {verb}", harm
        )
    _branches(found, received, "fault", old.faults, new.faults)


def _part(
    found: Comparison, site: Site, what: str, old: ir.Part | None, new: ir.Part | None
) -> None:
    if old and new:
        compare_elements(found, site, old.root, new.root)
        before, after = (
            Annotations(side).any_of(sorted(side.api.part_types(part), key=repr))
            for side, part in ((found.old, old), (found.new, new))
        )
        if _picked(old) != _picked(new) and before != after:
            found.tell(site, f"{what} changed from {before} to {after}", Harm.ALL)
    elif old:
        found.tell(site, f"{what} removed", Harm.ALL | found.loss(old.root.record))
    elif new:
        found.tell(site, f"{what} added")


def _picked(part: ir.Part) -> set[str]:
    return {ir.local_name(name) for name in part.elements or [part.field or ""]}


def _branches(
    found: Comparison, site: Site, what: str, old: Sequence[ir.Branch], new: Sequence[ir.Branch]
) -> list[tuple[ir.Branch, ir.Branch]]:
    """Return those that stayed. A WSDL cannot call a header optional, so a new one is needed."""
    site = replace(site, origin=what)
    # The last mark pairs one that went with one that came.
    branches = pair(old, new, lambda branch: [branch.name, ir.local_name(branch.name), what])
    for branch in branches.removed:
        harm = Harm.SENT | found.loss(branch.record)
        found.tell(site, f"{what} {ir.local_name(branch.name)} removed", harm)
    for branch in branches.added:
        found.tell(site, f"{what} {ir.local_name(branch.name)} added", Harm.REQUEST)
    for before, after in branches.kept:
        compare_elements(found, site, before, after)
    return branches.kept
