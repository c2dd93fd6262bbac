"""Whatever Python loses that no change to the wire has accounted for."""

from __future__ import annotations

from dataclasses import replace

from .. import ir
from ..ir.streamable import streamables
from ..ir.usage import message_types
from ..project import NamedApi
from ..render.annotations import Annotations
from ..render.models import Models
from .changes import Harm, Site
from .comparison import Comparison, site_of


def compare_names(diff: Comparison) -> None:
    _classes(diff)
    breaks = [change for change in diff.changes.values() if change.harm & Harm.PYTHON]
    broken = {symbol.partition(".")[0] for change in breaks for symbol in change.symbols}
    old, new = _members(diff.old), _members(diff.new)
    for key, name in diff.new.names.types.items():
        if name not in broken and (lost := sorted(old.get(name, set()) - new[name])):
            diff.add(site_of(diff.new, key), f"no longer has {', '.join(lost)}", Harm.PYTHON)
    streamed = _streamed(diff.new)
    for message, field in _streamed(diff.old).items():
        if field is not None and streamed.get(message, field) != field and message not in broken:
            diff.add(Site(message, message), "can no longer be streamed", Harm.PYTHON)


def _classes(diff: Comparison) -> None:
    names, definitions = diff.old.names, diff.old.api.definitions
    for key in sorted(names.types, key=lambda key: len(definitions[key].place)):
        if names.types[key] in diff.lost_names:
            diff.add(site_of(diff.old, key), "type removed", drops=[ir.Ref(key)])
    for key, name in names.errors.items():
        if name in diff.lost_names:
            site = replace(site_of(diff.old, key), symbol=name)
            diff.add(site, f"exception {name} removed", Harm.PYTHON)


def _members(side: NamedApi) -> dict[str, set[str]]:
    """The fields, values and constants of each class."""
    models = Models(side)
    return {name: set() for name in side.names.types.values()} | {
        model.name: {member.name for member in (*model.members, *model.defaults)}
        for model in (*models.records, *models.enumerations)
    }


def _streamed(side: NamedApi) -> dict[str, str | None]:
    """For each class or body, the field whose items are streamed: "" for a bare list."""
    annotations = Annotations(side)
    bodies = message_types(*side.api.operations)
    fields: dict[str, str | None] = dict.fromkeys(
        [*side.names.types.values(), *map(annotations.of, bodies)]
    )
    for listing in streamables(side.api):
        record, field = side.api.record(listing.message), listing.field
        name = side.names.members[record.key][field.id] if record and field else ""
        fields[annotations.of(listing.message)] = name
    return fields
