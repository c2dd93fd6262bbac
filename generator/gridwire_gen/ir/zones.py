"""Members whose times have a zone of their own, from `[time.members]` in `api.toml`."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, fields, replace

from .. import ir


@dataclass(frozen=True, slots=True)
class ZonedTime(ir.Scalar):
    zone: str = ""


def time_members(api: ir.Api) -> set[str]:
    """Every name under which a member can be given a zone."""
    return {
        name
        for record in api.records
        for field in record.fields
        if _zoned(api, field.type, "") != field.type
        for name in _names(record, field)
    }


def with_zones(api: ir.Api, zones: Mapping[str, str]) -> ir.Api:
    """The same API, in which the named members hold a `ZonedTime`."""

    def zoned(record: ir.Record, field: ir.Field) -> ir.Field:
        zone = next((zones[name] for name in _names(record, field) if name in zones), None)
        return replace(field, type=_zoned(api, field.type, zone)) if zone else field

    if not zones:
        return api
    records = {
        record.key: replace(record, fields=tuple(zoned(record, field) for field in record.fields))
        for record in api.records
    }
    return replace(api, definitions={**api.definitions, **records})


def _names(record: ir.Record, field: ir.Field) -> Iterator[str]:
    """The more exact one first. An element's own text goes by the name of its type or element."""
    holder = record.place[-1]
    if field.role in (ir.Role.TEXT, ir.Role.SELF):
        yield holder
    else:
        yield f"{holder}.{ir.local_name(field.name)}"
        yield ir.local_name(field.name)


def _zoned(api: ir.Api, type_: ir.Type, zone: str, within: tuple[ir.Type, ...] = ()) -> ir.Type:
    """The type itself if it holds no date and time."""
    if type_ in within:
        return type_
    resolved = changed = api.resolve(type_)
    within += (type_,)
    match resolved:
        case ir.Scalar(ir.Kind.DATE_TIME):
            facets = {each.name: getattr(resolved, each.name) for each in fields(ir.Scalar)}
            changed = ZonedTime(**facets, zone=zone)
        case ir.ListOf() | ir.Words() | ir.MapOf() | ir.Nullable():
            changed = replace(resolved, item=_zoned(api, resolved.item, zone, within))
        case ir.Union():
            branches = tuple(_zoned(api, each, zone, within) for each in resolved.branches)
            changed = replace(resolved, branches=branches)
    return type_ if changed == resolved else changed
