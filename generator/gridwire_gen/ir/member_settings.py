"""What `api.toml` says of single members: a time's zone, an amount's currency, a former name."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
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
    """A field's keys in api.toml. An element's own text goes by the name of its type or element."""
    if field.role in (ir.Role.TEXT, ir.Role.SELF):
        yield record.place[-1]
    else:
        yield from keys_of(field.name, record)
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


def aliases_of(
    name: str, holder: ir.Record | None, aliases: Mapping[str, Sequence[str]]
) -> tuple[str, ...]:
    """The further XML names of `name`, in its namespace. A whole message has no holder."""
    given = next((aliases[key] for key in keys_of(name, holder) if key in aliases), ())
    return tuple(ir.qualified(ir.namespace_of(name), alias) for alias in given)


def keys_of(name: str, holder: ir.Record | None) -> Iterator[str]:
    """The keys by which api.toml can mean a member, the more exact one first."""
    if holder:
        yield f"{holder.place[-1]}.{ir.local_name(name)}"
    yield ir.local_name(name)


def siblings_in(api: ir.Api) -> Iterator[tuple[ir.Record | None, list[str]]]:
    """Each set of names that a reader must tell apart, with their holder."""
    yield None, [root.name for root in api.roots]
    for record in api.records:
        yield record, [field.name for field in record.fields if field.role is ir.Role.ATTRIBUTE]
        children = [field.name for field in record.fields if field.role is ir.Role.ELEMENT]
        for field in record.fields:
            if isinstance(choice := ir.item_of(field.type), ir.Elements):
                children += [branch.name for branch in choice.branches]
        yield record, list(dict.fromkeys(children))
