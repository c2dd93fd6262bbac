"""Which of an API's types describe errors."""

from __future__ import annotations

from .. import ir


def error_details(api: ir.Api) -> dict[str, ir.Type]:
    """The records that describe errors, each with the type of an exception's `detail`."""
    details: list[ir.Type] = []
    for operation in api.operations:
        if isinstance(operation, ir.RestOperation):
            bodies = [body.type for reply in operation.failures for body in reply.bodies]
            details += [type_ for type_ in bodies if not isinstance(type_, str)]
        else:
            details += [fault.record for fault in operation.faults]
            if part := operation.errors:
                is_list = part.field is not None and isinstance(
                    api.part_field(part).type, ir.ListOf
                )
                details += [ir.ListOf(t) if is_list else t for t in api.part_types(part)]
    found: dict[str, list[ir.Type]] = {}
    while details:
        match type_ := api.resolve(details.pop()):
            case ir.Nullable() | ir.Union():
                details += ir.parts_of(type_)
            case _:
                if record := api.record(ir.item_of(type_)):
                    plain = ir.Ref(record.key)
                    found.setdefault(record.key, []).append(
                        ir.ListOf(plain) if isinstance(type_, ir.ListOf) else plain
                    )
    return {key: ir.Union(tuple(sorted(set(found[key]), key=repr))) for key in sorted(found)}
