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

XSI = "{http://www.w3.org/2001/XMLSchema-instance}"

Step = str | int
"""A member, by its name in Python or on the wire, or an index."""


@dataclass(frozen=True)
class Location:
    path: tuple[str, ...]
    """On the wire, without indexes."""
    position: Position | None
    type: ir.Type | None = None
    node: Any = None
    """The element, the elements or the JSON value that the message has there."""
    type_position: Position | None = None
    """Where its named type is declared. `position` is where that type is used."""
    line: int | None = None
    """The line of the element in an XML message, or of the nearest one around it."""


def steps_of(path: str) -> list[Step]:
    """The steps of a fault's path, such as `quotes[3].mw`."""
    return [name or int(index) for index, name in re.findall(r"\[(\d+)\]|([^.\[]+)", path)]


def locate(named: NamedApi, top: Location, steps: Sequence[Step]) -> Location:
    """The message itself decides among the branches of a choice or a union."""
    at = _narrowed(named.api, top)
    line = getattr(at.node, "sourceline", None)
    for step in steps:
        if isinstance(step, int):
            has_item = isinstance(at.node, list) and step < len(at.node)
            item = ir.item_of(at.type) if at.type else None
            at = replace(at, type=item, node=at.node[step] if has_item else None)
        else:
            at = _member(named, at, step)
        at = _narrowed(named.api, at)
        line = getattr(at.node, "sourceline", line)
    return replace(at, line=line)


def _narrowed(api: ir.Api, at: Location) -> Location:
    match type_ := at.type and api.resolve(at.type):
        case ir.Nullable(item):
            return _narrowed(api, replace(at, type=item))
        case ir.Elements(branches) if etree.iselement(at.node):
            name = etree.QName(at.node).localname
            found = next((b.record for b in branches if ir.local_name(b.name) == name), None)
            return _narrowed(api, Location((*at.path, name), None, found, at.node))
        case ir.Derived(declared, branches) if etree.iselement(at.node):
            given = at.node.get(f"{XSI}type", "")
            name = given.rpartition(":")[2] or ir.local_name(declared)
            found = next((b.record for b in branches if ir.local_name(b.name) == name), None)
            return _narrowed(api, replace(at, type=found))
        case ir.Union(branches) if isinstance(at.node, dict | list):
            likeliest = max(branches, key=lambda branch: _likeness(api, branch, at.node))
            return _narrowed(api, replace(at, type=likeliest))
    if isinstance(at.type, ir.Ref):
        return replace(at, type=type_, type_position=api.definitions[at.type.key].position)
    return at


def _likeness(api: ir.Api, branch: ir.Type, node: object) -> int:
    resolved, record = api.resolve(branch), api.record(branch)
    if isinstance(resolved, ir.Union):
        return max(_likeness(api, inner, node) for inner in resolved.branches)
    if isinstance(node, dict):
        return sum(field.name in node for field in record.fields) if record else -1
    return int(isinstance(resolved, ir.ListOf))


def _member(named: NamedApi, at: Location, name: str) -> Location:
    if isinstance(at.type, ir.MapOf):
        node = at.node.get(name) if isinstance(at.node, dict) else None
        return Location((*at.path, "*"), at.position, at.type.item, node)
    record = named.api.record(at.type) if at.type else None
    if record is None:
        return Location((*at.path, name), at.position, type_position=at.type_position)
    in_python = named.names.members[record.key]
    for field in record.fields:
        if name == in_python[field.id] or name in _wire_names(field):
            return _field(at, field, None if name == in_python[field.id] else name)
    return Location((*at.path, name), record.position)


def _wire_names(field: ir.Field) -> Iterator[str]:
    item = ir.item_of(field.type)
    if field.role is ir.Role.CHOICE and isinstance(item, ir.Elements):
        yield from (ir.local_name(branch.name) for branch in item.branches)
    elif field.role in (ir.Role.MEMBER, ir.Role.ELEMENT, ir.Role.ATTRIBUTE):
        yield "@" * (field.role is ir.Role.ATTRIBUTE) + ir.local_name(field.name)
        yield from field.aliases


def _field(at: Location, field: ir.Field, wire_name: str | None) -> Location:
    names, node = [wire_name] if wire_name else list(_wire_names(field)), at.node
    if field.role is ir.Role.MEMBER:
        node = next((node[n] for n in names if n in node), None) if isinstance(node, dict) else None
    elif field.role in (ir.Role.ELEMENT, ir.Role.CHOICE):
        children = node.iterchildren("*") if etree.iselement(node) else ()
        node = [child for child in children if etree.QName(child).localname in names]
        if not isinstance(field.type, ir.ListOf):
            node = node[0] if node else None
    step = () if field.role is ir.Role.CHOICE else tuple(names[:1])
    return Location((*at.path, *step), field.position, field.type, node)
