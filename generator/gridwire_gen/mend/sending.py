"""Keeps the schemas of requests as they were, by giving replies their own corrected copies."""

from __future__ import annotations

from collections.abc import Iterable

from ..read.openapi.references import name_in
from .draft import Node, copy_of, explain, nodes_in, reasons_in, referred


def keep_what_is_sent(old: Node, new: Node, replies: list[Node]) -> list[str]:
    """Returns the names of the schemas that cannot be copied, whose corrections are undone."""
    before, schemas = _schemas(old), _schemas(new)
    holders = [node for node in nodes_in(old.get("paths")) if "responses" in node]
    holders += [item for item in (old.get("paths") or {}).values() if isinstance(item, dict)]
    sent = _reached(old, [n.get(key) for n in holders for key in ("parameters", "requestBody")])

    # A discriminator knows its options by name, so a copy would not be one of them.
    bases = {name for name, schema in before.items() if _has(schema, "discriminator")}
    subtypes = {n: _reached(old, s["allOf"]) & bases for n, s in before.items() if _has(s, "allOf")}
    family = [name for name, own in subtypes.items() if own]
    sent |= _with_parts(old, (name for name in family if subtypes[name] & sent))
    unions = [node for node in nodes_in(old) if "discriminator" in node]
    by_name = _reached(old, unions) | _with_parts(old, [*bases, *family])
    kept = sorted(name for name in sent & by_name if reasons_in(schemas[name]))
    schemas |= {name: copy_of(before[name]) for name in kept}

    received, copies = _reached(new, replies), {}
    for name in sorted(sent & received):
        if reasons := reasons_in([schemas[part] for part in sorted(_with_parts(new, [name]))]):
            copy = f"{name}Received"
            while copy in schemas:
                copy += "_"
            copies[name] = copy, min(reasons.values())
    for name, (copy, _) in copies.items():
        schemas[copy], schemas[name] = schemas[name], copy_of(before[name])
    own = [*(received - sent), *(copy for copy, _ in copies.values())]
    for node in nodes_in([*replies, *(schemas[name] for name in own)]):
        if (name := name_in(str(node.get("$ref", "")))) in copies:
            copy, file = copies[name]
            node["$ref"] += copy.removeprefix(name)
            explain(node, f"{name} is also sent, so replies have a copy of it", file)
    return kept


def _has(schema: object, key: str) -> bool:
    return isinstance(schema, dict) and key in schema


def _schemas(document: Node) -> Node:
    schemas: Node = document.get("definitions") or document.get("components", {}).get("schemas", {})
    return schemas


def _with_parts(document: Node, names: Iterable[str]) -> set[str]:
    names = set(names)
    return names | _reached(document, [_schemas(document)[name] for name in names])


def _reached(document: Node, start: object) -> set[str]:
    """The names of the schemas that references lead to from there."""
    found: set[int] = set()
    pending = [start]
    while pending:
        for node in nodes_in(pending.pop()):
            if (target := referred(document, node)) is not None and id(target) not in found:
                found.add(id(target))
                pending.append(target)
    return {name for name, schema in _schemas(document).items() if id(schema) in found}
