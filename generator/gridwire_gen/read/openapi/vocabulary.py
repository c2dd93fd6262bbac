"""OpenAPI's keys, sorted by what they mean for a message."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from difflib import get_close_matches

METHODS = ("get", "put", "post", "delete", "options", "head", "patch", "trace", "query")
JSON_TYPES = ("string", "number", "integer", "boolean", "array", "object", "null")

CHOICES = ("oneOf", "anyOf")
SUBSCHEMAS = (
    *("items", "properties", "additionalProperties", "unevaluatedProperties"),
    *("allOf", "anyOf", "oneOf"),
)
NUMBERS = ("minimum", "maximum", "exclusiveMinimum", "exclusiveMaximum", "multipleOf")
LIMITS = frozenset(
    (
        *("$ref", "type", "format", "enum", "const", "required", "discriminator"),
        *("contentEncoding", "pattern", "minLength", "maxLength", "minItems", "maxItems"),
        *("uniqueItems", "minProperties", "maxProperties", *SUBSCHEMAS, *NUMBERS),
    )
)
"""The keywords of a schema that become types and checks."""
UNCHECKED = frozenset(
    (
        *("not", "if", "then", "else", "contains", "minContains", "maxContains", "propertyNames"),
        *("patternProperties", "prefixItems", "additionalItems", "unevaluatedItems"),
        *("dependencies", "dependentRequired", "dependentSchemas", "$dynamicRef", "$recursiveRef"),
    )
)
"""The keywords that limit values, and that no codec checks."""
MARKS = ("nullable", "readOnly", "writeOnly")
ANNOTATIONS = frozenset(
    (
        *("title", "summary", "description", "default", "example", "examples", "deprecated"),
        *("externalDocs", "xml", "contentMediaType", "contentSchema"),
        *("$comment", "$schema", "$id", "$anchor", "$dynamicAnchor"),
    )
)
KEYWORDS = LIMITS | UNCHECKED | ANNOTATIONS | {*MARKS}

_HTTP_KEYS = (
    *("paths", "parameters", "requestBody", "responses", "content", "schema", "encoding"),
    *("required", "style", "explode", "mapping", *METHODS),
)
_WITHOUT_EFFECT = frozenset(
    (
        *("info", "servers", "security", "securitySchemes", "tags", "operationId", "headers"),
        *("callbacks", "webhooks", "allowEmptyValue", "jsonSchemaDialect", "$self", "itemSchema"),
        *ANNOTATIONS,
        *UNCHECKED,
    )
)
_HOLD_NAMES = (
    *("paths", "schemas", "properties", "mapping", "parameters", "requestBodies", "responses"),
    *("content", "encoding", "pathItems", "mediaTypes"),
)


def is_without_effect(path: Iterable[str | int]) -> bool:
    """Whether no flaw at this path from the top of a document can change a message."""
    is_name = False
    for step in path:
        if not is_name and step in _WITHOUT_EFFECT:
            return True
        is_name = not is_name and step in _HOLD_NAMES
    return False


def meant_keyword(key: str) -> str | None:
    """For a stray key of a schema, the limit that it probably misspells."""
    return _closest(key, sorted(LIMITS | {*MARKS}))


def meant_key(key: str) -> str | None:
    """The same for a stray key of any other object."""
    return None if key in _HTTP_KEYS else _closest(key, _HTTP_KEYS)


def _closest(key: str, known: Sequence[str]) -> str | None:
    by_lower_case = {name.lower(): name for name in known}
    close = get_close_matches(key.lower(), by_lower_case, n=1, cutoff=0.85)
    return by_lower_case[close[0]] if close else None
