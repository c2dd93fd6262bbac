"""A type may reach an attribute group in two ways, but libxml2 then sees its attributes twice."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from graphlib import CycleError, TopologicalSorter

from lxml import etree

from ... import ir
from .nodes import XML, XS, Document, Node

_GROUP = f"{{{XS}}}attributeGroup"


def groups_to_flatten(documents: Sequence[Document]) -> dict[str, list[str]]:
    """By group: itself and all that it reaches. Empty, unless flattening is needed and is safe."""
    if any(d.root.find(f"{{{XS}}}redefine/{_GROUP}") is not None for d in documents):
        return {}
    uses = {d.name_of(g): _used_by(g, d) for d in documents for g in d.root.iterfind(_GROUP)}
    reached: dict[str, list[str]] = {}
    try:
        for name in TopologicalSorter(uses).static_order():
            reached[name] = [name, *dict.fromkeys(_all_of(uses.get(name, ()), reached))]
    except CycleError:
        return {}
    lists = [_used_by(holder, d) for d in documents for holder in _holders(d.root)]
    if any(name not in uses for names in lists for name in names):
        return {}  # libxml2 reports the broken reference where it was written.
    has_repeats = any(len(n := _all_of(names, reached)) > len(set(n)) for names in lists)
    return reached if has_repeats else {}


def flatten(schema: Node, document: Document, reached: Mapping[str, list[str]]) -> set[str]:
    """In a copy of the document, let types name each group once, and groups name no other.

    Returns the names of the groups that the copy then refers to.
    """
    named: set[str] = set()
    for holder in _holders(schema):
        names = dict.fromkeys(_all_of(_used_by(holder, document), reached))
        for use in holder.findall(_GROUP):
            holder.remove(use)
        if holder.tag != _GROUP:
            for name in names:
                _refer_to(name, holder)
            holder.extend(holder.findall(f"{{{XS}}}anyAttribute"))  # It must come last.
            named.update(names)
    return named


def _holders(schema: Node) -> list[Node]:
    uses = schema.iterfind(f".//{_GROUP}[@ref]")
    return list(dict.fromkeys(next(use.iterancestors()) for use in uses))


def _used_by(holder: Node, document: Document) -> list[str]:
    """A reference whose prefix is not declared is an empty name."""
    return [min(document.references(use), default="") for use in holder.iterfind(_GROUP)]


def _all_of(names: Iterable[str], reached: Mapping[str, list[str]]) -> list[str]:
    return [each for name in names for each in reached[name]]


def _refer_to(name: str, holder: Node) -> None:
    namespace, local = ir.namespace_of(name), ir.local_name(name)
    if namespace == XML:
        etree.SubElement(holder, _GROUP, ref=f"xml:{local}")
    else:
        etree.SubElement(holder, _GROUP, nsmap={"xs": XS, None: namespace}, ref=local)
