"""Which of an API's types describe errors."""

from __future__ import annotations

from .. import ir


def error_details(api: ir.Api) -> dict[str, ir.Type]:
    """The records that describe errors, each with the type of an exception's `detail`."""
    details: list[ir.Type] = []
    for rest in api.rest_operations:
        bodies = [body.type for reply in rest.failures for body in reply.bodies]
        details += [type_ for type_ in bodies if not isinstance(type_, str)]
    for soap in api.soap_operations:
        details += [fault.record for fault in soap.faults]
        if part := soap.errors:
            details += [ir.ListOf(t) if api.is_list(part) else t for t in api.part_types(part)]
    found: dict[str, set[ir.Type]] = {}
    while details:
        type_ = api.resolve(details.pop())
        if isinstance(type_, ir.Nullable | ir.Union):
            details += ir.parts_of(type_)
        elif record := api.record(ir.item_of(type_)):
            one = ir.Ref(record.key)
            detail = ir.ListOf(one) if isinstance(type_, ir.ListOf) else one
            found.setdefault(record.key, set()).add(detail)
    return {key: ir.Union(tuple(sorted(found[key], key=repr))) for key in sorted(found)}
