"""Has openapi-spec-validator vouch for the document, and finds the line of what it objects to."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import Any

from jsonschema.exceptions import ValidationError
from jsonschema.validators import Draft202012Validator, validator_for
from openapi_spec_validator import OpenAPIV30SpecValidator, OpenAPIV31SpecValidator, schemas
from openapi_spec_validator.validation.exceptions import ExtraParametersError

from ...errors import InputError, Position
from .document import Object

_LONGEST_CAUSE = 300


def verify(document: Object) -> None:
    _refuse_reference_loops(document)
    plain = _as_json(document)
    is_31 = str(document["openapi"]).startswith("3.1")
    base = OpenAPIV31SpecValidator if is_31 else OpenAPIV30SpecValidator
    offline = type("Offline", (base,), {"resolver_handlers": {}})
    # JSON Schema allows `required` to name a member that is declared elsewhere, or nowhere.
    errors = (e for e in offline(plain).iter_errors() if not isinstance(e, ExtraParametersError))
    try:
        error = next(errors, None)
    except (AttributeError, LookupError, TypeError):
        # It follows references into schemas that it has not checked yet.
        error = next(_malformed_schemas(plain), None)
        if error is None:
            raise InputError(
                document.position, "not valid OpenAPI: it stops the validator"
            ) from None
    if error is None:
        return
    # The validator's fast engine, where it is installed, tells less than this one.
    meta = dict(schemas.schema_v31 if is_31 else schemas.schema_v30)
    error = _most_telling(next(validator_for(meta)(meta).iter_errors(plain), error))
    cause = error.message
    if len(cause) > _LONGEST_CAUSE:
        cause = f"{cause[: _LONGEST_CAUSE // 3]} ... {cause[-_LONGEST_CAUSE // 2 :]}"
    raise InputError(_position(error, document), f"not valid OpenAPI: {cause}")


def _malformed_schemas(plain: dict[str, Any]) -> Iterator[ValidationError]:
    checker = Draft202012Validator(Draft202012Validator.META_SCHEMA)
    for schema in plain["components"]["schemas"].values():
        yield from checker.iter_errors(schema)


def _refuse_reference_loops(document: Object) -> None:
    components = document["components"] if isinstance(document["components"], Object) else {}
    for kind, named in components.items():
        if isinstance(named, Object) and not kind.startswith("x-"):
            for node in named.values():
                seen = []
                while isinstance(node, Object) and isinstance(node.get("$ref"), str):
                    if node["$ref"] in seen:
                        raise InputError(node.position_of("$ref"), "this $ref leads back to itself")
                    seen.append(node["$ref"])
                    node = named.get(node["$ref"].rpartition("/")[2])


def _most_telling(error: ValidationError) -> ValidationError:
    """Most objects may also be references; that one is none tells nobody anything."""
    while causes := [c for c in error.context or () if "'$ref' is a required" not in c.message]:
        error = max(causes, key=lambda cause: len(cause.absolute_path))
    return error


def _position(error: ValidationError, document: Object) -> Position:
    """An error's path may start at any schema, and the validator's own checks give none."""
    objects = list(_objects(document))
    if path := list(error.absolute_path):
        followed = [found for start in objects if (found := _follow(start, path))]
        exact = [found for found in followed if _as_json(found[1]) == error.instance]
        if followed:
            return (exact or followed)[0][0]
    mentions = [
        node.position_of(key)
        for node in objects
        for key, value in node.items()
        if (key == "default" and _as_json(value) == error.instance)
        or (key in ("operationId", "name") and f"'{value}'" in error.message)
        or (key.startswith("/") and f"'{key}'" in error.message)
    ]
    return mentions[-1] if mentions else document.position


def _objects(node: Any) -> Iterator[Object]:
    if isinstance(node, Object):
        yield node
        node = list(node.values())
    for child in node if isinstance(node, list) else ():
        yield from _objects(child)


def _follow(start: Object, path: Sequence[str | int]) -> tuple[Position, Any] | None:
    position = start.position
    found: Any = start
    for step in path:
        if isinstance(found, Object) and isinstance(step, str) and step in found:
            position, found = found.position_of(step), found[step]
        elif isinstance(found, list) and isinstance(step, int) and step < len(found):
            found = found[step]
            position = found.position if isinstance(found, Object) else position
        else:
            return None
    return position, found


def _as_json(node: Any) -> Any:
    if isinstance(node, Object):
        # Patterns are checked by our own translation, and dialects are never fetched.
        skipped = ("pattern", "$schema", "jsonSchemaDialect")
        plain = {
            key: _as_json(value)
            for key, value in node.items()
            if not (key in skipped and isinstance(value, str))
        }
        # The validator follows these in circles. Their targets are checked as components.
        for key in ("allOf", "anyOf", "oneOf"):
            if isinstance(plain.get(key), list):
                plain[key] = [{} if type(o) is dict and "$ref" in o else o for o in plain[key]]
        return plain
    if isinstance(node, list):
        return [_as_json(item) for item in node]
    return float(node) if isinstance(node, Decimal) else node
