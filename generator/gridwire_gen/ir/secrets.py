"""The names under which an API's messages hold secrets."""

from __future__ import annotations

from collections.abc import Callable, Collection

from .api import Api
from .types import (
    NUMBERS,
    Field,
    Kind,
    Record,
    Role,
    Scalar,
    Type,
    Union,
    local_name,
    reachable,
    references,
)


def secret_names(
    api: Api, listed: Collection[str], is_usual: Callable[[str], bool]
) -> tuple[str, ...]:
    """A member goes by its name, and a parameter by its place too, as in "query key".

    So a key in the query does not make a secret of each member that is called `key`.
    """

    def is_secret(name: str, type_: Type) -> bool:
        value = api.innermost(type_)
        if isinstance(value, Union):
            return any(is_secret(name, branch) for branch in value.branches)
        if not isinstance(value, Scalar):
            return False
        may_be_one = value.kind in (Kind.TEXT, Kind.BASE64, Kind.HEX, *NUMBERS)
        return "password" in value.format.split() or (may_be_one and is_usual(name))

    members = [(field.name, field.type) for record in api.records for field in record.fields]
    for root in api.roots:
        fields = record.fields if (record := api.record(root.record)) else ()
        members += [(root.name, field.type) for field in fields if field.role is Role.TEXT]
    names = {local_name(name) for name, type_ in members if is_secret(local_name(name), type_)}
    for parameter in (p for operation in api.rest_operations for p in operation.parameters):
        if parameter.name in listed or is_secret(parameter.name, parameter.type):
            place = "" if parameter.location == "form" else f"{parameter.location} "
            names.add(place + parameter.name)
            if parameter.explode and (record := api.record(parameter.type)):
                names.update(place + field.name for field in record.fields)
    return tuple(sorted({*listed, *names, *api.api_keys}))


def fields_in_secrets(api: Api, names: Collection[str]) -> list[Field]:
    """Those that hold a part of a secret object, or the text of a secret element."""
    types = [f.type for record in api.records for f in record.fields if local_name(f.name) in names]
    types += [root.record for root in api.roots if local_name(root.name) in names]
    for operation in api.rest_operations:
        types += [p.type for p in operation.parameters if p.name in names]
    keys = reachable(api.definitions, (key for type_ in types for key in references(type_)))
    records = (api.definitions[key] for key in keys)
    return [field for record in records if isinstance(record, Record) for field in record.fields]
