"""Makes one class of the enumerations that several operations spell out for the same parameter."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from .. import ir
from .candidates import plain_name, type_name
from .lock import Lock
from .locked import LockedTypes


def with_shared_enums(api: ir.Api, lock: Lock, schema: Path) -> ir.Api:
    """Those that the lock already knows as classes of their own stay so."""
    groups = _alike(api)
    if not groups:
        return api
    plain = {key: plain_name(each.place, is_xml=False) for key, each in api.definitions.items()}
    locked, taken = LockedTypes(api, plain, schema).names(lock), Counter(plain.values())
    definitions, merged = dict(api.definitions), dict[str, str]()
    for parameter, keys in groups:
        kept = next((key for key in keys if key in locked), keys[0])
        merged |= {key: kept for key in keys if key != kept and key not in locked}
        if not taken[name := type_name((parameter,))]:
            definitions[kept] = replace(definitions[kept], place=(parameter,))
        taken[name] += 1
    operations = (
        replace(
            each, parameters=tuple(replace(p, type=_with(p.type, merged)) for p in each.parameters)
        )
        for each in api.rest_operations
    )
    definitions = {key: each for key, each in definitions.items() if key not in merged}
    return replace(api, definitions=definitions, operations=tuple(operations))


def _alike(api: ir.Api) -> list[tuple[str, list[str]]]:
    """Each parameter's name, with the keys of enumerations that are alike. Most first."""
    groups: dict[tuple[str, tuple[ir.EnumValue, ...]], set[str]] = {}
    elsewhere = {
        key
        for each in api.definitions.values()
        for t in ir.types_in(each)
        for key in ir.references(t)
    }
    elsewhere |= {key for key in api.definitions if not key.startswith("operation ")}
    for parameter in (p for operation in api.rest_operations for p in operation.parameters):
        type_ = ir.non_null(ir.item_of(ir.non_null(parameter.type)))
        found = api.definition(type_)
        if isinstance(found, ir.Enumeration) and found.key not in elsewhere:
            groups.setdefault((parameter.name, found.values), set()).add(found.key)
    shared = [(name, sorted(keys)) for (name, _), keys in groups.items() if len(keys) > 1]
    return sorted(shared, key=lambda group: (-len(group[1]), group))


def _with(type_: ir.Type, merged: Mapping[str, str]) -> ir.Type:
    if isinstance(type_, ir.ListOf | ir.Nullable):
        return replace(type_, item=_with(type_.item, merged))
    return ir.Ref(merged.get(type_.key, type_.key)) if isinstance(type_, ir.Ref) else type_
