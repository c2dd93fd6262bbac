"""From an API's files to the IR."""

from __future__ import annotations

from collections.abc import Iterator
from fnmatch import fnmatchcase

from .. import ir
from ..errors import InputError, Position
from ..inputs.config import ApiConfig
from ..ir.member_settings import members_for, priced, zoned
from .sources import Sources


def read_api(config: ApiConfig, sources: Sources) -> ir.Api:
    """Raises one `InputError` that holds every problem which api.toml does not settle."""
    with sources.problems.collecting():
        api = _read_schema(config, sources)
        sources.problems.stop_if_refused()
        for error in _misfits(config, api):
            sources.problems.refuse(error)
    sources.problems.raise_unsettled()
    return api


def _read_schema(config: ApiConfig, sources: Sources) -> ir.Api:
    text = sources.read(config.schema, config.position_of("schema"))
    try:
        # Imported on demand: each reader's libraries take half a second to load.
        if text.lstrip().startswith("<"):
            from .xsd import read_xml_api

            return read_xml_api(config, sources)
        from .openapi import read_openapi

        return read_openapi(config, sources)
    except RecursionError:
        raise InputError(Position(config.schema, 1), "the schema is nested too deeply") from None


def _misfits(config: ApiConfig, api: ir.Api) -> Iterator[InputError]:
    """A setting that no longer fits the schema would otherwise lapse in silence."""
    names = [operation.name for operation in api.operations]
    for name, operation in config.operations.items():
        if name not in names:
            yield InputError(operation.position, f"the schema has no operation {name}")
    for setting, patterns in [("read_only", config.read_only), ("safe", config.safe)]:
        for pattern in patterns:
            if not any(fnmatchcase(name, pattern) for name in names):
                yield InputError(config.position_of(setting), f"no operation matches {pattern}")
    records = [d for d in api.definitions.values() if isinstance(d, ir.Record)]
    members = {ir.local_name(field.name) for record in records for field in record.fields}
    members |= {ir.local_name(root.name) for root in api.roots}
    for name in sorted(config.member_zones.keys() - members_for(api, zoned)):
        cause = f"the schema has no member {name} that is a date and time"
        yield InputError(config.position_of("time"), cause)
    for name in sorted(config.currencies.keys() - members_for(api, priced)):
        cause = f"the schema has no member {name} that is a number"
        yield InputError(config.position_of("currencies"), cause)
    rest = [operation for operation in api.operations if isinstance(operation, ir.RestOperation)]
    members |= {p.name for operation in rest for p in operation.parameters if p.location == "form"}
    others = {p.name for o in rest for p in o.parameters} | {
        k.partition(" ")[2] for k in api.api_keys
    }
    secrets = [name for name in config.secrets if name not in others]
    listed = {"secrets": secrets, "errors": sum(config.error_members.values(), ())}
    for setting, wanted in listed.items():
        for name in wanted:
            if name not in members:
                yield InputError(config.position_of(setting), f"the schema has no member {name}")
