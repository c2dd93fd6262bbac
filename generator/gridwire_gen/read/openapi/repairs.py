"""Rewrites in the standard's form the common mistakes whose meaning is clear."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import TypeAlias

from .document import Object
from .vocabulary import JSON_TYPES, KEYWORDS, LIMITS, UNCHECKED, meant_keyword

Mended: TypeAlias = Iterator[tuple[str, str]]
"""Each key that was mended, with the warning for it."""

_TYPE_WORDS = {
    **{name: name for name in JSON_TYPES},
    **dict.fromkeys(("int", "long", "int32", "int64"), "integer"),
    **dict.fromkeys(("float", "double", "decimal"), "number"),
    **dict.fromkeys(("str", "text", "date", "datetime", "date-time", "uuid", "file"), "string"),
    "bool": "boolean",
}
_STATUS = re.compile(r"[1-5]([0-9][0-9]|XX)|default")


def mend(node: Object, kind: str, version: str) -> Mended:
    if kind == "schema":
        yield from _type(node, version)
        yield from _other_versions(node, version)
        yield from _misplaced(node)
        yield from _unknown_keys(node)
    elif kind in ("parameter", "header") and "$ref" not in node:
        yield from _parameter(node, kind)
    elif kind == "operation" and not node.get("responses"):
        if "responses" in node or version.startswith(("2", "3.0")):
            yield "responses", "the operation has no responses; any reply is returned as bytes"
    elif kind == "operation" and isinstance(node["responses"], Object):
        yield from _statuses(node["responses"])
    elif kind == "response" and not node.keys() & {"$ref", "description"}:
        if not version.startswith("3.2"):
            yield "description", "the response has no description"
    elif kind == "document" and isinstance(node.get("paths"), Object):
        yield from _paths(node["paths"])


def _type(schema: Object, version: str) -> Mended:
    name = schema.get("type")
    if not isinstance(name, str) or name in JSON_TYPES:
        return
    if name.lower() in ("any", ""):
        del schema["type"]
        yield "type", f"JSON has no type {name!r}; any value is taken"
    elif name.lower() in _TYPE_WORDS:
        schema["type"] = _TYPE_WORDS[name.lower()]
        if name.lower() == "file":
            schema["format"] = "binary"
        if (name, version) != ("file", "2.0"):
            yield "type", f"JSON has no type {name!r}; it is read as {schema['type']}"


def _other_versions(schema: Object, version: str) -> Mended:
    is_old = version.startswith(("2", "3.0"))
    if is_old and isinstance(schema.get("$ref"), str):
        # In 3.0 the limits count all the same, because released packages have their fields.
        ignored = (UNCHECKED | LIMITS if version == "2.0" else UNCHECKED) - {"$ref"}
        for key in [key for key in schema if key in ignored]:
            del schema[key]
            yield key, f"{key} stands beside $ref, where version {version} ignores it"
    others = [
        key
        for key in ("exclusiveMinimum", "exclusiveMaximum")
        if key in schema and isinstance(schema[key], bool) != is_old
    ]
    if is_old:
        others += [key for key in ("const", "unevaluatedProperties") if key in schema]
        others += ["type"] * (isinstance(schema.get("type"), list) or schema.get("type") == "null")
    for key in others:
        yield key, f"{key} has the form of OpenAPI {'3.1' if is_old else '3.0'}, and is read so"
    if version == "2.0" and "x-nullable" in schema:
        schema.rename("x-nullable", "nullable")
    if isinstance(name := schema.get("discriminator"), str):
        position = schema.position_of("discriminator")
        schema["discriminator"] = Object(position, [("propertyName", name)])
        if version != "2.0":
            yield "discriminator", "discriminator has the form of Swagger 2.0, and is read as such"


def _misplaced(schema: Object) -> Mended:
    required = schema.get("required")
    if isinstance(required, bool):
        del schema["required"]
        yield "required", "required belongs in the object, as a list of names; it is ignored here"
    elif isinstance(required, list) and all(type(name) in (str, int) for name in required):
        schema["required"] = list(dict.fromkeys(map(str, required)))
        if schema["required"] != required:
            yield "required", "required is read as a list of names, each once"
    for key in ("enum", "allOf", "anyOf", "oneOf"):
        if schema.get(key) == []:
            del schema[key]
            yield key, f"{key} is empty; it is ignored"
    if isinstance(schema.get("items"), list) and "prefixItems" not in schema:
        schema.rename("items", "prefixItems")
        yield "prefixItems", "a list under items is read as prefixItems"
    values, items = schema.get("enum"), schema.get("items")
    if (
        schema.get("type") == "array"
        and isinstance(values, list)
        and isinstance(items, Object)
        and not any(isinstance(value, list) or value is None for value in values)
    ):
        del schema["enum"]
        if "$ref" not in items:
            items.setdefault("enum", values)
        yield "enum", "the enum of an array is read as that of its items"


def _unknown_keys(schema: Object) -> Mended:
    """One that looks like a misspelled limit stays, and needs a waiver where it is used."""
    # All dialects are read alike, and none is ever fetched.
    if isinstance(schema.get("$schema"), str):
        del schema["$schema"]
    for key in [key for key in schema if key not in KEYWORDS and not key.startswith("x-")]:
        if not meant_keyword(key):
            del schema[key]
            yield key, f"{key} has no meaning in a schema"


def _parameter(parameter: Object, kind: str) -> Mended:
    if not parameter.keys() & {"schema", "content"}:
        effect = "its type is read as one" if "type" in parameter else "any value is taken"
        move_keywords_to_schema(parameter)
        yield "type", f"the {kind} has no schema; {effect}"
    if parameter.get("in") == "path" and parameter.get("required") is not True:
        parameter["required"] = True
        yield "required", "a path parameter is always required"


def move_keywords_to_schema(parameter: Object) -> None:
    keys = [k for k in parameter if k != "required" and (k in LIMITS or k == "default")]
    parameter["schema"] = parameter.with_members([(key, parameter.pop(key)) for key in keys])


def _statuses(responses: Object) -> Mended:
    for status in [status for status in responses if not _STATUS.fullmatch(status)]:
        spellings = (status.upper(), status.lower(), status[:4].strip())
        meant = next(filter(_STATUS.fullmatch, spellings), None)
        if meant and meant not in responses:
            responses.rename(status, meant)
            yield "responses", f"the status {status} is read as {meant}"


def _paths(paths: Object) -> Mended:
    for path in [path for path in paths if not path.startswith(("/", "x-", "$ref"))]:
        if f"/{path}" not in paths:
            paths.rename(path, f"/{path}")
            yield "paths", f"the path {path} is read as /{path}"
