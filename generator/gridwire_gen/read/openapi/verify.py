"""Has openapi-spec-validator vouch for the document, and finds the line of what it objects to."""

from __future__ import annotations

from decimal import Decimal
from typing import Any

from jsonschema.exceptions import ValidationError
from openapi_spec_validator import OpenAPIV30SpecValidator, OpenAPIV31SpecValidator

from ...errors import InputError, Position
from .document import Object

_LONGEST_CAUSE = 300


def verify(document: Object) -> None:
    _refuse_reference_loops(document)
    originals: dict[int, Object] = {}
    plain = _as_json(document, originals)
    is_31 = str(document["openapi"]).startswith("3.1")
    base = OpenAPIV31SpecValidator if is_31 else OpenAPIV30SpecValidator
    offline = type("Offline", (base,), {"resolver_handlers": {}})
    error = next(offline(plain).iter_errors(), None)
    if error is None:
        return
    error = _most_telling(error)
    cause = error.message
    if len(cause) > _LONGEST_CAUSE:
        cause = f"{cause[:_LONGEST_CAUSE // 3]} ... {cause[-_LONGEST_CAUSE // 2:]}"
    raise InputError(_position(error, document, originals), f"not valid OpenAPI: {cause}")


def _refuse_reference_loops(document: Object) -> None:
    components = document["components"] if isinstance(document["components"], Object) else {}
    for kind, named in components.items():
        for node in (
            named.values() if isinstance(named, Object) and not kind.startswith("x-") else ()
        ):
            seen = []
            while isinstance(node, Object) and isinstance(node.get("$ref"), str):
                if node["$ref"] in seen:
                    raise InputError(node.position_of("$ref"), "this $ref leads back to itself")
                seen.append(node["$ref"])
                node = named.get(node["$ref"].rpartition("/")[2])


def _most_telling(error: ValidationError) -> ValidationError:
    """Most objects may also be references; that one is none tells nobody anything."""
    while causes := [c for c in error.context or () if "'$ref' is a required" not in c.message]:
        deepest = max(len(cause.absolute_path) for cause in causes)
        error = next(c for c in causes if len(c.absolute_path) == deepest)
    return error


def _position(error: ValidationError, document: Object, originals: dict[int, Object]) -> Position:
    path = list(error.absolute_path)
    found = _follow(document, path) if path else None
    for node in (error.instance, error.schema):
        if found is None and id(node) in originals:
            found = originals[id(node)].position
    return found or _mention(document, error) or document.position


def _follow(node: Any, path: list[str | int]) -> Position | None:
    position = None
    for step in path:
        if isinstance(node, Object) and step in node:
            position, node = node.position_of(str(step)), node[str(step)]
        elif isinstance(node, list) and isinstance(step, int) and step < len(node):
            node = node[step]
            position = node.position if isinstance(node, Object) else position
        else:
            return None
    return position


def _mention(node: Any, error: ValidationError) -> Position | None:
    """The validator's own checks give no path: look for the last thing that they name."""
    found = None
    members = node.items() if isinstance(node, Object) else ()
    for key, value in members:
        is_default = key == "default" and not isinstance(value, Object) and value == error.instance
        is_named = key in ("operationId", "name") and f"'{value}'" in error.message
        is_path = key.startswith("/") and f"'{key}'" in error.message
        is_listed = key == "required" and type(value) is list and "Required list" in error.message
        is_listed = is_listed and any(f"'{name}'" in error.message for name in value)
        if is_default or is_named or is_path or is_listed:
            found = node.position_of(key)
    for child in (
        node.values() if isinstance(node, Object) else node if isinstance(node, list) else ()
    ):
        found = _mention(child, error) or found
    return found


def _as_json(node: Any, originals: dict[int, Object]) -> Any:
    if isinstance(node, Object):
        # Patterns are checked by our own translation, and dialects are never fetched.
        skipped = ("pattern", "$schema", "jsonSchemaDialect")
        plain = {
            key: _as_json(value, originals)
            for key, value in node.items()
            if not (key in skipped and isinstance(value, str))
        }
        originals[id(plain)] = node
        return plain
    if isinstance(node, list):
        return [_as_json(item, originals) for item in node]
    return float(node) if isinstance(node, Decimal) else node
