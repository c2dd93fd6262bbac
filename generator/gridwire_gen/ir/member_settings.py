"""What `api.toml` says of single members: a time's own zone, and an amount's currency."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, fields, replace
from typing import Any, TypeAlias

from .. import ir


@dataclass(frozen=True, slots=True)
class ZonedTime(ir.Scalar):
    zone: str = ""


@dataclass(frozen=True, slots=True)
class Money(ir.Scalar):
    currency: str = ""


Setting: TypeAlias = Callable[[ir.Scalar, str], ir.Scalar]
"""Returns the scalar itself if it is not of the kind that the setting is for."""


def zoned(scalar: ir.Scalar, zone: str) -> ir.Scalar:
    return ZonedTime(**_facets(scalar), zone=zone) if scalar.kind is ir.Kind.DATE_TIME else scalar


def priced(scalar: ir.Scalar, currency: str) -> ir.Scalar:
    is_number = scalar.kind in (ir.Kind.INTEGER, ir.Kind.DECIMAL, ir.Kind.FLOAT)
    return Money(**_facets(scalar), currency=currency) if is_number else scalar


def members_for(api: ir.Api, setting: Setting) -> set[str]:
    """Every name under which a member can be given that setting."""
    return {
        name
        for record in api.records
        for field in record.fields
        if _applied(api, field.type, lambda scalar: setting(scalar, "")) != field.type
        for name in _names(api, record, field)
    }


def with_setting(api: ir.Api, setting: Setting, values: Mapping[str, str]) -> ir.Api:
    """The same API, in which each member that `values` names has that setting."""

    def changed(record: ir.Record, field: ir.Field) -> ir.Field:
        value = next((values[name] for name in _names(api, record, field) if name in values), None)
        if value is None:
            return field
        return replace(field, type=_applied(api, field.type, lambda scalar: setting(scalar, value)))

    if not values:
        return api
    records = {
        record.key: replace(record, fields=tuple(changed(record, field) for field in record.fields))
        for record in api.records
    }
    return replace(api, definitions={**api.definitions, **records})


def _facets(scalar: ir.Scalar) -> dict[str, Any]:
    return {each.name: getattr(scalar, each.name) for each in fields(ir.Scalar)}


def _names(api: ir.Api, record: ir.Record, field: ir.Field) -> Iterator[str]:
    """The more exact one first. An element's own text goes by the name of its type or element."""
    holder = record.place[-1]
    if field.role in (ir.Role.TEXT, ir.Role.SELF):
        yield holder
    else:
        yield f"{holder}.{ir.local_name(field.name)}"
        yield ir.local_name(field.name)
    yield from _type_names(api, field.type)


def _type_names(api: ir.Api, type_: ir.Type) -> Iterator[str]:
    """The simple types of a member's values. These names last when the member is renamed."""
    if isinstance(type_, ir.ListOf | ir.Words | ir.MapOf | ir.Nullable):
        yield from _type_names(api, type_.item)
    elif isinstance(alias := api.definition(type_), ir.Alias):
        yield f"type {alias.place[-1]}"
        yield from _type_names(api, alias.type)


def _applied(
    api: ir.Api,
    type_: ir.Type,
    change: Callable[[ir.Scalar], ir.Scalar],
    within: tuple[ir.Type, ...] = (),
) -> ir.Type:
    """The type itself if it holds no scalar that changes."""
    if type_ in within:
        return type_
    resolved = changed = api.resolve(type_)
    within += (type_,)
    match resolved:
        case ir.Scalar():
            changed = change(resolved)
        case ir.ListOf() | ir.Words() | ir.MapOf() | ir.Nullable():
            changed = replace(resolved, item=_applied(api, resolved.item, change, within))
        case ir.Union():
            branches = tuple(_applied(api, each, change, within) for each in resolved.branches)
            changed = replace(resolved, branches=branches)
    return type_ if changed == resolved else changed
