"""Which messages are a header and one long list, and so can be streamed."""

from __future__ import annotations

from dataclasses import dataclass

from .. import ir
from .usage import body_types

_LONG = 1000


@dataclass(frozen=True)
class Streamable:
    message: ir.Type
    field: ir.Field | None
    """The field that holds the list, or None if the message is the list itself."""
    items: ir.ListOf


def streamables(api: ir.Api) -> list[Streamable]:
    messages: list[ir.Type] = [root.record for root in api.roots]
    for rest in api.rest_operations:
        messages += body_types([*rest.request, *rest.results])
    for soap in api.soap_operations:
        if soap.reply and not soap.many:
            messages += api.part_types(soap.reply)
    return [found for message in dict.fromkeys(messages) if (found := _streamable(api, message))]


def _streamable(api: ir.Api, message: ir.Type) -> Streamable | None:
    record = api.record(message)
    if record is None:
        items = _long_list(api, message)
        return Streamable(message, None, items) if items else None
    lists = [
        Streamable(message, field, items)
        for field in record.fields
        if field.role in (ir.Role.MEMBER, ir.Role.ELEMENT)
        if (items := _long_list(api, field.type)) and not field.aliases
    ]
    # Of several JSON lists the first is streamed, and the others count as the header.
    is_streamable = len(lists) == 1 if api.syntax == "xml" else bool(lists)
    return lists[0] if is_streamable and record.content is None else None


def _long_list(api: ir.Api, type_: ir.Type) -> ir.ListOf | None:
    resolved = api.resolve(type_)
    if not isinstance(resolved, ir.ListOf) or resolved.unique:
        return None
    is_long = resolved.max_items is None or resolved.max_items >= _LONG
    return resolved if is_long and (api.syntax == "json" or api.record(resolved.item)) else None


def element_names(api: ir.Api, message: ir.Type) -> list[str]:
    """The names of the XML elements that have this record as their type."""
    branches = list(api.roots)
    for record in api.records:
        for field in record.fields:
            item = ir.item_of(field.type)
            if isinstance(item, ir.Elements):
                branches += item.branches
            elif field.role is ir.Role.ELEMENT and isinstance(item, ir.Ref):
                branches.append(ir.Branch(field.name, item))
    return sorted({branch.name for branch in branches if branch.record == message})
