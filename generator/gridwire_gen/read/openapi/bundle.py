"""Gathers an API that is split over files into one document.

Each `$ref` is resolved against the file that holds it. A schema moves to `components/schemas`;
anything else is written out in place, unless it is one of the entry file's components.
"""

from __future__ import annotations

import re
from collections import defaultdict
from pathlib import Path
from typing import Any, Literal, NamedTuple, TypeAlias
from urllib.parse import unquote

from ...errors import InputError, Position, Problem
from ..sources import Sources
from . import swagger
from .document import MAX_NODES, Flaw, Object, copied, escaped, load
from .flaws import OVERLAY
from .media_types import is_json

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


class _Target(NamedTuple):
    file: Path
    pointer: tuple[str, ...]


def bundle(sources: Sources, root: Object) -> Object:
    """A reference that leads nowhere stays as it is, with its flaw."""
    return _Bundler(sources, root).run()


class _Bundler:
    def __init__(self, sources: Sources, root: Object) -> None:
        self._sources = sources
        self._entry = root.position.file
        self._files: dict[Path, Any] = {self._entry: root}
        self._moved_keys = swagger.COMPONENTS if "swagger" in root else {}
        self._nodes = 0
        self._inlining: list[_Target] = []
        self._uses: dict[_Target, list[tuple[dict[str, Any], str]]] = defaultdict(list)
        self._bodies: set[_Target] = set()
        self._pending: list[tuple[_Target, Any]] = []

    def run(self) -> Object:
        document: Object = self._walk(self._files[self._entry], "object")
        moved: dict[_Target, Any] = {}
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
        if not isinstance(node.get("$ref"), str):
            return copy
        resolved = self._resolved(copy, "$ref", node["$ref"], node.base)
        if resolved is None:
            return copy
        target, found = resolved
        if context == "schema":
            if self._component(target) in ("responses", "requestBodies", "parameters", "headers"):
                return self._schema_within(copy, target, found)
            copy.base = self._entry
            self._use(target, found, copy, "$ref")
            self._bodies.update([target] if under == "schema" else [])
            return copy
        if context == "object" and self._component(target) not in _INLINED:
            copy["$ref"], copy.base = _reference(target.pointer), self._entry
            return copy
        return self._inlined(target, found, copy, context)

    def _resolved(
        self, holder: Object, key: str, reference: str, base: Path
    ) -> tuple[_Target, Any] | None:
        if key in holder.flaws and not holder.flaws[key].is_mended and key == "$ref":
            del holder.flaws[key]
        try:
            return self._resolve(reference, base, holder.position_of(key))
        except InputError as error:
            holder.flaws[key] = Flaw(error.problems[0], is_mended=False)
            return None

    def _schema_within(self, holder: Object, target: _Target, found: Any) -> Object:
        """For a schema that refers to a response, say, and means the schema of that response."""
        kind = {"requestBodies": "request body"}.get(target.pointer[1], target.pointer[1][:-1])
        cause = f"this schema's $ref names a {kind}, {target.pointer[2]}, and not a schema"
        found = found if isinstance(found, Object) else {}
        content = found["content"] if isinstance(found.get("content"), Object) else {}
        within: dict[tuple[str, ...], Any] = {("schema",): found}
        within |= {("content", t, "schema"): c for t, c in content.items() if is_json(t)}
        schemas = {
            k: c["schema"] for k, c in within.items() if isinstance(c, dict) and "schema" in c
        }
        steps, schema = next(iter(schemas.items()), ((), None))
        position = holder.position_of("$ref")
        if not isinstance(schema, Object) or any(other != schema for other in schemas.values()):
            holder.flaws["$ref"] = Flaw(Problem(position, cause, OVERLAY), is_mended=False)
            return holder
        inner = _Target(target.file, (*target.pointer, *steps))
        if isinstance(schema.get("$ref"), str):
            inner, schema = self._resolved(holder, "$ref", schema["$ref"], schema.base) or (
                inner,
                schema,
            )
        holder.base = self._entry
        self._use(inner, schema, holder, "$ref")
        problem = Problem(position, f"{cause}; the schema in that {kind} is used")
        holder.flaws.setdefault("$ref", Flaw(problem, is_mended=True))
        return holder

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
        for value, reference in mapping.items() if isinstance(mapping, Object) else ():
            if isinstance(reference, str) and isinstance(mapping, Object):
                is_name = re.fullmatch(r"[\w.-]+(?<!\.yaml)(?<!\.yml)(?<!\.json)", reference)
                text, file = (
                    (f"#/components/schemas/{reference}", self._entry)
                    if is_name
                    else (reference, mapping.base)
                )
                mapping.flaws.pop(value, None)
                if resolved := self._resolved(mapping, value, text, file):
                    self._use(*resolved, mapping, value)
        if isinstance(mapping, Object):
            mapping.base = self._entry
        return copy

    def _inlined(self, target: _Target, found: Any, siblings: Object, context: Context) -> Any:
        if target in self._inlining:
            problem = Problem(
                siblings.position_of("$ref"), "this $ref leads back to itself", OVERLAY
            )
            siblings.flaws["$ref"] = Flaw(problem, is_mended=False)
            return siblings
        self._inlining.append(target)
        inlined = self._walk(found, context)
        self._inlining.pop()
        if isinstance(inlined, Object):
            inlined.update({key: value for key, value in siblings.items() if key != "$ref"})
        return inlined

    def _use(self, target: _Target, found: Any, holder: dict[str, Any], key: str) -> None:
        if self._component(target) == "schemas":
            holder[key] = _reference(target.pointer)
            return
        if target not in self._uses:
            self._pending.append((target, found))
        self._uses[target].append((holder, key))

    def _component(self, target: _Target) -> str | None:
        """Which kind of the entry file's components the target is, if it is one."""
        is_component = len(target.pointer) == 3 and target.pointer[0] == "components"
        return target.pointer[1] if is_component and target.file == self._entry else None

    def _name(self, moved: dict[_Target, Any], schemas: Object) -> None:
        """Each moved schema gets its shortest name that no other wants; a body goes first."""
        names: dict[_Target, str] = {}
        for target, uses in self._uses.items():
            for name, schema in schemas.items():
                if any(holder is schema for holder, _ in uses) and len(schema) == 1:
                    names.setdefault(target, name)
        for length in range(1, 32):
            wanted: dict[str, list[_Target]] = defaultdict(list)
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

    def _candidate(self, target: _Target, length: int) -> str:
        pointer = target.pointer
        if pointer[:1] == ("components",) and pointer[3:4] + pointer[5:] == ("content", "schema"):
            pointer = pointer[:3]
        steps = [*target.file.parent.parts[-2:], target.file.stem, *pointer]
        steps = [step for step in steps if step not in ("properties", "components", "schemas")]
        return re.sub(r"[^A-Za-z0-9._-]", "_", "_".join(steps[-length:]))

    def _resolve(self, reference: str, base: Path, position: Position) -> tuple[_Target, Any]:
        address, _, fragment = reference.partition("#")
        file = self._sources.locate(address, base, position) if address else base
        if fragment and not fragment.startswith("/"):
            cause = f"{reference}: only JSON pointers are supported, not anchors"
            raise InputError(position, cause, OVERLAY)
        steps = unquote(fragment).split("/")[1:]
        if file == self._entry and steps and steps[0] in self._moved_keys:
            steps[:1] = ["components", self._moved_keys[steps[0]]]
        pointer = tuple(step.replace("~1", "/").replace("~0", "~") for step in steps)
        node = self._file(file, position)
        for depth, step in enumerate(pointer):
            if isinstance(node, list) and step.isdecimal() and int(step) < len(node):
                node = node[int(step)]
            elif isinstance(node, Object) and step in node:
                node = node[step]
            elif isinstance(node, Object) and isinstance(node.get("$ref"), str):
                rest = "/".join(steps[depth:])
                onward = f"{node['$ref']}{'' if '#' in node['$ref'] else '#'}/{rest}"
                return self._resolve(onward, node.base, position)
            else:
                node = None
        if node is None:
            raise InputError(position, f"the $ref {reference} points to nothing", OVERLAY)
        return _Target(file, pointer), node

    def _file(self, file: Path, wanted_at: Position | None) -> Any:
        if file not in self._files:
            self._files[file] = load(self._sources.read(file, wanted_at), file)
        return self._files[file]


def _reference(pointer: tuple[str, ...]) -> str:
    return "#/" + "/".join(map(escaped, pointer))
