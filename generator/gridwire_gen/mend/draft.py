"""A copy of an OpenAPI document that is being corrected, and the overlay actions that result."""

from __future__ import annotations

import json
from collections.abc import Iterator
from typing import Any, NamedTuple, TypeAlias
from urllib.parse import unquote

from ..read.openapi.document import unescaped

Node: TypeAlias = dict[Any, Any]

_WHY = object()
"""The key under which a changed node keeps its reasons. No document has it."""


class Seen(NamedTuple):
    """A value in a reply."""

    value: Any
    file: str


def copy_of(node: Any) -> Any:
    if isinstance(node, dict):
        return {key: copy_of(value) for key, value in node.items()}
    return [copy_of(item) for item in node] if isinstance(node, list) else node


def nodes_in(node: Any) -> Iterator[Node]:
    if isinstance(node, dict):
        yield node
    if isinstance(node, dict | list):
        for part in node.values() if isinstance(node, dict) else node:
            yield from nodes_in(part)


def referred(document: Node, node: Node) -> Node | None:
    """What a node refers to, if that is in the same file."""
    file, _, pointer = str(node.get("$ref", "")).partition("#/")
    found: Any = None if file or not pointer else document
    for step in unquote(pointer).split("/"):
        found = found.get(unescaped(step)) if isinstance(found, dict) else None
    return found if isinstance(found, dict) else None


def explain(node: Node, why: str, file: str) -> None:
    node[_WHY] = {why: file} | node.get(_WHY, {})


def reasons_in(node: Any) -> dict[str, str]:
    """Each reason for a change in the node or below it, with the file that showed the need."""
    return {why: file for each in nodes_in(node) for why, file in each.get(_WHY, {}).items()}


def actions(old: Node, new: Node, target: str = "$") -> Iterator[Node]:
    """The overlay actions that turn the one node into the other."""
    removed = [key for key in old if key not in new]
    update: Node = {}
    for key, value in new.items():
        was, is_list = old.get(key), isinstance(value, list) and isinstance(old.get(key), list)
        if key is _WHY or (key in old and was == value):
            continue
        if isinstance(was, dict) and isinstance(value, dict):
            yield from actions(was, value, _below(target, key))
        elif is_list and key in ("allOf", "anyOf", "oneOf") and len(value) >= len(old[key]):
            for index, (before, after) in enumerate(zip(old[key], value, strict=False)):
                if before != after:
                    yield from actions(before, after, _below(_below(target, key), index))
            update |= {key: added} if (added := value[len(old[key]) :]) else {}
        elif is_list and value[: len(old[key])] == was:
            update[key] = value[len(old[key]) :]
        else:
            # An update would add to a list, and not replace it.
            removed += [key] if isinstance(was, list) else []
            update[key] = value
    for key in removed:
        yield {"target": _below(target, key), "description": _told(new, update), "remove": True}
    # New members of a collection have reasons of their own, so each gets an action.
    is_collection = _WHY not in new and all(map(reasons_in, update.values()))
    for part in [{key: update[key]} for key in update] if is_collection else filter(None, [update]):
        description, part = _told(new, part), copy_of(part)
        for node in nodes_in(part):
            node.pop(_WHY, None)
        yield {"target": target, "description": description, "update": part}


def _told(changed: Node, update: Node) -> str:
    reasons = changed.get(_WHY, {}) | reasons_in(update)
    return "; ".join(f"{why} ({file})" for why, file in reasons.items())


def _below(target: str, step: str | int) -> str:
    if isinstance(step, str) and step.isascii() and step.isidentifier():
        return f"{target}.{step}"
    return f"{target}[{json.dumps(step, ensure_ascii=False)}]"
