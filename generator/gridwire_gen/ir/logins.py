"""The package's classes of credentials, and which of them an API's schema asks for."""

from __future__ import annotations

from .api import Api
from .operations import Credential

LOGINS = {
    "ApiKeyAuth": ("api key",),
    "BasicAuth": ("basic",),
    "BearerAuth": ("bearer", "oauth2"),
    "OAuth2ClientCredentials": ("oauth2",),
    "OAuth2Password": ("password",),
}
"""Each class in `core/http/login/auth.py`, with the kinds of scheme or flow that it serves."""

_GRANTS = {"clientCredentials": "OAuth2ClientCredentials", "password": "OAuth2Password"}


def login_classes(api: Api) -> list[str]:
    needed = (each for op in api.rest_operations for login in op.logins for each in login)
    kinds = {*api.security, *(flow.split()[0] for each in needed for flow in each.flows)}
    return [name for name, served in LOGINS.items() if kinds.intersection(served)]


def ways_to_log_in(api: Api) -> dict[str, list[str]]:
    """Each value of `auth` that some operations accept, with the names of those operations."""
    ways: dict[str, list[str]] = {}
    for operation in api.rest_operations:
        for login in filter(None, operation.logins):
            way = ", ".join(_written(each, api) for each in login)
            ways.setdefault(f"[{way}]" if len(login) > 1 else way, []).append(operation.name)
    return ways


def _written(credential: Credential, api: Api) -> str:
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
