"""How XML names are spelled in the messages that the package writes."""

from __future__ import annotations

from .. import ir

_XML = "http://www.w3.org/XML/1998/namespace"


def prefixes_of(api: ir.Api) -> dict[str, str]:
    """By namespace: the prefix that the writers use, which is "" for the default one."""
    fields = [field for record in api.records for field in record.fields]
    elements = {root.name for root in api.roots}
    elements |= {field.name for field in fields if field.role is ir.Role.ELEMENT}
    others = {record.type_name or "" for record in api.records}
    for field in fields:
        item = ir.non_null(ir.item_of(field.type))
        if isinstance(item, ir.Elements | ir.Derived):
            elements |= {branch.name for branch in item.branches}
        others |= {item.declared} if isinstance(item, ir.Derived) else set()
    in_elements = set(map(ir.namespace_of, elements))
    in_attributes = {ir.namespace_of(f.name) for f in fields if f.role is ir.Role.ATTRIBUTE}
    every = sorted((in_elements | in_attributes | set(map(ir.namespace_of, others))) - {"", _XML})
    prefixes = {namespace: f"ns{n}" for n, namespace in enumerate(every, 1)}
    # A default namespace would capture unqualified names and xs:QName values,
    # and cannot qualify attributes.
    is_alone = len(every) == 1 and in_elements == set(every) and every[0] not in in_attributes
    if is_alone and not any(ir.kind_of(api.innermost(f.type)) is ir.Kind.QNAME for f in fields):
        prefixes = {every[0]: ""}
    return prefixes | ({_XML: "xml"} if _XML in in_attributes else {})
