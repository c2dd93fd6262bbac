"""A client refuses a result in which it knows nothing. An addition can make such a reply valid."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from .. import ir
from ..ir.usage import body_types
from .changes import Finding, Harm
from .value_sets import Values

NOTHING_KNOWN = "a reply may now hold nothing that the old package knows"


def result_keys(api: ir.Api) -> set[str]:
    """The records that operations return, and in XML those that they may merely wrap."""
    types: list[ir.Type] = []
    for operation in api.operations:
        if isinstance(operation, ir.RestOperation):
            types += body_types(body for reply in operation.successes for body in reply.bodies)
        elif operation.reply:
            types += api.part_types(operation.reply)
    keys = set()
    while types:
        type_ = api.resolve(types.pop())
        if isinstance(type_, ir.Union | ir.Nullable | ir.Derived | ir.Elements):
            types += ir.parts_of(type_)
        elif (record := api.record(type_)) and record.key not in keys:
            keys.add(record.key)
            alone = [field for field in record.fields if field.required] or record.fields
            if api.syntax == "xml" and sum(field.required for field in alone) <= 1:
                types += [field.type for field in alone]
    return keys


def unrecognised(
    old: Values, kept: Sequence[tuple[ir.Field, ir.Field]], added: Sequence[ir.Field]
) -> Iterator[Finding]:
    # An open JSON object always allowed such a reply, so no change is what brings it about.
    if old.api.syntax == "json" and old.others:
        return
    # For each field of the new record: whether the old package knows all that it can hold.
    known = {new: not _is_choice(new) or _names(new) <= _names(was) for was, new in kept}
    known |= dict.fromkeys(added, False)
    children = [field for field in known if _names(field)]
    always_has_known = any(known[f] and (f.required or f.required_in) for f in children)
    if not always_has_known and not all(known[field] for field in children):
        yield NOTHING_KNOWN, Harm.REPLY


def _is_choice(field: ir.Field) -> bool:
    return isinstance(ir.item_of(field.type), ir.Elements)


def _names(field: ir.Field) -> set[str]:
    """What it brings to a reply, other than an XML attribute or text."""
    if isinstance(choice := ir.item_of(field.type), ir.Elements):
        names = {ir.local_name(branch.name) for branch in choice.branches}
        if choice.wildcard:
            names.add(f"any {choice.wildcard.only} {choice.wildcard.but}")
        return names
    is_child = field.role in (ir.Role.MEMBER, ir.Role.OTHER_MEMBERS, ir.Role.ELEMENT)
    return {field.name} if is_child and field.only_in != "request" else set()
