"""Gathers an API that is split over files into one document.

Each `$ref` is resolved against the file that holds it. A schema moves to `components/schemas`;
anything else is written out in place, unless it is one of the entry file's components.
"""

from __future__ import annotations

import re
from collections import defaultdict
from pathlib import Path
from typing import Any, Literal, TypeAlias

from ...errors import InputError, Position, Problem
from ..sources import Sources
from . import swagger
from .document import MAX_NODES, Flaw, Object, copied, escaped
from .media_types import is_json
from .references import Resolver, Target, is_reference

Context: TypeAlias = Literal["object", "objects", "schema", "schemas", "components"]
"""What a node is: an OpenAPI object or a schema, or a map of those under free names."""

_IN_SCHEMA: dict[str, Context] = {
    **dict.fromkeys(("items", "additionalProperties", "unevaluatedProperties"), "schema"),
    **dict.fromkeys(("allOf", "anyOf", "oneOf", "not", "if", "then", "else"), "schema"),
    **dict.fromkeys(("prefixItems", "contains", "propertyNames", "unevaluatedItems"), "schema"),
    **dict.fromkeys(("properties", "patternProperties", "dependentSchemas"), "schemas"),
}
_IN_OBJECT: dict[str, Context] = {
    "schema": "schema",
    "components": "components",
    **dict.fromkeys(("paths", "responses", "headers", "content", "encoding"), "objects"),
    **dict.fromkeys(("callbacks", "webhooks", "variables", "scopes", "security"), "objects"),
}
# Nothing is generated from these, and they may refer to files that were never published.
_DROPPED = ("examples", "links", "$defs", "definitions")
_INLINED = (None, "schemas", "pathItems", "mediaTypes")
_HOLD_A_SCHEMA = {
    "responses": "response",
    "requestBodies": "request body",
    "parameters": "parameter",
    "headers": "header",
}


def bundle(sources: Sources, root: Object) -> Object:
    """A reference that leads nowhere stays as it is, with its flaw."""
    return _Bundler(sources, root).run(root)


class _Bundler:
    def __init__(self, sources: Sources, root: Object) -> None:
        self._resolver = Resolver(sources, root, swagger.COMPONENTS if "swagger" in root else {})
        self._entry = root.position.file
        self._nodes = 0
        self._inlining: list[Target] = []
        self._uses: dict[Target, list[tuple[Object, str]]] = defaultdict(list)
        self._bodies: set[Target] = set()
        self._pending: list[tuple[Target, Any]] = []

    def run(self, root: Object) -> Object:
        document: Object = self._walk(root, "object")
        moved: dict[Target, Any] = {}
        while self._pending:
            target, node = self._pending.pop(0)
            moved[target] = self._walk(node, "schema")
        if document.get("components") is None:
            document["components"] = Object(document.position)
        components = document["components"]
        if isinstance(components, Object):
            if components.get("schemas") is None:
                components["schemas"] = Object(components.position)
            if isinstance(components["schemas"], Object):
                self._name(moved, components["schemas"])
        return document

    def _walk(self, node: Any, context: Context, under: str = "") -> Any:
        if isinstance(node, list):
            return [self._walk(item, context) for item in node]
        if not isinstance(node, Object):
            return node
        self._nodes += 1
        if self._nodes > MAX_NODES:
            raise InputError(node.position, f"references expand to over {MAX_NODES} nodes")
        has_keywords = context in ("object", "schema", "components")
        copy = node.with_members(
            (key, self._member(key, value, context))
            for key, value in node.items()
            if not (has_keywords and key in _DROPPED) or (context, key) == ("schema", "examples")
        )
        if not is_reference(copy):
            return copy
        if "$ref" in copy.flaws and not copy.flaws["$ref"].is_mended:
            # An overlay may have added the target since the last bundling.
            del copy.flaws["$ref"]
        resolved = self._resolved(copy, "$ref", copy["$ref"], copy.base)
        if resolved is None:
            return copy
        target, found = resolved
        if context == "schema":
            if self._component(target) in _HOLD_A_SCHEMA:
                self._use_schema_within(target, found, copy)
            else:
                self._use(target, found, copy, "$ref")
                self._bodies.update([target] if under == "schema" else [])
            return copy
        if context == "object" and self._component(target) not in _INLINED:
            copy["$ref"], copy.base = _reference(target.pointer), self._entry
            return copy
        return self._inlined(target, found, copy, context)

    def _resolved(
        self, holder: Object, key: str, reference: str, base: Path
    ) -> tuple[Target, Any] | None:
        try:
            return self._resolver.resolve(reference, base, holder.position_of(key))
        except InputError as error:
            holder.flaws[key] = Flaw(error.problems[0])
            return None

    def _use_schema_within(self, target: Target, found: Any, holder: Object) -> None:
        """For a schema that refers to a response, say, and means the schema of that response."""
        kind = _HOLD_A_SCHEMA[target.pointer[1]]
        cause = f"this schema's $ref names a {kind}, {target.pointer[2]}, and not a schema"
        found = found if isinstance(found, Object) else {}
        content = found["content"] if isinstance(found.get("content"), Object) else {}
        within: dict[tuple[str, ...], Any] = {(): found}
        within |= {("content", t): c for t, c in content.items() if is_json(t)}
        schemas = {
            k: c["schema"] for k, c in within.items() if isinstance(c, dict) and "schema" in c
        }
        steps, schema = next(iter(schemas.items()), ((), None))
        if not isinstance(schema, Object) or any(other != schema for other in schemas.values()):
            holder.mark("$ref", cause)
            return
        inner = Target(target.file, (*target.pointer, *steps, "schema")), schema
        if is_reference(schema):
            inner = self._resolved(holder, "$ref", schema["$ref"], schema.base) or inner
        self._use(*inner, holder, "$ref")
        problem = Problem(holder.position_of("$ref"), f"{cause}; the schema in that {kind} is used")
        holder.flaws.setdefault("$ref", Flaw(problem, is_mended=True))

    def _member(self, key: str, value: Any, context: Context) -> Any:
        if context == "schema" and key == "discriminator" and isinstance(value, Object):
            return self._discriminator(value)
        if context == "schema":
            return self._walk(value, _IN_SCHEMA[key]) if key in _IN_SCHEMA else copied(value)
        if context == "schemas":
            return self._walk(value, "schema")
        if context == "components" and not key.startswith("x-"):
            return self._walk(value, "schemas" if key == "schemas" else "objects")
        if context == "objects":
            return self._walk(value, "object")
        if key.startswith("x-") or key == "example":
            return copied(value)
        return self._walk(value, _IN_OBJECT.get(key, "object"), key)

    def _discriminator(self, discriminator: Object) -> Object:
        copy: Object = copied(discriminator)
        mapping = copy.get("mapping")
        if not isinstance(mapping, Object):
            return copy
        written_in, mapping.base = mapping.base, self._entry
        for value, reference in mapping.items():
            if isinstance(reference, str):
                base = written_in
                if re.fullmatch(r"[\w.-]+(?<!\.yaml)(?<!\.yml)(?<!\.json)", reference):
                    reference, base = f"#/components/schemas/{reference}", self._entry
                mapping.flaws.pop(value, None)
                if resolved := self._resolved(mapping, value, reference, base):
                    self._use(*resolved, mapping, value)
        return copy

    def _inlined(self, target: Target, found: Any, siblings: Object, context: Context) -> Any:
        if target in self._inlining:
            siblings.mark("$ref", "this $ref leads back to itself")
            return siblings
        self._inlining.append(target)
        inlined = self._walk(found, context)
        self._inlining.pop()
        if isinstance(inlined, Object):
            inlined.update({key: value for key, value in siblings.items() if key != "$ref"})
        return inlined

    def _use(self, target: Target, found: Any, holder: Object, key: str) -> None:
        """Have this member of the holder refer to the target as a named schema."""
        holder.base = self._entry
        if self._component(target) == "schemas":
            holder[key] = _reference(target.pointer)
            return
        if target not in self._uses:
            self._pending.append((target, found))
        self._uses[target].append((holder, key))

    def _component(self, target: Target) -> str | None:
        """Which kind of the entry file's components the target is, if it is one."""
        is_component = len(target.pointer) == 3 and target.pointer[0] == "components"
        return target.pointer[1] if is_component and target.file == self._entry else None

    def _name(self, moved: dict[Target, Any], schemas: Object) -> None:
        """Each moved schema gets its shortest name that no other wants; a body goes first."""
        names: dict[Target, str] = {}
        for target, uses in self._uses.items():
            for name, schema in schemas.items():
                if any(holder is schema for holder, _ in uses) and len(schema) == 1:
                    names.setdefault(target, name)
        for length in range(1, 32):
            wanted: dict[str, list[Target]] = defaultdict(list)
            for target in moved.keys() - names.keys():
                wanted[self._candidate(target, length)].append(target)
            for name, targets in wanted.items():
                first = [target for target in targets if target in self._bodies] or targets
                if len(first) == 1 and name not in schemas and name not in names.values():
                    names[first[0]] = name
        for target, schema in moved.items():
            if target not in names:
                raise InputError(Position(target.file, 1), "no name of its own fits this schema")
            schemas[names[target]] = schema
            for holder, key in self._uses[target]:
                holder[key] = _reference(("components", "schemas", names[target]))

    def _candidate(self, target: Target, length: int) -> str:
        pointer = target.pointer
        if pointer[:1] == ("components",) and pointer[3:4] + pointer[5:] == ("content", "schema"):
            pointer = pointer[:3]
        steps = [*target.file.parent.parts[-2:], target.file.stem, *pointer]
        steps = [step for step in steps if step not in ("properties", "components", "schemas")]
        return re.sub(r"[^A-Za-z0-9._-]", "_", "_".join(steps[-length:]))


def _reference(pointer: tuple[str, ...]) -> str:
    return "#/" + "/".join(map(escaped, pointer))
