"""Where the service is, and how a caller logs in."""

from __future__ import annotations

from itertools import product
from typing import Any, Literal, TypeAlias

from ... import ir
from .document import Object
from .flaws import Flaws
from .references import followed

_Security: TypeAlias = Literal["api key", "basic", "bearer", "oauth2"]
_SUPPORTED: dict[str, _Security] = {
    "apiKey": "api key",
    "basic": "basic",
    "bearer": "bearer",
    "oauth2": "oauth2",
    "openIdConnect": "oauth2",
}


def servers(document: Object) -> tuple[str, ...]:
    """Each address, with each value that its variables allow."""
    found = set()
    for server in document.get("servers", []):
        variables = server.get("variables", {})
        for values in product(*(v.get("enum") or [v.get("default")] for v in variables.values())):
            url = server.get("url", "/")
            for name, value in zip(variables, values, strict=True):
                url = url.replace(f"{{{name}}}", str(value))
            found.add(url)
    return tuple(sorted(found))


def security(document: Object, flaws: Flaws) -> tuple[_Security, ...]:
    kinds = set()
    for scheme in _schemes(document).values():
        name = _name_of(scheme)
        if name in _SUPPORTED:
            kinds.add(_SUPPORTED[name])
        elif name not in ("mutualTLS", ""):
            flaws.unsupported(f"{name} authentication", scheme, "scheme")
    return tuple(sorted(kinds))


def api_keys(document: Object) -> tuple[str, ...]:
    keys = (scheme for scheme in _schemes(document).values() if _name_of(scheme) == "apiKey")
    return tuple(sorted({f"{key['in']} {key['name']}" for key in keys}))


def logins(document: Object, operation: Object) -> tuple[tuple[ir.Credential, ...], ...]:
    schemes = _schemes(document)
    options = [
        [_credential(schemes.get(name, {"type": name}), scopes) for name, scopes in option.items()]
        for option in operation.get("security", document.get("security")) or [{}]
    ]
    return tuple(sorted({tuple(sorted(option)) for option in options}))


def _schemes(document: Object) -> dict[str, Any]:
    listed = document["components"].get("securitySchemes", {})
    return {name: followed(document, scheme) for name, scheme in listed.items()}


def _name_of(scheme: Object) -> str:
    kind: str = scheme.get("type", "")
    return scheme.get("scheme", "").lower() if kind == "http" else kind


def _credential(scheme: Object, scopes: list[str]) -> ir.Credential:
    name = _name_of(scheme)
    if name == "apiKey" and "in" in scheme:
        key = scheme["name"].lower() if scheme["in"] == "header" else scheme["name"]
        name = f"API key in {scheme['in']} {key}"
    flows = [
        f"{kind} at {flow.get('tokenUrl') or flow.get('authorizationUrl')}"
        for kind, flow in scheme.get("flows", {}).items()
        if not kind.startswith("x-")
    ]
    if "openIdConnectUrl" in scheme:
        flows.append(f"discovery at {scheme['openIdConnectUrl']}")
    return ir.Credential(name, tuple(sorted(map(str, scopes))), tuple(sorted(flows)))
