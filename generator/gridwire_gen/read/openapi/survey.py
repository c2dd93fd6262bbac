"""Goes through a document before it is validated: makes repairs, and checks each reference."""

from __future__ import annotations

from typing import Any

from . import repairs
from .document import Object
from .flaws import Flaws
from .references import followed, is_reference, target_of
from .vocabulary import METHODS, is_without_effect

_HOLDS_SCHEMA = {"schema": "schema", "content": "*media type"}
_CHILDREN = {
    "document": {"paths": "*path item", "components": "components"},
    "components": {
        "schemas": "*schema",
        "parameters": "*parameter",
        "requestBodies": "*request body",
        "responses": "*response",
        "headers": "*header",
        "securitySchemes": "*security scheme",
    },
    "path item": {**dict.fromkeys(METHODS, "operation"), "parameters": "parameter"},
    "operation": {
        "parameters": "parameter",
        "requestBody": "request body",
        "responses": "*response",
    },
    "parameter": _HOLDS_SCHEMA,
    "header": _HOLDS_SCHEMA,
    "request body": {"content": "*media type"},
    "response": {"content": "*media type", "headers": "*header"},
    "media type": {"schema": "schema"},
    "schema": {
        **dict.fromkeys(("items", "additionalProperties", "unevaluatedProperties"), "schema"),
        **dict.fromkeys(("allOf", "anyOf", "oneOf", "prefixItems", "not"), "schema"),
        "properties": "*schema",
        "discriminator": "discriminator",
    },
    "discriminator": {"mapping": "*name"},
}
"""For each kind of object, the kind under each key. A star marks a map of that kind."""
_COMPONENTS = {kind[1:]: key for key, kind in _CHILDREN["components"].items()}


def survey(document: Object, flaws: Flaws) -> list[Object]:
    """Returns the schemas and parameters that have a default or an example."""
    version = str(document.get("swagger") or document["openapi"])
    samples: dict[int, Object] = {}

    def visit(node: Any, kind: str, path: tuple[str | int, ...]) -> None:
        if isinstance(node, list):
            for index, item in enumerate(node):
                visit(item, kind, (*path, index))
        if not isinstance(node, Object):
            return
        for key, (problem, is_mended) in node.flaws.items():
            if is_mended or is_without_effect((*path, key)):
                flaws.problems.warn(problem.position or node.position, problem.cause)
            else:
                flaws.add(node, key, problem)
        if is_reference(node) and (cause := _reference_flaw(document, node, kind)):
            is_harmless = is_without_effect(path)
            if "$ref" not in node.flaws:
                flaws.note(node, "$ref", node.position_of("$ref"), cause, is_harmless)
            if kind.startswith("*") or is_harmless:
                del node["$ref"]
                node.update({"schema": True} if kind == "header" else {})
        for key, cause in repairs.mend(node, kind, version):
            flaws.warn(node, key, cause)
        if kind in ("schema", "parameter") and node.keys() & {"default", "example", "examples"}:
            samples[id(node)] = node
        elif not kind.startswith("*"):
            node.pop("example", None)
        for key, value in node.items():
            child = kind[1:] if kind.startswith("*") else _CHILDREN.get(kind, {}).get(key)
            if child and not (key.startswith("x-") and child in ("path item", "response")):
                visit(value, child, (*path, key))

    visit(document, "document", ())
    return list(samples.values())


def _reference_flaw(document: Object, node: Object, kind: str) -> str | None:
    text = node["$ref"]
    if not target_of(document, text) or text.split("/")[2] != _COMPONENTS.get(kind):
        return f"the $ref {text} names no {kind.lstrip('*')}"
    last = followed(document, node)
    if is_reference(last) and target_of(document, last["$ref"]):
        return "this $ref leads back to itself"
    return None
