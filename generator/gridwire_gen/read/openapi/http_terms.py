"""Servers, logins and reply headers: no code is made of them, but the upgrade report compares them.

Nothing here refuses a document.
"""

from __future__ import annotations

import json
from collections.abc import Iterator
from itertools import product
from typing import Any

from ... import ir
from .document import Object, followed, target_of

_WORDING = ("title", "description", "example", "examples", "deprecated", "externalDocs", "$comment")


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


def logins(document: Object, operation: Object) -> tuple[tuple[ir.Credential, ...], ...]:
    schemes = document["components"].get("securitySchemes", {})
    options = {
        tuple(
            sorted(
                _credential(followed(document, schemes.get(name, {"type": name})), scopes)
                for name, scopes in option.items()
            )
        )
        for option in operation.get("security", document.get("security")) or [{}]
    }
    return tuple(sorted(options))


def _credential(scheme: Any, scopes: list[str]) -> ir.Credential:
    name = (
        scheme.get("scheme", "").lower() if scheme.get("type") == "http" else scheme.get("type", "")
    )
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


def reply_headers(document: Object, response: Object) -> tuple[ir.ReplyHeader, ...]:
    headers = []
    for name, reference in followed(document, response).get("headers", {}).items():
        header = followed(document, reference)
        holder = next(iter(header.get("content", {}).values()), header)
        keywords = dict(_keywords(document, holder.get("schema"), ()))
        headers.append(
            ir.ReplyHeader(name, header.get("required", False), tuple(sorted(keywords.items())))
        )
    return tuple(headers)


def _keywords(document: Object, schema: Any, seen: tuple[str, ...]) -> Iterator[tuple[str, str]]:
    for keyword, value in schema.items() if isinstance(schema, dict) else ():
        if keyword == "$ref":
            if value not in seen and (target := target_of(document, value)):
                yield from _keywords(document, target[0][target[1]], (*seen, value))
        elif keyword == "allOf":
            yield from (entry for part in value for entry in _keywords(document, part, seen))
        elif keyword == "items":
            yield from ((f"items {k}", v) for k, v in _keywords(document, value, seen))
        elif keyword not in _WORDING and not keyword.startswith("x-"):
            yield keyword, json.dumps(value, default=float, sort_keys=True)
