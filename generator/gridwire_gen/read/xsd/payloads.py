"""`payloads` in api.toml: further schemas, whose global elements fill the wildcards."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace

from ... import ir
from ...errors import InputError
from ..problems import Problems
from .components import APART
from .documents import Documents
from .nodes import XS, Document, local_name

_TYPE_REFERENCES = ("base", "itemType", "memberTypes", "type")


def set_namesakes_apart(documents: Documents) -> dict[str, dict[str, str]]:
    """Rename each type whose name an unrelated schema took first: libxml2 wants unique names.

    Returns, by a payload's element, the new names of the types that it can hold.
    """
    first: dict[str, Document] = {}
    new_names: dict[Document, dict[str, str]] = {}
    by_element: dict[str, dict[str, str]] = {}
    for entry in (documents.entry, *documents.payloads):
        family = documents.reached_from(entry)
        fresh = [document for document in family if document not in new_names]
        for document in fresh:
            new_names[document] = {}
            suffix = APART + re.sub(r"\W", "_", document.file.stem, flags=re.ASCII)
            for node in document.components():
                name = document.name_of(node)
                if (
                    local_name(node).endswith("Type")
                    and first.setdefault(name, document) not in family
                ):
                    new_names[document][name] = name + suffix
                    node.set("name", ir.local_name(name) + suffix)
        if renamed := {old: new for each in family for old, new in new_names[each].items()}:
            for document in fresh:
                _refer_to(renamed, document)
            by_element |= dict.fromkeys(_elements_of(documents, entry), renamed)
    return by_element


def _refer_to(renamed: dict[str, str], document: Document) -> None:
    for node in document.root.iter(f"{{{XS}}}*"):
        for attribute in filter(node.get, _TYPE_REFERENCES):
            names = node.get(attribute, "").split()
            for index, name in enumerate(names):
                if new := renamed.get(document.resolve(name, node)):
                    names[index] += APART + new.partition(APART)[2]
            node.set(attribute, " ".join(names))


def _elements_of(documents: Documents, payload: Document) -> list[str]:
    """Those of its own namespace: what it imports only serves it."""
    family = [d for d in documents.reached_from(payload) if d.namespace == payload.namespace]
    return [d.name_of(n) for d in family for n in d.components() if local_name(n) == "element"]


def with_payloads(api: ir.Api, documents: Documents, problems: Problems) -> ir.Api:
    """Each wildcard gains the elements that it admits."""
    names = {payload: _elements_of(documents, payload) for payload in documents.payloads}
    wanted = {name for each in names.values() for name in each}
    roots = [replace(root, is_payload=True) for root in api.roots if root.name in wanted]
    definitions, placed = dict(api.definitions), set[str]()
    for record in api.records if roots else ():
        choices = [c for f in record.fields if isinstance(c := ir.item_of(f.type), ir.Elements)]
        own = {f.name for f in record.fields} | {b.name for c in choices for b in c.branches}
        fields = []
        for field in record.fields:
            choice = ir.item_of(field.type)
            if isinstance(choice, ir.Elements) and (wildcard := choice.wildcard):
                added = [r for r in roots if r.name not in own and _admits(wildcard, r.name)]
                placed |= {root.name for root in added}
                content = choice.content and _widened(choice.content, added)
                choice = replace(choice, branches=(*choice.branches, *added), content=content)
                listed = field.type if isinstance(field.type, ir.ListOf) else None
                field = replace(field, type=replace(listed, item=choice) if listed else choice)
            fields.append(field)
        definitions[record.key] = replace(record, fields=tuple(fields))
    for payload in (payload for payload, each in names.items() if placed.isdisjoint(each)):
        cause, remedy = "it has no global element that a wildcard admits", "remove it from payloads"
        problems.refuse(InputError(payload.position(payload.root), cause, remedy))
    return replace(api, definitions=definitions)


def _admits(wildcard: ir.Wildcard, name: str) -> bool:
    namespace = ir.namespace_of(name)
    return namespace not in wildcard.but and (wildcard.only is None or namespace in wildcard.only)


def _widened(particle: ir.Particle, added: Sequence[ir.Branch]) -> ir.Particle:
    """A content model in which the added elements may stand wherever any element may."""
    if particle.member == ir.ANY_ELEMENT and added:
        terms = tuple(map(ir.Particle, [*(branch.name for branch in added), ir.ANY_ELEMENT]))
        return replace(particle, member=None, terms=terms, is_choice=True)
    return replace(particle, terms=tuple(_widened(term, added) for term in particle.terms))
