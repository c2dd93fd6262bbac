"""Compares operations: their addresses, and what they send and receive."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace

from .. import ir
from ..ir import wire_paths
from ..ir.usage import message_types
from ..names import argument_id
from ..project import NamedApi
from ..render.annotations import Annotations
from .access import policy
from .changes import Harm, Site
from .comparison import Comparison
from .pairing import Keys, pair
from .rest import compare_rest
from .values import compare_types


def compare_operations(diff: Comparison) -> None:
    operations = diff.pair(diff.old.api.operations, diff.new.api.operations, _keys)
    for operation in operations.removed:
        site, harm = _site(diff.old, operation), Harm.REQUEST | Harm.PYTHON
        diff.add(site, "operation removed", harm, message_types(operation))
    for operation in operations.added:
        diff.add(_site(diff.new, operation), "operation added")
    old_methods, new_methods = diff.old.names.methods, diff.new.names.methods
    for before, after in operations.kept:
        site = _site(diff.new, after)
        was, now = _address(diff.old, before), _address(diff.new, after)
        if without_names(was) != without_names(now):
            diff.add(site, f"address changed from {was} to {now}", Harm.REQUEST)
        diff.python_names(site, old_methods[before.name], new_methods[after.name])
        diff.deprecation(site, before.doc, after.doc)
        if isinstance(before, ir.RestOperation) and isinstance(after, ir.RestOperation):
            compare_rest(diff, site, before, after)
        if isinstance(before, ir.SoapOperation) and isinstance(after, ir.SoapOperation):
            _soap(diff, site, before, after)


def compare_elements(diff: Comparison, site: Site, old: ir.Branch, new: ir.Branch) -> None:
    site = site.grouped_by((old.name, new.name))
    diff.wire_names(site, old.name, new.name, "element")
    diff.defaults(site, old.default, new.default, Harm.WIRE)
    was_bare, is_bare = old in diff.old.api.bodies, new in diff.new.api.bodies
    if was_bare != is_bare:
        diff.add(site, f"wrapper element {'added' if was_bare else 'removed'}", Harm.WIRE)
    compare_types(diff, site, old.record, new.record)


def _keys(side: NamedApi, operation: ir.Operation) -> Keys:
    place = wire_paths.operation_id(operation)
    return [
        place,
        without_names(place),
        side.names.methods[operation.name],
        operation.request if isinstance(operation, ir.SoapOperation) else operation.name,
    ]


def _site(side: NamedApi, operation: ir.Operation) -> Site:
    return Site(wire_paths.operation_id(operation), f"Client.{side.names.methods[operation.name]}")


def _address(side: NamedApi, operation: ir.Operation) -> str:
    settings = side.config.operations.get(operation.name)
    path = settings.path if settings and settings.path else operation.path
    return f"{getattr(operation, 'method', 'POST')} {path}".strip()


def without_names(address: str) -> str:
    """The name of a path parameter is not on the wire."""
    return re.sub(r"\{.*?\}", "{}", address)


def _soap(diff: Comparison, site: Site, old: ir.SoapOperation, new: ir.SoapOperation) -> None:
    if old.action != new.action:
        diff.add(site, f'SOAPAction changed from "{old.action}" to "{new.action}"', Harm.REQUEST)
    diff.add_all(site.grouped_by("policy"), policy(old, new))
    if old.many != new.many:
        diff.add(site, f"now returns {'a list' if new.many else 'one value'}", Harm.PYTHON)
    sent, received = replace(site, direction=Harm.SENT), replace(site, direction=Harm.RECEIVED)
    _part(diff, sent, "request", old.request, new.request)
    _part(diff, received, "reply", old.reply, new.reply)
    _part(diff, received, "error element", old.errors, new.errors)
    for before, after in _branches(diff, sent, "header", old.headers, new.headers):
        diff.python_names(
            sent.grouped_by("header"),
            diff.old.names.arguments[old.name][argument_id(before)],
            diff.new.names.arguments[new.name][argument_id(after)],
        )
    for name in sorted({*old.reply_headers} ^ {*new.reply_headers}):
        verb, harm = ("added", Harm.NONE) if name in new.reply_headers else ("removed", Harm.REPLY)
        diff.add(site.grouped_by("header"), f"reply header {ir.local_name(name)} {verb}", harm)
    _branches(diff, received, "fault", old.faults, new.faults)


def _part(
    diff: Comparison, site: Site, what: str, old: ir.MessagePart | None, new: ir.MessagePart | None
) -> None:
    if old and new:
        compare_elements(diff, site, old.root, new.root)
        before, after = (
            Annotations(side).any_of(sorted(side.api.part_types(part), key=repr))
            for side, part in ((diff.old, old), (diff.new, new))
        )
        if _picked(old) != _picked(new) and before != after:
            diff.add(site, f"{what} changed from {before} to {after}", Harm.ALL)
    elif old:
        diff.add(site, f"{what} removed", Harm.ALL, [old.root.record])
    elif new:
        diff.add(site, f"{what} added")


def _picked(part: ir.MessagePart) -> set[str]:
    return {ir.local_name(name) for name in part.elements or [part.field or ""]}


def _branches(
    diff: Comparison, site: Site, what: str, old: Sequence[ir.Branch], new: Sequence[ir.Branch]
) -> list[tuple[ir.Branch, ir.Branch]]:
    """Return those that stayed. A WSDL cannot call a header optional, so a new one is needed."""
    site = site.grouped_by(what)
    # The last key pairs one that went with one that came.
    branches = pair(old, new, lambda branch: [branch.name, ir.local_name(branch.name), what])
    for branch in branches.removed:
        diff.add(site, f"{what} {ir.local_name(branch.name)} removed", Harm.SENT, [branch.record])
    for branch in branches.added:
        diff.add(site, f"{what} {ir.local_name(branch.name)} added", Harm.REQUEST)
    for before, after in branches.kept:
        compare_elements(diff, site, before, after)
    return branches.kept
