"""The logins that an API's schema asks for, and the secrets in its messages."""

from __future__ import annotations

from collections.abc import Callable, Collection

from .. import ir
from .usage import reachable

LOGINS = {
    "ApiKeyAuth": ("api key",),
    "BasicAuth": ("basic",),
    "BearerAuth": ("bearer", "oauth2"),
    "OAuth2ClientCredentials": ("oauth2",),
    "OAuth2Password": ("password",),
}
"""Each class in `core/http/login/auth.py`, with the kinds of scheme or flow that it serves."""

_GRANTS = {"clientCredentials": "OAuth2ClientCredentials", "password": "OAuth2Password"}


def login_classes(api: ir.Api) -> list[str]:
    needed = (each for op in api.rest_operations for login in op.logins for each in login)
    kinds = {*api.security, *(flow.split()[0] for each in needed for flow in each.flows)}
    return [name for name, served in LOGINS.items() if kinds.intersection(served)]


def ways_to_log_in(api: ir.Api) -> dict[str, list[str]]:
    """Each value of `auth` that some operations accept, with the names of those operations."""
    ways: dict[str, list[str]] = {}
    for operation in api.rest_operations:
        for login in filter(None, operation.logins):
            way = ", ".join(_written(each, api) for each in login)
            ways.setdefault(f"[{way}]" if len(login) > 1 else way, []).append(operation.name)
    return ways


def _written(credential: ir.Credential, api: ir.Api) -> str:
    for place in api.api_keys:
        if credential.scheme.lower() == f"api key in {place.lower()}":
            location, _, name = place.partition(" ")
            return f"ApiKeyAuth(key, {name!r}, {location!r})"
    scopes = f", scopes={list(credential.scopes)}" if credential.scopes else ""
    for grant, _, url in (flow.partition(" at ") for flow in credential.flows):
        if grant in _GRANTS:
            return f"{_GRANTS[grant]}({url!r}, ...{scopes})"
    others = {"basic": "BasicAuth(user, password)", "mutualTLS": "a ClientCertificate"}
    return others.get(credential.scheme, "BearerAuth(token)")


def secret_names(
    api: ir.Api, listed: Collection[str], is_usual: Callable[[str], bool]
) -> tuple[str, ...]:
    """The names under which the API's messages hold secrets.

    A parameter's has its place too, as in "query key", so that a member called `key` is no secret.
    """

    def is_secret(name: str, type_: ir.Type) -> bool:
        value = api.innermost(type_)
        if isinstance(value, ir.Union):
            return any(is_secret(name, branch) for branch in value.branches)
        if not isinstance(value, ir.Scalar):
            return False
        may_be_one = value.kind in (ir.Kind.TEXT, ir.Kind.BASE64, ir.Kind.HEX, *ir.NUMBERS)
        return "password" in value.format.split() or (may_be_one and is_usual(name))

    members = [(field.name, field.type) for record in api.records for field in record.fields]
    for root in api.roots:
        fields = record.fields if (record := api.record(root.record)) else ()
        members += [(root.name, field.type) for field in fields if field.role is ir.Role.TEXT]
    names = {
        ir.local_name(name) for name, type_ in members if is_secret(ir.local_name(name), type_)
    }
    for parameter in (p for operation in api.rest_operations for p in operation.parameters):
        if parameter.name in listed or is_secret(parameter.name, parameter.type):
            place = "" if parameter.location == "form" else f"{parameter.location} "
            names.add(place + parameter.name)
            if parameter.explode and (record := api.record(parameter.type)):
                names.update(place + field.name for field in record.fields)
    return tuple(sorted({*listed, *names, *api.api_keys}))


def fields_in_secrets(api: ir.Api, names: Collection[str]) -> list[ir.Field]:
    """The fields that hold a part of a secret object, or the text of a secret element."""
    types = [
        f.type for record in api.records for f in record.fields if ir.local_name(f.name) in names
    ]
    types += [root.record for root in api.roots if ir.local_name(root.name) in names]
    for operation in api.rest_operations:
        types += [p.type for p in operation.parameters if p.name in names]
    keys = reachable(api, types)
    records = (api.definitions[key] for key in keys)
    return [field for record in records if isinstance(record, ir.Record) for field in record.fields]
