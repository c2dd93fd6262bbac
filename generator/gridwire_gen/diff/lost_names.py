"""Whatever Python loses that no change to the wire has accounted for."""

from __future__ import annotations

from dataclasses import replace

from .. import ir
from ..ir.streamable import streamables
from ..project import NamedApi
from ..render.annotations import Annotations
from ..render.models import Models
from .changes import Harm, Site
from .comparison import Comparison, site_of
from .operations import message_types


def compare_names(found: Comparison) -> None:
    _classes(found)
    symbols = (
        s for change in found.changes.values() if change.harm & Harm.PYTHON for s in change.symbols
    )
    broken = {symbol.partition(".")[0] for symbol in symbols}
    old, new = _members(found.old), _members(found.new)
    for key, name in found.new.names.types.items():
        if name not in broken and (lost := sorted(old.get(name, set()) - new[name])):
            found.tell(site_of(found.new, key), f"no longer has {', '.join(lost)}", Harm.PYTHON)
    streamed = _streamed(found.new)
    for message, field in _streamed(found.old).items():
        if field is not None and streamed.get(message, field) != field and message not in broken:
            found.tell(Site(message, message), "can no longer be streamed", Harm.PYTHON)


def _classes(found: Comparison) -> None:
    names, definitions = found.old.names, found.old.api.definitions
    for key in sorted(names.types, key=lambda key: len(definitions[key].place)):
        if names.types[key] in found.lost_names:
            found.tell(site_of(found.old, key), "type removed", found.loss(ir.Ref(key)))
    for key, name in names.errors.items():
        if name in found.lost_names:
            site = replace(site_of(found.old, key), symbol=name)
            found.tell(site, f"exception {name} removed", Harm.PYTHON)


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
    bodies = [type_ for operation in side.api.operations for type_ in message_types(operation)]
    found: dict[str, str | None] = dict.fromkeys(
        [*side.names.types.values(), *map(annotations.of, bodies)]
    )
    for listing in streamables(side.api):
        record, field = side.api.record(listing.message), listing.field
        name = side.names.members[record.key][field.id] if record and field else ""
        found[annotations.of(listing.message)] = name
    return found
