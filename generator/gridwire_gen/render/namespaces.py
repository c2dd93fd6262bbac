"""How XML names are spelled in the messages that the package writes."""

from __future__ import annotations

from .. import ir

_XML = "http://www.w3.org/XML/1998/namespace"


def prefixes_of(api: ir.Api) -> dict[str, str]:
    """By namespace: the prefix that the writers use, which is "" for the default one."""
    records = [d for d in api.definitions.values() if isinstance(d, ir.Record)]
    fields = [field for record in records for field in record.fields]
    elements = {root.name for root in api.roots}
    elements |= {field.name for field in fields if field.role is ir.Role.ELEMENT}
    others = {record.type_name or "" for record in records}
    for field in fields:
        item = ir.item_of(field.type)
        item = item.item if isinstance(item, ir.Nullable) else item
        elements |= {
            branch.name for branch in getattr(item, "branches", ()) if isinstance(branch, ir.Branch)
        }
        others |= {item.declared} if isinstance(item, ir.Derived) else set()
    in_elements = set(map(ir.namespace_of, elements))
    in_attributes = {ir.namespace_of(f.name) for f in fields if f.role is ir.Role.ATTRIBUTE}
    every = sorted((in_elements | in_attributes | set(map(ir.namespace_of, others))) - {"", _XML})
    prefixes = {namespace: f"ns{n}" for n, namespace in enumerate(every, 1)}
    # A default namespace would capture unqualified names, and cannot qualify attributes.
    is_alone = len(every) == 1 and in_elements == set(every) and every[0] not in in_attributes
    if is_alone and not any(holds_names(api, field) for field in fields):
        prefixes = {every[0]: ""}
    return prefixes | ({_XML: "xml"} if _XML in in_attributes else {})


def holds_names(api: ir.Api, field: ir.Field) -> bool:
    """Whether its values are of type `xs:QName`, and so depend on the prefixes in scope."""
    type_ = ir.item_of(field.type)
    type_ = api.resolve(type_.item if isinstance(type_, ir.Nullable) else type_)
    return is_name(api, type_.item if isinstance(type_, ir.Words) else type_)


def is_name(api: ir.Api, type_: ir.Type) -> bool:
    resolved = api.resolve(type_)
    return isinstance(resolved, ir.Scalar) and resolved.kind is ir.Kind.QNAME
