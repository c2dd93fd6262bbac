"""Which of an API's types its operations use, and which describe errors."""

from __future__ import annotations

from collections.abc import Iterable

from .. import ir


def body_types(bodies: Iterable[ir.Body]) -> list[ir.Type]:
    return [body.type for body in bodies if not isinstance(body.type, str)]


def message_types(*operations: ir.Operation) -> list[ir.Type]:
    """The types of all that these operations send and receive."""
    types: list[ir.Type] = []
    for operation in operations:
        if isinstance(operation, ir.RestOperation):
            types += body_types(operation.request)
            types += body_types(body for reply in operation.replies for body in reply.bodies)
            types += [parameter.type for parameter in operation.parameters]
        else:
            roots = [p.root for p in (operation.request, operation.reply, operation.errors) if p]
            types += [branch.record for branch in (*roots, *operation.headers, *operation.faults)]
    return types


def reachable(api: ir.Api, types: Iterable[ir.Type]) -> set[str]:
    """The keys of all definitions that values of these types can hold."""
    return ir.reachable(api.definitions, (key for type_ in types for key in ir.references(type_)))


def only_in_patches(api: ir.Api) -> set[str]:
    """The keys of the definitions that are sent in a merge patch, and never received."""
    sent = [body for operation in api.rest_operations for body in operation.request]
    patches = [b for b in sent if b.media_type.startswith("application/merge-patch+json")]
    received = [b for o in api.rest_operations for reply in o.replies for b in reply.bodies]
    return reachable(api, body_types(patches)) - reachable(api, body_types(received))


def error_details(api: ir.Api) -> dict[str, ir.Type]:
    """The records that describe errors, each with the type of an exception's `detail`."""
    details: list[ir.Type] = []
    for rest in api.rest_operations:
        details += body_types(body for reply in rest.failures for body in reply.bodies)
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
