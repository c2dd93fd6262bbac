"""Goes through a document before it is validated: mends habits, and follows each reference."""

from __future__ import annotations

from typing import Any

from . import habits
from .document import Object, target_of
from .flaws import Flaws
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
    walk = _Survey(document, flaws)
    walk.visit(document, "document", ())
    return list(walk.samples.values())


class _Survey:
    def __init__(self, document: Object, flaws: Flaws) -> None:
        self._document = document
        self._flaws = flaws
        self._version = str(document.get("swagger") or document["openapi"])
        self.samples: dict[int, Object] = {}

    def visit(self, node: Any, kind: str, path: tuple[str | int, ...]) -> None:
        if isinstance(node, list):
            for index, item in enumerate(node):
                self.visit(item, kind, (*path, index))
        if not isinstance(node, Object):
            return
        for key, (problem, is_mended) in node.flaws.items():
            if is_mended or is_without_effect((*path, key)):
                self._flaws.problems.warn(problem.position or node.position, problem.cause)
            else:
                self._flaws.add(node, key, problem)
        if isinstance(node.get("$ref"), str) and (cause := self._misdirection(node, kind)):
            is_harmless = is_without_effect(path)
            if "$ref" not in node.flaws:
                self._flaws.note(node, "$ref", node.position_of("$ref"), cause, is_harmless)
            if kind.startswith("*") or is_harmless:
                del node["$ref"]
                node.update({"schema": True} if kind == "header" else {})
        for key, cause in habits.mend(node, kind, self._version):
            self._flaws.problems.warn(node.position_of(key), cause)
        if kind in ("schema", "parameter") and node.keys() & {"default", "example", "examples"}:
            self.samples[id(node)] = node
        elif not kind.startswith("*"):
            node.pop("example", None)
        for key, value in node.items():
            child = kind[1:] if kind.startswith("*") else _CHILDREN.get(kind, {}).get(key)
            if child and not (key.startswith("x-") and child in ("path item", "response")):
                self.visit(value, child, (*path, key))

    def _misdirection(self, node: Object, kind: str) -> str:
        """What is wrong with a reference, if anything."""
        text = node["$ref"]
        if not target_of(self._document, text) or text.split("/")[2] != _COMPONENTS.get(kind):
            return f"the $ref {text} names no {kind.lstrip('*')}"
        seen: list[str] = []
        while isinstance(text, str) and (target := target_of(self._document, text)):
            if text in seen:
                return "this $ref leads back to itself"
            seen.append(text)
            onward = target[0][target[1]]
            text = onward.get("$ref") if isinstance(onward, Object) else None
        return ""
