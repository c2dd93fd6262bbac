"""The operations that api.toml gives a bare XSD."""

from __future__ import annotations

from dataclasses import replace

from ... import ir
from ...errors import InputError, Position
from ...inputs.config import ApiConfig
from ...inputs.sections import OperationConfig
from ..problems import Problems


def configured_operations(api: ir.Api, config: ApiConfig, problems: Problems) -> ir.Api:
    operations = {operation.name: operation for operation in api.soap_operations}
    for name, settings in config.operations.items():
        with problems.collecting():
            if settings.request and name in operations:
                cause = f"the WSDL already describes {name}"
                raise InputError(settings.position, cause, "remove its request")
            if settings.request:
                operations[name] = _operation(name, settings, api)
            if settings.error and name in operations:
                errors = _part(settings.error, api, settings.position)
                operations[name] = replace(operations[name], errors=errors)
    return replace(api, operations=tuple(operations.values()))


def _operation(name: str, settings: OperationConfig, api: ir.Api) -> ir.SoapOperation:
    position = settings.position
    request = _part(settings.request, api, position)
    root = api.record(request.root.record)
    assert root is not None
    needed = [f.name for f in root.fields if f.required and request.field not in (None, f.id)]
    if needed:
        raise InputError(position, f"{settings.request} leaves out {ir.local_name(needed[0])}")
    replies = [_part(path, api, position) for path in settings.reply]
    if len({(reply.root, reply.field) for reply in replies}) > 1:
        raise InputError(position, "several replies must be elements of one repeated choice")
    elements = tuple(element for reply in replies for element in reply.elements)
    argument = api.record(api.part_types(request)[0])
    return ir.SoapOperation(
        name=name,
        path=settings.path,
        position=position,
        doc=argument.doc if argument else "",
        action=settings.action,
        request=request,
        reply=replace(replies[0], elements=elements) if replies else None,
        many=settings.many,
    )


def _part(path: str, api: ir.Api, position: Position) -> ir.MessagePart:
    root_name, _, child = path.partition("/")
    root = next((root for root in api.roots if ir.local_name(root.name) == root_name), None)
    record = api.record(root.record) if root else None
    if root is None or record is None:
        raise InputError(position, f"the schema has no global element {root_name}")
    if not child:
        return ir.MessagePart(root)
    for field in record.fields:
        if field.role is ir.Role.ELEMENT and ir.local_name(field.name) == child:
            return ir.MessagePart(root, field.id)
        type_ = ir.item_of(field.type)
        for branch in type_.branches if isinstance(type_, ir.Elements) else ():
            if ir.local_name(branch.name) == child:
                return ir.MessagePart(root, field.id, (branch.name,))
    raise InputError(position, f"{root_name} has no element {child}")
