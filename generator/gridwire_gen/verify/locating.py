"""Finds where a path in a message stands on the wire, and which line of the schema describes it."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

from lxml import etree

from .. import ir
from ..errors import Position
from ..project import NamedApi

Step = str | int
"""A member, by its name in Python or on the wire, or an index."""


@dataclass(frozen=True)
class Spot:
    path: tuple[str, ...]
    """On the wire, without indexes."""
    position: Position | None
    type: ir.Type | None = None
    node: Any = None
    """The element, the elements or the JSON value that the message has there."""
    type_position: Position | None = None
    """Of a named type, which holds the limits or the members. `position` is of its use."""
    line: int | None = None
    """In an XML message: of the element, or of the nearest one around it."""

    @property
    def positions(self) -> tuple[Position, ...]:
        return tuple(filter(None, (self.position, self.type_position)))


def steps_of(path: str) -> list[Step]:
    """Of a fault's path, such as `quotes[3].mw`."""
    return [name or int(index) for index, name in re.findall(r"\[(\d+)\]|([^.\[]+)", path)]


def locate(named: NamedApi, top: Spot, steps: Sequence[Step]) -> Spot:
    """The message itself decides among the branches of a choice or a union."""
    spot = _narrowed(named.api, top)
    line = getattr(spot.node, "sourceline", None)
    for step in steps:
        if isinstance(step, int):
            has_item = isinstance(spot.node, list) and step < len(spot.node)
            item = ir.item_of(spot.type) if spot.type else None
            spot = replace(spot, type=item, node=spot.node[step] if has_item else None)
        else:
            spot = _member(named, spot, step)
        spot = _narrowed(named.api, spot)
        line = getattr(spot.node, "sourceline", line)
    return replace(spot, line=line)


def _narrowed(api: ir.Api, spot: Spot) -> Spot:
    match type_ := spot.type and api.resolve(spot.type):
        case ir.Nullable(item):
            return _narrowed(api, replace(spot, type=item))
        case ir.Elements(branches) if etree.iselement(spot.node):
            name = etree.QName(spot.node).localname
            found = next((b.record for b in branches if ir.local_name(b.name) == name), None)
            return _narrowed(api, Spot((*spot.path, name), None, found, spot.node))
        case ir.Derived(declared, branches) if etree.iselement(spot.node):
            given = spot.node.get("{http://www.w3.org/2001/XMLSchema-instance}type", "")
            name = given.rpartition(":")[2] or ir.local_name(declared)
            found = next((b.record for b in branches if ir.local_name(b.name) == name), None)
            return _narrowed(api, replace(spot, type=found))
        case ir.Union(branches) if isinstance(spot.node, dict | list):
            likeliest = max(branches, key=lambda branch: _likeness(api, branch, spot.node))
            return _narrowed(api, replace(spot, type=likeliest))
    if isinstance(spot.type, ir.Ref):
        return replace(spot, type=type_, type_position=api.definitions[spot.type.key].position)
    return spot


def _likeness(api: ir.Api, branch: ir.Type, node: object) -> int:
    resolved, record = api.resolve(branch), api.record(branch)
    if isinstance(resolved, ir.Union):
        return max(_likeness(api, inner, node) for inner in resolved.branches)
    if isinstance(node, dict):
        return sum(field.name in node for field in record.fields) if record else -1
    return int(isinstance(resolved, ir.ListOf))


def _member(named: NamedApi, spot: Spot, name: str) -> Spot:
    if isinstance(spot.type, ir.MapOf):
        node = spot.node.get(name) if isinstance(spot.node, dict) else None
        return Spot((*spot.path, "*"), spot.position, spot.type.item, node)
    record = named.api.record(spot.type) if spot.type else None
    if record is None:
        return Spot((*spot.path, name), spot.position, type_position=spot.type_position)
    in_python = named.names.members[record.key]
    for field in record.fields:
        if name == in_python[field.id] or name in _wire_names(field):
            return _field(spot, field, None if name == in_python[field.id] else name)
    return Spot((*spot.path, name), record.position)


def _wire_names(field: ir.Field) -> Iterator[str]:
    item = ir.item_of(field.type)
    if field.role is ir.Role.CHOICE and isinstance(item, ir.Elements):
        yield from (ir.local_name(branch.name) for branch in item.branches)
    elif field.role in (ir.Role.MEMBER, ir.Role.ELEMENT, ir.Role.ATTRIBUTE):
        yield "@" * (field.role is ir.Role.ATTRIBUTE) + ir.local_name(field.name)
        yield from field.aliases


def _field(spot: Spot, field: ir.Field, wire_name: str | None) -> Spot:
    names, node = [wire_name] if wire_name else list(_wire_names(field)), spot.node
    if field.role is ir.Role.MEMBER:
        node = next((node[n] for n in names if n in node), None) if isinstance(node, dict) else None
    elif field.role in (ir.Role.ELEMENT, ir.Role.CHOICE):
        children = node.iterchildren("*") if etree.iselement(node) else ()
        node = [child for child in children if etree.QName(child).localname in names]
        if not isinstance(field.type, ir.ListOf):
            node = node[0] if node else None
    step = () if field.role is ir.Role.CHOICE else tuple(names[:1])
    return Spot((*spot.path, *step), field.position, field.type, node)
