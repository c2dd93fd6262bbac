"""Finds the settings of api.toml that do not fit the schema, and would lapse in silence."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator

from .. import ir
from ..errors import InputError
from ..inputs.config import ApiConfig, matches
from ..inputs.sections import OperationConfig
from ..ir.member_settings import aliases_of, keys_of, members_for, priced, siblings_in, zoned
from ..ir.usage import body_types

_REMEDY = "remove the setting"
_ALIAS_FORM = 'write the name in the schema first: "Type.NewName" = "OldName"'


def misfits(config: ApiConfig, api: ir.Api) -> Iterator[InputError]:
    yield from _unknown_operations(config, api)
    yield from _unknown_members(config, api)
    yield from _of_aliases(config, api) if config.aliases else ()
    if config.port and api.syntax == "json":
        yield InputError(config.position_of("port"), "port applies to a WSDL only", _REMEDY)
    if "replies" in config.positions and api.syntax == "xml":
        yield InputError(config.position_of("replies"), "replies applies to OpenAPI only", _REMEDY)
    table = config.replies.table[:2]
    if table and not any({*table} <= {field.name for field in r.fields} for r in api.records):
        cause = f"no object in the schema has the members {' and '.join(table)}"
        yield InputError(config.position_of("replies"), cause, _REMEDY)
    if config.payloads and api.syntax == "json":
        yield InputError(config.position_of("payloads"), "payloads apply to XML only", _REMEDY)
    for name in sorted(config.refused_when.keys() - set(_single_members(api))):
        cause = f"no reply has a member {name} with a single value, outside any list"
        yield InputError(config.position_of("errors"), cause, "correct it under when")
    bodies = [body for operation in api.rest_operations for body in operation.request]
    bodies += [b for o in api.rest_operations for reply in o.replies for b in reply.bodies]
    for name in config.media_type_parameters:
        if not any(re.search(rf";\s*{re.escape(name)}=", body.media_type) for body in bodies):
            cause = f"no media type in the schema has the parameter {name}"
            yield InputError(config.position_of("media_type_parameters"), cause, _REMEDY)
    for operation in api.operations:
        if settings := config.operations.get(operation.name):
            yield from _of_operation(settings, operation)


def _single_members(api: ir.Api) -> Iterator[str]:
    """The members that can speak for a whole reply."""
    types = [o.reply.root.record for o in api.soap_operations if o.reply]
    pending = [
        *types,
        *body_types(b for o in api.rest_operations for r in o.successes for b in r.bodies),
    ]
    seen: set[ir.Type] = set()
    while pending:
        type_ = api.resolve(pending.pop())
        if type_ not in seen and not isinstance(type_, ir.ListOf | ir.MapOf):
            seen.add(type_)
            fields = record.fields if (record := api.record(type_)) else ()
            pending += [*ir.parts_of(type_), *(field.type for field in fields)]
            yield from (ir.local_name(f.name) for f in fields if not isinstance(f.type, ir.ListOf))


def _unknown_operations(config: ApiConfig, api: ir.Api) -> Iterator[InputError]:
    names = [operation.name for operation in api.operations]
    scope = " among those that `only` keeps" if config.only else ""
    for name, operation in config.operations.items():
        if name not in names:
            yield InputError(operation.position, f"the schema has no operation {name}{scope}")
    for setting in ("only", "read_only", "safe"):
        for pattern in getattr(config, setting):
            if not any(matches(name, [pattern]) for name in names):
                cause = f"no operation matches {pattern}{scope if setting != 'only' else ''}"
                yield InputError(config.position_of(setting), cause)


def _unknown_members(config: ApiConfig, api: ir.Api) -> Iterator[InputError]:
    parameters = [p for operation in api.rest_operations for p in operation.parameters]
    members = {ir.local_name(field.name) for record in api.records for field in record.fields}
    members |= {ir.local_name(root.name) for root in api.roots}
    members |= {p.name for p in parameters if p.location == "form"}
    others = {p.name for p in parameters} | {key.partition(" ")[2] for key in api.api_keys}
    in_query = {p.name for p in parameters if p.location == "query"}
    for setting, listed, known, what in (
        ("time", config.member_zones, members_for(api, zoned), "member {} that is a date and time"),
        ("currencies", config.currencies, members_for(api, priced), "member {} that is a number"),
        ("secrets", config.secrets, members | others, "member {}"),
        ("errors", sum(config.error_members.values(), ()), members, "member {}"),
        ("brackets", config.brackets, in_query, "query parameter {}"),
    ):
        for name in sorted(set(listed) - known):
            yield InputError(config.position_of(setting), f"the schema has no {what.format(name)}")


def _of_aliases(config: ApiConfig, api: ir.Api) -> Iterator[InputError]:
    at, unused = config.position_of("aliases"), set(config.aliases)
    if api.syntax == "json":
        yield InputError(at, "aliases apply to XML only", "give x-aliases in an overlay instead")
        return
    for holder, names in siblings_in(api):
        unused -= {key for name in names for key in keys_of(name, holder)}
        aliases = [alias for name in names for alias in aliases_of(name, holder, config.aliases)]
        for name, count in Counter([*names, *aliases]).items():
            if count > 1 and name in aliases:
                where = f"in {holder.place[-1]}" if holder else "as a message"
                cause = f"{ir.local_name(name)} would have two meanings {where}"
                yield InputError(at, cause, 'give the alias only where it is meant, as "Type.Name"')
    for key in sorted(unused):
        yield InputError(at, f"the schema has no element or attribute {key}", _ALIAS_FORM)


def _of_operation(settings: OperationConfig, operation: ir.Operation) -> Iterator[InputError]:
    if isinstance(operation, ir.RestOperation):
        keys, why = ["request", "reply", "many", "error", "action"], "OpenAPI describes it"
        wanted = {p.name for p in operation.parameters if p.location == "path"}
        if settings.path and set(re.findall(r"\{([^{}]*)\}", settings.path)) != wanted:
            cause = f"path must have the same {{parameters}} as {operation.path}"
            yield InputError(settings.position, cause)
    elif not settings.request:
        keys, why = ["reply", "many", "action"], "the WSDL describes it"
    else:
        keys, why = [] if settings.reply else ["many"], "it has no reply"
    for key in keys:
        if getattr(settings, key):
            cause = f"{key} has no effect on {operation.name}, because {why}"
            yield InputError(settings.position, cause, _REMEDY)
