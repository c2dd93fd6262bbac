"""`[aliases]` in api.toml: further names under which an XML element or attribute is read."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import TypeAlias

from .. import ir

Aliases: TypeAlias = Mapping[str, Sequence[str]]
"""By `Name` or `Holder.Name`."""


def aliases_of(name: str, holder: ir.Record | None, aliases: Aliases) -> tuple[str, ...]:
    """They are in the namespace of `name`. A message has no holder."""
    given = next((aliases[key] for key in keys_of(name, holder) if key in aliases), ())
    return tuple(ir.qualified(ir.namespace_of(name), alias) for alias in given)


def keys_of(name: str, holder: ir.Record | None) -> Iterator[str]:
    """The more exact one first."""
    if holder:
        yield f"{holder.place[-1]}.{ir.local_name(name)}"
    yield ir.local_name(name)


def siblings_in(api: ir.Api) -> Iterator[tuple[ir.Record | None, list[str]]]:
    """Each set of names that a reader must tell apart, with their holder."""
    yield None, [root.name for root in api.roots]
    for record in api.records:
        yield record, [field.name for field in record.fields if field.role is ir.Role.ATTRIBUTE]
        children = [field.name for field in record.fields if field.role is ir.Role.ELEMENT]
        for field in record.fields:
            if isinstance(choice := ir.item_of(field.type), ir.Elements):
                children += [branch.name for branch in choice.branches]
        yield record, list(dict.fromkeys(children))
