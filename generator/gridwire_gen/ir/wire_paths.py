"""Places on the wire: the way from an operation or a root element down to a type.

A place does not change when a component is renamed or moved, or when a namespace changes.
"""

from __future__ import annotations

from collections import Counter, deque
from collections.abc import Iterator, Sequence
from typing import TypeAlias

from .. import ir

WirePath: TypeAlias = tuple[str, ...]


def operation_id(operation: ir.Operation) -> str:
    if isinstance(operation, ir.RestOperation):
        return f"{operation.method} {operation.path}"
    return operation.name


def member_ids(record: ir.Record) -> dict[str, ir.Field]:
    """A record's fields by their ids, without namespaces unless those tell two apart."""
    uses = Counter(field.short_id for field in record.fields)
    return {f.short_id if uses[f.short_id] == 1 else f.id: f for f in record.fields}


def starts(api: ir.Api) -> list[dict[str, ir.Type]]:
    """Where places start. The steadier kinds come first."""
    used: dict[str, ir.Type] = {}
    for operation in sorted(api.operations, key=operation_id):
        used |= {f"{operation_id(operation)} {k}": v for k, v in _types_of(operation).items()}
    roots = {f"<{name}>": record for name, record in by_short_name(api.roots).items()}
    top = {key: d.place[0] for key, d in api.definitions.items() if len(d.place) == 1}
    uses = Counter(top.values())
    named = {f"schema {name if uses[name] == 1 else key}": ir.Ref(key) for key, name in top.items()}
    return [used, roots, dict(named)]


def by_short_name(branches: Sequence[ir.Branch]) -> dict[str, ir.Type]:
    """The branches' records by name, without namespaces unless those tell two apart."""
    uses = Counter(ir.local_name(branch.name) for branch in branches)
    short = {branch.name: ir.local_name(branch.name) for branch in branches}
    return {short[b.name] if uses[short[b.name]] == 1 else b.name: b.record for b in branches}


def _types_of(operation: ir.Operation) -> dict[str, ir.Type]:
    found: dict[str, ir.Type] = {}
    if isinstance(operation, ir.RestOperation):
        found |= {f"{p.location} {p.name}": p.type for p in operation.parameters}
        sides = [("request", operation.request), *((r.status, r.bodies) for r in operation.replies)]
        for side, bodies in sides:
            found |= {
                f"{side} {b.media_type}": b.type for b in bodies if not isinstance(b.type, str)
            }
    elif operation.request.field is None:
        found["request"] = operation.request.root.record
        found |= {"reply": operation.reply.root.record} if operation.reply else {}
        for sort, branches in (("header", operation.headers), ("fault", operation.faults)):
            for branch in branches:
                name = sort if len(branches) == 1 else f"{sort} {ir.local_name(branch.name)}"
                found[name] = branch.record
    return found


def steps(api: ir.Api, type_: ir.Type) -> dict[str, ir.Type]:
    """The types one step below this one."""
    match api.resolve(type_):
        case ir.Ref() as ref:
            record = api.record(ref)
            return {name: f.type for name, f in member_ids(record).items()} if record else {}
        case ir.ListOf(item) | ir.Words(item) | ir.MapOf(item) | ir.Nullable(item):
            return steps(api, item)
        case ir.Elements(branches):
            return by_short_name(branches)
        case ir.Derived(declared, branches):
            others = by_short_name([branch for branch in branches if branch.name != declared])
            found = {f"as {name}": record for name, record in others.items()}
            own = next((branch.record for branch in branches if branch.name == declared), None)
            return {"as declared": own, **found} if own else found
        case ir.Union() as union:
            return union_branches(api, union)
    return {}


def union_branches(api: ir.Api, union: ir.Union) -> dict[str, ir.Type]:
    """Each branch under what tells it apart on the wire."""
    tags = {ref: value for value, ref in reversed(union.mapping)}
    found: dict[str, ir.Type] = {}
    for branch in union.branches:
        record, resolved = api.record(branch), api.resolve(branch)
        if isinstance(branch, ir.Ref) and branch in tags:
            label = f"{union.discriminator}={tags[branch]}"
        elif record:
            names = [f.name for f in record.fields if f.required] or [f.name for f in record.fields]
            label = "with " + ", ".join(sorted(names + list(_tags(api, record))))
        elif isinstance(resolved, ir.Scalar):
            label = f"as {resolved.kind}"
        else:
            label = "as " + {ir.Ref: "enum", ir.MapOf: "map"}.get(type(resolved), "list")
        while label in found:
            label += "'"
        found[label] = branch
    return found


def _tags(api: ir.Api, record: ir.Record) -> Iterator[str]:
    for field in record.fields:
        target = api.definition(api.resolve(field.type))
        if isinstance(target, ir.Enumeration) and len(target.values) == 1:
            yield f"{field.name}={target.values[0].value}"


def named_at(api: ir.Api, type_: ir.Type) -> str | None:
    """The key of the record, enumeration or union that a type is, or is a list of."""
    while True:
        if isinstance(type_, ir.Ref):
            target = api.definitions[type_.key]
            if not isinstance(target, ir.Alias) or isinstance(target.type, ir.Union):
                return type_.key
            type_ = target.type
        elif isinstance(type_, ir.ListOf | ir.Words | ir.MapOf | ir.Nullable):
            type_ = type_.item
        else:
            return None


def first_places(api: ir.Api) -> dict[str, WirePath]:
    """For each definition that Python names, one place where it stands: a shortest."""
    found: dict[str, WirePath] = {}
    for group in starts(api):
        queue: deque[tuple[WirePath, ir.Type]] = deque(((k,), group[k]) for k in sorted(group))
        while queue:
            place, type_ = queue.popleft()
            key = named_at(api, type_)
            if key in found:
                continue
            if key is not None:
                found[key] = place
            below = steps(api, type_)
            queue.extend(((*place, step), below[step]) for step in sorted(below))
    return found
