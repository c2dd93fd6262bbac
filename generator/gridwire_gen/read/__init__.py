"""From an API's files to the IR."""

from __future__ import annotations

from dataclasses import replace

from .. import ir
from ..errors import InputError, Position
from ..inputs.config import ApiConfig
from ..ir.usage import message_types, reachable
from .paging import with_paging
from .settings import misfits
from .sources import Sources


def read_api(config: ApiConfig, sources: Sources) -> ir.Api:
    """Raises one `InputError` that holds every problem which api.toml does not settle."""
    with sources.problems.collecting():
        api = _read_schema(config, sources)
        sources.problems.stop_if_refused()
        for error in misfits(config, api):
            sources.problems.refuse(error)
        api = with_paging(api, config)
    sources.problems.raise_unsettled()
    return _narrowed(api, config) if config.only else api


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


def _narrowed(api: ir.Api, config: ApiConfig) -> ir.Api:
    """The operations that `only` keeps, and the types that they reach."""
    api = replace(api, operations=tuple(o for o in api.operations if config.keeps(o.name)))
    reply_headers = {name for operation in api.soap_operations for name in operation.reply_headers}
    headers = [root.record for root in api.roots if root.name in reply_headers]
    keys = reachable(api, [*message_types(*api.operations), *headers])
    return replace(
        api,
        definitions={key: each for key, each in api.definitions.items() if key in keys},
        roots=tuple(root for root in api.roots if root.record.key in keys),
        bodies=tuple(root for root in api.bodies if root.record.key in keys),
        schemas={
            name: type_
            for name, type_ in api.schemas.items()
            if (needed := set(ir.references(type_))) and needed <= keys
        },
    )
