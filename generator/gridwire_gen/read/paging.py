"""`[[pages]]` in api.toml: checks each table against the operations that it is for."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from .. import ir
from ..errors import InputError
from ..inputs.config import ApiConfig, matches
from ..inputs.sections import PagesConfig
from ..ir.usage import reachable

_WINDOW = ("start", "end", "end_included", "longest")
_PATHS = ("items", "columns", "total", "total_pages", "next")
"""The settings that name a place in the reply."""
_ANY_OBJECT = ir.MapOf(ir.Anything())
_KINDS = {
    **dict.fromkeys(("page", "offset", "size"), (ir.Kind.INTEGER,)),
    **dict.fromkeys(("start", "end"), (ir.Kind.DATE, ir.Kind.DATE_TIME, ir.Kind.TEXT)),
    "cursor": (ir.Kind.TEXT, ir.Kind.INTEGER),
}


def with_paging(api: ir.Api, config: ApiConfig) -> ir.Api:
    """Where several tables are for one operation, the later ones add to the earlier."""
    tables: dict[str, list[PagesConfig]] = {}
    for table in config.pages:
        for name in _names_for(table, api, config):
            tables.setdefault(name, []).append(table)
    operations = list(api.operations)
    for index, operation in enumerate(operations):
        if isinstance(operation, ir.RestOperation) and (own := tables.get(operation.name)):
            settings = {key: value for table in own for key, value in table.settings.items()}
            reply = reply_of(operation) or ir.Anything()
            settings |= _inside_wrapper(api, reply, settings)
            items = str(settings.get("items", ""))
            try:
                api = _with_open_objects(api, operation, items)
                settings |= _columns(api, reply, items, config.replies.table)
                paging = _paging(api, operation, settings, config.zone or "")
            except ValueError as error:
                raise InputError(own[-1].position, f"for {operation.name}, {error}") from None
            operations[index] = replace(operation, paging=paging)
    return replace(api, operations=tuple(operations))


def takes(api: ir.Api, operation: ir.RestOperation, settings: Mapping[str, object]) -> bool:
    """Whether an operation has the parameters that the settings name, each of a fitting type."""
    kinds = {p.name: ir.kind_of(_resolved(api, p.type)) for p in operation.parameters}
    named = [(key, str(settings[key])) for key in _KINDS if key in settings]
    return all(kinds.get(name) in _KINDS[key] for key, name in named)


def _names_for(table: PagesConfig, api: ir.Api, config: ApiConfig) -> list[str]:
    """The operations that a table is for. A glob passes over those that cannot have its pages."""
    fitting = [
        o.name
        for o in api.rest_operations
        if o.method == "GET" or matches(o.name, config.read_only)
        if takes(api, o, table.settings)
    ]
    names: list[str] = []
    for pattern in table.operations:
        found = [name for name in fitting if matches(name, [pattern])]
        # `only` may have taken away all that a table was written for.
        if not found and not config.only:
            wanted = [
                f"{key} {table.settings[key]}"
                for key in ir.PAGING_PARAMETERS
                if key in table.settings
            ]
            cause = f"{pattern} matches no OpenAPI operation that is a GET or read_only"
            cause += f", with fitting parameters for {' and '.join(wanted)}" if wanted else ""
            raise InputError(table.position, cause)
        names += found
    return names


def _paging(
    api: ir.Api, operation: ir.RestOperation, given: dict[str, Any], zone: str
) -> ir.Paging:
    if sum(key in given for key in ("page", "offset", "next")) > 1:
        raise ValueError("only one of page, offset and next can be set")
    needs = {"cursor": ["next"], "total_pages": ["page"], "first_page": ["page"]}
    for key, others in (needs | dict.fromkeys(_WINDOW, _WINDOW)).items():
        if key in given and (missing := [other for other in others if other not in given]):
            raise ValueError(f"{key} needs {' and '.join(missing)}")
    if not given.keys() & {"page", "offset", "next", "start"}:
        raise ValueError("one of page, offset, next and start must be set")
    reply, settings = reply_of(operation), dict(given)
    if reply is None:
        raise ValueError("pages need a reply in JSON")
    for key in given.keys() & _PATHS:
        settings[key] = _follow(api, reply, given[key])[0]
    items = _resolved(api, _follow(api, reply, given.get("items", ""))[1])
    if not isinstance(items, ir.ListOf | ir.Anything):
        raise ValueError("items must name the reply's list")
    if longest := settings.pop("longest", ""):
        settings["longest_days" if longest[-1] == "d" else "longest_hours"] = int(longest[:-1])
        # A fixed offset has no clock changes.
        settings |= {"zone": zone} if zone[:1].isalpha() else {}
    item = _ANY_OBJECT if "columns" in given else ir.item_of(items)
    return ir.Paging(tuple(sorted(settings.items())), item)


def _inside_wrapper(api: ir.Api, reply: ir.Type, given: dict[str, Any]) -> dict[str, str]:
    """The paths need not name the one member that a reply turns out to be wrapped in."""
    members, first = members_of(api, reply), given.get("items", "").partition(".")[0]
    if len(members) != 1 or first in members:
        return {}
    [(wrapper, inner)] = members.items()
    if not (first in members_of(api, inner) if first else isinstance(inner, ir.ListOf)):
        return {}
    paths = {"items": ""} | {key: given[key] for key in given.keys() & _PATHS}
    return {
        k: f"{wrapper}.{p}".rstrip(".") for k, p in paths.items() if not p.startswith("header ")
    }


def _columns(api: ir.Api, reply: ir.Type, items: str, table: Sequence[str]) -> dict[str, str]:
    """Where the columns' names are, if the items are the rows of `[replies] table`."""
    holder, _, rows = items.rpartition(".")
    if rows not in table[:1] or table[1] not in members_of(api, _follow(api, reply, holder)[1]):
        return {}
    return {"columns": ".".join([holder, *table[1:]]).lstrip(".")}


def reply_of(operation: ir.RestOperation) -> ir.Type | None:
    """The type of the reply that a call asks for by default, if that is JSON."""
    type_ = operation.results[0].type if operation.results else "bytes"
    return None if isinstance(type_, str) else type_


def members_of(api: ir.Api, type_: ir.Type) -> dict[str, ir.Type]:
    record = api.record(_resolved(api, type_))
    fields: Sequence[ir.Field] = record.fields if record else ()
    return {f.name: _resolved(api, f.type) for f in fields if f.role is ir.Role.MEMBER}


def _resolved(api: ir.Api, type_: ir.Type) -> ir.Type:
    return api.resolve(ir.non_null(api.resolve(type_)))


def _follow(api: ir.Api, type_: ir.Type, path: str) -> tuple[tuple[str, ...], ir.Type]:
    """The steps of a dotted path, and the type at its end. A member's own name may hold dots."""
    if not path:
        return (), type_
    if path.startswith("header "):
        return (path,), ir.Scalar(ir.Kind.TEXT)
    holder = _resolved(api, ir.item_of(_resolved(api, type_)))
    members = members_of(api, holder)
    name, _, rest = (path, "", "") if path in members else path.partition(".")
    if name not in members and not isinstance(holder, ir.Anything | ir.MapOf):
        raise ValueError(
            f"the reply has no member {name} there; it has {', '.join(members) or 'none'}"
        )
    other = holder.item if isinstance(holder, ir.MapOf) else ir.Anything()
    steps, found = _follow(api, members.get(name, other), rest)
    return (name, *steps), found


def _with_open_objects(api: ir.Api, operation: ir.RestOperation, items: str) -> ir.Api:
    """A reply whose list of items is a bare `type: object` uses those words for "anything"."""
    reply = reply_of(operation)
    if reply is None or _follow(api, reply, items)[1] != _ANY_OBJECT:
        return api
    wider: dict[ir.Type, ir.Type] = {_ANY_OBJECT: ir.Anything(), ir.MapOf(_ANY_OBJECT): _ANY_OBJECT}
    definitions = dict(api.definitions)
    for key in reachable(api, [reply]):
        if isinstance(record := definitions[key], ir.Record):
            fields = [
                replace(f, type=wider.get(f.type, f.type)) if f.role is ir.Role.MEMBER else f
                for f in record.fields
            ]
            definitions[key] = replace(record, fields=tuple(fields))
    return replace(api, definitions=definitions)
