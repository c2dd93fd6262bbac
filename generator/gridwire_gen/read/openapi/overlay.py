"""Applies an OpenAPI Overlay 1.0."""

from __future__ import annotations

import json
from collections.abc import Sequence
from functools import reduce
from operator import getitem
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
        # JSONPath's filters compare floats, and take a `Decimal` for no number.
        found = jsonpath.find(action["target"], json.loads(json.dumps(document, default=float)))
    except jsonpath.JSONPathError as error:
        raise InputError(action.position, f"the target is not valid JSONPath: {error}") from None
    if not found:
        raise InputError(action.position, f"the target {action['target']} matches nothing")
    # A target may select one node several times.
    locations = {node.location for node in found}
    if action.get("remove") is True and all(locations):
        # From the back, so that no removal moves a later one.
        for *steps, last in sorted(locations, reverse=True):
            parent = _at(steps, document)
            del parent[last]
            if isinstance(parent, Object):
                parent.flaws.pop(str(last), None)
        return
    if "update" not in action:
        raise InputError(
            action.position, "an action needs `update`, or `remove: true` below the root"
        )
    for node in [_at(location, document) for location in sorted(locations)]:
        update = copied(action["update"])
        for added in objects_in(update):
            # Its references are relative to the document that it goes into.
            added.base = document.base
        if isinstance(node, list):
            node.extend(update if isinstance(update, list) else [update])
        elif isinstance(node, Object) and isinstance(update, Object):
            _merge(node, update)
        else:
            raise InputError(action.position, "an update merges an object, or adds to an array")


def _at(location: Sequence[str | int], document: Any) -> Any:
    return reduce(getitem, location, document)


def _merge(target: Object, update: Object) -> None:
    for key, value in update.items():
        if isinstance(value, Object) and isinstance(target.get(key), Object):
            _merge(target[key], value)
        elif isinstance(value, list) and isinstance(target.get(key), list):
            target[key] += value
        else:
            target[key], target.positions[key] = value, update.position_of(key)
            target.flaws.pop(key, None)
