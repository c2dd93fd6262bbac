"""`only` in api.toml: keeps some operations, and the types that they reach."""

from __future__ import annotations

from dataclasses import replace

from .. import ir
from ..inputs.config import ApiConfig
from ..ir.usage import message_types, reachable


def narrowed(api: ir.Api, config: ApiConfig) -> ir.Api:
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
