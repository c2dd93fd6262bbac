"""Applies an OpenAPI Overlay 1.0."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import jsonpath_rfc9535 as jsonpath

from ...errors import InputError, Position
from ..sources import Sources
from .document import Object, copied, load, objects_in


def apply_overlay(document: Object, file: Path, sources: Sources, wanted_at: Position) -> None:
    overlay = load(sources.read(file, wanted_at), file)
    actions = overlay.get("actions") if isinstance(overlay, Object) else None
    if not isinstance(actions, list) or not str(overlay.get("overlay")).startswith("1."):
        raise InputError(
            Position(file, 1), "an overlay needs `overlay: 1.0.0` and a list of actions"
        )
    for action in actions:
        if not isinstance(action, Object) or not isinstance(action.get("target"), str):
            position = (
                action.position if isinstance(action, Object) else overlay.position_of("actions")
            )
            raise InputError(position, "an action needs a target")
        with sources.problems.collecting():
            _apply(action, document)


def _apply(action: Object, document: Object) -> None:
    try:
        found = jsonpath.find(action["target"], document)
    except jsonpath.JSONPathError as error:
        raise InputError(action.position, f"the target is not valid JSONPath: {error}") from None
    if not found:
        raise InputError(action.position, f"the target {action['target']} matches nothing")
    if action.get("remove") is True and all(node.location for node in found):
        # From the back, so that no removal moves a later one.
        for node in sorted(found, key=lambda node: node.location, reverse=True):
            parent: Any = document
            for step in node.location[:-1]:
                parent = parent[step]
            del parent[node.location[-1]]
            if isinstance(parent, Object):
                parent.flaws.pop(str(node.location[-1]), None)
        return
    if "update" not in action:
        raise InputError(
            action.position, "an action needs `update`, or `remove: true` below the root"
        )
    for node in found:
        update = copied(action["update"])
        for added in objects_in(update):
            # Its references are relative to the document that it goes into.
            added.base = document.base
        if isinstance(node.value, list):
            node.value.extend(update if isinstance(update, list) else [update])
        elif isinstance(node.value, Object) and isinstance(update, Object):
            _merge(node.value, update)
        else:
            raise InputError(action.position, "an update merges an object, or adds to an array")


def _merge(target: Object, update: Object) -> None:
    for key, value in update.items():
        if isinstance(value, Object) and isinstance(target.get(key), Object):
            _merge(target[key], value)
        elif isinstance(value, list) and isinstance(target.get(key), list):
            target[key] += value
        else:
            target[key], target.positions[key] = value, update.position_of(key)
            target.flaws.pop(key, None)
