"""Follows `$ref`: between the files as they were written, and within the bundled document."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any, NamedTuple, TypeGuard
from urllib.parse import unquote

from ...errors import InputError, Position
from ..sources import Sources
from .document import OVERLAY, Object, load, objects_in, unescaped


class Target(NamedTuple):
    file: Path
    pointer: tuple[str, ...]


class Resolver:
    """Loads each file once. `moved` says which of the root's keys now stand under `components`."""

    def __init__(self, sources: Sources, root: Object, moved: Mapping[str, str]) -> None:
        self._sources = sources
        self._entry = root.position.file
        self._files: dict[Path, Any] = {self._entry: root}
        self._moved = moved

    def resolve(self, reference: str, base: Path, position: Position) -> tuple[Target, Any]:
        address, _, fragment = reference.partition("#")
        file = self._sources.locate(address, base, position) if address else base
        if fragment and not fragment.startswith("/"):
            cause = f"{reference}: only JSON pointers are supported, not anchors"
            raise InputError(position, cause, OVERLAY)
        steps = unquote(fragment).split("/")[1:]
        if file == self._entry and steps and steps[0] in self._moved:
            steps[:1] = ["components", self._moved[steps[0]]]
        if file not in self._files:
            self._files[file] = load(self._sources.read(file, position), file)
        node, pointer = self._files[file], tuple(map(unescaped, steps))
        for depth, step in enumerate(pointer):
            if isinstance(node, list) and step.isdecimal() and int(step) < len(node):
                node = node[int(step)]
            elif isinstance(node, Object) and step in node:
                node = node[step]
            elif is_reference(node):
                rest = "/".join(steps[depth:])
                onward = f"{node['$ref']}{'' if '#' in node['$ref'] else '#'}/{rest}"
                return self.resolve(onward, node.base, position)
            else:
                node = None
        if node is None:
            raise InputError(position, f"the $ref {reference} points to nothing", OVERLAY)
        return Target(file, pointer), node


def is_reference(node: object) -> TypeGuard[Object]:
    return isinstance(node, Object) and isinstance(node.get("$ref"), str)


def references_in(root: Any) -> Iterator[str]:
    """Each `$ref`, and each value of a discriminator's mapping."""
    for node in objects_in(root):
        mapping = node.get("mapping") if "propertyName" in node else None
        texts = [node.get("$ref"), *(mapping.values() if isinstance(mapping, Object) else ())]
        yield from (text for text in texts if isinstance(text, str))


def name_in(reference: str) -> str:
    """The last step of a JSON pointer."""
    return unescaped(reference.rpartition("/")[2])


def target_of(document: Object, reference: str) -> tuple[Object, str] | None:
    """The collection that holds the component, and the component's name."""
    steps, components = reference.split("/"), document.get("components")
    if len(steps) == 4 and steps[:2] == ["#", "components"] and isinstance(components, Object):
        named = components.get(steps[2])
        if isinstance(named, Object) and name_in(reference) in named:
            return named, name_in(reference)
    return None


def referred(document: Object, node: Any) -> Any:
    """The component that a node refers to, or else the node itself."""
    target = target_of(document, node["$ref"]) if is_reference(node) else None
    return target[0][target[1]] if target else node


def followed(document: Object, node: Any) -> Any:
    """What a node refers to in the end, as far as its references can be followed."""
    seen = set()
    while id(node) not in seen:
        seen.add(id(node))
        node = referred(document, node)
    return node
